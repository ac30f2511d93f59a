using Function = System.Func<Wkb.Tests.Hunts.Taylor, Wkb.Tests.Hunts.Taylor>;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>−ε²((pψ')' + 2γpψ') + Vψ = Ewψ, where the mass is 1/p.</summary>
internal sealed record Equation(double Epsilon, Function Potential, Function Mass, Function Weight, Function Damping)
{
    /// <summary>The largest share of a solution that its series may end with.</summary>
    private const double MostTruncation = 1e-25;

    public Number Stiffness(Real x) => 1 / Mass(x)[0];

    /// <summary>The local wavenumber by which the manual measures errors, with a = (Ew − V)/p.</summary>
    public double Wavenumber(Number energy, double x, double length)
    {
        var t = Taylor.Variable(x, 1.0, 3);
        Taylor a = Mass(t) * ((energy * Weight(t)) - Potential(t)) / Epsilon / Epsilon;

        // Towards a point where a is bounded but not analytic its derivatives grow without end, and k does not follow
        // them.
        double finest = 1e12 / length;
        double[] roots =
        [
            1 / length,
            Math.Sqrt(a[0].Size),
            Math.Min(Math.Max(Math.Cbrt(a[1].Size), Math.Pow(a[2].Size, 0.25)), finest),
        ];
        return roots.Where(double.IsFinite).Max();
    }

    /// <summary>p·k in a lead with the coefficients at x. The cut of k runs straight down from the threshold.</summary>
    public Number Impedance(Number energy, Real x)
    {
        Number mass = Mass(x)[0], k = Number.Sqrt(mass * ((energy * Weight(x)[0]) - Potential(x)[0])) / Epsilon;
        return (k.Re < -k.Im ? -k : k) / mass;
    }

    /// <summary>Slices that end at each stop, and resolve the solutions near this energy.</summary>
    public Slice[] Divide(double from, double to, IEnumerable<Real> breaks, double energy)
    {
        (Real low, Real high) = (Math.Min(from, to), Math.Max(from, to));
        List<Slice> slices = [];
        foreach (Real stop in breaks.Where(x => low < x && x < high).Append(high).Order())
        {
            for (double step = (stop - low).High; low < stop;)
            {
                Slice slice = Expand(low, (stop - low).High <= step ? stop : low + step);
                step = (slice.High - slice.Low).High;
                if (slice.IsResolved(energy) && Converges(slice, energy))
                {
                    slices.Add(slice);
                    (low, step) = (slice.High, 1.23 * step);
                }
                else
                {
                    step *= 0.57;
                    Assert.True(
                        step > 1e-28 * Math.Abs(low.High) && slices.Count < 100_000, $"The oracle is stuck at {low}.");
                }
            }
        }

        return [.. slices];
    }

    private static bool Converges(Slice slice, double energy) =>
        slice.IsConstant || slice.Solve(energy, -1, new(1, 0)) is PowerSeries { Truncation: < MostTruncation };

    private Slice Expand(Real low, Real high)
    {
        Real radius = (high - low) * 0.5, scale = radius / Epsilon / Epsilon;
        var x = Taylor.Variable(low + radius, radius, Slice.Terms);
        return new(low, high, radius * Mass(x), scale * Potential(x), scale * Weight(x), radius * Damping(x));
    }
}
