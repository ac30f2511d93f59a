using Wkb.Quantum;

namespace Wkb;

/// <summary>
/// An eigenstate between two walls, with ∫ψ² = 1 and ψ positive next to <c>from</c>. It is immutable, and may be
/// shared between threads.
/// </summary>
public sealed class WkbBoundState
{
    private readonly Eigenfunction _wave;

    internal WkbBoundState(double energy, double errorEstimate, Eigenfunction wave) => (Energy, ErrorEstimate, _wave) = (energy, errorEstimate, wave);

    /// <summary>The eigenvalue E.</summary>
    public double Energy { get; }

    /// <summary>A bound on the absolute error of <see cref="Energy"/>.</summary>
    public double ErrorEstimate { get; }

    /// <summary>
    /// A bound on the relative error of ψ, as <see cref="WkbSolution.ErrorEstimate"/> measures it. It grows as another
    /// level comes near. From 1 up, rounding cannot tell the two apart, and ψ may be any mixture of their states.
    /// </summary>
    public double ValueErrorEstimate => _wave.Estimate;

    /// <summary>ψ(x).</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the interval.</exception>
    public double Value(double x) => _wave.At(x, derivative: false);

    /// <summary>ψ'(x).</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the interval.</exception>
    public double Derivative(double x) => _wave.At(x, derivative: true);
}
