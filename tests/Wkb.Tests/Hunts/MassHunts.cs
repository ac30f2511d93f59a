using Wkb.Sampled;
using Wkb.Solver;
using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>
/// Smooth masses that come close to zero or change within a thin layer, at any frequency. With w = m and V = U·m,
/// ψ is a sine of Φ·√(E − U)/ε, where Φ = ∫m.
/// </summary>
public class MassHunts(ITestOutputHelper output)
{
    private static readonly Shape[] s_shapes =
    [
        new("tanh(u)", u => Real.Tanh(u), u => Real.Abs(u) + Real.LogP1(Real.Exp(-2.0 * Real.Abs(u)))),
        new("sech(u)^2", u => Real.Sech(u) * Real.Sech(u), Real.Tanh),
        new("1/(1 + exp(-u))", u => (1.0 + Real.Tanh(0.5 * u)) * 0.5, Softplus),
        new("1/(1 + u^2)", u => 1.0 / (1.0 + (u * u)), Real.Atan),
        new("2*u*exp(-u^2)", u => 2.0 * u * Real.Exp(-u * u), u => -Real.Exp(-u * u)),
        new("u/sqrt(1 + u^2)", u => u / Real.Hypot(1.0, u), u => Real.Hypot(1.0, u)),
        new("sin(u)", Real.Sin, u => -Real.Cos(u)) { Narrowest = 0.03 },
    ];

    [Fact]
    public void Levels_are_within_their_estimates() => Hunt.Run(output, 0.1, draw =>
    {
        var mass = Profile.Draw(draw);
        (double epsilon, int index) = (draw.Spread(1e-3, 1), (int)draw.Spread(1, 1e6) - 1);
        draw.Describe($"{mass.Member}, epsilon {epsilon}, index {index}");
        Real root = Real.Pi * (index + 1.0) * epsilon / mass.Integral(-1, 1), exact = mass.Floor + (root * root);
        WkbBoundState found = mass.Member.Potential.BoundState(epsilon, -1, 1, index, draw.Options);
        draw.Absolute("level", found.Energy, exact, found.ErrorEstimate);
        draw.Require(found.ErrorEstimate < 1e-9 * exact.High, $"a useless estimate, {found.ErrorEstimate}");

        // The fit's own error is relative to the largest mass.
        double Mass(double x) => mass.At(x).High;
        var sampled = SampledPotential.FromFunction(
            x => mass.Floor * Mass(x), -1, 1, breaks: [mass.Centre], mass: Mass, weight: Mass);
        double fitted = sampled.BoundState(epsilon, -1, 1, index, draw.Options).Energy;
        draw.Limited("level of a function", Math.Abs((fitted / exact.High) - 1), 1e-11, $"got {fitted}");
    });

    [Fact]
    public void Waves_are_within_their_estimates() => Hunt.Run(output, 0.2, draw =>
    {
        var mass = Profile.Draw(draw);
        (double epsilon, double energy) = (draw.Spread(1e-7, 1), mass.Floor + draw.Spread(1e-3, 10));
        (double from, double to) = draw.EitherWay(-1, 1);
        draw.Describe($"{mass.Member}, epsilon {epsilon}, energy {energy}, from {from}");
        WkbSolution found = mass.Member.Potential.AtEnergy(energy).Solve(epsilon, from, to, 1, 0, draw.Options);
        CompareWave(draw, "wave under a mass", mass, found, epsilon, energy, x => mass.Integral(from, x));
    });

    [Fact]
    public void So_are_waves_on_the_panels_of_nearby_energies() => Hunt.Run(output, 0.1, draw =>
    {
        var mass = Profile.Draw(draw);
        (double epsilon, double energy) = (draw.Spread(1e-3, 1), mass.Floor + draw.Spread(1e-3, 10));
        (double from, double to) = draw.EitherWay(-1, 1);
        draw.Describe($"{mass.Member}, epsilon {epsilon}, energy {energy}, from {from}");
        var equation = Wkb.Solver.Equation.Of(mass.Member.Potential, epsilon, from, to);
        void Solve(Pass pass, string kind)
        {
            Assert.Null(equation.TryBuild(energy, ref pass));
            Propagator.Run(pass.Workspace.Mesh, 1, 0, out Propagation outcome);
            var found = new WkbSolution(pass.Workspace.Mesh, outcome.Estimate, null);
            CompareWave(draw, kind, mass, found, epsilon, energy, x => mass.Integral(pass.From, x));
        }

        // The energies close in as those of a search do, from a first step that may be too long for any panel.
        Pass whole = equation.Prepare(new Workspace(), from, to, draw.Options) with { Route = new() };
        double step = draw.Spread(1e-6, 30);
        for (int shot = 0; shot < 5; shot++, step *= draw.OneIn(8) ? 0 : draw.Spread(1e-4, 0.3))
        {
            energy = mass.Floor + ((energy - mass.Floor) * Math.Pow(1 + step, draw.Sign()));
            whole.Route!.Begin(energy, follows: shot > 0);
            Solve(whole, "wave on a route");
        }

        double meeting = whole.Workspace.Mesh.Panels[draw.Below(whole.Workspace.PanelCount)].To;
        foreach (double start in new[] { from, to }.Where(end => end != meeting))
        {
            whole.Route!.BeginPart(energy, start, meeting);
            Solve(equation.Prepare(whole.Workspace, start, meeting, draw.Options) with { Route = whole.Route }, "part");
        }
    });

