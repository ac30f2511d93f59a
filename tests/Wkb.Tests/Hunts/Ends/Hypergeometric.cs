using static Wkb.Tests.Hunts.Confluent;
using static Wkb.Tests.Hunts.Polynomials;
using static Wkb.Tests.Hunts.Taylor;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>Problems whose states are Jacobi's polynomials. The member h is always ε.</summary>
internal static class Hypergeometric
{
    public static readonly Family Barrier = new(new("A*sech((x - c)/L)^2 + B*tanh((x - c)/L)"), "A B c L");

    public static readonly Family Hyperbolic = new(
        new("(h/L)^2*(l*(l + 1)/sinh(x/L)^2 - g*(g + 1)*sech(x/L)^2)"), "h L l g")
    {
        Rewritten = "(h/L)^2*(l*(l + 1)/tanh(x/L)^2 - g*(g + 1))*sech(x/L)^2",
    };

    private const double Infinity = double.PositiveInfinity;

    private static readonly Family s_circular = new(
        new("(h/L)^2*(l*(l + 1)/sin(x/L)^2 + g*(g + 1)/cos(x/L)^2)"), "h L l g");
    private static readonly Family s_hulthen = new(new("-A/(exp((x - c)/L) - 1)"), "A c L");

    private static readonly Family s_jacobi = new(
        new("0", Stiffness: "((r - x)/L)^(a + 1)*((x - l)/L)^(b + 1)", Weight: "((r - x)/L)^a*((x - l)/L)^b"),
        "l r L a b");

    /// <summary>With B = 0 it is Pöschl and Teller's well.</summary>
    public static Solvable RosenMorse(Attempt draw)
    {
        double length = draw.Unit() * draw.Spread(0.3, 3), h = draw.Unit();
        double c = length * draw.Among(0, draw.Between(-3000, 3000));
        double levels = Levels(draw), root = draw.Among(0, draw.Spread(0.01, 10)), top = levels + root;
        double scale = Math.Pow(h / length, 2);
        (double depth, double step) = (scale * top * (top + 1), draw.Sign() * scale * 2 * root * root);
        Real unit = (Real)h * h / length / length, s = Real.Sqrt((depth / unit) + 0.25) - 0.5, tilt = step / unit / 2;
        (Real A, Real B) Rates(int n) => (s - n + (tilt / (s - n)), s - n - (tilt / (s - n)));
        ExactState Level(int n)
        {
            (Real a, Real b) = Rates(n);
            Real norm = JacobiLogNormWithPole(n, a, b) + Real.Log(length * (a + b) / (2 * b));
            return new(-unit * ((a * a) + (b * b)) / 2, x => (x - c) / length is var t
                ? (((a * LogOnePlusTanh(-t)) + (b * LogOnePlusTanh(t)) - norm) / 2, Jacobi(n, b, a, -Tanh(t)))
                : default);
        }

        (double, double) Bulk(int n) =>
            (c - (length * (4 + (1 / Rates(n).B.High))), c + (length * (4 + (1 / Rates(n).A.High))));
        return new(Barrier.With(-depth, step, c, length), h, -Infinity, Infinity, Level, Bulk)
        {
            Threshold = -Math.Abs(step),
            Count = (long)Math.Ceiling(levels),
        };
    }

    /// <summary>Pöschl and Teller's first potential. The upper end is a pole only to rounding.</summary>
    public static Solvable Circular(Attempt draw)
    {
        double length = draw.Unit(), h = draw.Unit(), l = AngularMomentum(draw), g = AngularMomentum(draw);
        double high = Math.PI / 2 * length;
        Real a = (Real)l + 0.5, b = (Real)g + 0.5, rate = (Real)h / length;
        ExactState Level(int n)
        {
            Real norm = JacobiLogNorm(n, a, b) + Real.Log(length) - ((a + b + 2) * Real.Log(2.0));
            Real k = rate * ((2 * n) + a + b + 1);
            return new(k * k, x => (
                ((a + 0.5) * Log(Sin(x / length))) + ((b + 0.5) * Log(Cos(x / length))) - (norm / 2),
                Jacobi(n, a, b, Cos(2 * x / length))));
        }

        // Without a pole there, the end is a wall at the double, which the closed form does not quite describe.
        return g == 0 ? Circular(draw) : new(s_circular.With(h, length, l, g), h, 0, high, Level, _ => (0, high));
    }

