using System.Numerics;

namespace Wkb.Tool.Problems;

/// <summary>Finds how far towards an infinite end modes are worth printing. For that, samples do.</summary>
internal static class ModeExtent
{
    /// <summary>A decaying tail ends below this share of its peak, as that of a level does.</summary>
    private const double Negligible = 1e-5;

    /// <summary>An outgoing wave grows for ever. It is shown until the equation is this near to its limit.</summary>
    private const double Settled = 1e-2;

    /// <summary>A few of the leaving waves are shown too: this share of the width, on each open side.</summary>
    private const double Margin = 0.25;

    /// <summary>Distances from 1e-18 to 1e18 are tried, which covers metres and atomic units, in steps of 2%.</summary>
    private const int Octaves = 60, PerOctave = 32;

    /// <returns>NaN for an end that cannot be found.</returns>
    public static (double Left, double Right) Of(
        Problem<IWkbPotential> problem, IReadOnlyList<WkbMode> modes, bool leavesLeft, bool leavesRight)
    {
        double origin = new[] { problem.Left, problem.Right }.FirstOrDefault(double.IsFinite);
        double[] distances =
        [
            .. Enumerable.Range(-Octaves * PerOctave, 2 * Octaves * PerOctave)
                .Select(step => Math.Pow(2, (double)step / PerOctave)),
        ];
        double[] xs =
        [
            .. distances.Reverse().Select(d => origin - d).Concat(distances.Select(d => origin + d))
                .Where(x => x > problem.Left && x < problem.Right),
        ];
        IWkbCoefficient a = problem.Equation.AtEnergy(modes[0].Energy.Real);
        double left = leavesLeft && !double.IsFinite(problem.Left) ? Unsettled(a, xs, origin) : problem.Left;
        double right = leavesRight && !double.IsFinite(problem.Right)
            ? Unsettled(a, [.. xs.Reverse()], origin)
            : problem.Right;
        double[] inside = [.. xs.Where(x => x >= left && x <= right)];
        double[] body = [.. modes.SelectMany(mode => Visible(mode, inside)).DefaultIfEmpty(double.NaN)];
        left = double.IsFinite(left) ? left : body.Min();
        right = double.IsFinite(right) ? right : body.Max();
        double margin = Margin * (right - left);
        return (leavesLeft ? left - margin : left, leavesRight ? right + margin : right);
    }

    /// <summary>The first x, coming from an infinite end, at which a(x) has left its limit.</summary>
    private static double Unsettled(IWkbCoefficient a, double[] xs, double origin)
    {
        (double X, Complex A)[] samples =
            [.. xs.Select(x => (x, Problem.Tried(a.At, x))).Where(sample => Complex.IsFinite(sample.Item2))];
        Complex limit = samples.FirstOrDefault().A;
        double scale = Math.Min(limit.Magnitude, samples.Max(sample => (double?)(sample.A - limit).Magnitude) ?? 0);
        return samples.Where(sample => (sample.A - limit).Magnitude > Settled * scale)
            .Select(sample => sample.X)
            .FirstOrDefault(origin);
    }

    private static IEnumerable<double> Visible(WkbMode mode, double[] xs)
    {
        double[] sizes = [.. xs.Select(x => Problem.Tried(mode.Value, x).Magnitude)];
        double peak = sizes.Where(double.IsFinite).Append(0).Max();
        return xs.Where((_, i) => sizes[i] > Negligible * peak);
    }
}
