using System.Numerics;

namespace Wkb.Solver;

/// <summary>
/// A state that meets conditions at both ends, put together from solutions that were each carried the way in which
/// they do not fall. It is immutable, and gives its values without allocating.
/// </summary>
/// <param name="Equation">The equation.</param>
/// <param name="From">One end of the interval, which may be infinite.</param>
/// <param name="To">The other.</param>
/// <param name="Segments">The segments, in order from the first end. The last serves up to the other.</param>
/// <param name="Estimate">The relative error of the values.</param>
internal sealed record JoinedSolution(Equation Equation, double From, double To, Segment[] Segments, double Estimate)
{
    /// <summary>How many points are evaluated together. Their scratch space, 50 KB, is on the stack.</summary>
    private const int BlockSize = 512;

    /// <summary>Two solutions that run from the ends of an interval to one point.</summary>
    public static JoinedSolution Of(Equation equation, WkbSolution first, WkbSolution second, double estimate) =>
        new(equation, first.Start, second.Start, [new(first.Mesh.To, first), new(second.Start, second)], estimate);

    /// <summary>This solution up to a point, and another from there on.</summary>
    public JoinedSolution Then(double x, JoinedSolution other) =>
        this with { To = other.To, Segments = [.. Segments[..^1], Segments[^1] with { Until = x }, .. other.Segments] };

    /// <summary>
    /// This solution times a number. Its panels are scaled in place, so it must not have been handed out.
    /// </summary>
    public JoinedSolution Times(double factor)
    {
        foreach (Segment segment in Segments.Where(segment => segment.Counterwave is null))
        {
            segment.Wave.Mesh.Multiply(factor, 0);
            segment.Wave.Outskirts?.First?.Forget();
            segment.Wave.Outskirts?.Last?.Forget();
        }

        return this with
        {
            Segments = Array.ConvertAll(
                Segments, segment =>
                    segment with { Mixture = (segment.Mixture * factor) with { IsReal = segment.Mixture.IsReal } }),
        };
    }

    /// <summary>The segment that serves a point of the interval.</summary>
    public ref readonly Segment SegmentAt(double x) => ref Segments[IndexOf(x)];

    /// <exception cref="ArgumentOutOfRangeException">x is outside the interval.</exception>
    public Complex At(double x, Quantity quantity)
    {
        x = Arguments.Within(x, From, To);
        ref readonly Segment segment = ref SegmentAt(x);
        Complex value = segment.Wave.At(x, quantity);
        return segment.Counterwave is { } other ? segment.Mixture.Of(value, other.At(x, quantity)) : value;
    }

    /// <summary>The spans are long enough; that for derivatives may be empty.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A point is outside the interval.</exception>
    public void Fill(ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives)
    {
        for (int i = 0; i < xs.Length; i += BlockSize)
        {
            int length = Math.Min(BlockSize, xs.Length - i);
            FillBlock(xs.Slice(i, length), values[i..], derivatives.IsEmpty ? default : derivatives[i..]);
        }
    }

    /// <summary>The same for the real part.</summary>
    public void Fill(ReadOnlySpan<double> xs, Span<double> values, Span<double> derivatives)
    {
        int size = Math.Min(BlockSize, xs.Length);
        Span<Complex> found = stackalloc Complex[size], slopes = stackalloc Complex[derivatives.IsEmpty ? 0 : size];
        for (int i = 0; i < xs.Length; i += size)
        {
            int length = Math.Min(size, xs.Length - i);
            FillBlock(xs.Slice(i, length), found, slopes);
            for (int j = 0; j < length; j++)
            {
                values[i + j] = found[j].Real;
            }

            for (int j = 0; j < length && !slopes.IsEmpty; j++)
            {
                derivatives[i + j] = slopes[j].Real;
            }
        }
    }

    private static void Scatter(ReadOnlySpan<Complex> source, ReadOnlySpan<int> places, Span<Complex> target)
    {
        for (int j = 0; j < places.Length && !source.IsEmpty; j++)
        {
            target[places[j]] = source[j];
        }
    }

    private int IndexOf(double x)
    {
        double direction = To < From ? -1 : 1;
        int index = 0;
        while (index < Segments.Length - 1 && direction * x > direction * Segments[index].Until)
        {
            index++;
        }

        return index;
    }

    /// <summary>Collects the points segment by segment, unless they all lie on one.</summary>
    private void FillBlock(ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives)
    {
        Span<double> points = stackalloc double[xs.Length];
        Span<int> indices = stackalloc int[xs.Length];
        (double low, double high) = (Math.Min(From, To), Math.Max(From, To));
        for (int i = 0; i < xs.Length; i++)
        {
            points[i] = xs[i] >= low && xs[i] <= high ? xs[i] : Arguments.Within(xs[i], From, To, nameof(xs));
            indices[i] = IndexOf(points[i]);
        }

        if (!indices.ContainsAnyExcept(indices[0]))
        {
            Segments[indices[0]].Fill(points, values, derivatives);
            return;
        }

        Span<double> run = stackalloc double[xs.Length];
        Span<int> places = stackalloc int[xs.Length];
        Span<Complex> found = stackalloc Complex[xs.Length];
        Span<Complex> slopes = stackalloc Complex[derivatives.IsEmpty ? 0 : xs.Length];
        for (int index = 0; index < Segments.Length; index++)
        {
            int count = 0;
            for (int i = 0; i < points.Length; i++)
            {
                (run[count], places[count]) = (points[i], i);
                count += indices[i] == index ? 1 : 0;
            }

            Segments[index].Fill(run[..count], found, slopes);
            Scatter(found, places[..count], values);
            Scatter(slopes, places[..count], derivatives);
        }
    }
}
