namespace Wkb.Arithmetic;

/// <summary>
/// Constants as sums of doubles: each part is the double nearest to what the parts before it leave over.
/// </summary>
internal static class WideConstants
{
    public const double Ln2 = 0.6931471805599453;
    public const double Ln2Low = 2.3190468138462996e-17;
    public const double Ln2Lowest = 5.707708438416212e-34;

    /// <summary>e − <see cref="Math.E"/>.</summary>
    public const double ELow = 1.4456468917292502e-16;

    /// <summary>
    /// The third part of π/2. The first two are half of <see cref="Math.PI"/> and of <see cref="Angle.PiLow"/>.
    /// </summary>
    public const double HalfPiLowest = -1.4973849048591698e-33;
}
