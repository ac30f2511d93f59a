using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Quantum;
using Wkb.Solver;

namespace Wkb;

/// <summary>
/// The G with (E·w − H)G = δ(x − y), which meets the conditions at both ends. In a continuum it is the limit from
/// above, so −Im G(x, x)/π is the local density of states. It is immutable, and may be shared between threads.
/// </summary>
public sealed class WkbGreenFunction
{
    /// <summary>A factor of G with more e-folds than this is beyond the range of doubles.</summary>
    private const double LongestLog = 1500;

    /// <summary>The solutions from <c>from</c> and from <c>to</c>, each on the whole interval.</summary>
    private readonly WkbSolution _first, _last;

    /// <summary>G is their product times this, times the exponential of the whole number.</summary>
    private readonly (Complex Factor, double Log) _scale;

    private readonly double _from, _to;

    /// <exception cref="WkbException">The energy is a level, or the tolerance is out of reach.</exception>
    internal WkbGreenFunction(ModeProblem problem, Complex energy)
    {
        var parts = new GreenParts(problem, energy);
        (_first, _last, _scale) = (parts.First, parts.Last, parts.Scale);
        (_from, _to) = (problem.Domain.From, problem.Domain.To);
        (Energy, ErrorEstimate) = (energy, parts.Estimate);
    }

    /// <summary>E.</summary>
    public Complex Energy { get; }

    /// <summary>
    /// A bound on the relative error of G, as <see cref="WkbSolution.ErrorEstimate"/> measures it in each of x and y:
    /// next to a node it is relative to the crests beside it. It grows as a level comes near.
    /// </summary>
    public double ErrorEstimate { get; }

    /// <summary>G(x, y), which is G(y, x).</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A point is outside the interval, or is an end that a wave leaves by.
    /// </exception>
    /// <exception cref="WkbException">Both points lie on a singular end, or far beyond reach in a wall.</exception>
    public Complex Value(double x, double y) => At(Within(x), Within(y), Quantity.Value);

    /// <summary>∂G/∂x. It jumps by 1/ε²p at x = y, where it is the limit from the side of <c>to</c>.</summary>
    /// <inheritdoc cref="Value" path="/exception"/>
    public Complex Derivative(double x, double y) => At(Within(x), Within(y), Quantity.Derivative);

    /// <summary>G, and ∂G/∂x if asked for, at many x for one source.</summary>
    /// <param name="xs">The points.</param>
    /// <param name="y">The source.</param>
    /// <param name="values">Receives G. It is at least as long as <paramref name="xs"/>.</param>
    /// <param name="derivatives">Receives ∂G/∂x, unless it is empty.</param>
    /// <exception cref="ArgumentException">A point is outside the interval, or a span is too short.</exception>
    public void Evaluate(ReadOnlySpan<double> xs, double y, Span<Complex> values, Span<Complex> derivatives = default)
    {
        Arguments.Room(xs.Length, values.Length, derivatives.Length);
        y = Within(y);
        for (int i = 0; i < xs.Length; i++)
        {
            double x = Within(xs[i], nameof(xs));
            values[i] = At(x, y, Quantity.Value);
            if (!derivatives.IsEmpty)
            {
                derivatives[i] = At(x, y, Quantity.Derivative);
            }
        }
    }

    /// <summary>The energy and the estimate.</summary>
    public override string ToString() =>
        InvariantText.Of($"G at E = {InvariantText.Energy(Energy)}, relative error ≤ {ErrorEstimate:G2}");

    private static bool IsNil(in State state) => state.Value.ToComplex() == 0 && state.Derivative.ToComplex() == 0;

    private static WkbException OutOfRange(double x) => new(
        WkbFailure.BeyondDoubles,
        $"At x = {x:G10} both points lie on a singular end, or so deep in a wall that the factors of G are out of "
        + $"range. Move one of them inwards, or make the wall thinner.",
        x);

    private double Within(double x, [CallerArgumentExpression(nameof(x))] string name = "") =>
        Arguments.Within(x, _from, _to, name);

    private Complex At(double x, double y, Quantity quantity)
    {
        bool isBefore = _to < _from ? x > y : x < y;
        (WkbSolution ofX, WkbSolution ofY) = isBefore ? (_first, _last) : (_last, _first);
        (State atX, State atY) = (Near(ofX, x, y), Near(ofY, y, x));
        Complex product = (quantity == Quantity.Value ? atX.Value : atX.Derivative).ToComplex();
        double log = atX.LogScale + atY.LogScale + _scale.Log;
        double doubt = ExactScale.Doubt(ofX.Mesh, x, atX) + ExactScale.Doubt(ofY.Mesh, y, atY);
        if (doubt > 0 && log + doubt > -LongestLog)
        {
            throw OutOfRange(x);
        }

        log = Math.Clamp(log, -LongestLog, LongestLog);
        var state = new State { Value = (product * atY.Value.ToComplex() * _scale.Factor).ToScalar(), LogScale = log };
        return Evaluator.Unscaled(state, Quantity.Value);
    }

    /// <summary>
    /// One factor of G. Where it has died, so has G, unless the other point is as deep: the other factor then makes up
    /// for it.
    /// </summary>
    private State Near(WkbSolution solution, double x, double other)
    {
        bool isOnOpenEnd = x == other && x != solution.Start && (x == _from || x == _to) && solution.Mesh.To != x;
        State state = isOnOpenEnd ? default : solution.Scaled(x);
        bool isLost = isOnOpenEnd || (IsNil(state) && x != solution.Start && IsNearlyNil(solution.Scaled(other)));
        return !isLost ? state : throw OutOfRange(x);

        static bool IsNearlyNil(in State state) => IsNil(state) || state.LogScale < 0;
    }
}
