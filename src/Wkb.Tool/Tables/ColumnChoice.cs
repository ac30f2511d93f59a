using Wkb.Tool.Input;

namespace Wkb.Tool.Tables;

/// <summary>
/// Decides which column of a table plays which role: x, the value, and any others that a command takes.
/// </summary>
internal static class ColumnChoice
{
    public const string X = "x", Value = "value";

    private const string Advice = "Choose them, as in --columns 1,2.";

    /// <param name="file">The table.</param>
    /// <param name="choice">The text of --columns, such as "1,V,mass=m", if there is one.</param>
    /// <param name="roles">The roles that may be named, with x and the value first.</param>
    /// <param name="usualNames">What a header calls x and the value if they need not be chosen.</param>
    /// <returns>The column of each role, counted from 0.</returns>
    public static Dictionary<string, int> Of(
        TableFile file, string? choice, string[] roles, (string X, string Value) usualNames)
    {
        var columns = new Dictionary<string, int>();
        foreach ((int place, string item) in (choice?.Split(',', StringSplitOptions.TrimEntries) ?? []).Index())
        {
            string[] parts = item.Split('=', 2, StringSplitOptions.TrimEntries);
            string? role = parts.Length == 2 ? parts[0].ToLowerInvariant() : roles.Take(2).ElementAtOrDefault(place);
            if (role is null || !roles.Contains(role) || columns.ContainsKey(role))
            {
                throw new MistakeException(
                    $"--columns: '{item}' has no role of its own. Give x, then the value, then any of "
                    + $"{string.Join(", ", roles.Skip(2).Select(other => $"{other}=COLUMN"))}.");
            }

            columns[role] = Find(file, parts[^1]);
        }

        if (!columns.ContainsKey(X) || !columns.ContainsKey(Value))
        {
            AddObvious(file, columns, usualNames);
        }

        return columns[X] != columns[Value]
            ? columns
            : throw new MistakeException($"--columns: x and the value are both column {columns[X] + 1}.");
    }

    /// <summary>The column with a name, which may leave out the unit and differ in case.</summary>
    public static int? Named(TableFile file, string name)
    {
        Func<string, bool>[] likenesses =
        [
            header => header == name,
            header => WithoutUnit(header) == name,
            header => header.Equals(name, StringComparison.OrdinalIgnoreCase),
            header => WithoutUnit(header).Equals(name, StringComparison.OrdinalIgnoreCase),
        ];
        IEnumerable<int[]> matches =
            from isLike in likenesses
            from header in file.Layout.Headers
            select header.Index().Where(cell => isLike(cell.Item)).Select(cell => cell.Index).ToArray();
        return matches.FirstOrDefault(found => found.Length > 0) switch
        {
            null => null,
            [int only] => only,
            _ => throw new MistakeException(
                $"{file.Name} has more than one column '{name}': {Listing(file)}. {Advice}"),
        };
    }

    /// <summary>A column's number, and its name if it has one.</summary>
    public static string Describe(TableFile file, int column) =>
        file.Layout.Headers is [var names, ..] && column < names.Count && names[column].Length > 0
            ? $"{column + 1} '{names[column]}'"
            : $"{column + 1}";

    private static int Find(TableFile file, string name)
    {
        bool isNumber = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        int? column = isNumber ? number - 1 : Named(file, name);
        return column >= 0 && column < file.Layout.Width
            ? column.Value
            : throw new MistakeException($"{file.Name} has no column '{name}'. Its columns are {Listing(file)}.");
    }

    /// <summary>
    /// Takes x and the value by their usual names, or else from the only columns of numbers that are left.
    /// </summary>
    private static void AddObvious(TableFile file, Dictionary<string, int> columns, (string X, string Value) usualNames)
    {
        bool valueIsChosen = columns.ContainsKey(Value);
        foreach ((string role, string name) in new[] { (X, usualNames.X), (Value, usualNames.Value) })
        {
            if (!columns.ContainsKey(role) && Named(file, name) is int column && !columns.ContainsValue(column))
            {
                columns[role] = column;
            }
        }

        string[] open = [.. new[] { X, Value }.Except(columns.Keys)];
        int[] left =
            [.. file.Layout.HoldsNumbers.Index().Where(c => c.Item).Select(c => c.Index).Except(columns.Values)];

        // In "V,z" and in "A,B" the first column has a usual name of the value, but it is the value only in one of
        // them.
        bool mayBeSwapped = !valueIsChosen && open is [X] && left is [int only] && only > columns[Value];
        if (mayBeSwapped || (open.Length > 0 && left.Length != open.Length))
        {
            throw file.Mistake(
                file.Layout.FirstLine,
                $"it is not clear which of the columns {Listing(file)} are x and the value. {Advice}");
        }

        foreach ((string role, int column) in open.Zip(left))
        {
            columns[role] = column;
        }
    }

    private static string WithoutUnit(string header) => header.Split('(', '[', '/')[0].TrimEnd();

    private static string Listing(TableFile file)
    {
        const int Listed = 12;
        IEnumerable<string> first =
            Enumerable.Range(0, Math.Min(file.Layout.Width, Listed)).Select(c => Describe(file, c));
        return string.Join(", ", first) + (file.Layout.Width > Listed ? $", ... {file.Layout.Width}" : "");
    }
}
