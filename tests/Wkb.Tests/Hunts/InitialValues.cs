using System.Numerics;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>Solves an initial value problem from a random start, and compares it with the oracle.</summary>
internal static class InitialValues
{
    /// <summary>The marks are points at which the oracle stops, and near which it compares.</summary>
    public static WkbSolution Check(
        Attempt draw, string kind, Family.Member member, double epsilon, (double From, double To) ends, Real[] marks)
    {
        draw.Describe($"{member}, epsilon {epsilon}");
        return Check(draw, kind, member.Coefficient, member.Equation(epsilon), 0, ends, marks);
    }

    public static WkbSolution Check(
        Attempt draw,
        string kind,
        IWkbCoefficient coefficient,
        Equation equation,
        double energy,
        (double From, double To) ends,
        Real[] marks)
    {
        (double from, double to) = ends;
        double length = Math.Abs(to - from), k = equation.Wavenumber(energy, from, length);
        Complex Any() => new(draw.Between(-1, 1), draw.Between(-1, 1));
        (Complex value, Complex slope) = draw.Among<(Complex, Complex)>((1, 0), (0, k), (Any(), k * Any()));
        draw.Describe($", Solve from {from} to {to}, value {value}, derivative {slope}");
        WkbSolution found = coefficient.Solve(equation.Epsilon, from, to, value, slope, draw.Options);

        var start = new State(value, equation.Stiffness(from + ((Real)(to - from) * 1e-29)) * slope);
        var exact = new Shot(equation.Divide(from, to, marks, energy), energy, from < to, start);
        IEnumerable<double> xs = Points(draw, from, to, [.. marks.Select(mark => mark.High)]).Append(to);
        draw.Function(
            kind,
            Sample.Of(equation, energy, length, xs, exact.At),
            found.Value,
            found.Derivative,
            found.ErrorEstimate);
        return found;
    }

    /// <summary>
    /// Random points, and points from one double to a tenth of the interval away from a mark or an end.
    /// </summary>
    public static double[] Points(Attempt draw, double from, double to, double[] marks)
    {
        double low = Math.Min(from, to), high = Math.Max(from, to);
        double[] edges = [low, high, .. marks];
        double Near(double x) => x + (draw.Sign() * draw.Spread(1e-16, 0.1) * (high - low));
        return
        [
            .. Enumerable.Range(0, 24).Select(n => n % 2 == 0 ? draw.Between(low, high) : Near(draw.Among(edges)))
                .Where(x => low < x && x < high && !marks.Contains(x)),
        ];
    }
}
