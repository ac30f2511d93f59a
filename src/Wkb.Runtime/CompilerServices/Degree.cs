namespace Wkb.CompilerServices;

/// <summary>
/// A bound on the degree of a formula as a polynomial in x, on the chosen piece. It is +∞ for any other function, and
/// −∞ for 0. A kernel's jets cannot tell that of a table's piece, since their lengths are fixed when it is generated.
/// </summary>
internal readonly record struct Degree(double Value) : IKernelNumber<Degree>
{
    public static Degree operator +(Degree x, Degree y) => new(Math.Max(x.Value, y.Value));

    public static Degree operator -(Degree x, Degree y) => x + y;

    /// <summary>0 times any other function gives NaN, which no comparison passes.</summary>
    public static Degree operator *(Degree x, Degree y) => new(x.Value + y.Value);

    public static Degree operator /(Degree x, Degree y) => x * Function(y);

    public static Degree operator -(Degree x) => x;

    public static Degree From(double value) => new(value == 0 ? double.NegativeInfinity : 0);

    public static Degree From(double high, double low) => From(high);

    public static Degree FromComplex(double real, double imaginary) => new(0);

    public static Degree MultiplyAdd(Degree x, Degree y, Degree z) => (x * y) + z;

    public static Degree Sqrt(Degree x) => Function(x);

    public static Degree Cbrt(Degree x) => Function(x);

    public static Degree Exp(Degree x) => Function(x);

    public static Degree Log(Degree x) => Function(x);

    public static Degree Pow(Degree x, Degree y) => Function(x + y);

    public static void SinCos(Degree x, out Degree sin, out Degree cos) => sin = cos = Function(x);

    public static Degree Asin(Degree x) => Function(x);

    public static Degree Acos(Degree x) => Function(x);

    public static Degree Atan(Degree x) => Function(x);

    public static void SinhCosh(Degree x, out Degree sinh, out Degree cosh) => sinh = cosh = Function(x);

    public static Degree Asinh(Degree x) => Function(x);

    public static Degree Erf(Degree x) => Function(x);

    public static Degree Erfc(Degree x) => Function(x);

    public static Degree Tanh(Degree x) => Function(x);

    public static Degree Sech(Degree x) => Function(x);

    public static Degree Logistic(Degree x) => Function(x);

    private static Degree Function(Degree x) => new(x.Value <= 0 ? 0 : double.PositiveInfinity);
}
