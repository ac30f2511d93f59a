using Wkb.CompilerServices;
using Wkb.Generator.Algebra;
using Wkb.Interpreter;

namespace Wkb;

/// <summary>
/// Formulas that are known only at run time, with the language and the accuracy of the attributes. The results are
/// immutable and thread-safe. Reading a formula takes far longer than a solve, so keep the result. Each
/// method is short for a <see cref="WkbModel"/>, which also takes functions, and new values without reading again.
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
        string? damping = null) =>
        new WkbModel(formula) { Variable = Given(variable), Damping = damping }.Coefficient(parameters);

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
        string? weight = null) =>
        new WkbModel(formula) { Variable = Given(variable), Mass = mass, Stiffness = stiffness, Weight = weight }
            .Potential(parameters);

    /// <summary>The warnings that a build would give for a potential, with their places. They are not thrown.</summary>
    /// <param name="potential">What <see cref="Potential"/> returned. Any other potential has none.</param>
    /// <returns>One for each e that is read as Euler's number, though it is more likely the charge.</returns>
    public static IReadOnlyList<WkbFormulaException> Warnings(IWkbPotential potential)
    {
        ArgumentNullException.ThrowIfNull(potential);
        return potential.AtEnergy(0) is FixedEnergy<FormulaKernel> holder ? WarningsOf(holder.Kernel) : [];
    }

    private static string Given(string variable) => variable ?? throw new ArgumentNullException(nameof(variable));

    private static WkbFormulaException[] WarningsOf(FormulaKernel kernel) =>
        [.. kernel.Equation.LoneEs.Select(e => FormulaReader.Mistake(EquationText.LoneE, e.Role, e.Extent))];
}
