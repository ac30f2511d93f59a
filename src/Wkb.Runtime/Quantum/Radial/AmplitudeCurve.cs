using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Chebyshev;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Scalar>;

namespace Wkb.Quantum;

/// <summary>
/// An analytic function of t in [−1, 1], as exp(g)·h with two Chebyshev series. The trend g takes out a size or a phase
/// that changes smoothly, by however much. The rest h may have zeros, and shows by its last terms whether it is
/// resolved. It is immutable.
/// </summary>
internal sealed class AmplitudeCurve
{
    /// <summary>
    /// How many of the last terms count as the error. Their sum is multiplied by √degree, since a part that the nodes
    /// do not resolve is spread over all terms.
    /// </summary>
    private const int TailLength = 6;

    /// <summary>Lebesgue's constant of up to 129 nodes.</summary>
    private const double Lebesgue = 4.1;

    /// <summary>The roundings in a logarithm, in the trend and in their difference.</summary>
    private const double Roundings = 4;

    private readonly Number[] _trend;
    private readonly Number[] _rest;

    /// <param name="nodes">The <see cref="ChebyshevSeries.Nodes"/>.</param>
    /// <param name="logs">The logarithms of the function there.</param>
    /// <param name="logErrors">The logarithms of its absolute errors.</param>
    /// <param name="trend">g.</param>
    /// <param name="blur">How far a t may be from the one that is meant.</param>
    public AmplitudeCurve(Number[] nodes, Complex[] logs, double[] logErrors, Number[] trend, double blur)
    {
        (_trend, _rest) = (trend, new Number[nodes.Length]);
        var values = new Number[nodes.Length];
        double trendSize = trend.Sum(term => term.ToComplex().Magnitude);
        (double noise, double largest, double slope) = (0, 0, 0);
        Complex before = 0;
        for (int j = 0; j < nodes.Length; j++)
        {
            Complex level = Trend(nodes[j].Re);
            Complex value = Complex.Exp(logs[j] - level);
            values[j] = value.ToScalar();
            noise = Math.Max(noise, Math.Exp(logErrors[j] - level.Real));
            largest = Math.Max(largest, value.Magnitude);
            if (j > 0)
            {
                double change = (value - values[j - 1].ToComplex()).Magnitude + (largest * (level - before).Magnitude);
                slope = Math.Max(slope, change / (nodes[j].Re - nodes[j - 1].Re));
            }

            before = level;
        }

        ChebyshevSeries.Interpolate<Number>(nodes, values, _rest);
        Truncation = Math.Sqrt(nodes.Length) * _rest[^TailLength..].Sum(term => term.ToComplex().Magnitude);
        double rounding = (Roundings * Lanes.Roundoff * (nodes.Length + trendSize) * largest) + (2 * blur * slope);
        Noise = (Lebesgue * noise) + ((Lebesgue + 1) * rounding);
        Size = values.Select(value => value.ToComplex().Magnitude).Order().ElementAt(nodes.Length / 4);
    }

    /// <summary>The part of the error of h that more nodes would reduce.</summary>
    public double Truncation { get; }

    /// <summary>The rest of it.</summary>
    public double Noise { get; }

    /// <summary>The |h| that three quarters of the nodes reach.</summary>
    public double Size { get; }

    /// <summary>The absolute error of h.</summary>
    public double Error => Truncation + Noise;

    /// <summary>The same trend, for a function that runs alike or is the conjugate of one that does.</summary>
    public Number[] TrendTerms(bool conjugate) =>
        conjugate ? [.. _trend.Select(term => new Number(term.Re, -term.Im))] : _trend;

    /// <summary>g.</summary>
    public Complex Trend(double t) => ChebyshevSeries.Evaluate<Number>(_trend, Number.From(t)).ToComplex();

    /// <summary>h.</summary>
    public Complex Rest(double t) => ChebyshevSeries.Evaluate<Number>(_rest, Number.From(t)).ToComplex();
}
