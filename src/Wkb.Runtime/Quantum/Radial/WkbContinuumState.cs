using System.Numerics;
using Wkb.Quantum;
using Wkb.Solver;

namespace Wkb;

/// <summary>
/// A partial wave: the state that meets the condition at <c>from</c>, and goes to exp(iδ)·sin(θ + δ) as x → +∞. Here
/// θ = kx − η·ln 2kx − lπ/2 + σ_l. It is immutable, and may be shared between threads.
/// </summary>
public sealed class WkbContinuumState : IWkbState
{
    private readonly ScatteringGradient? _derivatives;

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
        _derivatives = scatterer.Derivatives();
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

    JoinedSolution IWkbState.Wave => Wave;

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

    /// <summary>∂S by some parameters. Where they change η, the Coulomb wave changes with it.</summary>
    /// <param name="names">Real parameters of the formulas, or the name of the energy.</param>
    /// <param name="results">Receives one derivative for each name.</param>
    /// <returns>A bound on the absolute error of every derivative.</returns>
    /// <exception cref="ArgumentException">A name is unknown, or a span is too short.</exception>
    /// <exception cref="InvalidOperationException">The type is not <c>Differentiable</c>.</exception>
    /// <exception cref="WkbException">The result does not depend smoothly on a name.</exception>
    public double Gradient(ReadOnlySpan<string> names, Span<Complex> results)
    {
        Arguments.RoomForNames(names.Length, results.Length, nameof(results));
        ScatteringGradient gradient = _derivatives ?? throw Arguments.NotDifferentiable();
        FormulaDerivatives formula = gradient.Want(names, withTransmitted: false);
        if (names.IsEmpty)
        {
            return 0;
        }

        ComplexTally[] sums = gradient.Reflected(formula, Wave.Segments[0].Wave, out ComplexTally[]? charges);
        Complex turn = Complex.FromPolarCoordinates(1, -2 * Partial.Sigma) / (Partial.Incoming * Partial.Incoming);
        Complex perCharge = new Complex(0, -2 * CoulombPhase.Slope(Partial.L, Partial.Eta)) * SMatrix;
        for (int i = 0; i < sums.Length; i++)
        {
            ComplexTally charge = charges![i] with { Value = charges[i].Value.Real };
            sums[i] = (sums[i] * PartialWave.FromRatio(turn, Partial.L))
                + (charge.Plus(4 * ValueErrorEstimate * charge.Size) * perCharge);
        }

        return GradientRefusals.Deliver(sums, results);
    }

    /// <summary>l, the energy, S and its estimate.</summary>
    public override string ToString() => InvariantText.Of(
        $"l = {Partial.L}, E = {Energy}: S = {InvariantText.Energy(SMatrix)} ± {ErrorEstimate:G2}");
}
