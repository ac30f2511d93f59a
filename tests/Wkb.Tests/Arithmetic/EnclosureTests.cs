using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Disc = Wkb.Arithmetic.Ball<Wkb.Arithmetic.Complex<Wkb.Arithmetic.Scalar>>;
using Point = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Scalar>;

namespace Wkb.Tests.Arithmetic;

public class EnclosureTests
{
    private const int Functions = 18;

    [Fact]
    public void A_stretch_that_leaves_a_domain_stays_partial()
    {
        Interval x = new(-2, 0.5);
        Interval[] partial =
        [
            Interval.Sqrt(x), Interval.Log(x), Interval.Asin(x), Interval.Acos(x), Interval.Pow(x, Interval.From(0.3)),
        ];
        Assert.All(partial, range => Assert.True(range.IsPartial));
        Assert.Equal((0, Math.Sqrt(0.5)), (partial[0].Low, partial[0].High));
        Assert.All(Enumerable.Range(0, Functions), f => Assert.True(Apply(f, Interval.From(0) * partial[0]).IsPartial));
        Assert.False(Interval.Sqrt(Interval.Square(x)).IsPartial);
    }

    [Fact]
    public void An_underflow_that_meets_an_overflow_bounds_nothing()
    {
        Interval far = new(1000, double.PositiveInfinity), huge = new(1e200, 1e201);
        Assert.Equal(double.PositiveInfinity, (Interval.Exp(-far) * Interval.Exp(far)).High);
        Assert.Equal(double.PositiveInfinity, (Interval.Square(Interval.From(1) / huge) * Interval.Square(huge)).High);
        Interval difference = Interval.Exp(far) - Interval.Exp(far);
        Assert.Equal((double.NegativeInfinity, double.PositiveInfinity), (difference.Low, difference.High));
    }

    [Fact]
    public void A_product_keeps_off_zero_only_the_ends_that_underflow()
    {
        static (double, double) Ends(Interval x) => (x.Low, x.High);
        Interval tiny = new(0, 1e-200), around = new(-1e-200, 1e-200);
        Assert.Equal((0, double.Epsilon), Ends(tiny * tiny));
        Assert.Equal((-double.Epsilon, 0), Ends(tiny * -tiny));
        Assert.Equal((-double.Epsilon, double.Epsilon), Ends(around * tiny));
        Assert.Equal((0, 0), Ends(around * Interval.From(0)));
        Assert.Equal((-6, 0), Ends(new Interval(0, 2) * new Interval(-3, 0)));
    }

    [Fact]
    public void A_zero_that_rounding_made_bounds_nothing_beside_an_infinity()
    {
        Interval x = new(-1e-9, 1e-9), square = Interval.Square(x);
        Interval.SinCos(x, out _, out Interval cos);
        Assert.Equal(double.PositiveInfinity, ((Interval.From(1) - cos) / square).Size);
        Assert.Equal(0, (Interval.From(0) * cos / square).Size);
        Assert.True(Interval.Tanh(x / square).MayBeIndeterminate);
        Assert.False(Interval.Tanh(cos / square).MayBeIndeterminate);
    }

    [Fact]
    public void A_real_ball_outside_a_domain_has_no_bound()
    {
        var x = Ball<Scalar>.Around(-2, 1e-3);
        Ball<Scalar>[] balls =
            [Ball<Scalar>.Sqrt(x), Ball<Scalar>.Log(x), Ball<Scalar>.Asin(x), Ball<Scalar>.Acos(x), Ball<Scalar>.Pow(
                x, Ball<Scalar>.From(0.3))];
        Assert.All(balls, ball => Assert.All(Enumerable.Range(0, Functions), f =>
            Assert.False(Apply(f, ball).IsHolomorphic || double.IsFinite(Apply(f, ball).Upper), $"function {f}")));
    }

