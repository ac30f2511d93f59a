using System.Numerics;

namespace Wkb;

/// <summary>A complex number in the precision of a <see cref="WkbSeries{T}"/>.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="DoubleDouble"/>.</typeparam>
/// <param name="Real">The real part.</param>
/// <param name="Imaginary">The imaginary part.</param>
public readonly record struct WkbComplex<T>(T Real, T Imaginary)
    where T : struct, INumber<T>
{
    /// <summary>The absolute value.</summary>
    public T Magnitude =>
        T.CreateChecked(DoubleDouble.Hypot(DoubleDouble.CreateChecked(Real), DoubleDouble.CreateChecked(Imaginary)));

    /// <summary>A real number.</summary>
    public static implicit operator WkbComplex<T>(T real) => new(real, T.Zero);

    /// <summary>The sum.</summary>
    public static WkbComplex<T> operator +(WkbComplex<T> x, WkbComplex<T> y) =>
        new(x.Real + y.Real, x.Imaginary + y.Imaginary);

    /// <summary>The difference.</summary>
    public static WkbComplex<T> operator -(WkbComplex<T> x, WkbComplex<T> y) =>
        new(x.Real - y.Real, x.Imaginary - y.Imaginary);

    /// <summary>The product.</summary>
    public static WkbComplex<T> operator *(WkbComplex<T> x, WkbComplex<T> y) =>
        new((x.Real * y.Real) - (x.Imaginary * y.Imaginary), (x.Real * y.Imaginary) + (x.Imaginary * y.Real));

    /// <summary>The parts, as <c>(real, imaginary)</c>.</summary>
    public override string ToString() => $"({Real}, {Imaginary})";
}
