using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.Chebyshev;

namespace Wkb.Sampled;

/// <summary>
/// The Chebyshev series through a function's values at the points of <see cref="PanelGrid"/> on one stretch.
/// </summary>
internal unsafe struct TrialFit
{
    /// <summary>Noise in the values is about this many times the tail that it leaves.</summary>
    public const double NoisePerTail = 4;

    /// <summary>A fit may miss a value by this many tails: the noise, with room for its outliers.</summary>
    public const double LargestMiss = 6 * NoisePerTail;

    /// <summary>
    /// The most that Σ|m_k| may exceed the values by. It allows about one period of a sine on a piece.
    /// </summary>
    private const double LargestCancellation = 16;

    /// <summary>The second point lies 1/390 of a stretch from its end, which is then five grains.</summary>
    private const double SliverGrains = 2048;

    /// <summary>How many coefficients form the tail. Half of them vanish for an even or an odd function.</summary>
    private const int TailLength = 6;

    private const int Size = PanelGrid.Size;

    /// <summary>
    /// Once rounding x moves the values this many times more than their own rounding does, it is corrected for.
    /// </summary>
    private const double CoarseGrain = 8;

    /// <summary>The coefficient of tʲ in T_k, at j·Size + k: whole numbers, which doubles hold exactly.</summary>
    private static readonly double[] s_powers = ChebyshevPowers();

    /// <summary>The points, as the grid orders them.</summary>
    public Row Xs;

    public Row Values;

    /// <summary>The largest size of a value, with its other part if it is complex.</summary>
    public double Scale;

    /// <summary>The largest of the last coefficients.</summary>
    public double Tail;

    /// <summary>What one rounding of the value and one of x do to a value.</summary>
    public double Rounding;

    private Row _sizes;
    private Row _coefficients;
    private int _taken;
    private double _centre;
    private double _perHalf;

    /// <summary>The mean over the stretch, roughly.</summary>
    public readonly double Mean => _coefficients[0];

    /// <summary>The width below which the points at each end of a stretch are hardly distinct doubles.</summary>
    public static double Sliver(double low, double high) =>
        (SliverGrains * FunctionSampler.Grain(low, high)) + FunctionSampler.Tiny;

    /// <exception cref="WkbException">A value is not finite.</exception>
    public void Sample(FunctionSampler sampler, double low, double high)
    {
        if (!TrySample(sampler, low, high))
        {
            throw sampler.NotFinite(Xs[_taken], _sizes[_taken]);
        }
    }

    /// <returns>Whether all the values are finite. Nothing else has a meaning if they are not.</returns>
    public bool TrySample(FunctionSampler sampler, double low, double high)
    {
        double half = 0.5 * (high - low), centre = low + half;
        (double first, double last) = FunctionSampler.Inside(low, high);
        for (_taken = 0; _taken < Size; _taken++)
        {
            Xs[_taken] = Math.Clamp(double.MultiplyAddEstimate(Node(_taken), half, centre), first, last);
            if (!sampler.TryAt(Xs[_taken], out Values[_taken], out _sizes[_taken]))
            {
                return false;
            }
        }

        (double least, double most, double scale) = (Values[0], Values[0], 0);
        for (int j = 0; j < Size; j++)
        {
            least = Math.Min(least, Values[j]);
            most = Math.Max(most, Values[j]);
            scale = Math.Max(scale, _sizes[j]);
        }

        (_centre, _perHalf, Scale) = (centre, 1 / Math.Max(half, FunctionSampler.Tiny), scale);
        double own = Lanes.Roundoff * (Scale + FunctionSampler.Tiny);
        double moved = (most - least) * (0.5 * FunctionSampler.Grain(low, high) * _perHalf);
        Rounding = own + moved;
        Transform(ref Values);
        if (moved > CoarseGrain * own && Tail <= CoarseGrain * Rounding)
        {
            // Twice, since the first slope has the error that is being removed.
            MoveToExactNodes();
            MoveToExactNodes();
        }

        return true;
    }

    /// <summary>Whether summing the powers of a fit to these values loses little to cancellation.</summary>
    public readonly bool IsWellConditioned(Polynomial fit)
    {
        double sum = 0;
        foreach (double power in fit.Powers)
        {
            sum += Math.Abs(power);
        }

        return sum <= LargestCancellation * Scale;
    }