    [Fact]
    public void Balls_and_rectangles_hold_the_principal_values_on_a_stretch_and_see_its_jumps()
    {
        Random random = new(12);
        int jumps = 0;
        for (int trial = 0; trial < 20_000; trial++)
        {
            // z = start + slope·x for |x| ≤ 1, often close to an axis.
            double Part() => (random.NextDouble() - 0.5) * (random.Next(3) == 0 ? 0.01 : 6);
            (double re, double im, double slopeRe, double slopeIm) = (Part(), Part(), 0.1 * Part(), 0.1 * Part());
            int f = trial % (Functions - 3);
            T At<T>(T x)
                where T : unmanaged, IKernelNumber<T> =>
                Apply(f, T.FromComplex(re, im) + (T.FromComplex(slopeRe, slopeIm) * x));

            Disc ball = At(Disc.Around(0, 1)), continued = At(Disc.Around(0, 1).Continued());
            Disc tight = At(BallJet<Point>.Of(Disc.Around(0, 1))).Value;
            Rectangle box = At(Rectangle.Between(-1, 1));
            for (double x = -1; x <= 1; x += 0.125)
            {
                Complex value = At(Point.From(x)).ToComplex();
                bool Holds(Disc disc) => !(Complex.Abs(value - disc.Centre.ToComplex()) > disc.Radius + 1e-12);
                bool Within(double part, Interval range) => !(part < range.Low - 1e-12 || part > range.High + 1e-12);
                string what = $"function {f} in trial {trial}";
                Assert.True(Holds(ball) && Holds(tight), what);
                Assert.True(box.MayCrossCut || (Within(value.Real, box.Re) && Within(value.Imaginary, box.Im)), what);
                jumps += Holds(continued) ? 0 : 1;
                Assert.True(Holds(continued) || (box.MayCrossCut && !ball.IsHolomorphic), what);
            }
        }

        Assert.InRange(jumps, 100, int.MaxValue);
    }

    [Fact]
    public void A_real_ball_holds_the_values_on_its_circle()
    {
        Random random = new(5);
        for (int trial = 0; trial < 5000; trial++)
        {
            (double centre, double radius) =
                (8 * (random.NextDouble() - 0.5), Math.Pow(10, 0.3 - (3 * random.NextDouble())));
            Ball<Scalar> ball = Apply(trial % Functions, Ball<Scalar>.Around(centre, radius));
            for (int k = 0; k < 8 && ball.IsHolomorphic; k++)
            {
                Complex z = centre + Complex.FromPolarCoordinates(radius, k * Math.Tau / 8);
                Complex value = Apply(trial % Functions, z.ToScalar()).ToComplex();
                Assert.InRange(Complex.Abs(value - ball.Centre.Value), 0, (ball.Radius * (1 + 1e-9)) + 1e-14);
            }
        }
    }

    [Fact]
    public void A_square_that_is_multiplied_out_keeps_clear_of_zero_but_not_of_its_own()
    {
        static Ball<Scalar> Denominator(double centre, double radius, double lift)
        {
            var x = BallJet<Scalar>.Of(Ball<Scalar>.Around(centre, radius));
            return ((x * x) - (BallJet<Scalar>.From(2) * x) + BallJet<Scalar>.From(1)
                + BallJet<Scalar>.From(lift)).Value;
        }

        Assert.True(Denominator(1.0001, 2e-5, 1e-8).Lower > 1e-8);
        Assert.All(Enumerable.Range(1, 200), k => Assert.False(Denominator(1 + (k * 1e-10), k * 1.1e-10, 0).Lower > 0));
    }

    private static T Apply<T>(int function, T x)
        where T : unmanaged, IKernelNumber<T>
    {
        T.SinCos(x, out T sin, out _);
        T.SinhCosh(x, out _, out T cosh);
        return function switch
        {
            0 => T.Sqrt(x),
            1 => T.Cbrt(x),
            2 => T.Log(x),
            3 => T.Pow(x, T.From(-0.3)),
            4 => T.Asin(x),
            5 => T.Acos(x),
            6 => T.Atan(x),
            7 => T.Asinh(x),
            8 => T.LogOnePlus(x),
            9 => T.ExpMinusOne(x),
            10 => T.Tanh(x),
            11 => T.Sech(x),
            12 => sin - x,
            13 => cosh / x,
            14 => T.Pow(x, T.From(3)),
            15 => T.Softplus(x),
            16 => T.Erf(x),
            _ => T.Erfc(x),
        };
    }
}
