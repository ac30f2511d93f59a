using Wkb.CompilerServices;

namespace Wkb.Arithmetic;

/// <summary>
/// The functions that an interface derives for a number type, which C# reaches only through a type parameter.
/// </summary>
internal static class Derived<T>
    where T : unmanaged, IKernelNumber<T>
{
    public static T Cbrt(T x) => T.Cbrt(x);

    public static T Pow(T x, T y) => T.Pow(x, y);

    public static T ExpMinusOne(T x) => T.ExpMinusOne(x);

    public static T LogOnePlus(T x) => T.LogOnePlus(x);

    public static T Softplus(T x) => T.Softplus(x);

    public static T Asin(T x) => T.Asin(x);

    public static T Acos(T x) => T.Acos(x);

    public static T Tanh(T x) => T.Tanh(x);

    public static T Sech(T x) => T.Sech(x);

    public static T Logistic(T x) => T.Logistic(x);

    public static (T Sinh, T Cosh) SinhCosh(T x)
    {
        T.SinhCosh(x, out T sinh, out T cosh);
        return (sinh, cosh);
    }
}
