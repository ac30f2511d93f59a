namespace Wkb.CompilerServices;

/// <summary>Where one piece ends and the next begins.</summary>
/// <param name="X">The last double that is not past the break, in the direction of the solve.</param>
/// <param name="Shift">The true break minus <paramref name="X"/>: 0.3 is no double.</param>
/// <param name="StiffnessJump">The relative change of p across it, if that is known beforehand.</param>
internal readonly record struct Break(double X, double Shift = 0, double StiffnessJump = double.NaN);

/// <summary>Cuts an interval into the pieces of a kernel.</summary>
internal static class Breaks
{
    /// <summary>Appends the breaks strictly between the ends, in order from <paramref name="from"/>.</summary>
    /// <exception cref="WkbException">
    /// A search finds more than <paramref name="limit"/>. Known breaks have no limit.
    /// </exception>
    public static void Find<TKernel>(
        ref TKernel kernel, double from, double to, List<Break> breaks, int limit, CancellationToken cancellation)
        where TKernel : struct, IKernel
    {
        int first = breaks.Count;
        double low = Math.Min(from, to), high = Math.Max(from, to);
        if (kernel is IKnownBreaks)
        {
            ((IKnownBreaks)kernel).AppendBreaks(low, high, breaks);
        }
        else
        {
            Search(ref kernel, low, high, breaks, limit, cancellation);
        }

        if (to < from)
        {
            Reverse(breaks, first);
        }
    }

    /// <summary>
    /// A point at which to choose the piece between two breaks. It is off centre, where a switch likes to touch zero.
    /// </summary>
    public static double Inside(double from, double to)
    {
        double low = Math.Min(from, to), high = Math.Max(from, to), inside = low + (0.4142135623730951 * (high - low));
        return inside > low ? inside : high;
    }

    private static void Search<TKernel>(
        ref TKernel kernel, double low, double high, List<Break> breaks, int limit, CancellationToken cancellation)
        where TKernel : struct, IKernel
    {
        int first = breaks.Count;
        var search = new SignChanges(high - low, limit, cancellation);

        // Ends still to be reached, the nearest last. A stretch is one piece if no switch that is active at a point
        // inside changes sign in it. If one does, its parts are examined anew, since other switches may be active
        // there.
        List<Break> ends = [new(high)];
        for (var start = new Break(low); ends.Count > 0;)
        {
            bool changed = kernel.SelectPiece(Inside(start.X, ends[^1].X));
            int known = ends.Count;
            for (int index = 0; index < kernel.SwitchCount && ends.Count == known; index++)
            {
                if (kernel.IsSwitchActive(index))
                {
                    search.Append(ref kernel, index, start.X, ends[^1].X, ends);
                }
            }

            if (ends.Count == known)
            {
                if (changed && start.X != low)
                {
                    breaks.Add(start);
                }

                start = ends[^1];
                ends.RemoveAt(known - 1);
            }
            else if (breaks.Count > first || start.X != low)
            {
                // Back to the piece before, so that "changed" compares with it.
                kernel.SelectPiece(Inside(breaks.Count > first ? breaks[^1].X : low, start.X));
            }
        }
    }

    private static void Reverse(List<Break> breaks, int first)
    {
        breaks.Reverse(first, breaks.Count - first);
        for (int i = first; i < breaks.Count; i++)
        {
            if (breaks[i] is { Shift: > 0 } found)
            {
                double above = Math.BitIncrement(found.X);
                breaks[i] = new(above, found.Shift - (above - found.X));
            }
        }
    }
}
