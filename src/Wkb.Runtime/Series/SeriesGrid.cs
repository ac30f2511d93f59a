using Wkb.Chebyshev;
using Number = Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>;

namespace Wkb.Series;

/// <summary>
/// The degree + 1 Chebyshev points of an interval, from its start ξ to its end η, which may lie on either side.
/// </summary>
internal sealed class SeriesGrid
{
    private readonly Number[] _nodes;

    public SeriesGrid(DoubleDouble from, DoubleDouble to, int degree)
    {
        (From, To, HalfLength) = (from, to, ((to - from) / 2).Wide);
        _nodes = ChebyshevSeries.Nodes<Number>(degree);
        Points = Array.ConvertAll(_nodes, t => Number.MultiplyAdd(t + Number.From(1), HalfLength, from.Wide));
        Points[degree] = to.Wide;
    }

    public DoubleDouble From { get; }

    public DoubleDouble To { get; }

    /// <summary>(η − ξ)/2, with its sign.</summary>
    public Number HalfLength { get; }

    public double Length => 2 * Precision.Size(HalfLength);

    public double Left => Math.Min(From.High, To.High);

    public double Right => Math.Max(From.High, To.High);

    /// <summary>A few roundings of a double at the ends.</summary>
    public double Slack => 1e-15 * Math.Max(Math.Abs(Left), Math.Abs(Right));

    public int Degree => _nodes.Length - 1;

    /// <summary>The points on −1…1.</summary>
    public ReadOnlySpan<Number> Nodes => _nodes;

    /// <summary>The points on the interval.</summary>
    public Number[] Points { get; }

    /// <summary>The coefficients of the polynomial that takes these values at the points.</summary>
    public Number[] Interpolate(ReadOnlySpan<Number> values)
    {
        var coefficients = new Number[_nodes.Length];
        ChebyshevSeries.Interpolate<Number>(_nodes, values, coefficients);
        return coefficients;
    }

    /// <summary>The coefficients of a polynomial's integral from ξ.</summary>
    public Number[] Integrate(ReadOnlySpan<Number> coefficients)
    {
        var integral = new Number[coefficients.Length + 1];
        ChebyshevSeries.Integrate<Number>(coefficients, integral);
        return Array.ConvertAll(integral, c => c * HalfLength);
    }

    public Number Evaluate(ReadOnlySpan<Number> coefficients, Number x) =>
        ChebyshevSeries.Evaluate(coefficients, ((x - From.Wide) / HalfLength) - Number.From(1));

    /// <summary>x, if it lies in the interval or within <see cref="Slack"/> of it.</summary>
    public Number Inside(DoubleDouble x, [CallerArgumentExpression(nameof(x))] string name = "") =>
        x.High >= Left - Slack && x.High <= Right + Slack
            ? x.Wide
            : throw new ArgumentOutOfRangeException(
                name,
                x,
                InvariantText.Of($"{name} must lie in the interval from {From.High} to {To.High}."));
}
