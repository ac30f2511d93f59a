using System.Numerics;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The two waves that go round a cell from a cut, in opposite ways. Their scattering matrix is unitary, so the Bloch
/// condition on them is well conditioned, where that on the cell's matrix cancels by all that a barrier grows.
/// </summary>
internal sealed class BlochBasis
{
    /// <summary>How many points are evaluated together. Their scratch space is on the stack.</summary>
    private const int BlockSize = 128;

    private readonly CellPassage _forward, _backward;
    private readonly double _cut;

    /// <param name="cell">The cell.</param>
    /// <param name="energy">An energy of a band.</param>
    /// <param name="factor">exp(i·phase).</param>
    /// <param name="cut">The start of the cell, or a point inside a piece.</param>
    public BlochBasis(UnitCell cell, in BandEnergy energy, Complex factor, double cut)
    {
        (UnitCell, Energy, Factor, _cut) = (cell, energy.Energy, factor, cut);
        bool isCut = cut != cell.From;
        _forward = new(isCut ? CellPath.Through(cut, cell.Solver) : cell.Forward, energy, null);
        _backward = new(
            isCut ? CellPath.Through(cut, cell.Solver, backwards: true) : cell.Backward,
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

    /// <summary>How many meshes cover the cell.</summary>
    public int Parts => _cut == UnitCell.From ? 1 : 2;

    public Mesh Part(int index) => index == 0 ? _forward.Outward : _forward.Homeward;

    /// <summary>A mixture at the cut, as the amplitude of (1, iκ). That of (1, −iκ) is its second.</summary>
    public Complex Onward(in Mixture mixture) =>
        (mixture.Forward * _forward.Waves.Transmitted) + (mixture.Backward * _backward.Waves.Reflected);

    /// <summary>
    /// The real solution that has this amplitude of (1, −iκ) at the cut. The cell must transmit well.
    /// </summary>
    public Mixture Real(Complex backward) =>
        new(
            (Complex.Conjugate(backward) - (backward * _backward.Waves.Reflected)) / _forward.Waves.Transmitted,
            backward);

    /// <summary>
    /// The point where the product of the two waves is largest, or null. That is Green's function of a lone cell, so it
    /// finds the well of a narrow band.
    /// </summary>
    public double? BestCut()
    {
        (double? best, double largest) = (null, double.NegativeInfinity);
        Mesh mesh = _forward.Outward;
        foreach (ref Panel panel in mesh.Panels)
        {
            double x = Breaks.Inside(panel.From, panel.To);
            if (!panel.Is(PanelTraits.Growing) && x != panel.From && x != panel.To)
            {
                double wavenumber = mesh.ErrorWavenumber(panel, atEnd: false);
                double product = CellPassage.LogEnvelope(Evaluator.Scaled(mesh, x), wavenumber)
                    + CellPassage.LogEnvelope(Evaluator.Scaled(_backward.Outward, x), wavenumber);
                (best, largest) = product > largest ? (x, product) : (best, largest);
            }
        }

        return best;
    }

    /// <summary>A mixture at some points. The span for its derivatives may be empty.</summary>
    public void Fill(in Mixture mixture, ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives)
    {
        int size = Math.Min(BlockSize, xs.Length);
        Span<double> points = stackalloc double[size];
        Span<Complex> others = stackalloc Complex[size];
        Span<Complex> otherSlopes = stackalloc Complex[derivatives.IsEmpty ? 0 : size];
        for (int i = 0, run; i < xs.Length; i += run)
        {
            bool isBeyond = IsBeyondCut(xs[i]);
            for (run = 0; run < size && i + run < xs.Length && IsBeyondCut(xs[i + run]) == isBeyond; run++)
            {
                points[run] = Arguments.Within(xs[i + run], UnitCell.From, UnitCell.To, nameof(xs));
            }

            // Before the cut the waves are those of the next cell.
            Mixture own = isBeyond ? mixture : mixture * Complex.Conjugate(Factor);
            Span<Complex> slopes = derivatives.IsEmpty ? default : derivatives.Slice(i, run);
            Evaluator.Fill(isBeyond ? _forward.Outward : _forward.Homeward, points[..run], values[i..], slopes);
            Evaluator.Fill(isBeyond ? _backward.Homeward : _backward.Outward, points[..run], others, otherSlopes);
            Mix(own, values.Slice(i, run), others);
            Mix(own, slopes, otherSlopes);
        }
    }

    private static void Mix(in Mixture mixture, Span<Complex> forward, ReadOnlySpan<Complex> backward)
    {
        for (int i = 0; i < forward.Length; i++)
        {
            forward[i] = (mixture.Forward * forward[i]) + (mixture.Backward * backward[i]);
        }
    }

    private bool IsBeyondCut(double x) => _cut == UnitCell.From || UnitCell.Solver.Direction * (x - _cut) >= 0;
}
