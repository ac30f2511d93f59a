using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>The constant potential beyond one end of a device.</summary>
/// <param name="Threshold">Re V, above which waves travel in the lead.</param>
/// <param name="Low">What rounding took from <paramref name="Threshold"/>, which matters to an energy just above it.</param>
/// <param name="Absorption">−Im V.</param>
internal readonly record struct Lead(double Threshold, double Low, double Absorption)
{
    /// <summary>The lead at the end x of the piece that reaches to <paramref name="inner"/>.</summary>
    /// <exception cref="WkbException">V is not finite there.</exception>
    public static Lead At<TKernel>(TKernel kernel, double x, double inner)
        where TKernel : struct, IPotentialKernel
    {
        kernel.Energy = 0;
        kernel.SelectPiece(Breaks.Inside(x, inner));
        if (Failures.NotFinite(ref kernel, x, x) is { } failure)
        {
            throw failure;
        }

        // Double-double overflows a little sooner than double.
        Complex<Wide<Scalar>> wide = Coefficient<TKernel, Wide<Scalar>>(ref kernel, x);
        if (double.IsFinite(wide.Re.High.Value + wide.Re.Low.Value + wide.Im.High.Value))
        {
            return new(0 - wide.Re.High.Value, -wide.Re.Low.Value, wide.Im.High.Value);
        }

        Complex<Scalar> plain = Coefficient<TKernel, Scalar>(ref kernel, x);
        return new(0 - plain.Re.Value, 0, plain.Im.Value);
    }

    public bool IsOpen(double energy) => energy > Threshold;

    /// <summary>k = √(E − V)/ε, on the branch where exp(ik·distance) travels away from the device, or else decays.</summary>
    public Complex Wavenumber(double energy, double epsilon)
    {
        double kinetic = energy == Threshold ? 0 : energy - Threshold - Low;
        if (Absorption == 0)
        {
            double size = Math.Sqrt(Math.Abs(kinetic)) / epsilon;
            return kinetic > 0 ? new(size, 0) : new(0, size);
        }

        Complex root = Complex.Sqrt(new(kinetic, Absorption)) / epsilon;
        return kinetic <= 0 && root.Imaginary < 0 ? -root : root;
    }

    private static Complex<T> Coefficient<TKernel, T>(ref TKernel kernel, double x)
        where TKernel : struct, IKernel
        where T : unmanaged, IReal<T> => kernel.IsComplex ? kernel.Coefficient(Complex<T>.From(x)) : new(kernel.Coefficient(T.From(x)), default);
}
