using Wkb.CompilerServices;
using Wkb.Generator.Algebra;
using Wkb.Interpreter;

namespace Wkb;

/// <summary>
/// Formulas that are known only at run time, with the language and the accuracy of the attributes. The results are
/// immutable and thread-safe. Reading a formula takes far longer than a solve, so keep the result.
/// </summary>
public static class WkbFormula
{
    /// <summary>
    /// The equation ε²(y'' + 2γ(x)y') + a(x)y = 0, as <see cref="WkbCoefficientAttribute"/> gives it.
    /// </summary>
    /// <param name="formula">a(x), such as <c>"exp(k*x)"</c>.</param>
    /// <param name="parameters">The values of the other names in the formulas. They are copied.</param>
    /// <param name="variable">The name of the independent variable.</param>
    /// <param name="damping">γ(x), by default none.</param>
    /// <exception cref="WkbFormulaException">A text has a mistake, or is past a limit.</exception>
    /// <exception cref="ArgumentException">A parameter that a formula names is NaN.</exception>
    public static IWkbCoefficient Coefficient(
        string formula,
        IReadOnlyDictionary<string, double>? parameters = null,
        string variable = "x",
        string? damping = null)
    {
        FormulaKernel kernel =
            Kernel(Text(formula, variable) with { Damping = damping }, parameters, isPotential: false);
        return Adapters.AsCoefficient(() => kernel);
    }

    /// <summary>The equation −ε²(pψ')' + Vψ = Ewψ, as <see cref="WkbPotentialAttribute"/> gives it.</summary>
    /// <param name="formula">V(x), such as <c>"V0*sech(x/w)^2"</c>.</param>
    /// <param name="parameters">The values of the other names in the formulas. They are copied.</param>
    /// <param name="variable">The name of the independent variable.</param>
    /// <param name="mass">1/p(x). By default p is 1.</param>
    /// <param name="stiffness">p(x). It cannot be given together with <paramref name="mass"/>.</param>
    /// <param name="weight">w(x), by default 1.</param>
    /// <exception cref="WkbFormulaException">A text has a mistake, or is past a limit.</exception>
    /// <exception cref="ArgumentException">A parameter that a formula names is NaN.</exception>
    public static IWkbPotential Potential(
        string formula,
        IReadOnlyDictionary<string, double>? parameters = null,
        string variable = "x",
        string? mass = null,
        string? stiffness = null,
        string? weight = null)
    {
        EquationText text = Text(formula, variable) with { Mass = mass, Stiffness = stiffness, Weight = weight };
        FormulaKernel kernel = Kernel(text, parameters, isPotential: true);
        return Adapters.AsPotential(() => kernel);
    }

    /// <summary>The warnings that a build would give for a potential, with their places. They are not thrown.</summary>
    /// <param name="potential">What <see cref="Potential"/> returned. Any other potential has none.</param>
    /// <returns>One for each e that is read as Euler's number, though it is more likely the charge.</returns>
    public static IReadOnlyList<WkbFormulaException> Warnings(IWkbPotential potential)
    {
        ArgumentNullException.ThrowIfNull(potential);
        return potential.AtEnergy(0) is FixedEnergy<FormulaKernel> holder ? holder.Accept(new WarningsOf(), 0, 0) : [];
    }

    internal static FormulaKernel Kernel(
        EquationText text, IReadOnlyDictionary<string, double>? parameters, bool isPotential) =>
        new(FormulaReader.Read(
            text,
            parameters,
            (equation, values) => new ExpandedEquation(equation, isPotential, text.Variable, values)));

    private static EquationText Text(string formula, string variable)
    {
        ArgumentNullException.ThrowIfNull(formula);
        ArgumentNullException.ThrowIfNull(variable);
        return new(formula, variable);
    }

    private sealed class WarningsOf : IKernelVisitor<WkbFormulaException[]>
    {
        public WkbFormulaException[] Visit<TKernel>(TKernel kernel)
            where TKernel : struct, IPotentialKernel => kernel is FormulaKernel { Equation: var equation }
            ? [.. equation.LoneEs.Select(e => FormulaReader.Mistake(EquationText.LoneE, e.Role, e.Extent))]
            : [];
    }
}
