using System.ComponentModel;
using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>The decisions of <see cref="IKernel.SelectThinPiece"/>, whose T is always double-double.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Deciding
{
    /// <summary>x &lt; y, which fails for NaN.</summary>
    public static bool Less<T>(T x, T y)
        where T : unmanaged, IKernelNumber<T> => Precise(x - y).High < 0;

    /// <summary>x ≤ y, likewise.</summary>
    public static bool LessOrEqual<T>(T x, T y)
        where T : unmanaged, IKernelNumber<T> => Precise(x - y).High <= 0;

    /// <summary>⌊x⌋.</summary>
    public static double Floor<T>(T x)
        where T : unmanaged, IKernelNumber<T>
    {
        Wide<Scalar> number = Precise(x);
        double floor = Math.Floor(number.High);
        return floor == number.High && number.Low < 0 ? floor - 1 : floor;
    }

    internal static Wide<Scalar> Precise<T>(T x)
        where T : unmanaged => Unsafe.BitCast<T, Wide<Scalar>>(x);
}
