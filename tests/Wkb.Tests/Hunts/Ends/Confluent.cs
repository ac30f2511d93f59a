using static Wkb.Tests.Hunts.Polynomials;
using static Wkb.Tests.Hunts.Taylor;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>Problems whose states are Laguerre's polynomials or Bessel's function. The member h is always ε.</summary>
internal static class Confluent
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Family s_coulomb = new(new("h^2*l*(l + 1)/(x - c)^2 - z/(x - c)"), "h l c z");
    private static readonly Family s_radial = new(
        new("h^2*m*x^(d - 3) - z*x^(d - 2)", Stiffness: "x^(d - 1)", Weight: "x^(d - 1)"), "h m d z");
    private static readonly Family s_oscillator = new(new("(o*(x - c))^2 + u"), "o c u");
    private static readonly Family s_spiked = new(new("(o*x)^2 + h^2*l*(l + 1)/x^2"), "o h l");
    private static readonly Family s_morse = new(new("D*(exp(-2*(x - c)/L) - 2*exp(-(x - c)/L)) + u"), "D c L u");
    private static readonly Family s_laguerre = new(
        new("0", Stiffness: "(x/L)^(a + 1)*exp(-x/L)", Weight: "(x/L)^a*exp(-x/L)"), "L a");
    private static readonly Family s_bessel = new(
        new("h^2*m*(x - c)^(a - 2)", Stiffness: "(x - c)^a", Weight: "(x - c)^b"), "h m a b c");

    /// <summary>The ground state is xˢ·exp(−x²/2 − g/(m·xᵐ)), at the energy 1 + 2s.</summary>
    private static readonly Family s_core = new(
        new("x^2 + s*(s - 1)/x^2 + g^2/x^(2*m + 2) + g*(2*s - m - 1)/x^(m + 2) - 2*g/x^m"), "s g m");

    /// <summary>Any real l, with the critical −1/2 and its neighbours among them.</summary>
    public static double AngularMomentum(Attempt draw) =>
        draw.Among(0, 0, -0.5, -0.5 + draw.Spread(1e-9, 0.1), draw.Between(-0.5, 1), draw.Below(4), draw.Spread(1, 60));

    /// <summary>Mostly 0, and else a place where doubles cannot come near a pole.</summary>
    public static double Origin(Attempt draw, double length) => length * draw.Among(0, 0, 1, -2, draw.Between(-30, 30));

    public static Solvable Coulomb(Attempt draw)
    {
        double length = draw.Unit(), h = draw.Unit() * draw.Spread(0.1, 3), l = AngularMomentum(draw);
        double side = draw.Among(1, 1, -1), c = Origin(draw, length), z = 2 * h * h / length;
        (double low, double high) = side > 0 ? (c, Infinity) : (-Infinity, c);
        (double, double) Bulk(int n) => Ordered(c, c + (side * 2.5 * length * Math.Pow(n + l + 1.5, 2)));
        ExactState Level(int n) =>
            Hydrogenic(n, (Real)l + 0.5, h, z, 1, x => side * (x - c), side > 0 || n % 2 == 0 ? 1 : -1);
        Real Mean(int n) =>
            c + (side * (Real)h * h / z * ((3 * (n + (Real)l + 1) * (n + (Real)l + 1)) - (l * ((Real)l + 1))));
        return new(s_coulomb.With(h, l, c, side * z), h, low, high, Level, Bulk) { Threshold = 0, Dipole = (0, Mean) };
    }

    /// <summary>
    /// Hydrogen in d dimensions, with p = w = xᵈ⁻¹. Below two dimensions the end at 0 can be Neumann's.
    /// </summary>
    public static Solvable Radial(Attempt draw)
    {
        double length = draw.Unit(), h = draw.Unit(), z = 2 * h * h / length;
        double d = draw.Among(2, 3, draw.Between(1.2, 2), draw.Between(2, 6));
        double m = draw.Among(0, 0, 2, draw.Spread(0.01, 100));
        bool neumann = d < 2 && m == 0 && draw.OneIn(2);
        Real half = ((Real)d - 2) / 2, order = Real.Sqrt((half * half) + m) * (neumann ? -1 : 1);
        (double, double) Bulk(int n) => (0, 2.5 * length * Math.Pow(n + order.High + 1, 2));
        return new(s_radial.With(h, m, d, z), h, 0, Infinity, n => Hydrogenic(n, order, h, z, d, x => x, 1), Bulk)
        {
            Threshold = 0,
            NeumannLow = neumann,
        };
    }

    /// <summary>
    /// On the whole line, perhaps far from 0; or on half of it, with a wall or a Neumann end at the centre.
    /// </summary>
    public static Solvable Oscillator(Attempt draw)
    {
        double length = draw.Unit(), h = draw.Unit(), o = h / length / length;
        double u = o * h * draw.Among(0, -1, draw.Between(-50, 50));
        double c = length * draw.Among(0, draw.Sign() * draw.Spread(1, 1e5));
        Family.Member member = s_oscillator.With(o, c, u);
        (double, double) Bulk(int n) => (c - (length * Math.Sqrt((2 * n) + 4)), c + (length * Math.Sqrt((2 * n) + 4)));
        ExactState Level(int n, bool whole)
        {
            ExactState half = Isotropic(n / 2, (n % 2) - 0.5, h, o, x => (x[0].Re < c ? -1 : 1) * (x - c));
            return new(half.Energy + u, x => half.Parts(x) is var (log, factor) && whole
                ? (log - (Real.Log(2.0) / 2), factor * (x[0].Re < c || n % 2 == 0 ? 1 : -1) * (n / 2 % 2 == 0 ? 1 : -1))
                : (log, factor));
        }

        int odd = draw.Below(2);
        return draw.OneIn(3)
            ? new(
                member,
                h,
                c,
                Infinity,
                n => Level((2 * n) + odd, whole: false),
                n => (c, Bulk((2 * n) + 1).Item2))
            { NeumannLow = odd == 0 }
            : new(member, h, -Infinity, Infinity, n => Level(n, whole: true), Bulk)
            {
                Dipole = (1, n => Real.Sqrt((Real)h / o * (n + 1) / 2)),
            };
    }

    public static Solvable Spiked(Attempt draw)
    {
        double length = draw.Unit(), h = draw.Unit(), o = h / length / length, l = AngularMomentum(draw);
        (double, double) Bulk(int n) => (0, length * Math.Sqrt((4 * n) + (2 * l) + 6));
        return new(s_spiked.With(o, h, l), h, 0, Infinity, n => Isotropic(n, (Real)l + 0.5, h, o, x => x), Bulk);
    }

    /// <summary>Only the ground level is known, and its state has no closed norm.</summary>
    public static Solvable HardCore(Attempt draw)
    {
        double s = draw.Between(-1, 3), g = draw.Spread(1e-3, 10), m = draw.Among(1, 2, 5, draw.Between(0.3, 6));
        return new(s_core.With(s, g, m), 1, 0, Infinity, _ => new(1 + (2 * (Real)s), _ => (0, 1)), _ => (0, 4))
        {
            HighestLevel = 0,
            HighestState = -1,
        };
    }

    public static Solvable Morse(Attempt draw)
    {
        double length = draw.Unit() * draw.Spread(0.3, 3), h = draw.Unit(), c = Origin(draw, length);
        double side = draw.Sign();
        double depth = Math.Pow(h / length * (0.5 + Levels(draw)), 2), u = depth * draw.Among(0, 1);
        Real rate = (Real)h / length, strength = Real.Sqrt(depth) / rate;
        ExactState Level(int n)
        {
            Real s = strength - n - 0.5, norm = Real.Log(length / (2 * s)) + LaguerreLogNorm(n, 2 * s);
            return new(u - (rate * rate * s * s), x => Real.Log(2 * strength) - ((x - c) / (side * length)) is var log
                ? ((s * log) - (Exp(log) / 2)
                    - (norm / 2), Laguerre(n, 2 * s, Exp(log)) * (side < 0 || n % 2 == 0 ? 1 : -1))
                : default);
        }

        (double, double) Bulk(int n) =>
            Ordered(c - (side * length), c + (side * length * (6 + (1 / (strength.High - n - 0.5)))));
        return new(s_morse.With(depth, c, side * length, u), h, -Infinity, Infinity, Level, Bulk)
        {
            Threshold = u,
            Count = (long)Math.Ceiling(strength.High - 0.5),
        };
    }

    /// <summary>p and w underflow far out. For a below 0 the polynomials belong to a Neumann end.</summary>
    public static Solvable LaguerreEquation(Attempt draw)
    {
        double length = draw.Unit(), h = draw.Unit();
        double a = draw.Among(0, 1, draw.Between(-0.9, 0), draw.Spread(0.01, 20));
        bool neumann = a < 0 && draw.OneIn(2);
        Real power = a < 0 && !neumann ? -a : 0, order = a + (2 * power), unit = (Real)h * h / length / length;
        ExactState Level(int n) => new(unit * (n + power), x => (
            (power * Log(x / length)) - ((Real.Log(length) + LaguerreLogNorm(n, order)) / 2),
            Laguerre(n, order, x / length)));
        return new(s_laguerre.With(length, a), h, 0, Infinity, Level, n =>
            (0, length * ((4 * n) + (2 * a) + 6)))
        { NeumannLow = neumann };
    }

    /// <summary>Powers of the distance from a pole for p, V and w, and a wall at the other end.</summary>
    public static Solvable BesselEquation(Attempt draw)
    {
        double length = draw.Unit(), h = draw.Unit(), c = Origin(draw, length), high = c + length;
        double a = draw.Among(0, 1, 2, draw.Between(-1, 3)), b = draw.Among(a, a, a + draw.Between(-1, 3));
        double m = draw.Among(0, a == 0 ? -0.25 : 0, draw.Spread(1e-3, 30));
        Real half = (1 - (Real)a) / 2, power = (b - (Real)a + 2) / 2, order = Real.Sqrt((half * half) + m) / power;
        Real radius = (Real)high - c;
        ExactState Level(int n)
        {
            // ψ = r^(half + order·power)·F(q·r^(2·power)), with r = (x − c)/radius and F the scaled Bessel function.
            Real q = BesselZero(order, n), edge = Bessel(order, q).Next / (order + 1);
            Real norm = Real.Log(q * edge * edge / (2 * power)) + ((b + (Real)1) * Real.Log(radius));
            return new(4 * q * power * power * h * h / Real.Pow(radius, 2 * power), x =>
            {
                Taylor log = Log((x - c) / radius), argument = q * Exp(2 * power * log);
                (Real value, Real next) = Bessel(order, argument[0].Re);
                return (((half + (order * power)) * log) - (norm / 2), value
                    - ((argument - argument[0]) * (next / (order + 1))));
            });
        }

        return new(s_bessel.With(h, m, a, b, c), h, c, high, Level, _ => (c, high))
        {
            HighestLevel = 10,
            HighestState = 10,
        };
    }

    /// <summary>A number of levels, not whole, whose last may be barely bound or barely missing.</summary>
    public static double Levels(Attempt draw) => draw.Among(
        draw.Spread(0.05, 40),
        draw.Spread(0.05, 300),
        draw.Below(5) + draw.Spread(1e-5, 0.1),
        1 + draw.Below(5) - draw.Spread(1e-5, 0.1));

    public static (double Low, double High) Ordered(double one, double other) =>
        (Math.Min(one, other), Math.Max(one, other));

    private static ExactState Hydrogenic(
        int n, Real order, Real h, Real z, Real dimension, Func<Taylor, Taylor> radius, int sign)
    {
        Real principal = n + order + 0.5, k = z / (2 * h * h * principal);
        Real norm = LaguerreLogNorm(n, 2 * order) + Real.Log(2 * principal) - (dimension * Real.Log(2 * k));
        return new(-(h * h * k * k), x => 2 * k * radius(x) is var r
            ? (((order + 1 - (dimension / 2)) * Log(r)) - (r / 2) - (norm / 2), sign * Laguerre(n, 2 * order, r))
            : default);
    }

    private static ExactState Isotropic(int n, Real order, Real h, Real o, Func<Taylor, Taylor> radius)
    {
        Real norm = LaguerreLogNorm(n, order) + Real.Log(Real.Sqrt(h / o) / 2);
        return new(2 * h * o * ((2 * n) + order + 1), x => o / h * radius(x) * radius(x) is var z
            ? (((order + 0.5) / 2 * Log(z)) - (z / 2) - (norm / 2), Laguerre(n, order, z))
            : default);
    }
}
