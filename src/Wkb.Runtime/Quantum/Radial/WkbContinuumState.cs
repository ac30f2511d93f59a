using System.Numerics;
using Wkb.Quantum;
using Wkb.Solver;

namespace Wkb;

/// <summary>
/// A partial wave: the state that meets the condition at <c>from</c>, and goes to exp(iδ)·sin(θ + δ) as x → +∞. Here
/// θ = kx − η·ln 2kx − lπ/2 + σ_l. It is immutable, and may be shared between threads.
/// </summary>
public sealed class WkbContinuumState
{
    /// <exception cref="WkbException">The tail is too slow, or the tolerance is out of reach.</exception>
    internal WkbContinuumState(RadialProblem problem, double energy, int l, WkbOptions options)
    {
        using Scatterer scatterer = problem.NewScatterer(options);
        PartialWave wave = PartialWave.Solve(scatterer, energy, l, options.Tolerance);
        (Problem, Partial, Energy, SMatrix) = (problem, wave, energy, wave.SMatrix);

        bool isUnitary = scatterer.IsReal && !scatterer.Far.Takes(energy);
        PhaseShift = new(0.5 * SMatrix.Phase, isUnitary ? 0 : -0.5 * Math.Log(SMatrix.Magnitude));

        scatterer.Normalise(wave.Amplitudes);
        scatterer.Mesh.Multiply(wave.Incoming, 0);
        WkbSolution solution = scatterer.Keep(wave.Estimate);
        Domain domain = problem.Domain;
        Wave = new(domain.Equation, domain.From, domain.To, [new(domain.To, solution)], solution.ErrorEstimate);
    }

    /// <summary>E.</summary>
    public double Energy { get; }

    /// <summary>S = exp(2iδ). Its size is 1 for a real potential, and 1 − |S|² is what is absorbed.</summary>
    public Complex SMatrix { get; }

    /// <summary>
    /// δ, with its real part between −π/2 and π/2. Its imaginary part is positive where the potential absorbs. Its
    /// error is that of S, over 2|S|.
    /// </summary>
    public Complex PhaseShift { get; }

    /// <summary>A bound on the absolute error of <see cref="SMatrix"/>.</summary>
    public double ErrorEstimate => Partial.Estimate;

    /// <summary>A bound on the relative error of ψ, as <see cref="WkbSolution.ErrorEstimate"/> measures it.</summary>
    public double ValueErrorEstimate => Wave.Estimate;

    internal RadialProblem Problem { get; }

    internal PartialWave Partial { get; }

    internal JoinedSolution Wave { get; }

    /// <summary>ψ(x).</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is outside the interval, or is +∞.</exception>
    public Complex Value(double x) => Wave.At(x, Quantity.Value);

    /// <summary>ψ'(x).</summary>
    /// <exception cref="ArgumentOutOfRangeException">See <see cref="Value"/>.</exception>
    public Complex Derivative(double x) => Wave.At(x, Quantity.Derivative);

    /// <inheritdoc cref="WkbMode.Evaluate"/>
    public void Evaluate(ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives = default)
    {
        Arguments.Room(xs.Length, values.Length, derivatives.Length);
        Wave.Fill(xs, values, derivatives);
    }

    /// <summary>l, the energy, S and its estimate.</summary>
    public override string ToString() => InvariantText.Of(
        $"l = {Partial.L}, E = {Energy}: S = {InvariantText.Energy(SMatrix)} ± {ErrorEstimate:G2}");
}
