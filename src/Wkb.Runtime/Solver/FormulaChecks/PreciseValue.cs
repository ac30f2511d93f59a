using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>A kernel's formulas at one real point, in double-double.</summary>
internal static class PreciseValue
{
    /// <summary>a, or γ.</summary>
    public static Complex<Wide<Scalar>> At<TKernel>(ref TKernel kernel, Wide<Scalar> x, bool ofDamping)
        where TKernel : struct, IKernel =>
        !kernel.IsComplex ? new(ofDamping ? kernel.Damping(x) : kernel.Coefficient(x), default)
        : ofDamping ? kernel.Damping(new Complex<Wide<Scalar>>(x, default))
        : kernel.Coefficient(new Complex<Wide<Scalar>>(x, default));

    /// <summary>A bound on the modulus, within √2 of it.</summary>
    public static double Size(this Complex<Wide<Scalar>> z) => Math.Abs(z.Re.High.Value) + Math.Abs(z.Im.High.Value);
}
