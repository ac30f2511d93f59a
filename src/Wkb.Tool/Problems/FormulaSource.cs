using Wkb.Tool.Commands;
using Wkb.Tool.Input;
using Wkb.Tool.Plots;
using Wkb.Tool.Tables;

namespace Wkb.Tool.Problems;

/// <summary>The formulas of a command line. They may call the columns of a table by their names.</summary>
internal sealed class FormulaSource : Source
{
    /// <summary>How far beyond a table a formula is tried, as a share of its size: far above rounding.</summary>
    private const double Beyond = 1e-9;

    private readonly Dictionary<string, WkbFunction> _functions = [];
    private readonly Request _request;
    private readonly TableSource? _table;
    private readonly WkbModel _model;

    public FormulaSource(Request request, string symbol)
    {
        SharedOptions options = request.Options;
        _request = request;
        Title = Problem.Stated(symbol, request.Formula!);
        _model = new(request.Formula!)
        {
            Variable = request.Formulas.Variable,
            Mass = request[options.Mass],
            Stiffness = request[options.Stiffness],
            Weight = request[options.Weight],
            Damping = request[options.Damping],
            Energy = request[options.Energy],
        };
        if (request[options.Table] is { } path)
        {
            Title = $"{Title},   {Path.GetFileName(path)}";
            _table = request.Session.Table ??= new(request, Choose);
            _functions = _table.Roles.ToDictionary(role => role, _table.Function);
        }
    }

    public override string Title { get; }

    public override bool HasFurtherTerms => (_model.Mass ?? _model.Stiffness ?? _model.Weight) is not null;

    public override IWkbCoefficient Coefficient() => _request.Formulas.Coefficient(_model, _functions);

    public override IWkbPotential Potential() => _request.Formulas.Potential(_model, _functions, _request.Notes.Warn);

    public override (Func<double, double> At, string Name) Height(IWkbPotential potential, string name, double lowest)
    {
        IWkbCoefficient Frozen(string text) => _request.Formulas.Frozen(text, _functions, _model.Energy, lowest);
        bool Varies(string? text) => _model.Energy is { } energy && Identifiers.Mentions(text ?? "", energy);
        (Func<double, double> at, string ratio) = Ratio(
            Varies(_model.Formula) ? Frozen(_model.Formula).At : potential.At,
            _model.Weight is { } weight ? Frozen(weight) : null,
            name);
        return (at, Varies(_model.Formula) || Varies(_model.Weight) ? $"{ratio} at the lowest level" : ratio);
    }

    /// <summary>An end of the table is one of the interval, unless the formula goes on beyond it.</summary>
    public override (double From, double To) Interval(bool mustBeFinite, Func<double, bool> isDefined)
    {
        if (_table is not { Least: double least, Greatest: double greatest })
        {
            return WholeLine;
        }

        double step = Beyond * Math.Max(Math.Abs(least), Math.Abs(greatest));
        return mustBeFinite
            ? (least, greatest)
            : (isDefined(least - step) ? WholeLine.From : least, isDefined(greatest + step) ? WholeLine.To : greatest);
    }

    /// <summary>A formula may scale both axes. But a column with the variable's name has the variable's unit.</summary>
    public override Caption Labelled(Caption caption) =>
        _table?.Choice is var (names, columns) && names.Name(columns[ColumnChoice.X]) == caption.Variable
            ? caption with { Variable = Caption.Label(caption.Variable, names.Unit(columns[ColumnChoice.X])) }
            : caption;

    private ColumnChoice Choose(TableFile file, string usualX)
    {
        string[] called =
        [
            .. Identifiers.CalledIn(Formulas.Texts(_model)).Except([_model.Variable, ColumnChoice.X]),
        ];
        ColumnChoice choice = ColumnChoice.ForFormula(file, _request[_request.Options.Columns], usualX, called);
        _request.Formulas.Columns = $"The columns of {file.Name} are {choice.Names.Listing}.";
        if (!choice.Columns.Keys.Any(called.Contains))
        {
            throw new MistakeException(
                $"The formula calls no column of --table. {_request.Formulas.Columns} Call one by its name, as in "
                + $"U({_model.Variable}), or name it, as in --columns 1,U=2. Or give one of the two, not both.");
        }

        return choice;
    }
}
