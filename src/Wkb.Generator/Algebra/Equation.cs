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

    /// <summary>The eigenvalue, if it has a name. It is among the parameters only if a formula uses that.</summary>
    public Parameter? Energy { get; private init; }

    public bool DependsOnEnergy => Parameters.Any(parameter => parameter.IsEnergy);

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
        Parameter? energy = text.Energy is null ? null : new(text.Energy, ParameterKind.Real) { IsEnergy = true };
        members = energy is null ? members : [.. members.Where(member => member.Name != energy.Name), energy];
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
        Equation equation = new(graph, formulas, binder.Used) { LoneEs = loneEs, Deltas = deltas, Energy = energy };
        if (equation.IsComplex || ifReal.Count == 0)
        {
            return equation;
        }

        ifReal.ForEach(entry => refuse(entry.Fault, entry.Role));
        return null;
    }
}
