using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Series;

/// <summary>
/// Between the caller's number type and double-double. The terms are computed in the caller's type; whatever is done
/// with them afterwards is done in double-double, so it stands once and adds no error worth counting.
/// </summary>
internal static class Precision
{
    public static DoubleDouble Widen<T>(T value)
        where T : struct, INumber<T> => DoubleDouble.CreateChecked(value);

    public static DoubleDouble Finite<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, INumber<T> =>
        T.IsFinite(value)
            ? Widen(value)
            : throw new ArgumentOutOfRangeException(name, value, $"{name} must be finite.");

    public static Complex<Wide<Scalar>> Finite<T>(
        WkbComplex<T> value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, INumber<T> => new(Finite(value.Real, name).Wide, Finite(value.Imaginary, name).Wide);

    public static DoubleDouble Epsilon<T>(T epsilon)
        where T : struct, INumber<T> =>
        epsilon > T.Zero && T.IsFinite(epsilon)
            ? Widen(epsilon)
            : throw new ArgumentOutOfRangeException(nameof(epsilon), epsilon, "epsilon must be finite and positive.");

    public static WkbComplex<T> Narrow<T>(Complex<Wide<Scalar>> value)
        where T : struct, INumber<T> =>
        new(T.CreateChecked(new DoubleDouble(value.Re)), T.CreateChecked(new DoubleDouble(value.Im)));

    /// <summary>From <see cref="Scalar"/> or its <see cref="Wide{T}"/>.</summary>
    public static Wide<Scalar> ToWide<TReal>(TReal value)
        where TReal : unmanaged, IReal<TReal> =>
        typeof(TReal) == typeof(Scalar)
            ? new(Unsafe.BitCast<TReal, Scalar>(value), default)
            : Unsafe.BitCast<TReal, Wide<Scalar>>(value);

    public static TReal FromWide<TReal>(Wide<Scalar> value)
        where TReal : unmanaged, IReal<TReal> => TReal.From(value.High, value.Low);

    /// <summary>|x| in double.</summary>
    public static double Size(Wide<Scalar> x) => Math.Abs(x.High);

    /// <summary>The largest |x|, where NaN counts as ∞.</summary>
    public static double Largest(IEnumerable<Wide<Scalar>> values) =>
        values.Max(x => double.MinNumber(Size(x), double.PositiveInfinity));

    /// <summary>|z| in double.</summary>
    public static double Size(Complex<Wide<Scalar>> z) => double.Hypot(z.Re.High, z.Im.High);
}
