using Wkb.Generator.Formulas;

namespace Wkb.Generator.Algebra;

/// <summary>The formulas of one attribute, on one graph.</summary>
/// <param name="Graph">The graph that holds them.</param>
/// <param name="Formula">a(x), or V(x).</param>
/// <param name="Damping">γ(x), which may be zero.</param>
/// <param name="Parameters">The members that they name.</param>
internal sealed record Equation(Graph Graph, Node Formula, Node Damping, IReadOnlyList<Parameter> Parameters)
{
    public bool IsComplex => Formula.IsComplex || Damping.IsComplex;

    public bool IsDamped => Damping != Graph.Zero;

    /// <summary>The equation, or null after telling <paramref name="refuse"/> of the first fault in each formula, and whether it is in γ.</summary>
    public static Equation? Bind(string formula, string? damping, string variable, IEnumerable<Parameter> members, Action<FormulaException, bool> refuse)
    {
        Graph graph = new();
        Binder binder = new(graph, variable, members);
        List<(FormulaException Fault, bool InDamping)> ifReal = [];

        Node? Bind(string text, bool inDamping)
        {
            try
            {
                Node node = binder.Bind(text);
                ifReal.AddRange(binder.IfReal is null ? [] : [(binder.IfReal, inDamping)]);
                return node;
            }
            catch (FormulaException fault)
            {
                refuse(fault, inDamping);
                return null;
            }
        }

        Node? a = Bind(formula, inDamping: false), gamma = damping is null ? graph.Zero : Bind(damping, inDamping: true);
        if (a is null || gamma is null)
        {
            return null;
        }

        Equation equation = new(graph, a, gamma, binder.Used);
        if (equation.IsComplex || ifReal.Count == 0)
        {
            return equation;
        }

        ifReal.ForEach(entry => refuse(entry.Fault, entry.InDamping));
        return null;
    }
}