    [Fact]
    public void So_are_waves_under_a_fitted_mass_against_its_own_integral() => Hunt.Run(output, 0.1, draw =>
    {
        Profile mass = Profile.Draw(draw) with { Floor = 0 };
        (double epsilon, double energy) = (draw.Spread(1e-7, 1), draw.Spread(1e-3, 10));
        (double from, double to) = draw.EitherWay(-1, 1);
        draw.Describe($"{mass.Member}, epsilon {epsilon}, energy {energy}, from {from}");
        PiecewisePolynomial fit = Sampled.Samples.Fit(x => mass.At(x).High, -1, 1, [mass.Centre]);
        var kernel = new GeneralSampledKernel(new(Sampled.Samples.Fit(_ => 0, -1, 1)), null, new(fit), new(fit));
        WkbSolution found = new PotentialOnRange<GeneralSampledKernel>(kernel, fit.Range)
            .AtEnergy(energy).Solve(epsilon, from, to, 1, 0, draw.Options);
        CompareWave(draw, "wave under a fit", mass, found, epsilon, energy, x => Area(fit, x) - Area(fit, from));
    });

    [Theory]
    [InlineData("1 + abs(x)^2.5", -1, 2.5)]
    [InlineData("1 + abs(x)^p", -1, 1.25)]
    [InlineData("1 + abs(x)^p", -1, 3)]
    [InlineData("1 + x^1.5", 0, 1.5)]
    [InlineData("1 + x^p", 0, 2.2)]
    [InlineData("1 + x^p", 0, 2)]
    [InlineData("1 + x^p", 0, 1)]
    public void A_mass_may_hold_a_power_whose_base_vanishes(string mass, double from, double power)
    {
        IWkbPotential potential = new Family(new("0*p", Mass: mass, Weight: mass), "p").With(power).Potential;
        Real integral = (1 - from) * (1.0 + (1.0 / ((Real)power + 1.0)));
        Assert.All([0, 3, 2000], index =>
        {
            Real root = Real.Pi * (index + 1.0) / integral;
            WkbBoundState found = Hunt.InTime(options => potential.BoundState(1, from, 1, index, options));
            Assert.InRange(found.ErrorEstimate, Real.Abs(found.Energy - (root * root)).High, 1e-11 * found.Energy);
        });
    }

    private static void CompareWave(
        Attempt draw, string kind, Profile mass, WkbSolution found, double epsilon, double energy, Func<Real, Real> phi)
    {
        Real rate = Real.Sqrt((Real)energy - mass.Floor) / epsilon;
        Hunts.State Exact(Real x)
        {
            (Real sin, Real cos) = Real.SinCos(rate * phi(x));
            return new(cos, -rate * sin);
        }

        (double from, double to) = (found.Mesh.From, found.Mesh.To);
        (double low, double high) = (Math.Min(from, to), Math.Max(from, to));
        IEnumerable<double> xs = Enumerable.Range(0, 24).Select(j => j % 2 == 0
            ? draw.Between(low, high)
            : Math.Clamp(mass.Centre + (mass.Width * draw.Between(-4, 4)), low, high));
        Sample[] samples = Sample.Of(mass.Member.Equation(epsilon), energy, high - low, xs.Append(to), Exact);
        draw.Function(kind, samples, found.Value, found.Derivative, found.ErrorEstimate);
    }

    /// <summary>The integral of the polynomials from their lower end.</summary>
    private static Real Area(PiecewisePolynomial fit, Real to)
    {
        static Real Primitive(Polynomial piece, Real x)
        {
            (Real t, Real sum) = ((x - piece.Origin) * piece.Scale, 0.0);
            for (int k = piece.Powers.Length; k > 0; k--)
            {
                sum = (sum + ((Real)piece.Powers[k - 1] / k)) * t;
            }

            return sum / piece.Scale;
        }

        Real area = 0.0;
        for (int i = 0; i < fit.Count && fit.Bounds[i] < to; i++)
        {
            area += Primitive(fit[i], Real.Min(to, fit.Bounds[i + 1])) - Primitive(fit[i], fit.Bounds[i]);
        }

        return area;
    }

    private static Real Softplus(Real u) => Real.Max(u, 0.0) + Real.LogP1(Real.Exp(-Real.Abs(u)));

    /// <summary>A function of u that stays within ±1, and its integral.</summary>
    private sealed record Shape(string Formula, Func<Real, Real> Value, Func<Real, Real> Integral)
    {
        public Family Family { get; } = Of($"1 + g*({Formula.Replace("u", "((x - c)/s)", StringComparison.Ordinal)})");

        public double Narrowest { get; init; } = 0.003;

        private static Family Of(string mass) => new(new($"U*({mass})", Mass: mass, Weight: mass), "U g c s");
    }

    /// <summary>m = 1 + depth·shape((x − centre)/width), over the floor U.</summary>
    private sealed record Profile(Shape Shape, double Floor, double Depth, double Centre, double Width)
    {
        public Family.Member Member => Shape.Family.With(Floor, Depth, Centre, Width);

        public static Profile Draw(Attempt draw)
        {
            Shape shape = draw.InTurn(s_shapes);
            double depth = draw.Sign() * (draw.OneIn(2) ? 1 - draw.Spread(1e-3, 0.5) : draw.Spread(1e-9, 0.5));
            return new(shape, draw.Among(0, 0.3), depth, draw.Between(-0.9, 0.9), draw.Spread(shape.Narrowest, 3));
        }

        public Real At(Real x) => 1.0 + (Depth * Shape.Value(Local(x)));

        public Real Integral(Real from, Real to) =>
            to - from + ((Shape.Integral(Local(to)) - Shape.Integral(Local(from))) * Depth * Width);

        private Real Local(Real x) => (x - Centre) / Width;
    }
}
