using System.Numerics;

namespace Wkb.Solver;

/// <summary>The solution that an end selects, at the point where the solver takes over.</summary>
/// <param name="X">That point.</param>
/// <param name="Value">y. A real solution is positive next to the end.</param>
/// <param name="Slope">y'.</param>
internal readonly record struct Launch(double X, Complex Value, Complex Slope)
{
    /// <summary>The error of y', given y.</summary>
    public double SlopeError { get; init; }

    /// <summary>∫wy² between the end and <see cref="X"/>, over p(X).</summary>
    public Complex Norm { get; init; }

    /// <summary>How many zeros a real solution has there, with one at X but none at the end.</summary>
    public int Zeros { get; init; }

    /// <summary>The solution there, if it is known.</summary>
    public PowerSolution? Series { get; init; }

    /// <summary>
    /// Whether the start is only roughly right, and the solution is good only some e-folds farther in.
    /// </summary>
    public bool IsRough { get; init; }

    /// <summary>Whether y and √p·y are below the least double from there on, beside their sizes farther in.</summary>
    public bool Underflows { get; init; }

    /// <summary>Whether the equation has settled there, so that y goes on to the end as one exponential.</summary>
    public bool IsExponential { get; init; }

    /// <summary>Carries the launch and its error through a mesh that starts there.</summary>
    public Propagation CarryThrough(Trajectory trajectory)
    {
        CountError(trajectory.Mesh, 0);
        return trajectory.Carry(Value, Slope);
    }

    /// <summary>
    /// Adds the launch's own error, and that of E/ε², to the first panel of a mesh that starts there.
    /// </summary>
    public void CountError(scoped in Mesh mesh, double energyError)
    {
        // By Green's identity δE changes y·y' by δE·∫wy²/ε²p.
        double value = Complex.Abs(Value);
        double wronskian = (IsRough ? 0 : SlopeError * value)
            + (energyError * Complex.Abs(Norm));
        mesh.AddStartError(value, Complex.Abs(Slope), wronskian);
    }
}

/// <summary>Launches on the WKB series.</summary>
internal static class WaveLaunch
{
    /// <summary>The wave exp(i·direction·∫q) whose q is nearest to a guide.</summary>
    public static Launch Start(this AdiabaticWave wave, double x, Complex guide, double direction)
    {
        Complex slope = wave.Along(guide).Slope(direction);
        return new(x, 1, slope) { SlopeError = (wave.Error + wave.Rounding) * slope.Magnitude };
    }
}
