using Wkb.CompilerServices;
using Wkb.Generator.Algebra;
using Wkb.Interpreter;

namespace Wkb;

/// <summary>
/// The formulas of <see cref="WkbCoefficientAttribute"/> or <see cref="WkbPotentialAttribute"/>, at run time. A model
/// reads its text once for each set of names; after that, new values only bind, which takes about a microsecond. It
/// and its results are immutable and thread-safe.
/// </summary>
/// <param name="formula">a(x) or V(x), such as <c>"U(x) - F*x"</c>.</param>
public sealed class WkbModel(string formula)
{
    /// <summary>So many sets of names are remembered. A program has one or two, and each may hold megabytes.</summary>
    private const int MostKept = 16;

    private ReadFormula[] _read = [];

    /// <summary>The formula for a(x) or V(x).</summary>
    public string Formula { get; } = formula ?? throw new ArgumentNullException(nameof(formula));

    /// <summary>The name of the independent variable, by default <c>x</c>.</summary>
    public string Variable
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Variable));
    } = "x";

    /// <summary>For a coefficient, the formula for γ(x). By default there is none.</summary>
    public string? Damping { get; init; }

    /// <summary>For a potential, the formula for a mass that varies, so that p = 1/mass. By default p is 1.</summary>
    public string? Mass { get; init; }

    /// <summary>For a potential, the formula for p(x). It cannot be given together with <see cref="Mass"/>.</summary>
    public string? Stiffness { get; init; }

    /// <summary>For a potential, the formula for w(x), by default 1.</summary>
    public string? Weight { get; init; }

    /// <summary>For a potential, the name of the eigenvalue, which V, p and w may then use.</summary>
    public string? Energy { get; init; }

    /// <summary>The equation ε²(y'' + 2γ(x)y') + a(x)y = 0.</summary>
    /// <param name="parameters">The values of the numbers that the formulas name. They are copied.</param>
    /// <param name="functions">The functions that they call.</param>
    /// <exception cref="WkbFormulaException">
    /// A text has a mistake, names what is in neither dictionary, or is for the other kind of equation.
    /// </exception>
    /// <exception cref="ArgumentException">
    /// A parameter that a formula names is NaN, a function that it calls is null, or a name is in both dictionaries.
    /// </exception>
    public IWkbCoefficient Coefficient(
        IReadOnlyDictionary<string, double>? parameters = null,
        IReadOnlyDictionary<string, WkbFunction>? functions = null)
    {
        FormulaKernel kernel = Kernel(isPotential: false, parameters, functions);
        return Adapters.AsCoefficient(() => kernel);
    }

    /// <summary>The equation −ε²(pψ')' + Vψ = Ewψ.</summary>
    /// <inheritdoc cref="Coefficient"/>
    public IWkbPotential Potential(
        IReadOnlyDictionary<string, double>? parameters = null,
        IReadOnlyDictionary<string, WkbFunction>? functions = null)
    {
        FormulaKernel kernel = Kernel(isPotential: true, parameters, functions);
        return Adapters.AsPotential(() => kernel);
    }

    /// <summary>The formula.</summary>
    public override string ToString() => Formula;

    internal FormulaKernel Kernel(
        bool isPotential,
        IReadOnlyDictionary<string, double>? parameters,
        IReadOnlyDictionary<string, WkbFunction>? functions)
    {
        ReadFormula[] known = Volatile.Read(ref _read);
        foreach (ReadFormula candidate in known)
        {
            if (candidate.Suits(isPotential, parameters, functions))
            {
                return candidate.Bind(parameters, functions);
            }
        }

        // Threads may race here. One of them then reads again later, and gets the same.
        ReadFormula read =
            FormulaReader.Read(Text(isPotential), isPotential, parameters?.Keys ?? [], functions?.Keys ?? []);
        Volatile.Write(ref _read, [read, .. known.Take(MostKept - 1)]);
        return read.Bind(parameters, functions);
    }

    private EquationText Text(bool isPotential)
    {
        var text = new EquationText(Formula, Variable, Damping, Mass, Stiffness, Weight) { Energy = Energy };
        if (Energy is not null && !isPotential)
        {
            throw new WkbFormulaException(
                "Energy belongs to the other kind of equation. Leave it out, or call Potential.", "energy", 0,
                Energy.Length);
        }

        foreach ((Role role, string own) in text.All)
        {
            if (role != Role.Formula && (role == Role.Damping) == isPotential)
            {
                string other = isPotential ? nameof(Coefficient) : nameof(Potential);
                throw FormulaReader.Mistake(
                    $"{role} belongs to the other kind of equation. Leave it out, or call {other}.",
                    role,
                    new(0, own.Length));
            }
        }

        return text;
    }
}
