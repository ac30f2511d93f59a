using Wkb.Quantum;

namespace Wkb;

// Lists of states.
public sealed partial class WkbSpectrum
{
    /// <summary>Consecutive levels with their states, on all cores. Each is what <see cref="State"/> returns.</summary>
    /// <param name="first">The index of the first.</param>
    /// <param name="count">How many.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The index or the count is negative, or there are not that many levels.
    /// </exception>
    /// <exception cref="WkbException">See <see cref="State"/>.</exception>
    public IReadOnlyList<WkbBoundState> States(int first, int count)
    {
        LevelSearch.CheckIndex(first);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        if (count - 1 > int.MaxValue - first)
        {
            throw new ArgumentOutOfRangeException(nameof(first), first, "The last index would exceed int.MaxValue.");
        }

        if (count == 0)
        {
            return [];
        }

        // The last goes first: it prepares the ends, and is refused at once if there are too few levels.
        WkbBoundState last = State(first + count - 1);
        var states = new WkbBoundState[count];
        Tasks.Each(count, _options, i => (states[i] = i == count - 1 ? last : State(first + i)).ErrorEstimate);
        return states.AsReadOnly();
    }
}
