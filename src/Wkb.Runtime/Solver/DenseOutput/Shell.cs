using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>One part of an <see cref="Outskirt"/>.</summary>
/// <param name="Reach">The outermost point that it serves.</param>
/// <param name="Solution">The solution there, at any scale.</param>
internal sealed record Shell(double Reach, Func<double, State> Solution)
{
    /// <summary>How many panels it holds.</summary>
    public int Panels { get; init; }

    /// <summary>The local wavenumber at its reach, unless that is the end.</summary>
    public double Wavenumber { get; init; }

    private Complex<Scalar> Factor { get; init; } = Complex<Scalar>.From(1);

    private double LogScale { get; init; }

    /// <summary>The shell of a solution with panels.</summary>
    public static Shell Of(WkbSolution solution, double reach, Func<double, State> at) =>
        new(reach, at) { Panels = solution.Mesh.Panels.Length, Wavenumber = solution.Mesh.WavenumberAt(reach) };

    public State At(double x)
    {
        State state = Solution(x);
        state.Value *= Factor;
        state.Derivative *= Factor;
        state.LogScale += LogScale;
        return state;
    }

    /// <summary>This shell, scaled to meet a solution at its inner end.</summary>
    public Shell Continuing(double x, in State state, double wavenumber)
    {
        State own = Solution(x);
        if (own.Size(wavenumber) == 0)
        {
            return this;
        }

        return this with { Factor = state.Over(own, wavenumber).ToScalar(), LogScale = state.LogScale - own.LogScale };
    }
}
