using System.Numerics;
using System.Text.RegularExpressions;

namespace Wkb.Tool.Input;

/// <summary>Reads the formulas and the numbers of one command line, with its parameters.</summary>
internal sealed partial class Formulas
{
    /// <summary>Stands for the variable in a constant, where x is as unknown as any other name.</summary>
    private const string NoVariable = "_";

    private readonly Dictionary<string, double> _parameters = [];

    /// <param name="variable">The name of the independent variable.</param>
    /// <param name="settings">
    /// Each text of --set: NAME=VALUE, or several with commas. A value may use earlier names.
    /// </param>
    public Formulas(string variable, IEnumerable<string> settings)
    {
        Variable = variable;
        foreach (string setting in settings.SelectMany(text => CommaBeforeSetting().Split(text)))
        {
            if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] name, var value])
            {
                throw new MistakeException($"--set: '{setting}' is not of the form NAME=VALUE, as in --set V0=1.5.");
            }

            if (name == variable || !_parameters.TryAdd(name, Finite($"--set {name}", value)))
            {
                throw new MistakeException($"--set: {name} is {(name == variable ? "the variable" : "set twice")}.");
            }
        }
    }

    public string Variable { get; }

    /// <summary>The parameters, as a plot's title lists them.</summary>
    public IEnumerable<string> Settings =>
        _parameters.Select(pair => string.Create(CultureInfo.InvariantCulture, $"{pair.Key} = {pair.Value:G6}"));

    public IWkbCoefficient Coefficient(string formula, string? damping)
    {
        try
        {
            return WkbFormula.Coefficient(formula, _parameters, Variable, damping);
        }
        catch (WkbFormulaException mistake)
        {
            throw Located(mistake, formula, ("damping", damping));
        }
    }

    /// <summary>A potential. Each doubt about its texts goes to <paramref name="warn"/>.</summary>
    public IWkbPotential Potential(string formula, string? mass, string? stiffness, string? weight, Action<string> warn)
    {
        (string, string?)[] others = [("mass", mass), ("stiffness", stiffness), ("weight", weight)];
        try
        {
            IWkbPotential potential = WkbFormula.Potential(formula, _parameters, Variable, mass, stiffness, weight);
            foreach (WkbFormulaException doubt in WkbFormula.Warnings(potential))
            {
                warn(Located(doubt, formula, others).Message);
            }

            return potential;
        }
        catch (WkbFormulaException mistake)
        {
            throw Located(mistake, formula, others);
        }
    }

    /// <summary>A constant formula, which may be complex.</summary>
    public Complex Constant(string option, string text)
    {
        Complex value;
        try
        {
            value = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain)
                ? plain
                : WkbFormula.Coefficient(text, _parameters, NoVariable).At(0);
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

    /// <summary>
    /// Shows a mistake in the text that holds it. The options have the names of the library's arguments.
    /// </summary>
    private MistakeException Located(
        WkbFormulaException mistake, string formula, params (string Name, string? Text)[] others)
    {
        string? text = others.Append((Name: "variable", Text: Variable))
            .FirstOrDefault(other => other.Name == mistake.ParamName).Text;
        string message = Messages.Of(mistake.Message);
        return text is null
            ? MistakeException.At(formula, mistake.Position, message)
            : MistakeException.At(text, mistake.Position, $"--{mistake.ParamName}: {message}");
    }

    [GeneratedRegex(@",(?=\s*\w+\s*=)")]
    private static partial Regex CommaBeforeSetting();
}
