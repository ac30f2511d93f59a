using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>∂E of a normalised state, which is Green's integral of the state with itself.</summary>
/// <param name="Pair">The state.</param>
/// <param name="Energy">Its eigenvalue.</param>
/// <param name="Exits">Its two ends, or none for a Bloch state.</param>
internal sealed record EigenvalueGradient(WavePair Pair, Complex Energy, params Exit[] Exits)
{
    /// <summary>The error of the eigenvalue.</summary>
    public double Error { get; init; }

    private JoinedSolution State => Pair.First;

    /// <summary>That of a bound state.</summary>
    public static EigenvalueGradient OfLevel(JoinedSolution state, double energy) =>
        new(new(state) { IsReal = true }, energy, new Exit(state.From), new Exit(state.To));

    /// <summary>That of a Bloch state, whose error is relative to its peak.</summary>
    public static EigenvalueGradient OfBand(JoinedSolution state, double energy, double peak) =>
        new(new(state) { Conjugates = true, IsReal = true, Floor = peak }, energy);

    /// <summary>Fills in the derivatives, and returns the largest error.</summary>
    public double Fill(ReadOnlySpan<string> names, Span<Complex> results)
    {
        Arguments.RoomForNames(names.Length, results.Length, nameof(results));
        Equation equation = State.Equation;
        FormulaDerivatives formula = GradientRefusals.Want(equation.Derivatives(Energy), names, equation.EnergyName);
        GradientRefusals.RequireSingle(State.Estimate, Energy.Real);
        if (names.IsEmpty)
        {
            return 0;
        }

        ComplexTally[] sums = Integrate(formula);
        if (equation.HasWeight && Error > State.Estimate * Energy.Magnitude)
        {
            // The terms hold E·∂w, and an eigenvalue so near to 0 has fewer digits than its state. At a pole that
            // part comes from the series of the solution, so the ends are moved too.
            ComplexTally[] moved = (this with { Energy = Energy + Error })
                .Integrate(GradientRefusals.Want(equation.Derivatives(Energy + Error), names));
            sums = [.. sums.Zip(moved, (own, other) => own.Plus((own.Value - other.Value).Magnitude))];
        }

        return GradientRefusals.Deliver(sums, results);
    }

    /// <summary>The same for a real eigenvalue.</summary>
    public double Fill(ReadOnlySpan<string> names, Span<double> results)
    {
        Arguments.RoomForNames(names.Length, results.Length, nameof(results));
        var found = new Complex[names.Length];
        double error = Fill(names, found);
        for (int i = 0; i < found.Length; i++)
        {
            results[i] = found[i].Real + 0;
        }

        return error;
    }

    /// <summary>∫(∂(Ew − V)/∂E·ψ² − ε²·∂p/∂E·ψ'²), the norm where the formulas name the energy.</summary>
    public ComplexTally Norm() => Integrate(State.Equation.ByEnergy(Energy))[0] * -1;

    private ComplexTally[] Integrate(FormulaDerivatives formula)
    {
        var identity = new GreenIdentity(
            formula, Exits is [] ? Pair : new(HiddenPoles.WithSeries(State, Energy, formula)) { IsReal = Pair.IsReal });
        Exit.AddAll(identity, Energy, Exits);
        return identity.Finish(State.From, State.To);
    }
}
