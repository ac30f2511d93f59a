using System.Numerics;
using Wkb.Quantum;

namespace Wkb;

/// <summary>
/// What becomes of a wave of amplitude 1 that enters at <c>to</c>. It is immutable, and may be shared between threads.
/// </summary>
public sealed class WkbScatteringState
{
    private readonly WkbSolution _wave;

    internal WkbScatteringState(in Amplitudes amplitudes, WkbSolution wave) =>
        (Transmission, LogTransmission, Reflection, ErrorEstimate, _wave) =
            (amplitudes.Transmission, amplitudes.LogTransmission, amplitudes.Reflection, wave.ErrorEstimate, wave);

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

    /// <summary>
    /// ψ(x). At <c>from</c> it is the transmitted amplitude, and at <c>to</c> it is 1 plus the reflected one.
    /// </summary>
    /// <remarks>From an infinite <c>to</c> the incoming wave is exp(∓ikx), with its phase counted from x = 0.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the interval.</exception>
    public Complex Value(double x) => _wave.Value(x);

    /// <summary>ψ'(x).</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the interval.</exception>
    public Complex Derivative(double x) => _wave.Derivative(x);

    /// <inheritdoc cref="WkbSolution.Evaluate"/>
    public void Evaluate(ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives = default) =>
        _wave.Evaluate(xs, values, derivatives);

    /// <summary>T, R and the estimate.</summary>
    public override string ToString() => Transmission == 0 && double.IsFinite(LogTransmission)
        ? InvariantText.Of($"ln T = {LogTransmission}, R = {Reflection}, error ≤ {ErrorEstimate:G2}")
        : InvariantText.Of($"T = {Transmission}, R = {Reflection}, error ≤ {ErrorEstimate:G2}");
}
