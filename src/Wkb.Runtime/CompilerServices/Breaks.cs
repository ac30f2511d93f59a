using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>Cuts an interval into the pieces of a kernel.</summary>
internal static class Breaks
{
    /// <summary>Where in a piece it is chosen: off centre, where a switch likes to touch zero.</summary>
    private const double InsideShare = 0.4142135623730951;

    /// <summary>Tuned: a search seldom has more ends waiting than this.</summary>
    private const int UsualDepth = 8;

    /// <summary>Appends the breaks strictly between the ends, in order from <paramref name="from"/>.</summary>
    /// <exception cref="WkbException">
    /// A search finds more than <paramref name="limit"/>, or a function is called outside its range. Known breaks have
    /// no limit.
    /// </exception>
    public static void Find<TKernel>(
        ref TKernel kernel, double from, double to, List<Break> breaks, int limit, CancellationToken cancellation)
        where TKernel : struct, IKernel =>
        WkbException.ThrowIfAny(TryFind(ref kernel, from, to, breaks, limit, cancellation));

    /// <summary>The same, but it returns why a search has given up. Only some of the breaks are there then.</summary>
    /// <exception cref="WkbException">A function is called outside its range.</exception>
    public static WkbException? TryFind<TKernel>(
        ref TKernel kernel, double from, double to, List<Break> breaks, int limit, CancellationToken cancellation)
        where TKernel : struct, IKernel
    {
        int first = breaks.Count;
        double low = Math.Min(from, to), high = Math.Max(from, to);
        if (kernel is IKnownBreaks)
        {
            ((IKnownBreaks)kernel).AppendBreaks(low, high, breaks);
        }
        else if (Search(ref kernel, low, high, breaks, limit, cancellation) is { } failure)
        {
            return failure;
        }

        if (to < from)
        {
            Reverse(breaks, first);
        }

        return null;
    }

    /// <summary>Whether the formula holds a table or a fit.</summary>
    public static bool HasKnots<TKernel>(ref TKernel kernel)
        where TKernel : struct, IKernel
    {
        for (int index = 0; TKernel.MayHaveData && index < kernel.SwitchCount; index++)
        {
            if (kernel.FunctionOf(index) is not null)
            {
                return true;
            }
        }

        return kernel is IKnownBreaks;
    }

    /// <summary>A point at which to choose the piece between two breaks.</summary>
    public static double Inside(double from, double to)
    {
        double low = Math.Min(from, to), high = Math.Max(from, to), inside = low + (InsideShare * (high - low));
        return inside > low ? inside : high;
    }

    /// <summary>
    /// Chooses the piece before a break of a list, or after the last, which reaches from x to an end.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void SelectPiece<TKernel>(
        ref TKernel kernel, ReadOnlySpan<Break> breaks, int index, double x, double end)
        where TKernel : struct, IKernel
    {
        kernel.SelectPiece(Inside(x, end));
        if (index > 0 && index < breaks.Length && breaks[index - 1].IsCloseTo(breaks[index]))
        {
            SelectThinPiece(ref kernel, breaks[index - 1], breaks[index]);
        }
    }

    [MethodImpl(NoInlining)]
    private static bool SelectThinPiece<TKernel>(ref TKernel kernel, Break start, Break end)
        where TKernel : struct, IKernel =>
        kernel.SelectThinPiece(start.Place + ((end.Place - start.Place) * Wide<Scalar>.From(InsideShare)));

    /// <summary>
    /// A kernel from an earlier release cannot choose a thin piece, and says that nothing has changed. It is then asked
    /// in double, which any other kernel takes back.
    /// </summary>
    private static bool ChangeToThinPiece<TKernel>(ref TKernel kernel, Break start, Break end)
        where TKernel : struct, IKernel =>
        SelectThinPiece(ref kernel, start, end)
        || (kernel.SelectPiece(Inside(start.X, end.X)) && !SelectThinPiece(ref kernel, start, end));

    private static WkbException? Search<TKernel>(
        ref TKernel kernel, double low, double high, List<Break> breaks, int limit, CancellationToken cancellation)
        where TKernel : struct, IKernel
    {
        int deltas = Deltas.Count(ref kernel);
        long knots = FunctionCalls.KnotAllowance(ref kernel);
        var search = new SignChanges(low, high, limit, knots, cancellation);

        // Ends still to be reached, the nearest last. A stretch is one piece if no switch that is active at a point
        // inside changes sign in it. If one does, its parts are examined anew, since other switches may be active
        // there.
        List<Break> ends = new(UsualDepth) { new(high) };
        if (deltas > 0)
        {
            Deltas.AppendFalling(ref kernel, low, high, ends);
        }

        for (var start = new Break(low); ends.Count > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            TKernel before = kernel;
            Break end = ends[^1];

            // A piece at an end of the interval is chosen in double however thin it is, as the solver will choose it.
            bool changed = start.X != low && end.X != high && start.IsCloseTo(end)
                ? ChangeToThinPiece(ref kernel, start, end)
                : kernel.SelectPiece(Inside(start.X, end.X));
            int known = ends.Count;
            search.MoveTo(start, end);
            for (int index = deltas; index < kernel.SwitchCount && ends.Count == known; index++)
            {
                if (kernel.IsSwitchActive(index))
                {
                    search.Append(ref kernel, index, ends);
                }
            }

            if (search.Failure is not null)
            {
                break;
            }

            if (ends.Count == known && search.MayBeTied && !start.IsCloseTo(end)
                && Tie(ref kernel, deltas, start.X, end.X, search.Splits) is { } cut)
            {
                ends.Add(cut);
            }

            if (ends.Count > known)
            {
                // Back to the piece before, so that "changed" compares with it.
                kernel = before;
                continue;
            }

            if (knots > 0)
            {
                bool startIsEdge = start.X != low || known == 1;
                FunctionCalls.RequireInRange(ref kernel, start.X, end.X, startIsEdge);
            }

            if ((changed || start.HasDelta || start.TiedSide != 0) && start.X != low)
            {
                breaks.Add(start);
            }

            start = end;
            ends.RemoveAt(known - 1);
        }

        return search.Failure;
    }

    /// <summary>See <see cref="Ties"/>. The deltas come first among the switches.</summary>
    private static Break? Tie<TKernel>(ref TKernel kernel, int deltas, double low, double high, List<double>? splits)
        where TKernel : struct, IKernel
    {
        for (int index = deltas; index < kernel.SwitchCount; index++)
        {
            if (kernel.IsSwitchActive(index) && !(TKernel.MayHaveData && kernel.FunctionOf(index) is not null)
                && Ties.Cut(ref kernel, index, low, high, splits) is { } cut)
            {
                return cut;
            }
        }

        return null;
    }

    private static void Reverse(List<Break> breaks, int first)
    {
        breaks.Reverse(first, breaks.Count - first);
        for (int i = first; i < breaks.Count; i++)
        {
            if (breaks[i] is { Shift: > 0 } found)
            {
                double above = Math.BitIncrement(found.X);
                breaks[i] = found with { X = above, Shift = found.Shift - (above - found.X) };
            }
        }
    }
}
