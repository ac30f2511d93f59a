using System.Numerics;
using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>
/// Integrals over a state, where rounding scatters or biases the formula under them. The bias comes from
/// s = 2k·(√(k² + 1) − k), which is nearly 1 and loses the digits of k².
/// </summary>
public class NoisyWeightHunts(ITestOutputHelper output)
{
    private const string Biased = "(2*k*(sqrt(k^2 + 1) - k))";

    /// <summary>w = 2 + sin(u + φ), with φ as a function of k, and the largest k.</summary>
    private static readonly (Family Family, Func<Real, Real> Phase, double Most)[] s_ripples =
    [
        (Oscillator("2 + sin(x - c + k)"), k => k, 1e12),
        (Oscillator("2 + sin(x - c + k*k)"), k => k * k, 1e6),
        (Oscillator($"2 + sin(x - c + {Biased})"), Bias, 1e6),
    ];

    /// <summary>With no V, and the integral of w over a period, in units of 2π.</summary>
    private static readonly (Family Family, Func<Real, Real> Mean)[] s_rings =
    [
        (new(new("0", Weight: $"{Biased}*(2 + sin(x))"), "k"), s => 2.0 * s),
        (new(new("0", Mass: Biased), "k"), _ => 1.0),
        (new(new("0", Mass: $"{Biased} + 2 + sin(x)"), "k"), _ => 1.0),
        (new(new("0", Stiffness: $"{Biased} + 2 + sin(x)", Weight: $"{Biased} + 2 + sin(x)"), "k"), s => s + 2.0),
    ];

    private static readonly Family s_absorbing = new(new($"x^2 - i*g*{Biased}"), "k g");

    private static readonly Family s_weighted = new(new("x^2 - 1 - i*g", Weight: Biased), "k g");

    /// <summary>
    /// With u = x − c and V = u² − 1 + w, the ground state is exp(−u²/2), at E = 1. Its norm is √π·(2 + sin φ/e^¼).
    /// </summary>
    [Fact]
    public void The_norm_of_a_bound_state_is_found_in_time_and_within_its_estimate() => Hunt.Run(output, 0.03, draw =>
    {
        (Family family, Func<Real, Real> phase, double most) = draw.InTurn(s_ripples);
        (double k, double centre) = (draw.Spread(1, most), draw.OneIn(2) ? 0 : draw.Spread(1, 1e12));
        Family.Member member = family.With(k, centre);
        draw.Describe($"{member}");
        WkbBoundState found = member.Potential.BoundState(1, centre - 10, centre + 10, 0, draw.Options);
        draw.Absolute("level", found.Energy, (Real)1.0, found.ErrorEstimate);
        Real norm = Real.Sqrt(Real.Pi) * (2.0 + (Real.Sin(phase(k)) * Real.Exp(-0.25)));
        Compare(draw, "state", found.Value(centre), norm, found.ValueErrorEstimate);
    });

    /// <summary>Between free ends, and in a lattice, the ground state is a constant, at E = 0.</summary>
    [Fact]
    public void So_is_that_of_a_constant_state() => Hunt.Run(output, 0.04, draw =>
    {
        (Family family, Func<Real, Real> mean) = draw.InTurn(s_rings);
        double k = draw.Spread(1, 1e6);
        Family.Member member = family.With(k);
        WkbOptions options = draw.Options;
        draw.Describe($"{member}");
        Real norm = Math.Tau * mean(Bias(k));
        WkbBoundState free =
            new WkbSpectrum(member.Potential, 1, 0, Math.Tau, WkbEnd.Neumann, WkbEnd.Neumann, options).State(0);
        Compare(draw, "state", free.Value(1), norm, free.ValueErrorEstimate);
        WkbBlochState bloch = new WkbLattice(member.Potential, 1, 0, Math.Tau, options).State(0, 0);
        Compare(draw, "Bloch state", bloch.Value(1).Magnitude, norm, bloch.ValueErrorEstimate);
    });

    /// <summary>A uniform absorption g·s, or g under the weight s, moves the oscillator's level by just that.</summary>
    [Fact]
    public void So_is_the_width_of_a_narrow_mode() => Hunt.Run(output, 0.02, draw =>
    {
        (double k, double g) = (draw.Spread(1, 1e6), draw.Spread(1e-30, 1e-6));
        bool isWeighted = draw.InTurn(false, true);
        Family.Member member = (isWeighted ? s_weighted : s_absorbing).With(k, g);
        draw.Describe($"{member}");
        var spectrum = new WkbSpectrum(member.Potential, 1, -9, 9, options: draw.Options);
        WkbMode found = Assert.Single(spectrum.Modes(new Complex(-0.5, -0.5), new Complex(1.5, 0.5)));
        Real exact = isWeighted ? -g / Bias(k) : -g * Bias(k);
        draw.Absolute("width", found.Energy.Imaginary, exact, found.ImaginaryErrorEstimate);
        Real norm = Real.Sqrt(Real.Pi) * (isWeighted ? Bias(k) : 1.0);
        Compare(draw, "state", found.Value(0).Magnitude, norm, found.ValueErrorEstimate);
    });

    private static Real Bias(Real k) => 2.0 * k / (Real.Hypot(k, 1.0) + k);

    private static Family Oscillator(string weight) => new(new($"(x - c)^2 - 1 + {weight}", Weight: weight), "k c");

    private static void Compare(Attempt draw, string kind, double value, Real norm, double estimate) =>
        draw.Relative(kind, Math.Abs(((value * Real.Sqrt(norm)) - 1.0).High), estimate, $"got {value}");
}
