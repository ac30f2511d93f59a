using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The two waves that go round a cell from an origin, in opposite ways. Their scattering matrix is unitary, so the
/// Bloch condition on them is well conditioned, where that on the cell's matrix cancels by all that a barrier grows.
/// </summary>
internal sealed class BlochBasis
{
    private readonly CellPassage _forward, _backward;
    private readonly double _origin;

    /// <param name="cell">The cell.</param>
    /// <param name="energy">An energy of a band.</param>
    /// <param name="factor">exp(i·phase).</param>
    /// <param name="origin">The start of the cell, or a point inside a piece.</param>
    public BlochBasis(UnitCell cell, in BandEnergy energy, Complex factor, double origin)
    {
        (UnitCell, Energy, Factor, _origin) = (cell, energy.Energy, factor, origin);
        bool isInside = origin != cell.From;
        _forward = new(isInside ? CellPath.Through(origin, cell.Solver) : cell.Forward, energy, null);
        _backward = new(
            isInside ? CellPath.Through(origin, cell.Solver, backwards: true) : cell.Backward,
            energy,
            _forward.EndWavenumber);

        // With λ for the factor, A = λ(tA + r'B) and λB = rA + tB. The longer row gives the better solution.
        Complex transmitted = _forward.Waves.Transmitted;
        var first = new Mixture(factor * _backward.Waves.Reflected, 1 - (factor * transmitted));
        var second = new Mixture(factor - transmitted, _forward.Waves.Reflected);
        Mixture longer = first.Size > second.Size ? first : second;
        Separation = longer.Size;
        Periodic = Separation > 0 ? longer * (1 / Separation) : new(1, 0);
    }

    public UnitCell UnitCell { get; }

    public double Energy { get; }

    /// <summary>exp(i·phase).</summary>
    public Complex Factor { get; }

    /// <summary>The mixture of size 1 that meets the Bloch condition.</summary>
    public Mixture Periodic { get; }

    /// <summary>How far other mixtures are from meeting it. It is 0 at a closed gap.</summary>
    public double Separation { get; }

    /// <summary>The relative error of the two waves, and so the error of their scattering matrix.</summary>
    public double Error => _forward.Estimate + _backward.Estimate;

    /// <summary>A bound on the envelope of any mixture of size 1.</summary>
    public double Peak => _forward.Peak + _backward.Peak;

    /// <summary>A mixture at the origin, as the amplitude of (1, iκ). That of (1, −iκ) is its second.</summary>
    public Complex Onward(in Mixture mixture) =>
        (mixture.Forward * _forward.Waves.Transmitted) + (mixture.Backward * _backward.Waves.Reflected);

    /// <summary>
    /// The real solution that has this amplitude of (1, −iκ) at the origin. The cell must transmit well.
    /// </summary>
    public Mixture Real(Complex backward) =>
        new(
            (Complex.Conjugate(backward) - (backward * _backward.Waves.Reflected)) / _forward.Waves.Transmitted,
            backward);

    /// <summary>
    /// The point where the product of the two waves is largest, or null. That is Green's function of a lone cell, so it
    /// finds the well of a narrow band.
    /// </summary>
    public double? BestOrigin() => Meeting.Of(UnitCell.Equation, _forward.Outward.Mesh, _backward.Outward.Mesh)?.X;

    /// <summary>A mixture on the whole cell, with that relative error.</summary>
    public JoinedSolution Solution(in Mixture mixture, double estimate)
    {
        var beyond = new Segment(UnitCell.To, _forward.Outward) { Counterwave = _backward.Homeward, Mixture = mixture };
        if (_origin == UnitCell.From)
        {
            return new(UnitCell.Equation, UnitCell.From, UnitCell.To, [beyond], estimate);
        }

        // Before the origin the waves are those of the next cell.
        var before = new Segment(_origin, _forward.Homeward)
        {
            Counterwave = _backward.Outward,
            Mixture = (mixture * Complex.Conjugate(Factor)) with { IsReal = mixture.IsReal },
        };
        return new(UnitCell.Equation, UnitCell.From, UnitCell.To, [before, beyond], estimate);
    }

    /// <summary>∫w|ψ|² of a mixture over the cell, and the largest |ψ| that was met.</summary>
    public Tally Norm(in Mixture mixture, out double peak) =>
        Overlap.Square(Solution(mixture, Error), out peak, UnitCell.Options.CancellationToken);
}
