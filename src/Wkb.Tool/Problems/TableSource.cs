using System.Text.RegularExpressions;
using Wkb.Tool.Commands;
using Wkb.Tool.Input;
using Wkb.Tool.Output;
using Wkb.Tool.Tables;

namespace Wkb.Tool.Problems;

/// <summary>What --interpolation may say.</summary>
internal enum Interpolation
{
    Spline = WkbInterpolation.Spline,
    Monotone = WkbInterpolation.Monotone,
    Linear = WkbInterpolation.Linear,
    Steps = WkbInterpolation.Steps,
    Smooth = 100,
    Layers,
}

/// <summary>The chosen columns of --table, by their roles. It is read once, however many jobs a sweep has.</summary>
internal sealed partial class TableSource
{
    private readonly Dictionary<string, List<double>> _columns;
    private readonly Dictionary<string, WkbFunction> _functions = [];
    private readonly List<int> _lines;
    private readonly LayerRows? _layers;
    private readonly TableFile _file;
    private readonly string _doubtOfFirstRow = "";

    /// <param name="request">The command line.</param>
    /// <param name="choose">Gives the columns their roles, knowing what a header would call x.</param>
    public TableSource(Request request, Func<TableFile, string, ColumnChoice> choose)
    {
        SharedOptions options = request.Options;
        Interpolation = request.Choice<Interpolation>(options.Interpolation) ?? Interpolation.Spline;
        DecimalMark? mark = request.Choice<DecimalMark>(options.Decimal);
        int skip = request.Whole(options.Skip, 0, int.MaxValue) ?? 0;
        string path = request[options.Table]!;
        request.Progress.Begin("Reading the table");
        _file = new(path == "-" ? "standard input" : path, TextFile.Read(path), skip);
        Choice = choose(_file, IsLayers ? LayerRows.Thickness : request.Formulas.Variable);
        if (request[options.Columns] is null && Choice.Left(_file) is [_, ..] unused)
        {
            string names = string.Join(", ", unused.Select(Choice.Names.Describe));
            request.Notes.Note($"not used: column {names}. See --columns.");
        }

        string[] lengths = IsLayers ? [ColumnChoice.X, LayerRows.Roughness] : [];
        int[] optional = [.. lengths.Where(Choice.Columns.ContainsKey).Select(role => Choice.Columns[role])];
        Rows rows = _file.Read([.. Choice.Columns.Values], mark, request.Cancellation, optional);
        _columns = Choice.Columns.Keys.Zip(rows.Columns).ToDictionary();
        _lines = rows.Lines;
        if (IsLayers)
        {
            _layers = new(_file, _lines, Xs, _columns.GetValueOrDefault(LayerRows.Roughness), request.Notes.Warn);
        }
        else if (Roles.Any(FirstRowFitsBadly))
        {
            _doubtOfFirstRow = $"If line {_lines[0]} is a header, pass over it with --skip {_lines[0]}.";
        }

        Report(request.Notes, rows);
    }

    public Interpolation Interpolation { get; }

    public ColumnChoice Choice { get; }

    public bool IsLayers => Interpolation == Interpolation.Layers;

    public List<double> Xs => _columns[ColumnChoice.X];

    /// <summary>The roles of the columns that are functions of x.</summary>
    public IEnumerable<string> Roles => _columns.Keys.Except([ColumnChoice.X, LayerRows.Roughness]);

    /// <summary>The least x, or the first edge of layers.</summary>
    public double Least => IsLayers ? 0 : Math.Min(Xs[0], Xs[^1]);

    /// <summary>The greatest x, or the last edge of layers.</summary>
    public double Greatest => _layers?.Total ?? Math.Max(Xs[0], Xs[^1]);

    /// <summary>The numbers of a role, or none.</summary>
    public List<double> this[string role] => _columns.GetValueOrDefault(role, []);

    public WkbFunction Function(string role)
    {
        if (!_functions.TryGetValue(role, out WkbFunction? function))
        {
            function = _layers?.Function(this[role]) ?? WithLines(() => Interpolation == Interpolation.Smooth
                ? WkbFunction.FromSmoothTable([.. Xs], [.. this[role]])
                : WkbFunction.FromTable([.. Xs], [.. this[role]], (WkbInterpolation)Interpolation));
            _functions[role] = function;
        }

        return function;
    }

    public MistakeException Mistake(int row, string cause) => _file.Mistake(_lines[row], cause);

    /// <summary>The library checks the table and names the index of a fault. The user needs the line.</summary>
    public T WithLines<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (ArgumentException refusal)
        {
            string cause = Messages.Cause(refusal);
            Match index = Index().Match(cause);
            int row = index.Success ? int.Parse(index.Groups[1].Value, CultureInfo.InvariantCulture) : _lines.Count - 1;
            cause = Index().Replace(cause, "");
            cause = cause.StartsWith("xs ", StringComparison.Ordinal) ? $"x{cause[2..]}" : cause;
            throw Mistake(row, $"{cause} {_doubtOfFirstRow}".TrimEnd());
        }
    }

    [GeneratedRegex(@" at index (\d+)")]
    private static partial Regex Index();

    private static string Text(double value) => ResultTable.Text(value, "G10");

    private bool FirstRowFitsBadly(string role) =>
        FirstRow.FitsBadly(Xs, this[role], (Choice.Columns[ColumnChoice.X], Choice.Columns[role]));

    private void Report(Notes notes, Rows rows)
    {
        string read = $"{_lines.Count} rows were read, on lines {_lines[0]} to {_lines[^1]}, with "
            + $"{(IsLayers ? "edges" : "x")} from {Text(Least)} to {Text(Greatest)}.";
        if (_doubtOfFirstRow.Length > 0)
        {
            notes.Warn($"{_file.Name}: {read} The first row fits the others badly. {_doubtOfFirstRow}");
        }
        else
        {
            notes.Note($"{_file.Name}: {read}");
        }

        if (rows.RowLikeFooter is { } footer)
        {
            notes.Warn(
                $"{_file.Name}, line {footer.Number}: {TableFile.Quoted(footer.Text.Span.Trim())} was taken for a "
                + "footer, and not for a row.");
        }
    }
}
