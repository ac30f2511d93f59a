using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Probe = Wkb.Arithmetic.Rounded<Wkb.Arithmetic.Lanes128, Wkb.Arithmetic.Lanes128>;

namespace Wkb.Solver;

/// <summary>
/// The rounding error of <see cref="Equation.Weights"/> on a stretch that resolves them. A formula that cancels may be
/// off by the same share everywhere, which no comparison of two rules of quadrature shows.
/// </summary>
/// <param name="Relative">The largest error, as a share of the weight.</param>
/// <param name="Absolute">The largest error.</param>
internal readonly record struct WeightRounding(double Relative, double Absolute)
{
    /// <summary>The two probes lie this share of the stretch from its ends, clear of a zero or a 0/0 there.</summary>
    private const double Inset = 0.25;

    /// <param name="kernel">A real kernel, on the piece.</param>
    /// <param name="from">One end of the stretch.</param>
    /// <param name="to">The other.</param>
    public static WeightRounding Of<TKernel>(ref TKernel kernel, double from, double to)
        where TKernel : struct, IPotentialKernel
    {
        Span<double> lanes = [double.Lerp(from, to, Inset), double.Lerp(to, from, Inset)];
        var x = new Probe(Lanes.Load<Lanes128>(in lanes[0]), default);
        Probe factor = kernel.EnergyFactor(x);
        Lanes128 size = Lanes128.Abs(factor.Value), error = factor.Error;
        if (kernel.HasWeight && kernel.IsDamped)
        {
            // The weight may hold the ratio of p at two points, even where p cancels from w/p.
            Probe stiffness = kernel.Stiffness(x, out Probe exponent);
            error += (size + size) * ((stiffness.Error / Lanes128.Abs(stiffness.Value)) + exponent.Error);
        }

        static double Largest(Lanes128 errors, Span<double> room)
        {
            // A probe that is NaN, as at an exact zero, tells nothing.
            Lanes.Store(errors, ref room[0]);
            return Lanes.Roundoff * double.MaxNumber(double.MaxNumber(room[0], room[1]), 0);
        }

        return new(Largest(error / size, lanes), Largest(error, lanes));
    }

    /// <summary>That on both of two stretches.</summary>
    public WeightRounding Or(WeightRounding other) =>
        new(Math.Max(Relative, other.Relative), Math.Max(Absolute, other.Absolute));

    /// <summary>The error of an integral. Either bound holds; each is too high where the weight varies much.</summary>
    /// <param name="integral">The integral of the weight times a square.</param>
    /// <param name="plain">A bound on that of the square alone.</param>
    public double In(double integral, double plain) =>
        double.MaxNumber(double.MinNumber(Relative * Math.Abs(integral), Absolute * plain), 0);
}