    /// <summary>The share of the stretch on which |value| is below a level.</summary>
    public readonly double ShareBelow(double level)
    {
        double share = 0;
        for (int j = 0; j < Size; j++)
        {
            share += _sizes[j] < level ? PanelGrid.Weights[j] : 0;
        }

        return share;
    }

    /// <summary>The size that a quarter of the values reach. Unlike <see cref="Scale"/>, it ignores a spike.</summary>
    public readonly double UpperQuartile()
    {
        Row sizes = _sizes;
        ((Span<double>)sizes).Sort();
        return sizes[3 * Size / 4];
    }

    /// <summary>
    /// The series up to its last coefficient that stands out from a tail and from rounding, in powers of t.
    /// </summary>
    public readonly Polynomial Chop(double tail, Span<double> powers)
    {
        double threshold = 2 * Math.Max(tail, Lanes.Roundoff * Scale);
        Span<double> series = stackalloc double[Size];
        int length = 1;
        for (int k = 0; k < Size; k++)
        {
            series[k] = _coefficients[PanelGrid.PlaceOfDegree(k)];
            length = Math.Abs(series[k]) > threshold ? k + 1 : length;
        }

        for (int j = 0; j < length; j++)
        {
            // Only T_j, T_(j+2), … hold tʲ. The small ones are added first.
            ReadOnlySpan<double> row = s_powers.AsSpan(j * Size, Size);
            double sum = 0;
            for (int k = length - 1 - ((length - 1 - j) & 1); k >= j; k -= 2)
            {
                sum = double.MultiplyAddEstimate(row[k], series[k], sum);
            }

            powers[j] = sum;
        }

        return new(_centre, _perHalf, powers[..length]);
    }

    /// <summary>The t of a point.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double Node(int place) => (2 * PanelGrid.Offsets[place]) + (place < PanelGrid.Half ? -1 : 1);

    /// <summary>T_k = 2t·T_(k−1) − T_(k−2).</summary>
    private static double[] ChebyshevPowers()
    {
        double[] table = new double[Size * Size];
        table[0] = table[Size + 1] = 1;
        for (int k = 2; k < Size; k++)
        {
            for (int j = 0; j <= k; j++)
            {
                table[(j * Size) + k] = (j > 0 ? 2 * table[((j - 1) * Size) + k - 1] : 0) - table[(j * Size) + k - 2];
            }
        }

        return table;
    }

    /// <summary>
    /// Far from 0 the nearest double misses a node by much. The series' own slope carries each value there.
    /// </summary>
    private void MoveToExactNodes()
    {
        Span<Scalar> slope = stackalloc Scalar[Size];
        for (int k = 0; k < Size; k++)
        {
            slope[k] = new(_coefficients[PanelGrid.PlaceOfDegree(k)]);
        }

        ChebyshevSeries.Differentiate<Scalar>(slope, slope);
        Row moved = Values;
        for (int j = 0; j < Size; j++)
        {
            moved[j] += ChebyshevSeries.Evaluate<Scalar>(slope, new(Node(j))).Value * double.MultiplyAddEstimate(
                _centre - Xs[j], _perHalf, Node(j));
        }

        Transform(ref moved);
    }

    private void Transform(ref Row row)
    {
        double* scratch = stackalloc double[Size];
        fixed (double* values = &row[0], coefficients = &_coefficients[0])
        {
            if (Vector256.IsHardwareAccelerated)
            {
                PanelGrid.Transform<Lanes256, Lanes256>(values, coefficients, scratch);
            }
            else
            {
                PanelGrid.Transform<Lanes128, Lanes128>(values, coefficients, scratch);
            }
        }

        Tail = 0;
        for (int k = Size - TailLength; k < Size; k++)
        {
            Tail = Math.Max(Tail, Math.Abs(_coefficients[PanelGrid.PlaceOfDegree(k)]));
        }
    }

    /// <summary>One number for each point.</summary>
    [InlineArray(Size)]
    public struct Row
    {
        private double _first;
    }
}
