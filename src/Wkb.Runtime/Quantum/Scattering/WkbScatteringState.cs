using System.Numerics;
using Wkb.Quantum;
using Wkb.Solver;

namespace Wkb;

/// <summary>
/// What becomes of a wave of amplitude 1 that enters at <c>to</c>. It is immutable, and may be shared between threads.
/// </summary>
public sealed class WkbScatteringState
{
    private readonly WkbSolution _wave;

    /// <summary>The injecting end, if no wave that enters there has an amplitude.</summary>
    private readonly double? _lacksAmplitude;

    internal WkbScatteringState(in Amplitudes amplitudes, WkbSolution wave, double? lacksAmplitude)
    {
        (Transmission, LogTransmission) = (amplitudes.Transmission, amplitudes.LogTransmission);
        (Reflection, ErrorEstimate) = (amplitudes.Reflection, wave.ErrorEstimate);
        (_wave, _lacksAmplitude) = (wave, lacksAmplitude);
    }

    /// <summary>T, the probability of leaving at <c>from</c>. It is 0 if that lead is closed.</summary>
    public double Transmission { get; }

    /// <summary>ln T, accurate where T underflows. It is −∞ if the far lead is closed.</summary>
    public double LogTransmission { get; }

    /// <summary>R, the probability of returning. A complex potential absorbs 1 − T − R.</summary>
    public double Reflection { get; }

    /// <summary>
    /// A bound on the absolute errors of ln T and of √R, and on the error of ψ as
    /// <see cref="WkbSolution.ErrorEstimate"/> measures it. From 1 up, no digit is known.
    /// </summary>
    public double ErrorEstimate { get; }

    /// <summary>Its ends, if the formula has derivatives.</summary>
    internal ScatteringGradient? Derivatives { get; init; }

    private WkbSolution Wave => _lacksAmplitude is { } end ? throw NoAmplitude(end) : _wave;

    /// <summary>
    /// ψ(x). At <c>from</c> it is the transmitted amplitude, and at <c>to</c> it is 1 plus the reflected one.
    /// </summary>
    /// <remarks>
    /// From an infinite <c>to</c> the incoming wave is exp(−ikd) with d = |x|, and under a tail in 1/x it is
    /// exp(−i(kd − η·ln 2kd)).
    /// </remarks>
    /// <exception cref="WkbException">V settles more slowly than 1/x towards <c>to</c>, or not at all.</exception>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the interval.</exception>
    public Complex Value(double x) => Wave.Value(x);

    /// <summary>ψ'(x).</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the interval.</exception>
    public Complex Derivative(double x) => Wave.Derivative(x);

    /// <inheritdoc cref="WkbSolution.Evaluate"/>
    public void Evaluate(ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives = default) =>
        Wave.Evaluate(xs, values, derivatives);

    /// <summary>The derivatives of the transmitted amplitude t and the reflected amplitude r.</summary>
    /// <param name="names">Real parameters of the formulas, or the name of the energy.</param>
    /// <param name="logTransmitted">
    /// Receives ½·∂ ln T + i·∂ arg t, unless it is empty. For the energy, the imaginary part is Wigner's delay. Where
    /// nothing passes, it is 0.
    /// </param>
    /// <param name="reflected">Receives ∂r, unless it is empty.</param>
    /// <returns>A bound on the absolute error of every derivative.</returns>
    /// <exception cref="ArgumentException">A name is unknown, or a span is too short.</exception>
    /// <exception cref="InvalidOperationException">The type is not <c>Differentiable</c>.</exception>
    /// <exception cref="WkbException">
    /// The result does not depend smoothly on a name, or a wave has no phase.
    /// </exception>
    public double Gradient(ReadOnlySpan<string> names, Span<Complex> logTransmitted, Span<Complex> reflected)
    {
        bool withTransmitted = !logTransmitted.IsEmpty || reflected.IsEmpty;
        Arguments.RoomForNames(withTransmitted ? names.Length : 0, logTransmitted.Length, nameof(logTransmitted));
        Arguments.RoomForNames(reflected.IsEmpty ? 0 : names.Length, reflected.Length, nameof(reflected));
        if (logTransmitted.Overlaps(reflected))
        {
            throw new ArgumentException(
                "reflected overlaps logTransmitted. Pass two separate spans.", nameof(reflected));
        }

        ScatteringGradient gradient = Derivatives ?? throw Arguments.NotDifferentiable();
        FormulaDerivatives formula = gradient.Want(names, withTransmitted);
        if (names.IsEmpty)
        {
            return 0;
        }

        return Math.Max(
            withTransmitted ? GradientRefusals.Deliver(gradient.Transmitted(formula, _wave), logTransmitted) : 0,
            reflected.IsEmpty ? 0 : GradientRefusals.Deliver(gradient.Reflected(formula, _wave, out _), reflected));
    }

    /// <summary>T, R and the estimate.</summary>
    public override string ToString() => Transmission == 0 && double.IsFinite(LogTransmission)
        ? InvariantText.Of($"ln T = {LogTransmission}, R = {Reflection}, error ≤ {ErrorEstimate:G2}")
        : InvariantText.Of($"T = {Transmission}, R = {Reflection}, error ≤ {ErrorEstimate:G2}");

    internal static WkbException NoAmplitude(double end) => new(
        WkbFailure.Unsupported,
        $"Towards x = {end:G10} the equation settles more slowly than 1/x, or not at all, so a wave there has no "
        + $"amplitude and no phase, but only a flux. Ask for T and R, or end the interval at a finite x.",
        end);
}
