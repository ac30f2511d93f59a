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
        Real rate = Real.Sqrt((Real)energy - mass.Floor) / epsilon;
        State Exact(Real x)
        {
            (Real sin, Real cos) = Real.SinCos(rate * mass.Integral(from, x));
            return new(cos, -rate * sin);
        }

        IEnumerable<double> xs = Enumerable.Range(0, 24).Select(j => j % 2 == 0
            ? draw.Between(-1, 1)
            : Math.Clamp(mass.Centre + (mass.Width * draw.Between(-4, 4)), -1, 1));
        Sample[] samples = Sample.Of(mass.Member.Equation(epsilon), energy, 2, xs.Append(to), Exact);
        draw.Function("wave under a mass", samples, found.Value, found.Derivative, found.ErrorEstimate);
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
