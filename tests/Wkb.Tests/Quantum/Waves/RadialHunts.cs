using System.Numerics;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Quantum;

/// <summary>S, singly and in lists, and the limit of low energy, against closed forms.</summary>
public class RadialHunts(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Family s_coulomb = new(new("C/x^2 + Z/x + T"), "C Z T");
    private static readonly Family s_absorbing = new(new("C_/x^2 + Z/x + T"), "C_ Z T");
    private static readonly Family s_shell = new(new("g*delta(x - R)"), "g R");
    private static readonly Family s_square = new(new("x < R ? -D : 0"), "D R");
    private static readonly Family s_optical = new(new("x < R ? -D_ : 0"), "D_ R");
    private static readonly Family s_polarised = new(new("T - C/x^4"), "C T");
    private static readonly Family s_repulsive = new(new("C/x^n"), "C n");

    /// <summary>The solution is Coulomb's function of an order λ that is not l, and may be complex.</summary>
    [Fact]
    public void Coulomb_waves_of_any_order_match_their_closed_form() => Hunt.Run(output, 0.15, draw =>
    {
        (double length, double h) = (draw.Unit(), draw.Unit());
        int l = draw.Among(0, 1, draw.Below(12), draw.Below(201));
        double k = draw.Spread(0.01, 100) / length, kinetic = h * h * k * k;
        double threshold = draw.Among(0, 0, kinetic * draw.Between(-3, 3));
        double charge = 2 * k * h * h * draw.Among(0, draw.Sign() * draw.Spread(1e-6, 100), draw.Between(-100, 100));
        Complex barrier = h * h * new Complex((l * (l + 1.0)) + draw.Between(-0.2, 9), -draw.Among(0, 0, 3, 30));
        Family.Member member = (barrier.Imaginary == 0 ? s_coulomb : s_absorbing).With(barrier, charge, threshold);
        Number order = Number.Sqrt(((Number)barrier / h / h) + 0.25) - 0.5;
        Check(draw, member, h, l, threshold, kinetic, energy =>
        {
            Number eta = Number.I * charge / (2 * h * Real.Sqrt(energy - (Real)threshold));
            Number Sigma(Number of) => Number.LogGamma(of + 1 + eta) - Number.LogGamma(of + 1 - eta);
            return Number.Exp((Number.I * Real.Pi * (l - order)) + Sigma(order) - Sigma(l));
        });
    });

    [Fact]
    public void A_hyperbolic_well_matches_its_closed_form() => Hunt.Run(output, 0.06, draw =>
    {
        (double length, double h) = (draw.Unit(), draw.Unit());
        (double order, double g) = (draw.Between(0, 6), draw.Spread(0.1, 300));
        int l = draw.Below(4);
        double kinetic = Math.Pow(h / length * draw.Spread(1e-3, 300), 2);
        Check(draw, Hypergeometric.Hyperbolic.With(h, length, order, g), h, l, 0, kinetic, energy =>
            (l % 2 == 0 ? 1 : -1) * Hyperbolic(Real.Sqrt(energy) / h * length, order, g));
    });

    /// <summary>A strong shell has resonances down to 1e-9 of their spacing, and the lists hit their middles.</summary>
    [Fact]
    public void The_narrow_resonances_of_a_shell_are_not_lost_in_a_list() => Hunt.Run(output, 0.04, draw =>
    {
        (double radius, double g) = (draw.Spread(0.1, 10), draw.Spread(1, 1e5));
        double[] peaks = [.. Enumerable.Range(1, 4).Select(n => Math.Pow(n * Math.PI / (radius + (1 / g)), 2))];
        double[] energies = [.. peaks, .. Enumerable.Range(0, 400).Select(_ => peaks[0] * draw.Between(0.1, 17))];
        CheckList(draw, s_shell.With(g, radius), 1, 0, energies, energy =>
        {
            Real k = Real.Sqrt(energy), sine = Real.Sin(k * radius);
            Number jost = 1 + (g * sine / k * Number.Exp(Number.I * (k * radius)));
            return new Number(jost.Re, -jost.Im) / jost;
        });
    });

    [Fact]
    public void A_square_well_has_its_length_and_range_also_beside_a_pole() => Hunt.Run(output, 0.1, draw =>
    {
        (double radius, double h) = (draw.Unit() * draw.Spread(0.3, 3), draw.Unit());
        double pole = Math.PI * (draw.Below(20) + 0.5) * (1 + (draw.Sign() * draw.Spread(1e-10, 1e-2)));
        double phase = draw.Among(draw.Spread(0.05, 300), pole);
        Complex depth = Math.Pow(h * phase / radius, 2) * new Complex(1, draw.Among(0, 0, draw.Spread(1e-8, 1)));
        Number z = Number.Sqrt(depth) * radius / h, turn = Number.Exp(2 * Number.I * z);
        Number a = radius * (1 - ((turn - 1) / (Number.I * z * (turn + 1))));
        Number r = radius * (1 - (radius / a * radius / a / 3) - (radius / (a * z * z)));
        CheckLimit(draw, (depth.Imaginary == 0 ? s_square : s_optical).With(depth, radius), h, 0, a, r);
    });

    /// <summary>The references are fitted to k·cot δ at three small k, in double-double.</summary>
    [Fact]
    public void A_smooth_well_has_its_length_and_range_also_beside_a_pole() => Hunt.Run(output, 0.05, draw =>
    {
        (double length, double h) = (draw.Unit(), draw.Unit());
        double g = 1 + (2 * draw.Below(30)) + (draw.Sign() * draw.Spread(1e-9, 0.2));
        Real Cotangent(Real k)
        {
            Number s = Hyperbolic(k, 0, g);
            return (k * Number.I * (s + 1) / (s - 1)).Re;
        }

        // Extrapolation in k² from 1, 4 and 16 times its step.
        Real step = 1.0 / (1 << 16);
        (Real first, Real second, Real third) = (Cotangent(step), Cotangent(2 * step), Cotangent(4 * step));
        Real intercept = ((64 * first) - (20 * second) + third) / 45;
        Real slope = ((17 * second) - (16 * first) - third) / (36 * step * step);
        Family.Member member = Hypergeometric.Hyperbolic.With(h, length, 0, g);
        CheckLimit(draw, member, h, 0, -length / intercept, 2 * length * slope);
    });

    [Fact]
    public void Power_tails_have_their_scattering_lengths() => Hunt.Run(output, 0.05, draw =>
    {
        (double radius, double h) = (draw.Unit(), draw.Unit());
        if (draw.OneIn(2))
        {
            double strength = Math.Pow(h * radius * draw.Spread(0.01, 100), 2);
            double threshold = draw.Among(0, strength / Math.Pow(radius, 4) * draw.Between(-1, 1));
            Real range = Real.Sqrt(strength) / h;
            Real a = range * Real.Cos(range / radius) / Real.Sin(range / radius);
            CheckLimit(draw, s_polarised.With(strength, threshold), h, radius, a, null);
            return;
        }

        double n = draw.Between(3.3, 5), c = h * h * Math.Pow(radius, n - 2);
        Real nu = 1 / (n - (Real)2);
        Number log = (2 * nu * Real.Log(nu * Real.Sqrt(c) / h)) + Number.LogGamma(1 - nu) - Number.LogGamma(1 + nu);
        CheckLimit(draw, s_repulsive.With(c, n), h, 0, Number.Exp(log), null);
    });

    /// <summary>S of l(l + 1)/sinh²x − g(g + 1)·sech²x, beside sin kx.</summary>
    private static Number Hyperbolic(Real k, double l, double g)
    {
        Number ik = Number.I * k;
        Number log = Number.LogGamma(ik) - (ik * Real.Log(2.0))
            - Number.LogGamma((ik + l + g + 2) / 2) - Number.LogGamma((ik + l - g + 1) / 2);
        return -Number.Exp(2 * Number.I * log.Im);
    }

    private static void Check(
        Attempt draw, Family.Member member, double h, int l, double limit, double kinetic, Func<double, Number> exact)
    {
        if (draw.OneIn(4))
        {
            double span = draw.Spread(1.001, 300);
            double[] energies = [.. Enumerable.Range(0, 300).Select(_ => limit + (kinetic * draw.Spread(1, span)))];
            CheckList(draw, member, h, l, energies, exact);
            return;
        }

        double energy = limit + kinetic;
        draw.Describe($"{member}, epsilon {h}, ContinuumState({energy}, {l})");
        WkbContinuumState state =
            new WkbSpectrum(member.Potential, h, 0, Infinity, options: draw.Options).ContinuumState(energy, l);
        draw.Absolute("S", state.SMatrix, exact(energy), state.ErrorEstimate);
        draw.Require(state.ErrorEstimate < 1e-8, $"a useless estimate, {state.ErrorEstimate}");
    }

    private static void CheckList(
        Attempt draw, Family.Member member, double h, int l, double[] energies, Func<double, Number> exact)
    {
        draw.Describe($"{member}, epsilon {h}, l {l}, SMatrix from {energies.Min()} to {energies.Max()}");
        var results = new Complex[energies.Length];
        double estimate =
            new WkbSpectrum(member.Potential, h, 0, Infinity, options: draw.Options).SMatrix(energies, results, l);
        int worst = Enumerable.Range(0, energies.Length).MaxBy(i => (results[i] - exact(energies[i])).Size);
        draw.Absolute("S in a list", results[worst], exact(energies[worst]), estimate);
    }

    private static void CheckLimit(Attempt draw, Family.Member member, double h, double from, Number a, Number? r)
    {
        draw.Describe($"{member}, epsilon {h}, from {from}, LowEnergy");
        WkbLowEnergy found = new WkbSpectrum(member.Potential, h, from, Infinity, options: draw.Options).LowEnergy();
        draw.Relative("a", ((found.ScatteringLength - a) / a).Size, found.ErrorEstimate, $"got {found}, right {a}");
        if (r is { } range)
        {
            double error = ((found.EffectiveRange - range) / range).Size;
            draw.Relative("r", error, found.ErrorEstimate, $"got {found}, right {range}");
        }

        draw.Require(found.ErrorEstimate < 0.01, $"a useless estimate, {found}");
    }
}
