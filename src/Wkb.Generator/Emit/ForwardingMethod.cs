using Wkb.Generator.Declarations;
using Argument = (string Type, string Name, string? Default);

namespace Wkb.Generator.Emit;

/// <summary>A public method of a generated type. It mirrors one of the interface, and hands on the kernel.</summary>
/// <param name="ReturnType">As in the interface.</param>
/// <param name="Name">As in the interface, and in the runtime class.</param>
/// <param name="Target">The runtime class.</param>
/// <param name="Parameters">Each one's type, name and default.</param>
internal sealed record ForwardingMethod(string ReturnType, string Name, string Target, params Argument[] Parameters)
{
    public const string Start = "global::Wkb.WkbStart";

    private const string Complex = "global::System.Numerics.Complex", Doubles = "global::System.ReadOnlySpan<double>";

    private static readonly Argument Options = ("global::Wkb.WkbOptions?", "options", "null");

    private static readonly ForwardingMethod[] OfCoefficient =
    [
        new(Complex, "At", "CoefficientCalls", Real("x")),
        Solver("Solve", "global::Wkb.WkbSolution", (Complex, "value", null), (Complex, "derivative", null)),
        Solver("Solve", "global::Wkb.WkbSolution", (Start, "start", null)),
        new(
            "global::Wkb.WkbSeries<T>",
            "Series",
            "SeriesCalls",
            ("T", "from", null),
            ("T", "to", null),
            ("int", "degree", null),
            ("int", "maxOrder", null),
            ("global::Wkb.WkbDifferentiation", "differentiation", "global::Wkb.WkbDifferentiation.Exact")),
    ];

    private static readonly ForwardingMethod[] OfPotential =
    [
        new(Complex, "At", "PotentialCalls", Real("x")),
        Solver("Scatter", "global::Wkb.WkbScatteringState", Real("energy")),
        Solver("Transmission", "double", (Doubles, "energies", null), ("global::System.Span<double>", "results", null)),
        Solver(
            "Densities",
            "global::Wkb.WkbDensities",
            ("global::System.Func<double, double>", "distribution", null),
            Real("maxEnergy"),
            (Doubles, "xs", null)),
        Solver("BoundState", "global::Wkb.WkbBoundState", ("int", "index", null)),
        new("global::Wkb.IWkbCoefficient", "AtEnergy", "PotentialCalls", Real("energy")),
    ];

    /// <summary>Whether it returns the formula's own value.</summary>
    public bool IsValue => Name == "At";

    /// <summary>Whether it is the Solve that takes a start. That came later, and gives way to any other.</summary>
    public bool TakesStart => Parameters.Any(parameter => parameter.Type == Start);

    public Reservation Reservation => new(Name, IsGeneric ? 1 : 0, PlainTypes) { Yields = TakesStart };

    /// <summary>Its name, as a documentation comment refers to it.</summary>
    public string Reference => Name == "Solve" ? $"{Name}({string.Join(", ", PlainTypes)})" : Name;

    private bool IsGeneric => Parameters.Any(parameter => parameter.Type == "T");

    private string[] PlainTypes => [.. Parameters.Select(parameter => parameter.Type.TrimEnd('?'))];

    public static IReadOnlyList<ForwardingMethod> For(bool isPotential) => isPotential ? OfPotential : OfCoefficient;

    public static string Interface(bool isPotential) =>
        isPotential ? "global::Wkb.IWkbPotential" : "global::Wkb.IWkbCoefficient";

    public string Signature(string returnType, bool hasNullable) =>
        $"{returnType} {Head(hasNullable, withDefaults: true)}"
        + (IsGeneric ? " where T : struct, global::System.Numerics.INumber<T>" : "");

    public string ExplicitSignature(string owner, bool hasNullable) =>
        $"{ReturnType} {owner}.{Head(hasNullable, withDefaults: false)}";

    public string Call(string kernel) =>
        $"wkb::{Target}.{Name}({kernel}, {string.Join(", ", Parameters.Select(parameter => parameter.Name))})";

    /// <summary>A method that takes ε and the interval first, and the options last.</summary>
    private static ForwardingMethod Solver(string name, string returnType, params Argument[] own) => new(
        returnType,
        name,
        name == "Solve" ? "CoefficientCalls" : "PotentialCalls",
        [Real("epsilon"), Real("from"), Real("to"), .. own, Options]);

    private static Argument Real(string name) => ("double", name, null);

    private string Head(bool hasNullable, bool withDefaults)
    {
        IEnumerable<string> parameters = Parameters.Select(parameter =>
            $"{(hasNullable ? parameter.Type : parameter.Type.TrimEnd('?'))} {parameter.Name}"
            + (withDefaults && parameter.Default is not null ? " = " + parameter.Default : ""));
        return $"{Name}{(IsGeneric ? "<T>" : "")}({string.Join(", ", parameters)})";
    }
}
