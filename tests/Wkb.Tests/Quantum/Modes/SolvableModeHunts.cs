using System.Numerics;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Quantum;

/// <summary>Modes between infinite and singular ends, in families whose eigenvalues are known in closed form.</summary>
public class SolvableModeHunts(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>The closed forms are taken up to this index, far beyond any rectangle.</summary>
    private const int Known = 60;

    private static readonly Family s_barrier = new(new("A*sech((x - c)/L)^2"), "A c L");
    private static readonly Family s_well = new(new("A_*sech((x - c)/L)^2"), "A_ c L");
    private static readonly Family s_oscillator = new(new("A_*(x - c_)^2"), "A_ c_");
    private static readonly Family s_summit = new(new("-A*(x - c)^2"), "A c");
    private static readonly Family s_coulomb = new(new("-Z_/x + B/x^2"), "Z_ B");

    [Fact]
    public void No_mode_is_missed_and_each_is_within_its_estimate() => Hunt.Run(output, 0.03, draw =>
    {
        (double length, double epsilon) = (draw.Unit(), draw.Unit());
        Func<Attempt, double, double, Problem> family =
            draw.InTurn<Func<Attempt, double, double, Problem>>(Ringing, Well, Oscillator, Summit, Coulomb);
        Problem problem = family(draw, length, epsilon);
        Number[] all = [.. Enumerable.Range(0, problem.Count).Select(problem.Energy)];
        Rectangle rectangle = Around(draw, all, problem);
        (double from, double to) = draw.EitherWay(problem.Low, Infinity);
        draw.Describe($"{problem.Member}, epsilon {epsilon}, {problem.End} from {from} to {to}, Modes in {rectangle}");
        var spectrum = new WkbSpectrum(
            problem.Member.Potential, epsilon, from, to, problem.End, problem.End, draw.Options);
        IReadOnlyList<WkbMode> modes = rectangle.ModesOf(spectrum);

        Number[] inside = [.. all.Where(energy => rectangle.Contains(energy.Rounded))];
        draw.Limited(
            "modes missed or added", Math.Abs(modes.Count - inside.Length), 0, $"{modes.Count} for {inside.Length}");
        foreach (Number energy in modes.Count == 0 ? [] : inside)
        {
            WkbMode mode = modes.MinBy(mode => (mode.Energy - energy).Size)!;
            draw.Absolute("mode", mode.Energy, energy, mode.ErrorEstimate);
            draw.Absolute(
                "Im E", mode.Energy.Imaginary, energy.Im, mode.ImaginaryErrorEstimate + (1e-30 * energy.Size));
            draw.Require(
                mode.ErrorEstimate < 1e-6 * energy.Size, $"a useless estimate, {mode.ErrorEstimate}, of {energy}");
        }
    });

    /// <summary>
    /// A rectangle about the first few modes, which keeps to their side of the threshold 0, if there is one.
    /// </summary>
    private static Rectangle Around(Attempt draw, Number[] all, Problem problem)
    {
        Complex[] wanted = [.. all.Take(1 + draw.Below(problem.Wanted)).Select(energy => energy.Rounded)];
        double spacing = all.Length > 1 ? (all[1] - all[0]).Size : all[0].Size;
        double room = problem.HasThreshold ? Math.Min(spacing, wanted.Min(z => Math.Abs(z.Real))) : spacing;
        double Margin() => room * draw.Among(draw.Spread(1e-4, 0.1), draw.Between(0.1, 0.7));
        return new(
            new(wanted.Min(z => z.Real) - Margin(), wanted.Min(z => z.Imaginary) - Margin()),
            new(wanted.Max(z => z.Real) + Margin(), wanted.Max(z => z.Imaginary) + Margin()));
    }

    private static double Centre(Attempt draw, double length) => length * draw.Among(0, draw.Between(-30, 30));

    private static Number Unit(double epsilon, double length) => (Real)epsilon * epsilon / length / length;

    /// <summary>The quasinormal modes of a sech² barrier have kL = √(A·L²/ε² − ¼) − i(n + ½).</summary>
    private static Problem Ringing(Attempt draw, double length, double epsilon)
    {
        Number unit = Unit(epsilon, length);
        double radians = draw.Spread(2, 300), height = radians * radians * unit.Size;
        Number Energy(int n) => Square(Number.Sqrt((height / unit) - 0.25) - (Number.I * (n + 0.5))) * unit;
        return new(s_barrier.With(height, Centre(draw, length), length), -Infinity, WkbEnd.Outgoing, Energy)
        {
            Wanted = (int)Math.Min(0.6 * radians, 4),
            HasThreshold = true,
        };
    }

    /// <summary>A well −λ(λ + 1)·sech² has E = −(λ − n)² while Re λ > n.</summary>
    private static Problem Well(Attempt draw, double length, double epsilon)
    {
        Number unit = Unit(epsilon, length);
        var guess = new Complex(draw.Spread(2, 40), draw.Sign() * draw.Spread(1e-12, 0.7));
        Complex depth = -guess * (guess + 1) * unit.Size;
        Number lambda = Number.Sqrt(0.25 - (depth / unit)) - 0.5;
        return new(
            s_well.With(depth, Centre(draw, length), length), -Infinity, default, n => -Square(lambda - n) * unit)
        {
            Count = (int)Math.Ceiling(lambda.Re.High),
            Wanted = (int)Math.Min(guess.Real - 1, 5),
            HasThreshold = true,
        };
    }

    private static Problem Oscillator(Attempt draw, double length, double epsilon)
    {
        double size = Unit(epsilon, length).Size / length / length;
        var factor = Complex.FromPolarCoordinates(
            size, draw.Sign() * draw.Among(draw.Spread(1e-12, 1), draw.Between(1, 2)));
        var centre = new Complex(Centre(draw, length), length * draw.Among(0, draw.Between(-1, 1)));
        return new(s_oscillator.With(factor, centre), -Infinity, default, n =>
            Number.Sqrt(factor) * epsilon * ((2 * n) + 1));
    }

    /// <summary>Waves that leave a parabolic summit speed up for ever.</summary>
    private static Problem Summit(Attempt draw, double length, double epsilon)
    {
        double factor = Unit(epsilon, length).Size / length / length;
        Number Energy(int n) => -Number.I * Number.Sqrt(factor) * epsilon * ((2 * n) + 1);
        return new(s_summit.With(factor, Centre(draw, length)), -Infinity, WkbEnd.Outgoing, Energy) { Wanted = 4 };
    }

    private static Problem Coulomb(Attempt draw, double length, double epsilon)
    {
        var charge = Complex.FromPolarCoordinates(epsilon * epsilon / length, draw.Sign() * draw.Spread(1e-12, 0.6));
        double barrier = epsilon * epsilon * draw.Among(0, draw.Between(-0.24, 0), draw.Spread(0.1, 100));
        Number exponent = 0.5 + Number.Sqrt(0.25 + ((Real)barrier / epsilon / epsilon));
        return new(s_coulomb.With(charge, barrier), 0, default, n =>
            -Square((Number)charge / (2 * epsilon) / (exponent + n)))
        {
            HasThreshold = true,
        };
    }

    private static Number Square(Number z) => z * z;

    private sealed record Problem(Family.Member Member, double Low, WkbEnd End, Func<int, Number> Energy)
    {
        public int Count { get; init; } = Known;

        /// <summary>The most modes that a rectangle is drawn about.</summary>
        public int Wanted { get; init; } = 5;

        public bool HasThreshold { get; init; }
    }
}
