namespace Wkb.Solver;

/// <summary>
/// A block of Taylor steps whose widths form a geometric series, as suits the way to or from a singularity.
/// </summary>
/// <param name="From">The start.</param>
/// <param name="To">The end.</param>
/// <param name="Count">How many steps, at most one for each lane.</param>
/// <param name="First">The width of the first, with the sign of the direction.</param>
/// <param name="Growth">The ratio of each width to the one before.</param>
internal readonly record struct StepPlan(double From, double To, int Count, double First, double Growth)
{
    /// <summary>Some consecutive steps of these, with the same edges.</summary>
    public StepPlan Part(int skipped, int count)
    {
        (double from, double first) = (From, First);
        for (int j = 0; j < skipped; j++, first *= Growth)
        {
            from += first;
        }

        (double to, double width) = (from, first);
        for (int j = 0; j < count; j++, width *= Growth)
        {
            to += width;
        }

        return new(from, skipped + count == Count ? To : to, count, first, Growth);
    }

    /// <summary>The same steps from the other end, apart from the rounding of their inner edges.</summary>
    public StepPlan Reversed() => new(To, From, Count, -Part(Math.Max(Count - 1, 0), 0).First, 1 / Growth);
}
