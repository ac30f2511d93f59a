namespace Wkb.Tool.Tables;

/// <summary>Finds a first row that is likely a header of numbers, such as pandas' "0,1" or a table's size.</summary>
internal static class FirstRow
{
    /// <summary>The rows after it that show what fits. Four give two second differences.</summary>
    private const int FewestOthers = 4, MostOthers = 8;

    /// <summary>A step or a bend is odd if it is so many times any among the next rows.</summary>
    private const double Odd = 4;

    /// <summary>Rows that lie on a line to this share of their size may be exactly on it.</summary>
    private const double Rounding = 1e-6;

    /// <param name="xs">The column of x.</param>
    /// <param name="values">A column of values.</param>
    /// <param name="places">The numbers of those two columns, from 0.</param>
    public static bool FitsBadly(List<double> xs, List<double> values, (int X, int Value) places)
    {
        if (xs.Count <= FewestOthers)
        {
            return false;
        }

        int last = Math.Min(xs.Count - 1, MostOthers);
        double[] steps = [.. Enumerable.Range(1, last - 1).Select(row => Math.Abs(xs[row + 1] - xs[row]))];
        double step = (xs[1] - xs[0]) * Math.Sign(xs[last] - xs[1]);
        bool hasOddStep = step <= 0 || step > Odd * steps.Max();

        double Miss(int row) => Math.Abs(values[row] - Extrapolated(xs, values, row));
        double bend = Enumerable.Range(1, last - 2).Max(Miss);
        double size = values.Take(last + 1).Max(Math.Abs);
        bool hasOddValue = values[0] != values[1] && Miss(0) > (Odd * bend) + (Rounding * size);

        // Columns are numbered from 0 or 1, and pandas does not count its index.
        double origin = xs[0] - places.X;
        bool countsColumns = origin is -1 or 0 or 1 && values[0] - places.Value == origin;
        return countsColumns ? hasOddStep || hasOddValue : hasOddStep && hasOddValue;
    }

    /// <summary>What the line through the next two rows gives for a row. Across a jump it is level.</summary>
    private static double Extrapolated(List<double> xs, List<double> values, int row)
    {
        double run = xs[row + 2] - xs[row + 1];
        double slope = run == 0 ? 0 : (values[row + 2] - values[row + 1]) / run;
        return values[row + 1] + (slope * (xs[row] - xs[row + 1]));
    }
}
