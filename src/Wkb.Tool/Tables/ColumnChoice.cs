using Wkb.Tool.Input;

namespace Wkb.Tool.Tables;

/// <summary>Which column of a table plays which role: x, the value, and any others that a command takes.</summary>
/// <param name="Names">The names that the columns were found by.</param>
/// <param name="Columns">The column of each role, counted from 0.</param>
internal sealed record ColumnChoice(ColumnNames Names, Dictionary<string, int> Columns)
{
    public const string X = "x", Value = "value";

    /// <param name="file">The table.</param>
    /// <param name="choice">The text of --columns, such as "1,V,mass=m", if there is one.</param>
    /// <param name="roles">The roles that may be named, with x and the value first.</param>
    /// <param name="usualNames">What a header calls x and the value if they need not be chosen.</param>
    /// <param name="otherNames">Texts of other options, which may be names too.</param>
    public static ColumnChoice Of(
        TableFile file, string? choice, string[] roles, (string X, string Value) usualNames, params string[] otherNames)
    {
        Dictionary<string, string> given = Parse(choice, roles);
        Dictionary<string, string> usual = new() { [X] = usualNames.X, [Value] = usualNames.Value };
        usual = usual.Where(role => !given.ContainsKey(role.Key)).ToDictionary();
        var names = new ColumnNames(file, [.. given.Values, .. otherNames], [.. usual.Values]);
        var chosen = new ColumnChoice(names, given.ToDictionary(role => role.Key, role => names.Find(role.Value)));
        chosen.AddRoughness(usualNames.X);
        chosen.AddObvious(file, usual);
        return chosen.Columns[X] != chosen.Columns[Value]
            ? chosen
            : throw new MistakeException($"--columns: x and the value are both column {chosen.Columns[X] + 1}.");
    }

    /// <summary>
    /// The choice for a formula, whose roles are x and the names that it calls. A name that is neither in the header
    /// nor in --columns has no role, and is left to the formula's own functions.
    /// </summary>
    public static ColumnChoice ForFormula(TableFile file, string? choice, string usualX, string[] called)
    {
        var given = new Dictionary<string, string>();
        foreach ((int place, string[] parts) in Items(choice).Index())
        {
            string? role = parts.Length == 1 ? (place == 0 ? X : null) : parts[0] == usualX ? X : parts[0];
            bool isKnown = role == X || called.Contains(role)
                || (role, usualX) is (LayerRows.Roughness, LayerRows.Thickness);
            if (!isKnown || !given.TryAdd(role!, parts[^1]))
            {
                throw new MistakeException(
                    $"--columns: '{string.Join('=', parts)}' has no role of its own. With a formula, give x, and then "
                    + "NAME=COLUMN for a function that the formula calls by that name.");
            }
        }

        string[] unnamed = [.. called.Except(given.Keys)];
        var names = new ColumnNames(file, [.. given.Values, .. unnamed], given.ContainsKey(X) ? [] : [usualX]);
        var chosen = new ColumnChoice(names, given.ToDictionary(role => role.Key, role => names.Find(role.Value)));
        foreach (string name in unnamed)
        {
            // A formula's names keep their case, so that a column "Exp" does not stand in for exp.
            if (names.Named(name) is int column && names.Name(column) == name)
            {
                chosen.Columns[name] = column;
            }
        }

        chosen.AddRoughness(usualX);
        if (chosen.Columns.Keys.Any(called.Contains) && !given.ContainsKey(X))
        {
            chosen.Columns[X] = names.Named(usualX) ?? chosen.ArgumentColumn(file);
        }

        return chosen;
    }

    /// <summary>The columns of numbers that have no role.</summary>
    public int[] Left(TableFile file) =>
        [.. file.Layout.HoldsNumbers.Index().Where(c => c.Item).Select(c => c.Index).Except(Columns.Values)];

    private static IEnumerable<string[]> Items(string? choice) =>
        (choice?.Split(',') ?? []).Select(item => item.Split('=', 2, StringSplitOptions.TrimEntries));

    private static Dictionary<string, string> Parse(string? choice, string[] roles)
    {
        var given = new Dictionary<string, string>();
        foreach ((int place, string[] parts) in Items(choice).Index())
        {
            string? role = parts.Length == 2 ? parts[0].ToLowerInvariant() : roles.Take(2).ElementAtOrDefault(place);
            if (role is null || !roles.Contains(role) || !given.TryAdd(role, parts[^1]))
            {
                throw new MistakeException(
                    $"--columns: '{string.Join('=', parts)}' has no role of its own. Give x, then the value, then any "
                    + $"of {string.Join(", ", roles.Skip(2).Select(other => $"{other}=COLUMN"))}.");
            }
        }

        return given;
    }

    /// <summary>Where x is a thickness, a column with this name needs no choosing.</summary>
    private void AddRoughness(string usualX)
    {
        if (usualX == LayerRows.Thickness && Names.Named(LayerRows.Roughness) is int column)
        {
            Columns.TryAdd(LayerRows.Roughness, column);
        }
    }

    /// <summary>The only column that is left, or else the only one that stands before the functions.</summary>
    private int ArgumentColumn(TableFile file)
    {
        int[] left = Left(file);
        int[] before = [.. left.Where(column => column < Columns.Values.Min())];
        return (left.Length == 1 ? left : before) is [int only]
            ? only
            : throw file.Mistake(
                file.Layout.FirstLine,
                $"it is not clear which of the columns {Names.Listing} is x. Choose it, as in --columns 1.");
    }

    /// <summary>Takes the open roles by their usual names, or else from the only columns that are left.</summary>
    private void AddObvious(TableFile file, Dictionary<string, string> usual)
    {
        foreach ((string role, string name) in usual)
        {
            if (Names.Named(name) is int column && !Columns.ContainsValue(column))
            {
                Columns[role] = column;
            }
        }

        string[] open = [.. usual.Keys.Except(Columns.Keys)];
        int[] left = Left(file);

        // In "V,z" and in "A,B" the first column has a usual name of the value, but it is the value only in one.
        bool mayBeSwapped = usual.ContainsKey(Value) && open is [X] && left is [int only] && only > Columns[Value];
        bool isDisputed = open.Zip(left).Any(pair => Names.IsDisputed(usual[pair.First], pair.Second));
        if (mayBeSwapped || isDisputed || (open.Length > 0 && left.Length != open.Length))
        {
            throw file.Mistake(
                file.Layout.FirstLine,
                $"it is not clear which of the columns {Names.Listing} are x and the value. {ColumnNames.Advice}");
        }

        foreach ((string role, int column) in open.Zip(left))
        {
            Columns[role] = column;
        }
    }
}
