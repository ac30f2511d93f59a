using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>
/// The derivative of a function whose series is needed anyway. Its own coefficients are that series shifted by one
/// place, where expanding the derivative's formula would cost several times as much.
/// </summary>
internal sealed class KnownSlope
{
    private readonly Node function;
    private readonly TaylorSeries series;

    public KnownSlope(Graph graph, Node function)
    {
        (this.function, series) = (function, new(graph, [function]));
        Value = series[function, 1].ToNode(graph);
    }

    /// <summary>The derivative.</summary>
    public Node Value { get; }

    /// <summary>The derivative without its constant factor, which other nodes may have absorbed.</summary>
    public Node Node => series[function, 1].Node;

    /// <summary>A Taylor coefficient of <see cref="Node"/>.</summary>
    public ScaledNode this[int k] => series[function, k + 1].Times((k + 1) / series[function, 1].Factor);
}
