using Wkb.Tool.Output;

namespace Wkb.Tool.Input;

/// <summary>Equally spaced numbers, and the text that names them.</summary>
internal static class Grid
{
    /// <summary>The most numbers in a column of output: 80 MB in memory, and 200 MB as text.</summary>
    public const int MaxCount = 10_000_000;

    /// <summary>A longer list is seldom MATLAB's FIRST:STEP:LAST, whose third number is an energy.</summary>
    private const int FewPoints = 20;

    /// <summary>Both ends are exact, and no point lies outside them.</summary>
    public static double[] Of(double first, double last, int count)
    {
        double[] points = new double[count];
        double low = Math.Min(first, last), high = Math.Max(first, last);
        for (int i = 1; i < count; i++)
        {
            // This form gives 0.3 and not 0.30000000000000004, but can overflow.
            double point = ((first * (count - 1 - i)) + (last * i)) / (count - 1);
            points[i] =
                Math.Clamp(double.IsFinite(point) ? point : double.Lerp(first, last, i / (count - 1.0)), low, high);
        }

        points[^1] = last;
        points[0] = first;
        return points;
    }

    /// <summary>At most so many of the indices below a count, evenly spaced, with the first and the last.</summary>
    public static int[] Choice(int count, int most) =>
        [.. Of(0, count - 1, Math.Min(count, most)).Select(index => (int)Math.Round(index))];

    /// <summary>Reads FIRST:LAST:COUNT, a single number, or a list of those with commas.</summary>
    public static double[] Parse(string option, string text, Formulas formulas, Action<string> warn)
    {
        var points = new List<double>();
        foreach (string item in SplitOutsideBrackets(text, ','))
        {
            points.AddRange(SplitOutsideBrackets(item, ':') switch
            {
                [var one] => [formulas.Finite(option, one)],
                [var first, var last, var count] => Range(option, [first, last, count], formulas, warn),
                _ => throw new MistakeException(
                    $"{option}: '{item}' is not of the form FIRST:LAST:COUNT, as in 0.5:1.5:1000."),
            });
            if (points.Count > MaxCount)
            {
                throw new MistakeException(
                    FormattableString.Invariant($"{option}: at most {MaxCount:N0} are allowed."));
            }
        }

        return [.. points];
    }

    /// <summary>Splits a list of formulas, in whose brackets the separator may stand too.</summary>
    public static List<string> SplitOutsideBrackets(string text, char separator)
    {
        var parts = new List<string>();
        int depth = 0, start = 0;
        for (int i = 0; i < text.Length; i++)
        {
            depth += text[i] is '(' or '[' ? 1 : text[i] is ')' or ']' ? -1 : 0;
            if (text[i] == separator && depth == 0)
            {
                parts.Add(text[start..i]);
                start = i + 1;
            }
        }

        parts.Add(text[start..]);
        return parts;
    }

    /// <summary>Reads FIRST:LAST:COUNT, and says what to write for the FIRST:STEP:LAST that it may stand for.</summary>
    private static double[] Range(string option, string[] parts, Formulas formulas, Action<string> warn)
    {
        double first = formulas.Finite(option, parts[0]);
        double second = formulas.Finite(option, parts[1]);
        double third = formulas.Finite(option, parts[2]);

        // MATLAB also allows for the rounding of the step.
        double steps = Math.Floor(((third - first) / second) + 1e-9);
        string last = ResultTable.Text(first + (steps * second), "G12");
        string hint = steps is >= 1 and < MaxCount
            ? $" For steps of {parts[1]} up to {parts[2]}, write {parts[0]}:{last}:{(int)steps + 1}."
            : "";
        int count;
        try
        {
            count = formulas.Whole($"{option} FIRST:LAST:COUNT", parts[2], 1, MaxCount);
        }
        catch (MistakeException mistake)
        {
            throw new MistakeException(mistake.Message + hint);
        }

        // A second number of 1 or more is far more often the end of a range than a step.
        bool mayBeStep = second is > 0 and < 1 && (count <= FewPoints || second < first);
        if (hint.Length > 0 && (mayBeStep || second == first))
        {
            warn($"{option} {string.Join(':', parts)} is FIRST:LAST:COUNT, which gives {count} from {parts[0]} to "
                + $"{parts[1]}.{hint}");
        }

        return Of(first, second, count);
    }
}
