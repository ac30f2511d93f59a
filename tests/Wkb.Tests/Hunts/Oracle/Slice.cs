using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>
/// A stretch of the system y' = u/p, u' = (V − Ew)y/ε² − 2γu. Its coefficients are series in t, which runs from −1 to
/// 1, and each has the factor dx/dt.
/// </summary>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
/// <param name="Mass">1/p.</param>
/// <param name="Potential">V/ε².</param>
/// <param name="Weight">w/ε².</param>
/// <param name="Damping">γ.</param>
internal sealed record Slice(Real Low, Real High, Taylor Mass, Taylor Potential, Taylor Weight, Taylor Damping)
{
    /// <summary>With this many terms, a half-length of <see cref="MostRadians"/> is exact to 1e-32.</summary>
    public const int Terms = 40;

    public const double MostRadians = 2.5;

    public bool IsConstant => Mass.Length + Potential.Length + Weight.Length + Damping.Length == 4;

    /// <summary>Whether the series have converged, and a solution's will at this energy.</summary>
    public bool IsResolved(double energy)
    {
        const double Negligible = 1e-27;
        double Tail(Taylor series) => series.Bound(Terms - 4);
        double mass = Mass.Bound(), force = (Potential - (energy * Weight)).Bound();
        double tails = (Tail(Mass) / mass) + (mass * (Tail(Potential) + Math.Abs(energy * Tail(Weight))))
            + Tail(Damping);
        double radians = Math.Sqrt(mass * force) + (2 * Damping.Bound());
        return HasTwoWaves(energy, out _) || (tails < Negligible && radians < MostRadians);
    }

    public Real Local(Real x) => ((x - Low) - (High - x)) / (High - Low);

    /// <summary>The solution with this state at t = side, which is ±1.</summary>
    public ISliceSolution Solve(Number energy, int side, State start)
    {
        Taylor force = Potential - (energy * Weight);
        return HasTwoWaves(energy, out Number root)
            ? new TwoWaves(this, force[0], root, side, start)
            : new PowerSeries(this, force, side, start);
    }

    /// <summary>Whether the slice is constant, and its two rates are far enough apart for the closed form.</summary>
    private bool HasTwoWaves(Number energy, out Number root)
    {
        root = IsConstant
            ? Number.Sqrt((Damping[0] * Damping[0]) + (Mass[0] * (Potential[0] - (energy * Weight[0]))))
            : default;
        return root.Size > 1e-3;
    }
}

/// <summary>A solution on one slice.</summary>
internal interface ISliceSolution
{
    State At(Real t);

    /// <summary>The zeros of a real solution that starts at t = −1, leaving out one at the start.</summary>
    long Nodes();

    /// <summary>∫wy²dx/ε², with y divided by 2 to this power.</summary>
    Number SquareIntegral(long exponent);
}
