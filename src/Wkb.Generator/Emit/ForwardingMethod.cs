using Wkb.Generator.Declarations;

namespace Wkb.Generator.Emit;

/// <summary>A public method of a generated type. It mirrors one of the interface, and hands the kernel to the runtime.</summary>
/// <param name="ReturnType">As in the interface.</param>
/// <param name="Name">As in the interface, and in the runtime class.</param>
/// <param name="Target">The runtime class.</param>
/// <param name="Parameters">Each one's type, name and default.</param>
internal sealed record ForwardingMethod(string ReturnType, string Name, string Target, params (string Type, string Name, string? Default)[] Parameters)
{
    private const string Complex = "global::System.Numerics.Complex", Doubles = "global::System.ReadOnlySpan<double>";

    private static readonly (string, string, string?) Options = ("global::Wkb.WkbOptions?", "options", "null");

    private static readonly (string, string, string?)[] Problem = [Real("epsilon"), Real("from"), Real("to")];

    private static readonly ForwardingMethod[] OfCoefficient =
    [
        new(Complex, "At", "CoefficientCalls", Real("x")),
        new("global::Wkb.WkbSolution", "Solve", "CoefficientCalls", [.. Problem, (Complex, "value", null), (Complex, "derivative", null), Options]),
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
        new("global::Wkb.WkbScatteringState", "Scatter", "PotentialCalls", [.. Problem, Real("energy"), Options]),
        new("double", "Transmission", "PotentialCalls", [.. Problem, (Doubles, "energies", null), ("global::System.Span<double>", "results", null), Options]),
        new("global::Wkb.WkbDensities", "Densities", "PotentialCalls", [.. Problem, ("global::System.Func<double, double>", "distribution", null), Real("maxEnergy"), (Doubles, "xs", null), Options]),
        new("global::Wkb.WkbBoundState", "BoundState", "PotentialCalls", [.. Problem, ("int", "index", null), Options]),
        new("global::Wkb.IWkbCoefficient", "AtEnergy", "PotentialCalls", Real("energy")),
    ];

    /// <summary>Whether it returns the formula's own value.</summary>
    public bool IsValue => Name == "At";

    public Reservation Reservation => new(Name, IsGeneric ? 1 : 0, [.. Parameters.Select(parameter => parameter.Type.TrimEnd('?'))]);

    private bool IsGeneric => Parameters.Any(parameter => parameter.Type == "T");

    public static IReadOnlyList<ForwardingMethod> For(bool isPotential) => isPotential ? OfPotential : OfCoefficient;

    public static string Interface(bool isPotential) => isPotential ? "global::Wkb.IWkbPotential" : "global::Wkb.IWkbCoefficient";

    public string Signature(string returnType, bool hasNullable) =>
        $"{returnType} {Head(hasNullable, withDefaults: true)}{(IsGeneric ? " where T : struct, global::System.Numerics.INumber<T>" : "")}";

    public string ExplicitSignature(string owner, bool hasNullable) => $"{ReturnType} {owner}.{Head(hasNullable, withDefaults: false)}";

    public string Call(string kernel) => $"wkb::{Target}.{Name}({kernel}, {string.Join(", ", Parameters.Select(parameter => parameter.Name))})";

    private static (string, string, string?) Real(string name) => ("double", name, null);

    private string Head(bool hasNullable, bool withDefaults)
    {
        IEnumerable<string> parameters = Parameters.Select(parameter =>
            $"{(hasNullable ? parameter.Type : parameter.Type.TrimEnd('?'))} {parameter.Name}{(withDefaults && parameter.Default is not null ? " = " + parameter.Default : "")}");
        return $"{Name}{(IsGeneric ? "<T>" : "")}({string.Join(", ", parameters)})";
    }
}
