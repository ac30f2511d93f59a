namespace Wkb.Tool.Plots;

internal static class Runs
{
    /// <summary>The longest stretches of consecutive indices at which something holds.</summary>
    public static IEnumerable<Range> Where(int count, Func<int, bool> holds)
    {
        for (int start = 0, end = 0; start < count; start = ++end)
        {
            while (end < count && holds(end))
            {
                end++;
            }

            if (end > start)
            {
                yield return start..end;
            }
        }
    }
}
