using Wkb.Tool.Input;

namespace Wkb.Tool.Problems;

/// <summary>Finds where bound states lie, on a line that may be infinite.</summary>
internal static class StateExtent
{
    /// <summary>Below this share of its peak, a tail holds about 1e-10 of the norm.</summary>
    private const double Negligible = 1e-5;

    /// <summary>A state is looked for within so many standard deviations of its mean.</summary>
    private const double Deviations = 16;

    private const int Samples = 3201;

    /// <summary>The stretch outside which all the states are negligible.</summary>
    public static (double Left, double Right) Of(double left, double right, IEnumerable<WkbBoundState> states)
    {
        (double least, double greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach ((double x, double share) in states.SelectMany(state => Profile(left, right, state)))
        {
            if (share >= Negligible)
            {
                (least, greatest) = (Math.Min(least, x), Math.Max(greatest, x));
            }
        }

        return (least, greatest);
    }

    /// <summary>|ψ| as a share of its peak, and 1 within a deviation of its mean.</summary>
    public static IEnumerable<(double X, double Share)> Profile(double left, double right, WkbBoundState state)
    {
        (double mean, double deviation) = Moments(state);
        double reach = Deviations * deviation;
        double[] xs = Grid.Of(Math.Max(left, mean - reach), Math.Min(right, mean + reach), Samples);
        double[] sizes = [.. xs.Select(x => Math.Abs(state.Value(x)))];
        double peak = sizes.Where(double.IsFinite).Max();

        // A narrow peak, as a drum has at its centre, must not hide where most of the state is.
        return xs.Zip(sizes, (x, size) => (x, Math.Abs(x - mean) <= deviation ? 1 : size / peak));
    }

    /// <summary>These find a state wherever it lies on an infinite line, and whatever its size.</summary>
    private static (double Mean, double Deviation) Moments(WkbBoundState state)
    {
        (double, double) Through(Func<double, double> map, Func<double, double> inverse)
        {
            double mean = inverse(state.MatrixElement(state, map));
            return (mean, Math.Sqrt(inverse(state.MatrixElement(state, x => map((x - mean) * (x - mean))))));
        }

        try
        {
            return Through(x => x, x => x);
        }
        catch (WkbException)
        {
            // A tail that falls as a low power has no moments, but those of a logarithm exist.
            return Through(Math.Asinh, Math.Sinh);
        }
    }
}
