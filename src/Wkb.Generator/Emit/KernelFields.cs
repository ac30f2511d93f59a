using Wkb.Generator.Algebra;

namespace Wkb.Generator.Emit;

/// <summary>The state of a kernel: copies of the parameters, the outcome of each comparison, and exponents found to be whole.</summary>
internal sealed class KernelFields
{
    private readonly Dictionary<Node, string> flags = [];
    private readonly Dictionary<Node, string> wholeValues = [];

    public KernelFields(IReadOnlyList<Node> formulas)
    {
        List<Node> nodes = Node.Reach(formulas, node => node.Operands);
        Comparisons = [.. nodes.Where(node => node.IsComparison)];
        Comparisons.ForEach(comparison => flags.Add(comparison, $"holds{flags.Count}"));

        HashSet<Node> whole = [];
        foreach (Node node in nodes)
        {
            if (node.IsConstant ? node.Value.IsInteger : node.Op == Op.Parameter ? node.Parameter.Kind == ParameterKind.Real
                : node.Op is Op.Add or Op.Subtract or Op.Multiply or Op.Negate && node.Operands.All(whole.Contains))
            {
                whole.Add(node);
            }
        }

        Exponents = [.. nodes.Where(node => node.Op == Op.Pow && !node.B.IsConstant && whole.Contains(node.B)).Select(node => node.B).Distinct()];
        Exponents.ForEach(exponent => wholeValues.Add(exponent, $"exponent{wholeValues.Count}"));
    }

    public List<Node> Comparisons { get; }

    /// <summary>Exponents such as n + 1, which are whole numbers whenever their parameters are.</summary>
    public List<Node> Exponents { get; }

    /// <summary>The field with a parameter's value, its real part or its high part.</summary>
    public static string Value(Parameter parameter) => "_" + parameter.Name;

    /// <summary>The field with a parameter's imaginary or low part.</summary>
    public static string Rest(Parameter parameter) => (parameter.Kind == ParameterKind.Complex ? "im_" : "low_") + parameter.Name;

    /// <summary>A parameter as a T.</summary>
    public static string Read(Parameter parameter) => parameter.Kind switch
    {
        ParameterKind.Real => $"T.From({Value(parameter)})",
        ParameterKind.Complex => $"T.FromComplex({Value(parameter)}, {Rest(parameter)})",
        _ => $"T.From({Value(parameter)}, {Rest(parameter)})",
    };

    public string Flag(Node comparison) => flags[comparison];

    /// <summary>The field that holds an exponent if it is whole and NaN if not, or null if there is none.</summary>
    public string? WholeValue(Node exponent) => wholeValues.TryGetValue(exponent, out string? name) ? name : null;
}
