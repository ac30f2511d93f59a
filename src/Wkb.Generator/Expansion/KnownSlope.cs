using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>
/// The derivative of a function whose series is needed anyway. Its own coefficients are that series shifted by one
/// place, where expanding the derivative's formula would cost several times as much.
/// </summary>
/// <param name="Function">The function.</param>
/// <param name="Series">A series that holds it.</param>
internal sealed record KnownSlope(Node Function, TaylorSeries Series)
{
    /// <summary>The derivative. Other nodes may absorb its constant factor, so only its node is looked for.</summary>
    public ScaledNode Value => Series[Function, 1];

    /// <summary>A Taylor coefficient of the node of <see cref="Value"/>.</summary>
    public ScaledNode this[int k] => Series[Function, k + 1].Times((k + 1) / Value.Factor);

    /// <summary>
    /// Those slopes that are worth shifting, by their nodes. One that the functions or the coefficient need for their
    /// own series is there already.
    /// </summary>
    /// <param name="slopes">The candidates.</param>
    /// <param name="coefficient">a.</param>
    /// <param name="needs">What the series of some nodes needs, with those nodes.</param>
    public static Dictionary<Node, KnownSlope> Useful(
        IReadOnlyList<KnownSlope> slopes, Node coefficient, Func<Node[], IEnumerable<Node>> needs)
    {
        HashSet<Node> needed =
            slopes.Count == 0 ? [] : [.. needs([coefficient, .. slopes.Select(one => one.Function)])];
        return slopes
            .Where(slope => slope.Function.Degree >= Node.Unbounded && needed.Add(slope.Value.Node))
            .ToDictionary(slope => slope.Value.Node);
    }
}
