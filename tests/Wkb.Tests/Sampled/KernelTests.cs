using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Sampled;
using Wkb.Series;

namespace Wkb.Tests.Sampled;

public class KernelTests
{
    private static readonly PiecewisePolynomial s_bremer = Samples.Fit(Samples.Bremer, -1, 1);

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(7)]
    [InlineData(8)]
    [InlineData(13)]
    [InlineData(40)]
    public void A_jet_holds_the_Taylor_coefficients(int length)
    {
        // 3 + (1 + x/2)²⁰ about x = 2 with a unit of 4 is 3 + 2²⁰·(1 + s)²⁰.
        double[] binomials =
            [.. Enumerable.Range(0, 21).Select(k => Math.Round(MathNet.Numerics.SpecialFunctions.Binomial(20, k)))];
        var jet = new Scalar[length];
        int count = new Polynomial(0, 0.5, binomials)
            .Jet<Scalar>(new(2), new(4), 3, jet, new Scalar[Polynomial.JetWorkSize * length]);
        Assert.Equal(
            binomials.Take(length).Select((b, k) => (b * (1 << 20)) + (k == 0 ? 3 : 0)),
            jet.Take(count).Select(term => term.Value));
    }

    [Fact]
    public void The_terms_in_closed_form_are_those_of_the_recurrence()
    {
        var kernel = new SampledKernel(Samples.Fit(x => 2 + Math.Sin(x), 0, 3)) { Energy = 1 };
        (double sin, double cos) = Math.SinCos(0.7);
        Scalar[] jet = [new(3 + sin), new(cos), new(-sin / 2), new(-cos / 6), new(sin / 24)], terms = new Scalar[5];
        TermRecurrence.Terms<Scalar>(jet, new(0.01 / jet[0]), 4, terms, new Scalar[TermRecurrence.WorkSize(4)]);
        Scalar work = default;
        Assert.Equal(3 + sin, Points.Term(ref kernel, 0, new(0.7), 0.1, ref work), 1e-14);
        Assert.Equal(1, Points.Term(ref kernel, 2, new(0.7), 0.1, ref work).Value / terms[2], 1e-11);
        Assert.Equal(1, Points.Term(ref kernel, 4, new(0.7), 0.1, ref work).Value / terms[4], 1e-8);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void So_are_those_with_a_mass_and_a_weight_or_with_damping(bool hasMass)
    {
        // Both m = x² and γ = 2/x have γ² + γ' = 2/x², so A = 3 + sin x − 2ε²/x².
        static SampledFunction Fit(Func<double, double> f) => new(Samples.Fit(f, 1, 2));
        GeneralSampledKernel kernel = hasMass
            ? new(Fit(x => (2 + Math.Sin(x)) / (x * x)), null, Fit(x => x * x), Fit(x => 1 / (x * x))) { Energy = 1 }
            : new(Fit(x => 3 + Math.Sin(x)), Fit(x => 2 / x), null, null);
        const double X = 1.4, Epsilon = 0.5;
        Scalar[] jet =
        [
            .. Enumerable.Range(0, 5).Select(k => new Scalar(
                (k == 0 ? 3 : 0) + (Math.Sin(X + (k * Math.PI / 2)) / MathNet.Numerics.SpecialFunctions.Factorial(k))
                    - (2 * Epsilon * Epsilon * (k + 1) / Math.Pow(-X, k + 2)))),
        ];
        Scalar[] terms = new Scalar[5], work = new Scalar[kernel.TermWorkSize];
        TermRecurrence.Terms<Scalar>(
            jet, new(Epsilon * Epsilon / jet[0]), 4, terms, new Scalar[TermRecurrence.WorkSize(4)]);
        kernel.SelectPiece(X);
        Assert.Equal(jet[0], Points.Term(ref kernel, 0, new(X), Epsilon, ref work[0]), 1e-13);
        Assert.Equal(1, Points.Term(ref kernel, 2, new(X), Epsilon, ref work[0]).Value / terms[2], 1e-9);
        Assert.Equal(1, Points.Term(ref kernel, 4, new(X), Epsilon, ref work[0]).Value / terms[4], 1e-7);
        kernel.KeptValues(new(X), new Slots<Scalar>(work), out Scalar a, out Scalar damping);
        Assert.Equal(3 + Math.Sin(X), a, 1e-13);
        Assert.Equal((hasMass ? -1 : 2) / X, damping, 1e-13);
    }

    [Fact]
    public void The_terms_under_a_complex_mass_are_those_of_its_jets()
    {
        var mass = new SampledFunction(Samples.Fit(x => 2 + Math.Tanh(3 * x), -1, 1), Samples.Fit(Math.Cos, -1, 1));
        var kernel = new GeneralSampledKernel(new(s_bremer), null, mass, null) { Energy = 1 };
        (Complex<Scalar> x, Complex<Scalar> one) = (Complex<Scalar>.From(0.3), Complex<Scalar>.From(1));
        Complex<Scalar>[] jet = new Complex<Scalar>[5], terms = new Complex<Scalar>[5], work = new Complex<Scalar>[99];
        kernel.SelectPiece(0.3);
        TermRecurrence.EffectiveJet<GeneralSampledKernel, Complex<Scalar>>(ref kernel, x, one, one, jet, work);
        TermRecurrence.Terms<Complex<Scalar>>(jet, one / jet[0], 4, terms, work);
        terms[0] = jet[0];
        foreach (int n in (int[])[0, 2, 4])
        {
            Complex ratio = (Points.Term(ref kernel, n, x, 1, ref work[0]) / terms[n]).ToComplex();
            Assert.InRange((ratio - 1).Magnitude, 0, 1e-12);
        }
    }

    [Fact]
    public void The_rounding_bounds_of_two_derivatives_cover_their_errors()
    {
        foreach (double x in Samples.Grid(-1, 1, 1000))
        {
            Polynomial piece = s_bremer[s_bremer.Locate(x)];
            var found = new Rounded<Lanes256, Lanes256>[3];
            var exact = new Wide<Scalar>[3];
            PolynomialBounds.Derivatives(
                piece, Rounded<Lanes256, Lanes256>.From(x), withBend: true, out found[0], out found[1], out found[2]);
            piece.Jet<Wide<Scalar>>(Wide<Scalar>.From(x), Wide<Scalar>.From(1), 0, exact, []);
            Assert.All([0, 1, 2], k => Assert.InRange(
                Lanes256.Least(found[k].Error),
                Math.Abs((exact[k] - Wide<Scalar>.From(Lanes256.Least(found[k].Value))).High) / Lanes.Roundoff,
                60 * Math.Pow(6, k)));
        }
    }

    [Fact]
    public void A_break_knows_how_much_the_mass_jumps()
    {
        var mass = new TableInterpolation([0, 1, 1, 2, 3], WkbInterpolation.Linear).Column([1.0, 2, 2.5, 4, 3]);
        Assert.Equal([0, 0.25, 0], mass.RelativeJumps([0.5, 1, 2]), (x, y) => Math.Abs(x - y) < 1e-15);
    }

    [Fact]
    public void A_ball_and_an_interval_hold_the_values()
    {
        var kernel = new SampledKernel(s_bremer) { Energy = -1 };
        var random = new Random(5);
        for (int i = 0; i < 1000; i++)
        {
            double centre = random.NextDouble() - 0.5;
            double radius = 0.5 * Math.Pow(random.NextDouble(), 3);
            double x = centre + (radius * Math.Cos(i));
            Complex z = centre + Complex.FromPolarCoordinates(radius, i);
            Ball<Scalar> ball = kernel.Coefficient(Ball<Scalar>.Around(centre, radius));
            Interval range = kernel.Coefficient(new Interval(centre - radius, centre + radius));
            Assert.InRange(((-z * z * Complex.Cos(3 * z)) - ball.Centre.Value).Magnitude, 0, ball.Radius + 1e-12);
            Assert.InRange(Samples.Bremer(x) - 1, range.Low - 1e-15, range.High + 1e-15);
        }
    }

    [Fact]
    public void The_rounding_bound_covers_the_error_and_stays_small()
    {
        var kernel = new SampledKernel(s_bremer) { Energy = 0.1 };
        foreach (double x in Samples.Grid(-1, 1, 1000))
        {
            Rounded<Lanes128, Lanes128> value = kernel.Coefficient(Rounded<Lanes128, Lanes128>.From(x));
            double error = Math.Abs(
                (kernel.Coefficient(Wide<Scalar>.From(x)) - Wide<Scalar>.From(Lanes128.Least(value.Value))).High);
            Assert.InRange(Lanes128.Least(value.Error), error / Lanes.Roundoff, 60);
        }
    }
}
