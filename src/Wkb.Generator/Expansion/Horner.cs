using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>Evaluates a polynomial in several variables with about one fused multiply-add per term.</summary>
internal static class Horner
{
    public static Node Evaluate(Graph graph, Polynomial polynomial, IReadOnlyList<ScaledNode> values)
    {
        // Constants move into the coefficients, and variables that are multiples of one node become one variable.
        List<Node> nodes =
            [.. values.Where(value => !value.IsZero && value.Node != graph.One).Select(value => value.Node).Distinct()];
        Polynomial merged = new();
        foreach ((Monomial monomial, Rational coefficient) in polynomial.Terms)
        {
            (Monomial product, Rational weight) = (default, coefficient);
            for (int k = 0; k < values.Count; k++)
            {
                if (monomial[k] > 0)
                {
                    weight *= values[k].Factor.Power(monomial[k]);
                    product *= nodes.IndexOf(values[k].Node) is >= 0 and int variable
                        ? Monomial.Of(variable, monomial[k])
                        : default;
                }
            }

            merged.Add(weight.Shortened(), product);
        }

        return Nest(graph, [.. merged.Terms], nodes);
    }

    /// <summary>vᵐ·Q + R, for the variable v that most terms have.</summary>
    private static Node Nest(Graph graph, List<(Monomial Monomial, Rational Coefficient)> terms, List<Node> nodes)
    {
        if (terms.All(term => term.Monomial == default))
        {
            return terms.Count == 0 ? graph.Zero : graph.Constant(terms[0].Coefficient.Shortened());
        }

        int variable =
            Enumerable.Range(0, nodes.Count).OrderByDescending(k => terms.Count(term => term.Monomial[k] > 0)).First();
        var parts = terms.ToLookup(term => term.Monomial[variable] > 0);
        int least = parts[true].Min(term => term.Monomial[variable]);
        Node rest = Nest(graph, [.. parts[false]], nodes);
        Node quotient = Nest(
            graph,
            [.. parts[true].Select(term => (term.Monomial / Monomial.Of(variable, least), term.Coefficient))],
            nodes);
        return graph.Add(rest, graph.Multiply(quotient, graph.Power(nodes[variable], least)), fuse: true);
    }
}
