using System.Numerics;
using System.Text.RegularExpressions;

namespace Wkb.Tool.Input;

/// <summary>Reads the formulas and the numbers of one command line, with its parameters.</summary>
internal sealed partial class Formulas
{
    /// <summary>Stands for the variable in a constant, where x is as unknown as any other name.</summary>
    private const string NoVariable = "_";

    private readonly Dictionary<string, double> _parameters = [];
    private readonly List<string> _set = [], _read = [];
    private readonly Models _models;

    /// <param name="variable">The name of the independent variable.</param>
    /// <param name="settings">
    /// Each text of --set: NAME=VALUE, or several with commas. A value may use earlier names, and the swept one.
    /// </param>
    /// <param name="swept">The parameter of --sweep, with its value in this job.</param>
    /// <param name="models">What earlier jobs have read.</param>
    public Formulas(string variable, IEnumerable<string> settings, (string Name, double Value)? swept, Models models)
    {
        (Variable, _models) = (variable, models);
        if (swept is var (sweptName, sweptValue))
        {
            _parameters[sweptName] = sweptValue;
        }

        foreach ((string name, string value) in Split(settings))
        {
            if (name == variable || !_parameters.TryAdd(name, Finite($"--set {name}", value)))
            {
                string fault = name == variable ? "the variable" : name == swept?.Name ? "swept" : "set twice";
                throw new MistakeException($"--set: {name} is {fault}.");
            }

            _set.Add(name);
        }
    }

    public string Variable { get; }

    /// <summary>A sentence that lists the columns which a formula can call, if there is a table.</summary>
    public string? Columns { get; set; }

    /// <summary>The parameters of --set, as a plot's title lists them.</summary>
    public IEnumerable<string> Settings =>
        _set.Select(name => string.Create(CultureInfo.InvariantCulture, $"{name} = {_parameters[name]:G6}"));

    /// <summary>The names of --set that no text has used so far.</summary>
    public IEnumerable<string> Unused => _set.Where(name => !Uses(name));

    /// <summary>The names and the texts of --set.</summary>
    public static IEnumerable<(string Name, string Value)> Split(IEnumerable<string> settings) => settings
        .SelectMany(text => CommaBeforeSetting().Split(text))
        .Select(setting => setting.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] name, var value]
            ? (name, value)
            : throw new MistakeException($"--set: '{setting}' is not of the form NAME=VALUE, as in --set V0=1.5."));

    /// <summary>Each text of a model, with the name that its option and the library's argument share.</summary>
    public static (string Name, string? Text)[] Roles(WkbModel model) =>
    [
        ("formula", model.Formula), ("mass", model.Mass), ("stiffness", model.Stiffness), ("weight", model.Weight),
        ("damping", model.Damping), ("variable", model.Variable), ("energy", model.Energy),
    ];

    public static IEnumerable<string> Texts(WkbModel model) =>
        new[] { model.Formula, model.Mass, model.Stiffness, model.Weight, model.Damping }.OfType<string>();

    public bool Uses(string name) => _read.Any(text => Identifiers.Mentions(text, name));

    /// <summary>Gives a name a value, unless it has a meaning already.</summary>
    public void Offer(string name, double value)
    {
        if (name != Variable)
        {
            _parameters.TryAdd(name, value);
        }
    }

    public IWkbCoefficient Coefficient(WkbModel model, Dictionary<string, WkbFunction> functions) =>
        Read(model, known => known.Coefficient(_parameters, functions));

    /// <summary>One text of a potential that has been read, with a number for its energy.</summary>
    public IWkbCoefficient Frozen(string text, Dictionary<string, WkbFunction> functions, string? energy, double value)
    {
        var numbers = new Dictionary<string, double>(_parameters);
        if (energy is not null)
        {
            numbers[energy] = value;
        }

        return new WkbModel(text) { Variable = Variable }.Coefficient(numbers, functions);
    }

    /// <summary>A potential. Each doubt about its texts goes to <paramref name="warn"/>.</summary>
    public IWkbPotential Potential(WkbModel model, Dictionary<string, WkbFunction> functions, Action<string> warn)
    {
        if (model.Energy is { } energy && _parameters.ContainsKey(energy))
        {
            throw new MistakeException($"--energy: {energy} is a parameter too. Rename one of them.");
        }

        IWkbPotential potential = Read(model, known => known.Potential(_parameters, functions));
        if (model.Energy is { } name && !Texts(model).Any(text => Identifiers.Mentions(text, name)))
        {
            warn($"--energy: no formula uses {name}.");
        }

        foreach (WkbFormulaException doubt in WkbFormula.Warnings(potential))
        {
            warn(Located(doubt, model).Message);
        }

        return potential;
    }

    /// <summary>A constant formula, which may be complex.</summary>
    public Complex Constant(string option, string text)
    {
        Complex value;
        _read.Add(text);
        try
        {
            value = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain)
                ? plain
                : _models.Like(new(text) { Variable = NoVariable }).Coefficient(_parameters).At(0);
        }
        catch (WkbFormulaException mistake)
        {
            throw MistakeException.At(text, mistake.Position, $"{option}: {Messages.Of(mistake.Message)}");
        }

        return Complex.IsFinite(value)
            ? value
            : throw new MistakeException($"{option}: '{text}' is not a finite number.");
    }

    public double Finite(string option, string text) => Constant(option, text) is { Imaginary: 0 } value
        ? value.Real
        : throw new MistakeException($"{option}: '{text}' is not a real number.");

    /// <summary>A real constant, or inf with or without a sign.</summary>
    public double Real(string option, string text) => text.Trim().ToLowerInvariant() switch
    {
        "inf" or "+inf" or "infinity" or "+infinity" or "∞" or "+∞" => double.PositiveInfinity,
        "-inf" or "-infinity" or "-∞" or "−inf" or "−∞" => double.NegativeInfinity,
        _ => Finite(option, text),
    };

    public int Whole(string option, string text, int least, int most)
    {
        double value = Finite(option, text);
        return double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw new MistakeException(FormattableString.Invariant(
                $"{option}: '{text}' is not a whole number from {least} to {most:N0}."));
    }

    [GeneratedRegex(@",(?=\s*\w+\s*=)")]
    private static partial Regex CommaBeforeSetting();

    private T Read<T>(WkbModel model, Func<WkbModel, T> bind)
    {
        _read.AddRange(Texts(model));
        try
        {
            return bind(_models.Like(model));
        }
        catch (WkbFormulaException mistake)
        {
            throw Located(mistake, model);
        }
    }

    /// <summary>Shows a mistake in the text that holds it.</summary>
    private MistakeException Located(WkbFormulaException mistake, WkbModel model)
    {
        string? text = Roles(model).Skip(1).FirstOrDefault(role => role.Name == mistake.ParamName).Text;
        string message = Messages.Of(mistake.Message);
        message = Columns is null ? message : message.Replace(Messages.TableAdvice, Columns, StringComparison.Ordinal);
        return text is null
            ? MistakeException.At(model.Formula, mistake.Position, message)
            : MistakeException.At(text, mistake.Position, $"--{mistake.ParamName}: {message}");
    }
}
