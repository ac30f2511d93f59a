using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>
/// A narrow Gaussian at any distance from 1e-9 to 1e9 from each kind of end. It has underflowed a few widths away, so
/// no sample that misses it knows of it.
/// </summary>
public class HiddenWellHunts(ITestOutputHelper output)
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>The well is −depth·exp(−t²)/width², with t in widths, and is gone within this many.</summary>
    private const double Depth = 50, Reach = 12;

    private static readonly Family s_gaussian = new(new("-D*exp(-((x - c)/s)^2)/s^2 + L/x^2"), "D c s L");

    /// <summary>The ground level of that well alone, for a width of 1.</summary>
    private static readonly Lazy<Real> s_level = new(() =>
    {
        Equation equation = s_gaussian.With(Depth, 100, 1, 0).Equation(1);
        Slice[] slices = equation.Divide(100 - Reach, 100 + Reach, [], -43);
        var problem = new BoundaryProblem(equation, slices, BoundaryProblem.Wall, BoundaryProblem.Wall);
        return problem.Level(0, -43, 1e-14, 0).Energy;
    });

    /// <summary>V and p = w in s, the distance from the end, with a bound on |V''|·s⁴.</summary>
    private static readonly Background[] s_backgrounds =
    [
        new("0", null, _ => 0),
        new("2/#^2", null, _ => 12),
        new("-2/#", null, s => 4 * s),
        new("-0.25/#^2", null, _ => 1.5),
        new("0.3/#^1.5", null, s => 1.2 * Math.Sqrt(s)),
        new("0", "#", _ => 1.5) { Added = s => -0.25 / (s * s) },
        new("0", "#^2", _ => 0),
        new("1e-22/#^4", null, s => 2e-21 / (s * s)) { IsHardCore = true },
        new("log(1 + #)", null, s => s * s),
        new("1/(1 + #) - 1", null, s => 2 * s),
    ];

    [Fact]
    public void A_hidden_well_holds_the_ground_level() => Hunt.Run(output, 0.4, draw =>
    {
        Well well = Well.Draw(draw, narrowest: 1e-6, longest: 1e9);
        WkbSpectrum spectrum = well.Spectrum(draw.Options);
        WkbBoundState found = spectrum.State(0);
        draw.Absolute("level", found.Energy, well.Level, found.ErrorEstimate + well.Doubt);
        long count = spectrum.CountBelow(0.9 * well.Level.High);
        draw.Require(count == 1, $"{count} levels lie near the bottom of the well");
        draw.Require(found.ErrorEstimate < 1e-7 * Math.Abs(found.Energy), $"a useless estimate, {found.ErrorEstimate}");
    });

    [Fact]
    public void A_hidden_well_holds_one_mode() => Hunt.Run(output, 0.1, draw =>
    {
        // The search follows the e-folds of the whole interval round its rectangle, so neither may be large.
        Well well = Well.Draw(draw, narrowest: 1e-4, longest: 1e3);
        double level = well.Level.High, side = 10 * level * well.Width / Math.Min(well.Length, 1e3 * well.Distance);
        WkbMode[] found =
            [.. well.Spectrum(draw.Options).Modes(new(level + side, side), new(level - (2 * side), -side))];
        draw.Require(found.Length == 1, $"{found.Length} modes lie near the bottom of the well");
        Array.ForEach(found, mode => draw.Absolute("mode", mode.Energy, well.Level, mode.ErrorEstimate + well.Doubt));
    });

    /// <summary>
    /// y = xᵛ·exp(g) solves an equation that differs from Euler's by Gaussians alone, if g is an error function.
    /// However
    /// weak they are, y beyond them is e^rise times what it would have been.
    /// </summary>
    [Fact]
    public void A_faint_hidden_step_scales_the_regular_solution() => Hunt.Run(output, 0.2, draw =>
    {
        double power =
            draw.Among(0.5, 1.5, 2, 4), distance = draw.Spread(1e-9, 1e9), rise = draw.Sign() * draw.Spread(1e-11, 1);
        double width = distance * draw.Spread(1e-5, 0.1), to = distance * draw.Spread(2, 1e9);
        const string Slope = "g = r/(s*sqrt(pi))*exp(-((x - c)/s)^2); ";
        var values = new Dictionary<string, double> { ["v"] = power, ["c"] = distance, ["s"] = width, ["r"] = rise };
        draw.Describe($"power {power}, a rise of {rise} at {distance} ± {width}, to {to}");
        WkbSolution y = WkbFormula.Coefficient(Slope + "-v*(v - 1)/x^2 - g*(2*v/x - 2*(x - c)/s^2 + g)", values)
            .Solve(1, 0, to, WkbStart.Regular, draw.Options);

        Real exact = Real.Exp(rise + (power * Real.Log(to)));
        double envelope = double.Hypot(1, power);
        draw.Relative(
            "regular solution",
            Math.Abs(((y.Value(to).Real / exact) - 1.0).High) / envelope,
            y.ErrorEstimate,
            $"got {y.Value(to)}, right {exact}");
    });

    [Fact]
    public void A_faint_hidden_step_scales_the_ground_state_of_hydrogen() => Hunt.Run(output, 0.1, draw =>
    {
        double distance = draw.Spread(1e-9, 100), rise = draw.Sign() * draw.Spread(1e-10, 1);
        double width = distance * draw.Spread(1e-2, 0.05), inner = distance / 2, outer = Math.Max(2 * distance, 1);
        const string Slope = "g = r/(s*sqrt(pi))*exp(-((x - c)/s)^2); ";
        var values = new Dictionary<string, double> { ["c"] = distance, ["s"] = width, ["r"] = rise };
        draw.Describe($"a rise of {rise} at {distance} ± {width}");
        WkbBoundState state = WkbFormula.Potential(Slope + "-2/x + g*(2/x - 2 - 2*(x - c)/s^2 + g)", values)
            .BoundState(1, 0, Infinity, 0, draw.Options);

        draw.Absolute("level", state.Energy, -1.0, state.ErrorEstimate);
        Real exact = outer * Real.Exp((Real)rise + inner - outer) / inner;
        double error = Math.Abs(((state.Value(outer) / (exact * state.Value(inner))) - 1.0).High);
        draw.Relative("state", error, 4 * state.ValueErrorEstimate, $"ψ({outer})/ψ({inner}) should be {exact}");
    });

    /// <summary>On both sides of the well the p wave is a sum of sin z/z − cos z and cos z/z + sin z.</summary>
    [Fact]
    public void A_hidden_well_shifts_the_phase_of_a_p_wave() => Hunt.Run(output, 0.1, draw =>
    {
        double distance = draw.Spread(1e-9, 1e9), width = distance * draw.Spread(1e-4, 0.03);
        double depth = draw.Sign() * draw.Spread(1e-6, 3), energy = Math.Pow(draw.Spread(0.01, 30) / distance, 2);
        Family.Member member = s_gaussian.With(depth, distance, width, 2);
        draw.Describe($"{member}, PhaseShift({energy})");
        double found = new WkbSpectrum(member.Potential, 1, 0, Infinity, options: draw.Options).PhaseShift(energy);

        Real k = Real.Sqrt(energy);
        State Wave(Real x, Real turn)
        {
            Real z = k * x, sin = Real.Sin(z + turn), cos = Real.Cos(z + turn);
            return new((sin / z) - cos, k * ((cos / z) - (sin / (z * z)) + sin));
        }

        (double low, double high) = (distance - (Reach * width), distance + (Reach * width));
        State end = new Shot(Resolved(member, low, high, energy), energy, upwards: true, Wave(low, 0.0)).End;
        Number Wronskian(State wave) => (end.Value * wave.Flux) - (end.Flux * wave.Value);
        Real delta = Number.Log(Wronskian(Wave(high, Real.Pi / 2)) - (Number.I * Wronskian(Wave(high, 0.0)))).Im;
        draw.Limited("phase shift", Math.Abs(Real.Cos(found - delta).High), 1e-9, $"got {found}, right {delta} − π/2");
    });

    /// <summary>The well at 0 reflects nothing, and gives the line a scale that is not the hidden well's.</summary>
    [Fact]
    public void A_hidden_well_in_a_lead_reflects() => Hunt.Run(output, 0.1, draw =>
    {
        double distance = draw.Sign() * draw.Spread(100, 1e9), width = draw.Spread(1e-3, 1);
        double depth = draw.Sign() * draw.Spread(1e-3, 3), energy = Math.Pow(draw.Spread(0.1, 2) / width, 2);
        var values = new Dictionary<string, double> { ["D"] = depth, ["c"] = distance, ["s"] = width };
        (double from, double to) = draw.EitherWay(-Infinity, Infinity);
        draw.Describe($"a depth of {depth} at {distance} ± {width}, from {from}, at the energy {energy}");
        WkbScatteringState found = WkbFormula.Potential("-2*sech(x)^2 - D*exp(-((x - c)/s)^2)/s^2", values)
            .Scatter(1, from, to, energy, draw.Options);

        Family.Member member = s_gaussian.With(depth, 100 * width, width, 0);
        Slice[] slices = Resolved(member, (100 - Reach) * width, (100 + Reach) * width, energy);
        var exact = new Scattered(member.Equation(1), slices, energy, upwards: true);
        draw.Relative(
            "ln T",
            Math.Abs((found.LogTransmission - exact.LogTransmission).High),
            found.ErrorEstimate,
            $"got {found}");
    });

    /// <summary>The oracle is told of the well by a stop at each width.</summary>
    private static Slice[] Resolved(Family.Member member, double low, double high, double energy) =>
        member.Equation(1).Divide(
            low, high, Enumerable.Range(1, 23).Select(j => (Real)double.Lerp(low, high, j / 24.0)), energy);

    private sealed record Background(string Potential, string? Factor, Func<double, double> Curvature)
    {
        /// <summary>Whether it has a core that doubles resolve only next to 0.</summary>
        public bool IsHardCore { get; init; }

        /// <summary>What p adds to V.</summary>
        public Func<double, double> Added { get; init; } = _ => 0;
    }

    /// <summary>A well that is so narrow that its background only raises it.</summary>
    /// <param name="Background">What it hides in.</param>
    /// <param name="Origin">The finite end.</param>
    /// <param name="Side">The sign of the way from there.</param>
    /// <param name="Distance">From that end to the well.</param>
    /// <param name="Width">Its width.</param>
    /// <param name="Length">That of the interval.</param>
    private sealed record Well(
        Background Background, double Origin, double Side, double Distance, double Width, double Length)
    {
        public Real Level => (s_level.Value / Width / Width) + Height;

        /// <summary>The most that the curvature of the background can add, and the rounding of its height.</summary>
        public double Doubt =>
            (Background.Curvature(Distance) * Math.Pow(Width / Distance / Distance, 2)) + (1e-14 * Math.Abs(Height));

        private double Height =>
            WkbFormula.Potential(Background.Potential.Replace('#', 'x')).At(Distance).Real + Background.Added(Distance);

        /// <param name="draw">The random numbers.</param>
        /// <param name="narrowest">The least width, in distances.</param>
        /// <param name="longest">The greatest length of a finite interval, in distances.</param>
        public static Well Draw(Attempt draw, double narrowest, double longest)
        {
            Background background = draw.InTurn(s_backgrounds);
            double distance = draw.Spread(1e-9, longest > 1e3 ? 1e9 : 1e3);
            double origin = draw.OneIn(4) && !background.IsHardCore
                ? Math.Round(draw.Between(-9, 9)) * Math.ScaleB(1, Math.ILogB(distance) + draw.Below(12))
                : 0;
            double width = distance * draw.Spread(narrowest, 1e-3);
            width = longest > 1e3 ? Math.Min(width, 0.1) : width;
            bool isEndless = draw.OneIn(2) && (longest > 1e3 || distance > 0.01);
            double length = isEndless ? Infinity : distance * draw.Spread(2, longest);
            draw.Describe(
                $"V = {background.Potential}, p = w = {background.Factor ?? "1"}, # from {origin} to {length} away, a "
                + $"well at {distance} ± {width}");
            return new(background, origin, draw.Sign(), distance, width, length);
        }

        public WkbSpectrum Spectrum(WkbOptions options)
        {
            string? Text(string? formula) => formula?.Replace("#", "(side*(x - origin))", StringComparison.Ordinal);
            var values = new Dictionary<string, double>
            {
                ["side"] = Side,
                ["origin"] = Origin,
                ["c"] = Distance,
                ["s"] = Width,
            };
            string potential = $"{Background.Factor ?? "1"}*({Background.Potential} - {Depth}*exp(-((# - c)/s)^2)/s^2)";
            return new(
                WkbFormula.Potential(
                    Text(potential)!, values, stiffness: Text(Background.Factor), weight: Text(Background.Factor)),
                1,
                Origin,
                Origin + (Side * Length),
                options: options);
        }
    }
}
