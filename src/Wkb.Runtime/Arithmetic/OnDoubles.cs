using System.ComponentModel;
using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>The functions of formulas that <see cref="Math"/> lacks, as the lanes compute them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class OnDoubles
{
    /// <summary>eˣ − 1.</summary>
    public static double ExpMinusOne(double x) => Derived<Scalar>.ExpMinusOne(new(x));

    /// <summary>ln(1 + x).</summary>
    public static double LogOnePlus(double x) => Derived<Scalar>.LogOnePlus(new(x));

    /// <summary>ln(1 + eˣ).</summary>
    public static double Softplus(double x) => Derived<Scalar>.Softplus(new(x));

    /// <summary>erf x.</summary>
    public static double Erf(double x) => ErrorFunction.Erf(new Scalar(x));

    /// <summary>1 − erf x.</summary>
    public static double Erfc(double x) => ErrorFunction.Erfc(new Scalar(x));
}
