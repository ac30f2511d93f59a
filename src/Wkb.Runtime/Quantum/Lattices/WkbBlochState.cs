using System.Numerics;
using Wkb.Quantum;
using Wkb.Solver;

namespace Wkb;

/// <summary>
/// A state of a <see cref="WkbLattice"/> on one cell, over which ∫w|ψ|² = 1. Its constant phase is arbitrary, except
/// that ψ is real if the Bloch phase is 0 or ±π. It is immutable, and may be shared between threads.
/// </summary>
public sealed class WkbBlochState
{
    private readonly JoinedSolution _wave;
    private readonly BlochWave _state;

    internal WkbBlochState(int band, double phase, (double Energy, double Error) energy, BlochWave state)
    {
        (Band, Phase, Energy, ErrorEstimate) = (band, phase, energy.Energy, energy.Error);
        (_state, _wave) = (state, state.Wave);
    }

    /// <summary>The band, from 0 for the lowest.</summary>
    public int Band { get; }

    /// <summary>The Bloch phase: ψ(to) = exp(i·Phase)·ψ(from).</summary>
    public double Phase { get; }

    /// <summary>The eigenvalue E.</summary>
    public double Energy { get; }

    /// <summary>A bound on the absolute error of <see cref="Energy"/>.</summary>
    public double ErrorEstimate { get; }

    /// <summary>
    /// A bound on the error of ψ, apart from its constant phase, relative to the largest |ψ|. It grows as another band
    /// comes near. From 1 up, rounding cannot tell the two apart, and ψ may be any mixture of their states.
    /// </summary>
    public double ValueErrorEstimate => _wave.Estimate;

    /// <summary>ψ(x).</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the cell.</exception>
    public Complex Value(double x) => _wave.At(x, Quantity.Value);

    /// <summary>ψ'(x).</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the cell.</exception>
    public Complex Derivative(double x) => _wave.At(x, Quantity.Derivative);

    /// <summary>ψ, and ψ' if asked for, at many points in any order.</summary>
    /// <param name="xs">The points.</param>
    /// <param name="values">Receives ψ. It is at least as long as <paramref name="xs"/>.</param>
    /// <param name="derivatives">Receives ψ', unless it is empty.</param>
    /// <exception cref="ArgumentException">A point is outside the cell, or a span is too short.</exception>
    public void Evaluate(ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives = default)
    {
        Arguments.Room(xs.Length, values.Length, derivatives.Length);
        _wave.Fill(xs, values, derivatives);
    }

    /// <summary>∂E by some parameters, at the same phase and in the same cell.</summary>
    /// <param name="names">Real parameters of the formulas.</param>
    /// <param name="results">Receives one derivative for each name.</param>
    /// <returns>A bound on the absolute error of every derivative.</returns>
    /// <exception cref="ArgumentException">A name is unknown, or a span is too short.</exception>
    /// <exception cref="InvalidOperationException">The type is not <c>Differentiable</c>.</exception>
    /// <exception cref="WkbException">
    /// E does not depend smoothly on a name, or a gap is closed to rounding there.
    /// </exception>
    public double Gradient(ReadOnlySpan<string> names, Span<double> results) =>
        (EigenvalueGradient.OfBand(_wave, Energy, _state.Peak) with { Error = ErrorEstimate }).Fill(names, results);

    /// <summary>The band, the phase, the energy and its estimate.</summary>
    public override string ToString() =>
        InvariantText.Of($"Band {Band} at the phase {Phase}: E = {Energy} ± {ErrorEstimate:G2}");
}
