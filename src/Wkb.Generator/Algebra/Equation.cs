using Wkb.Generator.Formulas;

namespace Wkb.Generator.Algebra;

/// <summary>The formulas of one attribute, on one graph.</summary>
/// <param name="Graph">The graph that holds them.</param>
/// <param name="Formulas">Those that are given.</param>
/// <param name="Parameters">The members that they name.</param>
internal sealed record Equation(
    Graph Graph, IReadOnlyDictionary<Role, Node> Formulas, IReadOnlyList<Parameter> Parameters)
{
    /// <summary>a(x), or V(x), without its deltas.</summary>
    public Node Formula => Formulas[Role.Formula];

    /// <summary>Where Euler's number is written as a plain e, and not raised to a power of the variable.</summary>
    public IReadOnlyList<(Extent Extent, Role Role)> LoneEs { get; private init; } = [];

    public IReadOnlyList<DeltaTerm> Deltas { get; private init; } = [];

    public bool IsComplex =>
        Formulas.Values.Any(formula => formula.IsComplex) || Deltas.Any(delta => delta.Strength.IsComplex);

    /// <summary>The formula, or null if it is not given.</summary>
    public Node? this[Role role] => Formulas.TryGetValue(role, out Node? formula) ? formula : null;

    /// <summary>
    /// The equation, or null after telling <paramref name="refuse"/> of the first fault in each formula.
    /// </summary>
    public static Equation? Bind(
        EquationText text,
        IEnumerable<Parameter> members,
        Action<FormulaException, Role> refuse,
        IEnumerable<string>? methods = null,
        CancellationToken cancellation = default)
    {
        Graph graph = new(cancellation);
        Binder binder = new(graph, text.Variable, members, methods ?? []);
        List<(Extent, Role)> loneEs = [];
        Dictionary<Role, Node> formulas = [];
        List<(FormulaException Fault, Role Role)> ifReal = [];
        foreach ((Role role, string formula) in text.All)
        {
            try
            {
                formulas[role] = binder.Bind(formula, role);
                ifReal.AddRange(binder.IfReal is null ? [] : [(binder.IfReal, role)]);
                loneEs.AddRange(binder.LoneEs.Select(extent => (extent, role)));
            }
            catch (FormulaException fault)
            {
                refuse(fault, role);
            }
        }

        if (formulas.Count < text.All.Count())
        {
            return null;
        }

        (formulas[Role.Formula], List<DeltaTerm> deltas) = DeltaTerm.Split(graph, formulas[Role.Formula]);
        Equation equation = new(graph, formulas, binder.Used) { LoneEs = loneEs, Deltas = deltas };
        if (equation.IsComplex || ifReal.Count == 0)
        {
            return equation;
        }

        ifReal.ForEach(entry => refuse(entry.Fault, entry.Role));
        return null;
    }
}
