using System.CommandLine;
using System.Numerics;
using System.Text.RegularExpressions;
using Wkb.Tool.Input;
using Wkb.Tool.Tables;

namespace Wkb.Tool.Commands;

/// <summary>
/// The file of --table as an equation: its columns in their roles, and constants for roles that have none.
/// </summary>
internal sealed partial class TableInput
{
    private const string Imaginary = "imaginary";

    private readonly Dictionary<string, Complex[]> _columns = [];
    private readonly double[] _xs;
    private readonly List<int> _lines;
    private readonly TableFile _file;
    private readonly WkbInterpolation _interpolation;

    /// <param name="request">The command line.</param>
    /// <param name="path">The file.</param>
    /// <param name="symbol">The usual name of the column of values.</param>
    /// <param name="further">The options, such as --mass, whose functions may be columns too.</param>
    public TableInput(Request request, string path, string symbol, Option<string>[] further)
    {
        SharedOptions options = request.Options;
        _interpolation = request.Choice<WkbInterpolation>(options.Interpolation) ?? WkbInterpolation.Spline;
        DecimalMark? mark = request.Choice<DecimalMark>(options.Decimal);
        request.Progress.Begin("Reading the table");
        _file = new(path == "-" ? "standard input" : path, TextFile.Read(path));

        string[] roles = [ColumnChoice.X, ColumnChoice.Value, .. further.Select(Role), Imaginary];
        Dictionary<string, int> chosen =
            ColumnChoice.Of(_file, request[options.Columns], roles, (request.Formulas.Variable, symbol));
        Dictionary<string, Complex> constants = AddFurther(request, further, chosen);
        if (request[options.Columns] is null)
        {
            WarnOfUnused(request, chosen);
        }

        Rows rows = _file.Read([.. chosen.Values], mark, request.Cancellation);
        Dictionary<string, List<double>> read = chosen.Keys.Zip(rows.Columns).ToDictionary();
        (_xs, _lines) = ([.. read[ColumnChoice.X]], rows.Lines);
        read.Remove(ColumnChoice.X);
        read.Remove(Imaginary, out List<double>? imaginary);
        foreach ((string role, List<double> column) in read)
        {
            List<double>? second = role == ColumnChoice.Value ? imaginary : null;
            _columns[role] = [.. column.Select((real, row) => new Complex(real, second?[row] ?? 0))];
        }

        foreach ((string role, Complex constant) in constants)
        {
            _columns[role] = [.. Enumerable.Repeat(constant, _xs.Length)];
        }
    }

    public double Least => Math.Min(_xs[0], _xs[^1]);

    public double Greatest => Math.Max(_xs[0], _xs[^1]);

    public Lazy<Func<double, double>>? Weight => Column("weight") is [_, ..] weight
        ? new(
            () => Problem.RealPart(SampledCoefficient.FromComplexTable(_xs, weight, default, WkbInterpolation.Linear)))
        : null;

    public IWkbCoefficient Coefficient() => WithLines(
        () => SampledCoefficient.FromComplexTable(_xs, Column(ColumnChoice.Value), Column("damping"), _interpolation));

    public IWkbPotential Potential()
    {
        Complex[] mass = Column("mass"), stiffness = Column("stiffness");
        if (mass.Length > 0 && stiffness.Length > 0)
        {
            throw new MistakeException("A mass and a stiffness exclude each other. Give one of them.");
        }

        if (Array.IndexOf(stiffness, Complex.Zero) is >= 0 and int zero)
        {
            throw _file.Mistake(_lines[zero], "the stiffness is 0, which only a formula can describe.");
        }

        mass = mass.Length > 0 ? mass : Array.ConvertAll(stiffness, Complex.Reciprocal);
        return WithLines(
            () => SampledPotential.FromComplexTable(
                _xs, Column(ColumnChoice.Value), _interpolation, mass, Column("weight")));
    }

    private static string Role(Option option) => option.Name.TrimStart('-');

    [GeneratedRegex(@" at index (\d+)")]
    private static partial Regex Index();

    private Complex[] Column(string role) => _columns.GetValueOrDefault(role, []);

    /// <summary>With a table, --mass and its like give the name of a column, or else a constant.</summary>
    /// <returns>The constants.</returns>
    private Dictionary<string, Complex> AddFurther(
        Request request, Option<string>[] further, Dictionary<string, int> chosen)
    {
        var constants = new Dictionary<string, Complex>();
        foreach (Option<string> option in further.Where(option => request[option] is not null))
        {
            string text = request[option]!, role = Role(option);
            if (chosen.ContainsKey(role))
            {
                throw new MistakeException($"The {role} is given twice, by {option.Name} and by --columns.");
            }

            if (ColumnChoice.Named(_file, text) is int column)
            {
                chosen[role] = column;
                continue;
            }

            constants[role] =
                request.Formulas.Constant($"{option.Name} with a table is a column's name or a constant", text);
            if (int.TryParse(text, out int number) && number > 2 && number <= _file.Layout.Width)
            {
                request.Warn(
                    $"{option.Name} {text} is the constant {text}. For that column, write --columns {role}={text}.");
            }
        }

        return constants;
    }

    private void WarnOfUnused(Request request, Dictionary<string, int> chosen)
    {
        int[] unused =
            [.. _file.Layout.HoldsNumbers.Index().Where(c => c.Item).Select(c => c.Index).Except(chosen.Values)];
        if (unused.Length > 0)
        {
            string names = string.Join(", ", unused.Select(column => ColumnChoice.Describe(_file, column)));
            request.Note($"not used: column {names}. See --columns.");
        }
    }

    /// <summary>The library checks the table and names the index of a fault. The user needs the line.</summary>
    private T WithLines<T>(Func<T> build)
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
            throw _file.Mistake(
                _lines[row], cause.StartsWith("xs ", StringComparison.Ordinal) ? $"x{cause[2..]}" : cause);
        }
    }
}
