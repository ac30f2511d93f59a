namespace Wkb.Quantum;

/// <summary>
/// A band and a phase φ. The energy there has θ = π·band + atan2(√(|b|² + sin²φ), ±cos φ). Unlike the trace, which only
/// touches ±2 at a closed gap, this has a simple root there: it takes |b| from the matrix, and not from |a|² − 1.
/// </summary>
/// <param name="Band">The band, from 0.</param>
/// <param name="Cos">
/// 1 at the bottom of the band and −1 at its top: cos φ in even bands, and −cos φ in odd ones.
/// </param>
/// <param name="Sin">|sin φ|.</param>
internal readonly record struct BandPoint(int Band, double Cos, double Sin)
{
    /// <summary>How far up the band the point lies, from 0 to π.</summary>
    public double Height => Math.Atan2(Sin, Cos);

    /// <summary>The double nearest to π stands for π. The difference is within the rounding of the angles.</summary>
    public static BandPoint Of(int band, double phase)
    {
        (double sin, double cos) = Math.Abs(phase) == Math.PI ? (0, -1) : Math.SinCos(Math.Abs(phase));
        return new(band, band % 2 == 0 ? cos : -cos, Math.Abs(sin));
    }

    /// <summary>The size of the excess over its error.</summary>
    public double Certainty(in CellRotation rotation)
    {
        double excess = Excess(rotation);
        return Math.Abs(excess) / rotation.ErrorOf(excess);
    }

    /// <summary>θ less its value at this point. At every energy it has the sign of E − E_band(φ).</summary>
    public double Excess(in CellRotation rotation)
    {
        double transmitted = Math.Exp(-rotation.LogSize);
        double sin = transmitted * Sin;
        double within = Math.Atan2(
            Math.Sqrt((rotation.Reflected * rotation.Reflected) + (sin * sin)), transmitted * Cos);
        return ((rotation.Turns - Band) * Math.PI) + rotation.Angle - within;
    }
}
