namespace Wkb.CompilerServices;

/// <summary>
/// How far a kernel's written terms can be trusted in the user's units. Term n is an n-th derivative times the n-th
/// power of the wavelength ε/√A, and either can leave the range of a double though their product does not. Jets take a
/// unit of length, and have no such limit.
/// </summary>
internal static class TermRange
{
    /// <summary>
    /// Correctness rests on these. What underflows in a derivative is below 2⁻¹⁰²², so it adds less than 2⁻¹²⁰ to a
    /// term while the wavelength's power over A is within 2⁹⁰⁰. The parts of a formula may be as far as 2⁴⁰⁰ from 1.
    /// </summary>
    private const int MostBits = 900, BitsOfParts = 400;

    /// <summary>
    /// The highest even order, up to the expanded one, whose term stays in range where √|A|/ε is this wavenumber.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static int TrustedOrder(int expandedOrder, double wavenumber, double epsilon)
    {
        int perOrder = Bits(wavenumber), room = MostBits - Math.Max(2 * Bits(wavenumber * epsilon), BitsOfParts);
        return perOrder * expandedOrder <= room ? expandedOrder : Math.Max(room, 0) / Math.Max(perOrder, 1) & ~1;
    }

    /// <summary>|log₂ x|, to within 1, for a positive x.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int Bits(double x) => Math.Abs((int)(BitConverter.DoubleToInt64Bits(x) >> 52) - 1023);
}
