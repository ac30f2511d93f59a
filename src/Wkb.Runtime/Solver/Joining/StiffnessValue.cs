using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// p = Factor·exp(Exponent) at a point. They stay apart, since p may underflow where its ratios do not.
/// </summary>
internal readonly record struct StiffnessValue(Complex<Wide<Scalar>> Factor, Complex<Wide<Scalar>> Exponent)
{
    public static StiffnessValue One => new(Complex<Wide<Scalar>>.From(1), default);

    /// <summary>ln |p|.</summary>
    public double Log => Math.Log(Complex<Wide<Scalar>>.Abs(Factor).High.Value) + Exponent.Re.High.Value;

    /// <summary>p/|p|.</summary>
    public System.Numerics.Complex Phase
    {
        get
        {
            System.Numerics.Complex sign = Factor.Narrow() / Factor.Narrow().Magnitude;
            return Exponent.Im.High == 0
                ? sign
                : sign * System.Numerics.Complex.FromPolarCoordinates(1, Exponent.Im.High);
        }
    }

    /// <summary>p itself.</summary>
    public System.Numerics.Complex Value => Over(One).ToComplex();

    /// <summary>p on the kernel's piece, in double-double.</summary>
    public static StiffnessValue At<TKernel>(ref TKernel kernel, Break x)
        where TKernel : struct, IKernel
    {
        Wide<Scalar> point = Wide<Scalar>.Sum(new(x.X), new(x.Shift));
        if (kernel.IsComplex)
        {
            return new(
                kernel.Stiffness(new Complex<Wide<Scalar>>(point, default), out Complex<Wide<Scalar>> exponent),
                exponent);
        }

        Wide<Scalar> factor = kernel.Stiffness(point, out Wide<Scalar> real);
        return new(new(factor, default), new(real, default));
    }

    /// <summary>ln |p| less that of another, which stays finite where their ratio does not.</summary>
    public double LogOver(in StiffnessValue other) =>
        Math.Log(Complex<Wide<Scalar>>.Abs(Factor / other.Factor).High.Value)
            + (Exponent - other.Exponent).Re.High.Value;

    /// <summary>This p over another.</summary>
    public Complex<Scalar> Over(in StiffnessValue other)
    {
        Complex<Wide<Scalar>> ratio = Factor.Im.High == 0 && other.Factor.Im.High == 0
            ? new(Factor.Re / other.Factor.Re, default)
            : Factor / other.Factor;
        Complex<Wide<Scalar>> exponent = Exponent - other.Exponent;
        return (exponent.Narrow() == 0 ? ratio : ratio * Complex<Wide<Scalar>>.Exp(exponent)).Narrow().ToScalar();
    }
}

/// <summary>From double-double to double.</summary>
internal static class Narrowing
{
    public static System.Numerics.Complex Narrow(this Complex<Wide<Scalar>> z) => new(z.Re.High, z.Im.High);
}
