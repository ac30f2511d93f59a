using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb;

/// <summary>A solution y on its whole interval. It is immutable, and may be shared between threads.</summary>
public sealed class WkbSolution
{
    private readonly double[] _store;
    private readonly int _count;
    private readonly double? _tolerance;

    internal WkbSolution(Mesh mesh, double errorEstimate, double? tolerance)
        : this(mesh.ToArray(), mesh.Panels.Length, errorEstimate, tolerance)
    {
    }

    private WkbSolution(double[] store, int count, double errorEstimate, double? tolerance) =>
        (_store, _count, ErrorEstimate, _tolerance) = (store, count, errorEstimate, tolerance);

    /// <summary>
    /// A bound, at every x, on hypot(|Δy|, |Δy'|/k) / hypot(|y|, |y'|/k), where k is the local wavenumber. It covers
    /// truncation, quadrature and rounding. From 1 up, no digit is known; it is <see cref="double.MaxValue"/> where
    /// the true solution may have been swamped altogether.
    /// </summary>
    public double ErrorEstimate { get; }

    /// <summary>The panels, in order from the start of the solve.</summary>
    public IReadOnlyList<WkbPanel> Panels => field ??= Describe();

    internal Mesh Mesh => new(_store, _count);

    /// <summary>The parts of the interval that the mesh does not cover.</summary>
    internal Outskirts? Outskirts { get; init; }

    /// <summary>Its equation, if that has derivatives. It is set before the solution is handed out.</summary>
    internal SolutionSource? Source { get; set; }

    /// <summary>The end of the interval from which it was solved.</summary>
    internal double Start => Outskirts?.First?.End ?? Mesh.From;

    /// <summary>The same solution, which other outskirts serve.</summary>
    internal WkbSolution With(Outskirts outskirts) =>
        new(_store, _count, ErrorEstimate, _tolerance) { Outskirts = outskirts };

    /// <summary>y(x). Where it overflows, its parts are infinite; see <see cref="LogValue"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the interval.</exception>
    public Complex Value(double x) => At(x, Quantity.Value);

    /// <summary>y'(x).</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the interval.</exception>
    public Complex Derivative(double x) => At(x, Quantity.Derivative);

    /// <summary>ln y(x), with its imaginary part in (−π, π]. It is finite where y overflows or underflows.</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the interval.</exception>
    public Complex LogValue(double x) => At(x, Quantity.LogValue);

    /// <summary>y'(x)/y(x). It is finite where y overflows or underflows, and +∞ at a zero of y.</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the interval.</exception>
    /// <exception cref="WkbException">y is 0 everywhere.</exception>
    public Complex LogDerivative(double x)
    {
        State state = Scaled(x);
        Complex value = state.Value.ToComplex();
        Complex slope = state.Derivative.ToComplex();
        if (value == 0 && slope == 0 && x != Outskirts?.First?.End)
        {
            throw new WkbException(
                WkbFailure.NoSolution,
                $"y and y' are both 0 at x = {x:G10}, so y'/y has no value. Start from other initial values.",
                x);
        }

        Complex ratio = slope / value;
        return Complex.IsNaN(ratio) || value == 0 ? double.PositiveInfinity : ratio;
    }

    /// <summary>
    /// y, and y' if asked for, at many points, in vector lanes. Any order will do; sorted points are fastest.
    /// </summary>
    /// <param name="xs">The points.</param>
    /// <param name="values">Receives y. It is at least as long as <paramref name="xs"/>.</param>
    /// <param name="derivatives">Receives y', unless it is empty.</param>
    /// <exception cref="ArgumentException">A point is outside the interval, or a span is too short.</exception>
    public void Evaluate(ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives = default)
    {
        Arguments.Room(xs.Length, values.Length, derivatives.Length);
        if (Outskirts is null)
        {
            Evaluator.Fill(Mesh, xs, values, derivatives);
        }
        else
        {
            Outskirts.Fill(Mesh, xs, values, derivatives);
        }
    }

    /// <summary>The solution of the same equation from other initial values. The panels are reused.</summary>
    /// <param name="value">y at the start.</param>
    /// <param name="derivative">y' at the start.</param>
    /// <exception cref="WkbException">
    /// A tolerance was set, and these panels do not meet it for these values; or the start is singular.
    /// </exception>
    public WkbSolution WithInitial(Complex value, Complex derivative)
    {
        Arguments.Finite(value);
        Arguments.Finite(derivative);
        if (Outskirts?.First is { } singular)
        {
            throw new WkbException(
                WkbFailure.Unsupported,
                $"The start x = {singular.End:G10} is singular, so y and y' cannot be chosen there.",
                singular.End);
        }

        var store = (double[])_store.Clone();
        Propagator.Run(new Mesh(store, _count), value, derivative, out Propagation outcome);
        return outcome.Estimate > _tolerance
            ? throw new WkbException(
                WkbFailure.ToleranceOutOfReach,
                $"From these initial values the error may reach {outcome.Estimate:G2} near x = {outcome.WorstX:G10}, "
                + $"above the tolerance {_tolerance}. Call Solve with them instead.",
                outcome.WorstX)
            : new(store, _count, outcome.Estimate, _tolerance) { Source = Source?.WithValues() };
    }

    /// <summary>
    /// ∂y(x) by some parameters. The start is held as it was given: the same values, or the same name.
    /// </summary>
    /// <param name="x">The point.</param>
    /// <param name="names">Real parameters of the formulas.</param>
    /// <param name="results">Receives one derivative for each name.</param>
    /// <returns>A bound on the absolute error of every derivative.</returns>
    /// <exception cref="ArgumentException">x is outside, a name is unknown, or a span is too short.</exception>
    /// <exception cref="InvalidOperationException">The type is not <c>Differentiable</c>.</exception>
    /// <exception cref="WkbException">The result does not depend smoothly on a name.</exception>
    public double Gradient(double x, ReadOnlySpan<string> names, Span<Complex> results)
    {
        x = Arguments.Within(x, Start, Mesh.To);
        Arguments.RoomForNames(names.Length, results.Length, nameof(results));
        return (Source ?? throw Arguments.NotDifferentiable()).Gradient(this, x, names, results);
    }

    /// <summary>The interval, the number of panels and the estimate.</summary>
    public override string ToString() => InvariantText.Of(
        $"y on [{Panels[0].From}, {Panels[^1].To}] in {Panels.Count} panel{(Panels.Count == 1 ? "" : "s")}, relative "
        + $"error ≤ {ErrorEstimate:G2}");

    /// <summary>y and y', with their scale apart.</summary>
    internal State Scaled(double x) => Outskirts?.At(Mesh, x) ?? Evaluator.Scaled(Mesh, x);

    /// <summary>
    /// The wavenumber by which the error is measured, at the point of the panels that is nearest to x.
    /// </summary>
    internal double WavenumberNear(double x) =>
        Mesh.WavenumberAt(Math.Clamp(x, Math.Min(Mesh.From, Mesh.To), Math.Max(Mesh.From, Mesh.To)));

    internal Complex At(double x, Quantity quantity) =>
        Outskirts is null ? Evaluator.At(Mesh, x, quantity) : Evaluator.Unscaled(Outskirts.At(Mesh, x), quantity);

    /// <summary>The series at a singular start counts as one more Taylor step, of no fixed degree.</summary>
    private IReadOnlyList<WkbPanel> Describe() => Outskirts?.First is { } first
        ? [new(first.End, Mesh.From, WkbMethod.Taylor, 0), .. Mesh.Describe()]
        : Mesh.Describe();
}
