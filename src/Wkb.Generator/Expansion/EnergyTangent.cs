using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>
/// Where w names the energy, E·w is replaced by its tangent there. That has the same value, and a positive weight
/// wherever nodes count the levels, as in a metal, whose w is negative.
/// </summary>
/// <param name="graph">The graph.</param>
/// <param name="energy">The energy in the formulas.</param>
internal sealed class EnergyTangent(Graph graph, Node energy)
{
    /// <summary>How deep sums and pieces are looked into for a term in 1/E.</summary>
    private const int MostDepth = 8;

    private readonly PartialDerivative by = new(graph, energy);

    /// <summary>The weight and the potential of the tangent.</summary>
    public (Node Weight, Node Potential) Of(Node weight, Node potential)
    {
        // A term c/E, as of a plasma, is a potential −c. Its tangent would cancel, and leave rounding in the threshold.
        (weight, Node? plasma) = Split(weight, 0);
        potential = by.Subtract(potential, plasma)!;
        if (by.Of(weight) is not Node slope)
        {
            return (weight, potential);
        }

        Node added = graph.Multiply(energy, slope);
        return (graph.Add(weight, added), graph.Add(potential, graph.Multiply(energy, added)));
    }

    /// <summary>w as rest + c/E, where c does not name the energy. It is null if there is no such term.</summary>
    private (Node Others, Node? Plasma) Split(Node w, int depth)
    {
        if (!w.HasEnergy || depth == MostDepth)
        {
            return (w, null);
        }

        if (w.Op is not (Op.Add or Op.Subtract or Op.Select))
        {
            Node product = PowerProduct.Of(graph, w).Times(PowerProduct.Of(graph, energy)).Build(graph);
            return product.HasEnergy ? (w, null) : (graph.Zero, product);
        }

        ((Node first, Node? ofFirst), (Node second, Node? ofSecond)) = (Split(w.A, depth + 1), Split(w.B, depth + 1));
        return (ofFirst ?? ofSecond) is null ? (w, null) : w.Op switch
        {
            Op.Add => (graph.Add(first, second), by.Add(ofFirst, ofSecond)),
            Op.Subtract => (graph.Subtract(first, second), by.Subtract(ofFirst, ofSecond)),
            _ => (graph.Select(w.C, first, second), graph.Select(w.C, ofFirst ?? graph.Zero, ofSecond ?? graph.Zero)),
        };
    }
}
