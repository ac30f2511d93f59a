namespace Wkb.Tool.Input;

/// <summary>Equally spaced numbers, and the text that names them.</summary>
internal static class Grid
{
    /// <summary>The most numbers in a column of output: 80 MB in memory, and 200 MB as text.</summary>
    public const int MaxCount = 10_000_000;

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

    /// <summary>Reads FIRST:LAST:COUNT, a single number, or a list of those with commas.</summary>
    public static double[] Parse(string option, string text, Formulas formulas)
    {
        var points = new List<double>();
        foreach (string item in SplitOutsideBrackets(text, ','))
        {
            points.AddRange(SplitOutsideBrackets(item, ':') switch
            {
                [var one] => [formulas.Finite(option, one)],
                [var first, var last, var count] => Of(
                    formulas.Finite(option, first),
                    formulas.Finite(option, last),
                    formulas.Whole($"{option} FIRST:LAST:COUNT", count, 1, MaxCount)),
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
}
