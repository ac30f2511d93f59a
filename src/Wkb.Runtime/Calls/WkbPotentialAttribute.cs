namespace Wkb;

/// <summary>
/// Gives a partial type the methods of <see cref="IWkbPotential"/> for −ε²ψ'' + V(x)ψ = Eψ. Names in the formula bind as
/// for <see cref="WkbCoefficientAttribute"/>.
/// </summary>
/// <param name="formula">V(x), such as <c>"V0*sech(x/w)^2"</c>.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class WkbPotentialAttribute(string formula) : Attribute
{
    /// <summary>The formula for V(x).</summary>
    public string Formula { get; } = formula;

    /// <summary>The name of the independent variable, by default <c>x</c>.</summary>
    public string Variable { get; set; } = "x";
}
