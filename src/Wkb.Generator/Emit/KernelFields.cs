using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>
/// The names of a kernel's state: copies of the parameters, the outcome of each decision, and exponents found to be
/// whole.
/// </summary>
internal sealed class KernelFields(Pieces pieces)
{
    private readonly Dictionary<Node, string> outcomes = pieces.Decisions
        .Select((decision, index) => (Node: decision, Name: Stem(decision) + index))
        .ToDictionary(entry => entry.Node, entry => entry.Name);

    private readonly Dictionary<Node, string> wholeValues = pieces.Exponents
        .Select((exponent, index) => (Node: exponent, Name: "exponent" + index))
        .ToDictionary(entry => entry.Node, entry => entry.Name);

    /// <summary>The field with the energy in the formulas, which may be complex.</summary>
    public const string Frozen = "frozen";

    /// <summary>The field with a parameter's value, its real part or its high part.</summary>
    public static string Value(Parameter parameter) => parameter.IsEnergy ? Frozen + ".Real" : "_" + parameter.Name;

    /// <summary>The field with a parameter's imaginary or low part.</summary>
    public static string Rest(Parameter parameter) =>
        (parameter.Kind == ParameterKind.Complex ? "im_" : "low_") + parameter.Name;

    /// <summary>A parameter as a T.</summary>
    public static string Read(Parameter parameter) => parameter.Kind switch
    {
        _ when parameter.IsEnergy => Frozen + ".As<T>()",
        ParameterKind.Real => $"T.From({Value(parameter)})",
        ParameterKind.Complex => $"T.FromComplex({Value(parameter)}, {Rest(parameter)})",
        _ => $"T.From({Value(parameter)}, {Rest(parameter)})",
    };

    public string Outcome(Node decision) => outcomes[decision];

    /// <summary>The field that holds an exponent if it is whole and NaN if not, or null if there is none.</summary>
    public string? WholeValue(Node exponent) => wholeValues.TryGetValue(exponent, out string? name) ? name : null;

    /// <summary>A call of the runtime's method of that name, for a node that applies a function.</summary>
    public static string Apply(string method, Node applied, string piece, string arguments) =>
        $"wkb::Functions.{method}({Value(applied.B.Parameter)}, {piece}, {applied.Value}, {arguments})";

    /// <summary>The number of the piece of a function, as a double.</summary>
    public static string Locate(Node locating, Code argument) =>
        $"wkb::Functions.Locate({Value(locating.Parameter)}, {argument})";

    private static string Stem(Node decision) =>
        decision.IsComparison ? "holds" : decision.Op == Op.Floor ? "floor" : "piece";
}
