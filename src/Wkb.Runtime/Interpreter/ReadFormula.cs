using Wkb.Generator.Algebra;
using Wkb.Generator.Formulas;

namespace Wkb.Interpreter;

/// <summary>An equation that has been read for one set of names, and waits for their values.</summary>
/// <param name="equation">The equation.</param>
/// <param name="isPotential">Whether it was read as a potential.</param>
/// <param name="parameterNames">All the keys of the parameters, of which the formulas may name only some.</param>
/// <param name="functionNames">Those of the functions.</param>
/// <param name="keys">The key of each of <see cref="ExpandedEquation.Parameters"/>.</param>
internal sealed class ReadFormula(
    ExpandedEquation equation, bool isPotential, string[] parameterNames, string[] functionNames, string[] keys)
{
    /// <summary>The exception for a bad entry of either dictionary.</summary>
    public static ArgumentException Refusal(string message, ParameterKind kind) =>
        new(message, kind == ParameterKind.Function ? "functions" : "parameters");

    /// <summary>Whether it was read for just these names. Even one that is not used may hide a built-in one.</summary>
    public bool Suits(
        bool potential,
        IReadOnlyDictionary<string, double>? parameters,
        IReadOnlyDictionary<string, WkbFunction>? functions) =>
        potential == isPotential && HasKeys(parameters, parameterNames) && HasKeys(functions, functionNames);

    /// <exception cref="ArgumentException">
    /// A parameter that the formulas name is NaN, or a function is null.
    /// </exception>
    public FormulaKernel Bind(
        IReadOnlyDictionary<string, double>? parameters, IReadOnlyDictionary<string, WkbFunction>? functions)
    {
        double[] numbers = new double[equation.Decisions.NumberCount];
        WkbFunction?[] called = functionNames.Length == 0 ? [] : new WkbFunction?[keys.Length];
        for (int place = 0; place < keys.Length; place++)
        {
            (string name, ParameterKind kind, _, _) = equation.Parameters[place];
            if (place == equation.EnergyPlace)
            {
                continue;
            }

            if (kind == ParameterKind.Function)
            {
                called[place] =
                    functions![keys[place]] ?? throw Refusal($"The function '{Advice.Quote(name)}' is null.", kind);
                continue;
            }

            numbers[place] = parameters![keys[place]];
            if (double.IsNaN(numbers[place]))
            {
                throw Refusal($"The parameter '{Advice.Quote(name)}' is NaN.", kind);
            }
        }

        return new(new Binding(equation, numbers, called));
    }

    private static bool HasKeys<T>(IReadOnlyDictionary<string, T>? entries, string[] names)
    {
        if ((entries?.Count ?? 0) != names.Length)
        {
            return false;
        }

        // The keys are compared here, since the dictionary itself may ignore their case.
        int place = 0;
        foreach (string key in entries?.Keys ?? [])
        {
            if (key != names[place++] && !names.Contains(key))
            {
                return false;
            }
        }

        return true;
    }
}