    /// <summary>Their second potential.</summary>
    public static Solvable HyperbolicWell(Attempt draw)
    {
        double length = draw.Unit(), h = draw.Unit(), l = AngularMomentum(draw), levels = Levels(draw);
        double g = l + 1 + (2 * levels);
        Real a = (Real)l + 0.5, rate = (Real)h / length;
        ExactState Level(int n)
        {
            Real k = g - (Real)l - 1 - (2 * n);
            Real norm = JacobiLogNormWithPole(n, k, a) + Real.Log(length) - ((a + k + 1) * Real.Log(2.0));
            return new(-(rate * rate * k * k), x => x / length is var t
                ? (((a + 0.5) * Log(Tanh(t))) + (((k * (LogOnePlusTanh(t) + LogOnePlusTanh(-t))) - norm) / 2),
                    Jacobi(n, a, k, 1 - (2 * Tanh(t) * Tanh(t))))
                : default);
        }

        return new(Hyperbolic.With(h, length, l, g), h, 0, Infinity, Level, n =>
            (0, length * (4 + (0.5 / (levels - n)))))
        {
            Threshold = 0,
            Count = (long)Math.Ceiling(levels),
        };
    }

    public static Solvable Hulthen(Attempt draw)
    {
        double length = draw.Unit(), h = draw.Unit(), c = Origin(draw, length), levels = Levels(draw);
        double depth = Math.Pow(h / length * (1 + levels), 2);
        Real unit = (Real)h * h / length / length;
        Real Rate(int n) => ((depth / unit / (n + 1)) - (n + 1)) / 2;
        ExactState Level(int n)
        {
            Real k = Rate(n);
            Real norm = Real.Log((Real)length * (n + 1) * (n + 1) / (2 * k * (n + 1 + k) * (n + 1 + (2 * k))));
            return new(-(unit * k * k), x => (x - c) / length is var t && 2 / (1 + (1 / Tanh(t / 2))) is var rise
                ? (Log(rise) - (k * t) - (norm / 2), Jacobi(n, 1, 2 * k, 1 - (2 * rise)))
                : default);
        }

        (double, double) Bulk(int n) => (c, c + (length * ((2 * n) + 3) / Rate(n).High));
        return new(s_hulthen.With(depth, c, length), h, c, Infinity, Level, Bulk)
        {
            Threshold = 0,
            Count = (long)Math.Ceiling(levels),
        };
    }

    /// <summary>
    /// Legendre's and Chebyshev's equations among others. An end whose exponent is below 0 may be Neumann's.
    /// </summary>
    public static Solvable JacobiEquation(Attempt draw)
    {
        double length = draw.Unit(), h = draw.Unit(), low = length * draw.Among(-1, -1, 0, draw.Between(-10, 10));
        double high = low + (2 * length);
        double Exponent() => draw.Among(0, -0.5, 1, draw.Between(-0.9, 0), draw.Spread(0.01, 10));
        (double a, double b) = (Exponent(), Exponent());
        (bool freeHigh, bool freeLow) = (a < 0 && draw.OneIn(2), b < 0 && draw.OneIn(2));
        Real upper = a < 0 && !freeHigh ? -a : 0, lower = b < 0 && !freeLow ? -b : 0, radius = ((Real)high - low) / 2;
        ExactState Level(int n)
        {
            (Real alpha, Real beta, Real degree) = (a + (2 * upper), b + (2 * lower), n + upper + lower);
            Real norm = JacobiLogNorm(n, alpha, beta) + Real.Log(radius) + (((Real)a + b) * Real.Log(radius / length));
            return new((Real)h * h / length / length * degree * (degree + a + b + 1), x => (
                (upper * Log((high - x) / radius)) + (lower * Log((x - low) / radius)) - (norm / 2),
                Jacobi(n, beta, alpha, 1 - ((x - low) / radius))));
        }

        return new(s_jacobi.With(low, high, length, a, b), h, low, high, Level, _ => (low, high))
        {
            NeumannLow = freeLow,
            NeumannHigh = freeHigh,
        };
    }

    private static Taylor LogOnePlusTanh(Taylor t) =>
        Real.Log(2.0) + (t[0].Re.High < 0 ? (2 * t) - Log(1 + Exp(2 * t)) : -Log(1 + Exp(-2 * t)));
}
