using System.CommandLine;
using System.Numerics;
using Wkb.Tool.Commands;
using Wkb.Tool.Input;
using Wkb.Tool.Plots;
using Wkb.Tool.Tables;

namespace Wkb.Tool.Problems;

/// <summary>A table without a formula: its columns in their roles, and constants for roles that have none.</summary>
internal sealed class PlainTable : Source
{
    private const string Imaginary = "imaginary", Mass = "mass", Stiffness = "stiffness", Damping = "damping";

    private const string WeightRole = "weight";

    private readonly Dictionary<string, Complex> _constants = [];
    private readonly Request _request;
    private readonly TableSource _table;
    private readonly bool _continues;

    /// <param name="request">The command line.</param>
    /// <param name="symbol">The usual name of the column of values.</param>
    /// <param name="further">The options, such as --mass, which give the name of a column or else a constant.</param>
    /// <param name="continues">Whether the last row holds out to infinity.</param>
    public PlainTable(Request request, string symbol, Option<string>[] further, bool continues)
    {
        if (request[request.Options.Energy] is not null)
        {
            throw new MistakeException("--energy needs a formula. It may call the table's columns, as in \"V(x)\".");
        }

        (_request, _continues) = (request, continues);
        _table = request.Session.Table ??= new(request, (file, usualX) => Choose(file, (usualX, symbol), further));
        foreach (Option<string> option in further.Where(option => request[option] is not null))
        {
            if (_table[Role(option)].Count == 0)
            {
                _constants[Role(option)] = request.Formulas.Constant(
                    $"{option.Name} with a table is a column's name or a constant", request[option]!);
            }
        }

        if (Has(Mass) && Has(Stiffness))
        {
            throw new MistakeException("A mass and a stiffness exclude each other. Give one of them.");
        }
    }

    public override string Title => Path.GetFileName(_request[_request.Options.Table]!);

    public override bool HasFurtherTerms => Has(Mass) || Has(Stiffness) || Has(WeightRole);

    /// <summary>The sampled classes have no smoothing, no layers, and nothing beyond the last row.</summary>
    private bool NeedsModel => _continues || _table.Interpolation is Interpolation.Smooth or Interpolation.Layers;

    public override IWkbCoefficient Coefficient() => NeedsModel
        ? Model().Coefficient(Numbers(), Functions())
        : _table.WithLines(() => SampledCoefficient.FromComplexTable(
            [.. _table.Xs], Column(ColumnChoice.Value), Column(Damping), (WkbInterpolation)_table.Interpolation));

    public override IWkbPotential Potential()
    {
        if (NeedsModel)
        {
            return Model().Potential(Numbers(), Functions());
        }

        Complex[] stiffness = Column(Stiffness);
        if (Array.IndexOf(stiffness, Complex.Zero) is >= 0 and int zero)
        {
            throw _table.Mistake(zero, "the stiffness is 0, which only a formula can describe.");
        }

        Complex[] mass = Has(Mass) ? Column(Mass) : Array.ConvertAll(stiffness, Complex.Reciprocal);
        var interpolation = (WkbInterpolation)_table.Interpolation;
        return _table.WithLines(() => SampledPotential.FromComplexTable(
            [.. _table.Xs], Column(ColumnChoice.Value), interpolation, mass, Column(WeightRole)));
    }

    public override (Func<double, double> At, string Name) Height(IWkbPotential potential, string name, double lowest)
    {
        IWkbCoefficient? weight = !Has(WeightRole) ? null
            : NeedsModel ? new WkbModel(Term(WeightRole)!).Coefficient(Numbers(), Functions())
            : SampledCoefficient.FromComplexTable([.. _table.Xs], Column(WeightRole), default, WkbInterpolation.Linear);
        return Ratio(potential.At, weight, name);
    }

    public override (double From, double To) Interval(bool mustBeFinite, Func<double, bool> isDefined) =>
        _table.IsLayers && !mustBeFinite ? WholeLine : (_table.Least, _table.Greatest);

    public override Caption Labelled(Caption caption)
    {
        (ColumnNames names, Dictionary<string, int> columns) = _table.Choice;
        (int x, int value) = (columns[ColumnChoice.X], columns[ColumnChoice.Value]);
        return caption with
        {
            Variable = Caption.Label((_table.IsLayers ? null : names.Name(x)) ?? caption.Variable, names.Unit(x)),
            Potential = names.Name(value) ?? caption.Potential,
            EnergyUnit = Has(WeightRole) ? null : names.Unit(value),
        };
    }

    private static string Role(Option option) => option.Name.TrimStart('-');

    private ColumnChoice Choose(TableFile file, (string X, string Value) usualNames, Option<string>[] further)
    {
        bool isLayers = usualNames.X == LayerRows.Thickness;
        string[] roles = [ColumnChoice.X, ColumnChoice.Value, .. further.Select(Role), Imaginary];
        Option<string>[] given = [.. further.Where(option => _request[option] is not null)];
        ColumnChoice choice = ColumnChoice.Of(
            file,
            _request[_request.Options.Columns],
            isLayers ? [.. roles, LayerRows.Roughness] : roles,
            usualNames,
            [.. given.Select(option => _request[option]!)]);
        foreach (Option<string> option in given)
        {
            string text = _request[option]!, role = Role(option);
            if (choice.Columns.ContainsKey(role))
            {
                throw new MistakeException($"The {role} is given twice, by {option.Name} and by --columns.");
            }

            if (choice.Names.Named(text) is int column)
            {
                choice.Columns[role] = column;
            }
            else if (int.TryParse(text, out int number) && number > 2 && number <= file.Layout.Width)
            {
                _request.Notes.Warn(
                    $"{option.Name} {text} is the constant {text}. For that column, write --columns {role}={text}.");
            }
        }

        return choice;
    }

    private bool Has(string role) => _constants.ContainsKey(role) || _table[role].Count > 0;

    private Complex[] Column(string role)
    {
        List<double> imaginary = role == ColumnChoice.Value ? _table[Imaginary] : [];
        return _constants.TryGetValue(role, out Complex constant)
            ? [.. Enumerable.Repeat(constant, _table.Xs.Count)]
            : [.. _table[role].Select((real, row) => new Complex(real, imaginary.ElementAtOrDefault(row)))];
    }

    /// <summary>A formula whose functions and numbers have the names of the roles.</summary>
    private WkbModel Model() => _request.Session.Models.Like(
        new($"{Term(ColumnChoice.Value)}{(Has(Imaginary) ? $" + i*{Term(Imaginary)}" : "")}")
        {
            Mass = Term(Mass),
            Stiffness = Term(Stiffness),
            Weight = Term(WeightRole),
            Damping = Term(Damping),
        });

    private string? Term(string role) =>
        _constants.TryGetValue(role, out Complex constant) ? (constant.Imaginary == 0 ? role : $"{role} + i*{role}Im")
        : !Has(role) ? null
        : _continues && !_table.IsLayers ? $"{role}(min(x, last))"
        : $"{role}(x)";

    private Dictionary<string, double> Numbers()
    {
        var numbers = new Dictionary<string, double> { ["last"] = _table.Greatest };
        foreach ((string role, Complex constant) in _constants)
        {
            numbers[role] = constant.Real;
            numbers[$"{role}Im"] = constant.Imaginary;
        }

        return numbers;
    }

    private Dictionary<string, WkbFunction> Functions() => _table.Roles.ToDictionary(role => role, _table.Function);
}
