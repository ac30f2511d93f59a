using System.Runtime.ExceptionServices;
using Wkb.Generator.Algebra;
using Wkb.Generator.Formulas;

namespace Wkb.Interpreter;

/// <summary>Takes texts and parameters through the generator's own parser and algebra.</summary>
internal static class FormulaReader
{
    /// <summary>The 200 levels of nesting that are allowed take under 1 MB. A thread only reserves the rest.</summary>
    private const int StackBytes = 16 << 20;

    /// <summary>Binds the texts, and then goes on with the equation and its parameters' values.</summary>
    /// <exception cref="WkbFormulaException">A text has a mistake.</exception>
    /// <exception cref="ArgumentException">A parameter that they name is NaN.</exception>
    public static TResult Read<TResult>(
        EquationText text,
        IReadOnlyDictionary<string, double>? parameters,
        Func<Equation, IReadOnlyDictionary<string, double>, TResult> next)
    {
        text = Checked(text);
        Dictionary<string, double> values = Copy(parameters);
        return OnLargeStack(() =>
        {
            IEnumerable<Parameter> members = values.Keys.Select(name => new Parameter(name, ParameterKind.Real));
            Equation equation = Equation.Bind(
                text, members, (fault, role) => throw Mistake(fault.Message, role, fault.Extent))!;
            if (equation.Parameters.FirstOrDefault(parameter => double.IsNaN(values[parameter.Name])) is { } bad)
            {
                throw new ArgumentException($"The parameter '{Advice.Quote(bad.Name)}' is NaN.", nameof(parameters));
            }

            return next(equation, equation.Parameters.ToDictionary(used => used.Name, used => values[used.Name]));
        });
    }

    public static WkbFormulaException Mistake(string message, Role role, Extent extent) =>
        new(message, role.ToString().ToLowerInvariant(), extent.Start, extent.End - extent.Start);

    private static EquationText Checked(EquationText text)
    {
        if (Lexer.AsName(text.Variable) is not string variable)
        {
            string message =
                EquationText.BadVariable.Replace("{0}", Advice.Quote(text.Variable), StringComparison.Ordinal);
            throw new WkbFormulaException(message, "variable", 0, text.Variable.Length);
        }

        return text.Mass is null || text.Stiffness is null
            ? text with { Variable = variable }
            : throw new WkbFormulaException(EquationText.MassAndStiffness, "stiffness", 0, text.Stiffness.Length);
    }

    /// <summary>Each value under the name that the lexer makes of its key, so that V₀ is found as V0.</summary>
    private static Dictionary<string, double> Copy(IReadOnlyDictionary<string, double>? parameters)
    {
        Dictionary<string, double> values = parameters?.ToDictionary() ?? [];
        foreach ((string key, double value) in values.Where(entry => !System.Text.Ascii.IsValid(entry.Key)).ToList())
        {
            values.TryAdd(Lexer.AsName(key) ?? key, value);
        }

        return values;
    }

    /// <summary>The parser recurses, and the caller's stack may be small or nearly spent.</summary>
    private static TResult OnLargeStack<TResult>(Func<TResult> work)
    {
        if (OperatingSystem.IsBrowser() || OperatingSystem.IsWasi())
        {
            return work();
        }

        TResult result = default!;
        ExceptionDispatchInfo? failure = null;
        void Run()
        {
            try
            {
                result = work();
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }

        var thread = new Thread(Run, StackBytes) { IsBackground = true, Name = nameof(WkbFormula) };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;
    }
}
