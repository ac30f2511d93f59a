using System.Numerics;
using Wkb.Quantum;
using Wkb.Solver;

namespace Wkb;

/// <summary>
/// A complex eigenvalue and its state, with ∫wψ² = 1: the square, not |ψ|². Past an outgoing end the integral is
/// continued analytically. It is immutable, and may be shared between threads.
/// </summary>
public sealed class WkbMode
{
    /// <summary>An imaginary part is found again from the flux if its relative error is above this.</summary>
    private const double Narrow = 1e-11;

    private readonly JoinedSolution _state;
    private readonly EigenvalueGradient _gradient;

    /// <exception cref="WkbException">The tolerance is out of reach.</exception>
    internal WkbMode(ModeRoot root)
    {
        (Energy, ErrorEstimate, ImaginaryErrorEstimate) = (root.Energy, root.Error, root.Error);
        _state = ModeState.Of(root);
        Mismatch ends = root.Mismatch;
        _gradient =
            new(new(_state), Energy, Exit.Of(ends.Problem.First, ends.First), Exit.Of(ends.Problem.Last, ends.Last))
            {
                Error = ErrorEstimate,
            };

        // The flux is followed from the real axis, which an overtone behind the cut of the energies does not border.
        ModeProblem problem = root.Mismatch.Problem;
        bool isOvertone = problem.Continua.Any(continuum =>
            continuum.Sheet == Sheet.Ringing && Energy.Real < continuum.Threshold.Real);
        if (!isOvertone && problem.Dispersion is null && root.Error > Narrow * Math.Abs(Energy.Imaginary)
            && FluxBalance.Of(root, _state) is var (imaginary, error) && error < root.Error)
        {
            (Energy, ErrorEstimate, ImaginaryErrorEstimate) =
                (new(Energy.Real, imaginary), double.Hypot(root.Error, error), error);
        }

        Frequency = problem.Frequency(Energy);

        // An energy that happens to be near 0 is judged by how far it is from its neighbours.
        double? tolerance = problem.Options.Tolerance;
        if (ErrorEstimate > tolerance * Energy.Magnitude
            && tolerance < root.Mismatch.Phase.Between(Energy, Energy + ErrorEstimate))
        {
            throw WkbException.AtEnergy(
                WkbFailure.ToleranceOutOfReach,
                $"The tolerance {tolerance} is out of reach for the mode at the energy {InvariantText.Energy(Energy)}: "
                + $"rounding may move it by {ErrorEstimate:G2}. Loosen the tolerance.",
                Energy.Real);
        }
    }

    /// <summary>The eigenvalue E. A resonance has E = E₀ − iΓ/2, where Γ is its full width at half maximum.</summary>
    public Complex Energy { get; }

    /// <summary>
    /// The ω with E = threshold + ω², whose wave exp(iωx − iωt) leaves. Its error is that of E, over 2|ω|. The
    /// threshold is that of the outgoing end, of the one at <c>to</c> if they differ, and 0 if there is none.
    /// </summary>
    public Complex Frequency { get; }

    /// <summary>A bound on the absolute error of <see cref="Energy"/>.</summary>
    public double ErrorEstimate { get; }

    /// <summary>
    /// A bound on the absolute error of its imaginary part alone. For a narrow resonance it is far below
    /// <see cref="ErrorEstimate"/>, since the width comes from the flux that the state loses.
    /// </summary>
    public double ImaginaryErrorEstimate { get; }

    /// <summary>
    /// A bound on the relative error of ψ, as <see cref="WkbSolution.ErrorEstimate"/> measures it. It grows as another
    /// mode comes near.
    /// </summary>
    public double ValueErrorEstimate => _state.Estimate;

    /// <summary>ψ(x).</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// x is outside the interval, or is an infinite end that a wave leaves by.
    /// </exception>
    public Complex Value(double x) => _state.At(x, Quantity.Value);

    /// <summary>ψ'(x).</summary>
    /// <exception cref="ArgumentOutOfRangeException">See <see cref="Value"/>.</exception>
    public Complex Derivative(double x) => _state.At(x, Quantity.Derivative);

    /// <summary>
    /// ψ, and ψ' if asked for, at many points, in vector lanes. Any order will do; sorted points are fastest.
    /// </summary>
    /// <param name="xs">The points.</param>
    /// <param name="values">Receives ψ. It is at least as long as <paramref name="xs"/>.</param>
    /// <param name="derivatives">Receives ψ', unless it is empty.</param>
    /// <exception cref="ArgumentException">A point is outside the interval, or a span is too short.</exception>
    public void Evaluate(ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives = default)
    {
        Arguments.Room(xs.Length, values.Length, derivatives.Length);
        _state.Fill(xs, values, derivatives);
    }

    /// <summary>∂E by some parameters.</summary>
    /// <param name="names">Real parameters of the formulas.</param>
    /// <param name="results">Receives one derivative for each name.</param>
    /// <returns>A bound on the absolute error of every derivative.</returns>
    /// <exception cref="ArgumentException">A name is unknown, or a span is too short.</exception>
    /// <exception cref="InvalidOperationException">The type is not <c>Differentiable</c>.</exception>
    /// <exception cref="WkbException">E does not depend smoothly on a name, or is degenerate to rounding.</exception>
    public double Gradient(ReadOnlySpan<string> names, Span<Complex> results) => _gradient.Fill(names, results);

    /// <summary>The energy and its estimate.</summary>
    public override string ToString() => InvariantText.Of(
        $"mode: E = {Energy.Real} {(Energy.Imaginary < 0 ? '−' : '+')} {Math.Abs(Energy.Imaginary)}i ± "
        + $"{ErrorEstimate:G2}");
}
