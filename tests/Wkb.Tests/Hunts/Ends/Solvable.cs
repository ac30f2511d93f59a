using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>A state in closed form: exp(Logarithm)·Factor, with ∫wψ² = 1 and either sign.</summary>
internal sealed record ExactState(Real Energy, Func<Taylor, (Taylor Logarithm, Taylor Factor)> Parts)
{
    public State At(Equation equation, Real x)
    {
        (Taylor logarithm, Taylor factor) = Parts(Taylor.Variable(x, 1.0, 2));
        return new State(factor[0], (factor[1] + (factor[0] * logarithm[1])) * equation.Stiffness(x))
            .TimesExp(logarithm[0]);
    }
}

/// <summary>A problem whose levels and states are known in closed form.</summary>
/// <param name="Member">The formulas.</param>
/// <param name="Epsilon">ε.</param>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
/// <param name="Level">The state with this many nodes. It is positive next to the lower end.</param>
/// <param name="Bulk">An interval in which the state with this many nodes is not small.</param>
internal sealed record Solvable(
    Family.Member Member,
    double Epsilon,
    double Low,
    double High,
    Func<int, ExactState> Level,
    Func<int, (double Low, double High)> Bulk)
{
    public bool NeumannLow { get; init; }

    public bool NeumannHigh { get; init; }

    public Real Threshold { get; init; } = double.PositiveInfinity;

    public long Count { get; init; } = long.MaxValue;

    /// <summary>The highest index whose state the closed form can give.</summary>
    public int HighestState { get; init; } = 40;

    /// <summary>The highest index whose energy it can give.</summary>
    public int HighestLevel { get; init; } = 100_000;

    /// <summary>⟨n|x|n + 1⟩ or ⟨n|x|n⟩, as the step says, up to its sign.</summary>
    public (int Step, Func<int, Real> Value)? Dipole { get; init; }
}
