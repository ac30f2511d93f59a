namespace Wkb;

/// <summary>
/// Gives a partial type the methods of <see cref="IWkbCoefficient"/> for ε²(y'' + 2γ(x)y') + a(x)y = 0.
/// Names in the formulas bind to the type's fields, properties, constants and primary constructor parameters,
/// and are read at each call.
/// </summary>
/// <param name="formula">a(x), such as <c>"exp(5*x)"</c>.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class WkbCoefficientAttribute(string formula) : Attribute
{
    /// <summary>The formula for a(x).</summary>
    public string Formula { get; } = formula;

    /// <summary>The name of the independent variable, by default <c>x</c>.</summary>
    public string Variable { get; set; } = "x";

    /// <summary>The formula for γ(x), by default none.</summary>
    public string? Damping { get; set; }

    /// <summary>
    /// Whether results have a <c>Gradient</c> by the type's real parameters. By default they have none.
    /// </summary>
    public bool Differentiable { get; set; }
}
