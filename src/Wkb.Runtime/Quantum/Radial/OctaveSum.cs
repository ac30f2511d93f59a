using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The sum of integrals over octaves, out to infinity. Under a power of x they come to fall geometrically, while their
/// rounding may grow. So the series takes over wherever that leaves the least error, and the later octaves check it.
/// </summary>
internal static class OctaveSum
{
    /// <summary>A larger ratio is not trusted to continue. It is that of x^−0.04.</summary>
    private const double Slowest = 0.975;

    /// <summary>What the series misses is of the next power, and so at most this many times its last change.</summary>
    private const double Changes = 2;

    public static Uncertain Of(Uncertain start, List<Uncertain> octaves)
    {
        Uncertain sum = start;
        Uncertain? best = octaves.Count == 0 ? start : null;
        Complex before = double.NaN;
        for (int n = 0; n < octaves.Count; n++)
        {
            sum += octaves[n];
            Complex ratio = octaves[n].Value == 0 ? 0 : n == 0 ? 1 : octaves[n].Value / octaves[n - 1].Value;
            if (!(ratio.Magnitude <= Slowest))
            {
                before = double.NaN;
                continue;
            }

            double gain = 1 / (1 - ratio.Magnitude);
            Complex total = sum.Value + (octaves[n].Value * ratio / (1 - ratio));
            double error = sum.Error + (gain * ((Changes * (total - before).Magnitude) + (gain * octaves[n].Error)));
            error += Disagreement(octaves, n, ratio);
            before = total;
            if (!double.IsNaN(error) && !(best?.Error <= error))
            {
                best = new(total, error);
            }
        }

        return best ?? sum.Plus(octaves.TrueForAll(octave => octave == default) ? 0 : double.PositiveInfinity);
    }

    /// <summary>By how much the octaves after one leave its geometric series, beyond their own errors.</summary>
    private static double Disagreement(List<Uncertain> octaves, int n, Complex ratio)
    {
        double sum = 0;
        Complex expected = octaves[n].Value;
        foreach (Uncertain octave in octaves.Skip(n + 1))
        {
            expected *= ratio;
            sum += double.MaxNumber((octave.Value - expected).Magnitude - octave.Error, 0);
        }

        return sum;
    }
}
