using System.Runtime.ExceptionServices;
using Wkb.Generator.Algebra;
using Wkb.Generator.Formulas;

namespace Wkb.Interpreter;

/// <summary>Takes texts through the generator's own parser and algebra.</summary>
internal static class FormulaReader
{
    /// <summary>The 200 levels of nesting that are allowed take under 1 MB. A thread only reserves the rest.</summary>
    private const int StackBytes = 16 << 20;

    /// <summary>Reads and expands the texts, for names that are numbers and names that are functions.</summary>
    /// <exception cref="WkbFormulaException">A text has a mistake.</exception>
    /// <exception cref="ArgumentException">A name is both.</exception>
    public static ReadFormula Read(
        EquationText text, bool isPotential, IEnumerable<string> parameters, IEnumerable<string> functions)
    {
        text = Checked(text);
        (string[] numbers, string[] callable) = ([.. parameters], [.. functions]);
        Dictionary<string, (string Key, ParameterKind Kind)> names = [];
        Declare(names, numbers, ParameterKind.Real);
        Declare(names, callable, ParameterKind.Function);
        if (text.Energy is not null && names.TryGetValue(text.Energy, out (string Key, ParameterKind Kind) rival))
        {
            throw ReadFormula.Refusal(
                $"'{Advice.Quote(rival.Key)}' is the energy, and cannot be given too.", rival.Kind);
        }

        string KeyOf(Parameter parameter) => parameter.IsEnergy ? parameter.Name : names[parameter.Name].Key;
        ExpandedEquation expanded = OnLargeStack(() =>
        {
            IEnumerable<Parameter> members = names.Select(entry => new Parameter(entry.Key, entry.Value.Kind));
            Equation equation = Equation.Bind(
                text, members, (fault, role) => throw Mistake(fault.Message, role, fault.Extent))!;
            return new ExpandedEquation(equation, isPotential, text.Variable, KeyOf);
        });
        return new(expanded, isPotential, numbers, callable, [.. expanded.Parameters.Select(KeyOf)]);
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

        string? energy = text.Energy is null ? null : Lexer.AsName(text.Energy) ?? variable;
        if (energy == variable)
        {
            string message =
                EquationText.BadEnergy.Replace("{0}", Advice.Quote(text.Energy!), StringComparison.Ordinal);
            throw new WkbFormulaException(message, "energy", 0, text.Energy!.Length);
        }

        return text.Mass is null || text.Stiffness is null
            ? text with { Variable = variable, Energy = energy }
            : throw new WkbFormulaException(EquationText.MassAndStiffness, "stiffness", 0, text.Stiffness.Length);
    }

    /// <summary>Adds each key, also under the name that the lexer makes of it, so that V₀ is found as V0.</summary>
    private static void Declare(
        Dictionary<string, (string Key, ParameterKind Kind)> names, string[] keys, ParameterKind kind)
    {
        foreach (string key in keys)
        {
            if (!names.TryAdd(key, (key, kind)))
            {
                throw ReadFormula.Refusal($"'{Advice.Quote(key)}' is both a parameter and a function.", kind);
            }
        }

        foreach (string key in keys.Where(key => !System.Text.Ascii.IsValid(key)))
        {
            names.TryAdd(Lexer.AsName(key) ?? key, (key, kind));
        }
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
