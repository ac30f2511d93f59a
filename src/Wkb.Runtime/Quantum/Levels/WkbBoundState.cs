using Wkb.Quantum;
using Wkb.Solver;

namespace Wkb;

/// <summary>
/// An eigenstate, with ∫wψ² = 1 and ψ positive next to <c>from</c>. It is immutable, and may be shared between threads.
/// </summary>
public sealed class WkbBoundState : IWkbState
{
    private readonly JoinedSolution _wave;
    private readonly int _index;

    /// <exception cref="ArgumentOutOfRangeException">There is no such level.</exception>
    internal WkbBoundState(LevelProblem problem, int index)
    {
        using var shooter = new Shooter(problem);
        Level level = LevelSearch.Find(shooter, index, problem.Guess.Of(index));
        (Energy, ErrorEstimate, _index) = (level.Energy, level.Error, index);
        _wave = Eigenfunction.Of(shooter, index, level);
    }

    internal WkbBoundState(int index, double energy, double error, JoinedSolution wave) =>
        (_index, Energy, ErrorEstimate, _wave) = (index, energy, error, wave);

    /// <summary>The eigenvalue E.</summary>
    public double Energy { get; }

    /// <summary>A bound on the absolute error of <see cref="Energy"/>.</summary>
    public double ErrorEstimate { get; }

    /// <summary>
    /// A bound on the relative error of ψ, as <see cref="WkbSolution.ErrorEstimate"/> measures it. It grows as another
    /// level comes near. From 1 up, rounding cannot tell the two apart, and ψ may be any mixture of their states.
    /// </summary>
    public double ValueErrorEstimate => _wave.Estimate;

    JoinedSolution IWkbState.Wave => _wave;

    /// <summary>ψ(x).</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the interval.</exception>
    public double Value(double x) => _wave.At(x, Quantity.Value).Real;

    /// <summary>ψ'(x).</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the interval.</exception>
    public double Derivative(double x) => _wave.At(x, Quantity.Derivative).Real;

    /// <summary>
    /// ψ, and ψ' if asked for, at many points, in vector lanes. Any order will do; sorted points are fastest.
    /// </summary>
    /// <param name="xs">The points.</param>
    /// <param name="values">Receives ψ. It is at least as long as <paramref name="xs"/>.</param>
    /// <param name="derivatives">Receives ψ', unless it is empty.</param>
    /// <exception cref="ArgumentException">A point is outside the interval, or a span is too short.</exception>
    public void Evaluate(ReadOnlySpan<double> xs, Span<double> values, Span<double> derivatives = default)
    {
        Arguments.Room(xs.Length, values.Length, derivatives.Length);
        _wave.Fill(xs, values, derivatives);
    }

    /// <summary>∫ψ·f·φ·w, with this state's weight, where the intervals of both states overlap.</summary>
    /// <param name="other">φ. It may belong to another potential, as in a Franck–Condon overlap.</param>
    /// <param name="function">
    /// f(x), such as <c>x => x</c> for a dipole. It may have jumps, kinks and thin layers, and a pole at an end.
    /// </param>
    /// <remarks>
    /// <para>
    /// Where this state's formulas name the energy, ψφw becomes Δ(Ew − V)/ΔE·ψφ − ε²·Δp/ΔE·ψ'φ', with the differences
    /// between the two energies. With f = 1 the states of one potential are then orthonormal.
    /// </para>
    /// <para>
    /// The error is about the sum of the two <see cref="ValueErrorEstimate"/>s, times ∫|ψ·f·φ·w|. An f that is noisy,
    /// has many thousands of jumps, or is singular away from 0 may leave up to 1e-6 of that integral.
    /// </para>
    /// <para>
    /// f is known only by its values, so a layer or a peak can be too thin to be found. Call the stretch that holds all
    /// but a thousandth of ∫|ψ·φ·w| the bulk. A feature is sure to be found if it is wider than 1/10,000 of the bulk
    /// and than 1/200 of its distance from the bulk. It is also sure to be found if it is wider than 1/200 of its
    /// distance from a finite end. A lone jump or kink is found wherever it lies.
    /// </para>
    /// </remarks>
    /// <exception cref="WkbException">f is not finite, or the integral does not converge.</exception>
    public double MatrixElement(WkbBoundState other, Func<double, double> function)
    {
        ArgumentNullException.ThrowIfNull(other);
        ArgumentNullException.ThrowIfNull(function);
        return Quantum.MatrixElement.Of(_wave, other._wave, function, (Energy, other.Energy));
    }

    /// <summary>∂E by some parameters, in a time that does not grow with the index.</summary>
    /// <param name="names">Real parameters of the formulas.</param>
    /// <param name="results">Receives one derivative for each name.</param>
    /// <returns>A bound on the absolute error of every derivative.</returns>
    /// <exception cref="ArgumentException">A name is unknown, or a span is too short.</exception>
    /// <exception cref="InvalidOperationException">The type is not <c>Differentiable</c>.</exception>
    /// <exception cref="WkbException">E does not depend smoothly on a name, or is degenerate to rounding.</exception>
    public double Gradient(ReadOnlySpan<string> names, Span<double> results) =>
        (EigenvalueGradient.OfLevel(_wave, Energy) with { Error = ErrorEstimate }).Fill(names, results);

    /// <summary>The index, the energy and its estimate.</summary>
    public override string ToString() => InvariantText.Of($"level {_index}: E = {Energy} ± {ErrorEstimate:G2}");
}
