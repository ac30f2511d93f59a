namespace Wkb;

/// <summary>
/// Gives a partial type the methods of <see cref="IWkbPotential"/> for −ε²(pψ')' + Vψ = Ewψ, with ψ and pψ'
/// continuous. Names in the formulas bind as for <see cref="WkbCoefficientAttribute"/>.
/// </summary>
/// <param name="formula">V(x), such as <c>"V0*sech(x/w)^2"</c>.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class WkbPotentialAttribute(string formula) : Attribute
{
    /// <summary>The formula for V(x).</summary>
    public string Formula { get; } = formula;

    /// <summary>The name of the independent variable, by default <c>x</c>.</summary>
    public string Variable { get; set; } = "x";

    /// <summary>The formula for a mass that varies, so that p = 1/mass. By default p is 1.</summary>
    public string? Mass { get; set; }

    /// <summary>The formula for p(x). It cannot be given together with <see cref="Mass"/>.</summary>
    public string? Stiffness { get; set; }

    /// <summary>The formula for w(x), by default 1.</summary>
    public string? Weight { get; set; }

    /// <summary>The name of the eigenvalue, which V, p and w may then use. By default it has none.</summary>
    public string? Energy { get; set; }

    /// <summary>
    /// Whether results have a <c>Gradient</c> by the type's real parameters. By default they have none.
    /// </summary>
    public bool Differentiable { get; set; }
}
