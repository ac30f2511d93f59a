namespace Wkb.Sampled;

/// <summary>Refuses a malformed table, with the index of the fault.</summary>
internal static class TableChecks
{
    public static void RequireOneForEach(ReadOnlySpan<double> xs, ReadOnlySpan<double> values, string name)
    {
        if (values.Length != xs.Length)
        {
            int index = Math.Min(xs.Length, values.Length);
            throw Refusal(
                $"xs has {xs.Length} entries and {name} has {values.Length}, so index {index} has no partner.",
                "Give one value for each x.",
                name);
        }
    }

    public static void RequireFinite(ReadOnlySpan<double> column, string name)
    {
        for (int i = 0; i < column.Length; i++)
        {
            if (!double.IsFinite(column[i]))
            {
                throw Refusal($"{name} is {column[i]} at index {i}.", "Every entry must be a finite number.", name);
            }
        }
    }

    /// <summary>Refuses an entry that is negative, not finite, or so small that its reciprocal is not.</summary>
    public static void RequireLengths(ReadOnlySpan<double> lengths, string name)
    {
        RequireFinite(lengths, name);
        for (int i = 0; i < lengths.Length; i++)
        {
            if (lengths[i] is not (0 or >= FunctionSampler.Tiny))
            {
                string advice = lengths[i] < 0 ? "It cannot be negative." : "Write 0, or rescale the problem.";
                throw Refusal($"{name} is {lengths[i]} at index {i}.", advice, name);
            }
        }
    }

    /// <returns>Whether the xs rise, as their first step does.</returns>
    public static bool RequireOrder(ReadOnlySpan<double> xs)
    {
        int moved = xs.IsEmpty ? -1 : xs.IndexOfAnyExcept(xs[0]);
        if (moved < 0)
        {
            throw new ArgumentException("A table needs at least two different xs.", nameof(xs));
        }

        bool rising = xs[moved] > xs[0];
        for (int i = 1; i < xs.Length; i++)
        {
            if (rising ? xs[i] < xs[i - 1] : xs[i] > xs[i - 1])
            {
                string trend = rising ? "rises" : "falls";
                throw Refusal(
                    $"xs is out of order at index {i}: {xs[i]} follows {xs[i - 1]} in a table that {trend}.",
                    "Sort the table by x.",
                    nameof(xs));
            }

            if (i > 1 && xs[i] == xs[i - 2])
            {
                throw Refusal(
                    $"xs has {xs[i]} for the third time at index {i}.",
                    "Give an x twice to mark a jump or a kink, once for each side.",
                    nameof(xs));
            }
        }

        return double.IsFinite(xs[^1] - xs[0])
            ? rising
            : throw new ArgumentException("The table is longer than the largest double. Rescale x.", nameof(xs));
    }

    /// <summary>Refuses a jump at the very end, whose outer value would be lost.</summary>
    public static void RequireNoJumpAtAnEnd(ReadOnlySpan<double> xs, ReadOnlySpan<double> values)
    {
        foreach (int i in (ReadOnlySpan<int>)[1, xs.Length - 1])
        {
            if (xs[i] == xs[i - 1] && values[i] != values[i - 1])
            {
                throw Refusal(
                    $"xs repeats {xs[i]} at index {i}, a jump at the very end of the table.",
                    "The lead would not see it: add a point beyond the jump.",
                    nameof(xs));
            }
        }
    }

    private static ArgumentException Refusal(InvariantText fault, string advice, string name) =>
        new($"{fault} {advice}", name);
}
