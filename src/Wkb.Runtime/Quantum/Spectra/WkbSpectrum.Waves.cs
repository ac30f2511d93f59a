using System.Numerics;
using Wkb.Quantum;

namespace Wkb;

// The calls about the continuum.
public sealed partial class WkbSpectrum
{
    private RadialProblem Radial => _shared.Radial ??= new(_domain, _atFrom, _options);

    /// <summary>
    /// The state that is scattered off the end at <c>from</c>, with its S and δ. <c>to</c> is +∞. V may be complex, may
    /// have a Coulomb tail, and holds the centrifugal term.
    /// </summary>
    /// <param name="energy">E, above the limit of V/w at <c>to</c>.</param>
    /// <param name="l">Names the free or Coulomb wave that δ is measured against. It adds nothing to V.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The energy is not finite or not above the threshold, or l is negative.
    /// </exception>
    /// <exception cref="WkbException">
    /// <c>to</c> is not +∞, V settles more slowly than 1/x, waves pass at an infinite <c>from</c> too, or the tolerance
    /// is out of reach.
    /// </exception>
    public WkbContinuumState ContinuumState(double energy, int l = 0)
    {
        RadialProblem.CheckMomentum(l);
        if (IsDispersive)
        {
            return At(energy).ContinuumState(energy, l);
        }

        Radial.CheckEnergy(energy, nameof(energy));
        return new(Radial, energy, l, _options);
    }

    /// <summary>The S of <see cref="ContinuumState"/> at many energies, on all cores.</summary>
    /// <param name="energies">The energies, in any order. A long list shares a few dozen solves.</param>
    /// <param name="results">Receives S. It is at least as long as <paramref name="energies"/>.</param>
    /// <param name="l">As for <see cref="ContinuumState"/>.</param>
    /// <returns>A bound on the absolute error of every S.</returns>
    /// <exception cref="ArgumentException">
    /// An energy is not finite or not above the threshold, l is negative, or <paramref name="results"/> is too short.
    /// </exception>
    /// <exception cref="WkbException">See <see cref="ContinuumState"/>.</exception>
    public double SMatrix(ReadOnlySpan<double> energies, Span<Complex> results, int l = 0)
    {
        RadialProblem.CheckMomentum(l);
        if (results.Length < energies.Length)
        {
            throw new ArgumentException(
                $"results has room for {results.Length} numbers, but there are {energies.Length} energies.",
                nameof(results));
        }

        return IsDispersive
            ? DispersiveSMatrix(energies, results, l)
            : PartialWaveSweep.Run(Radial, energies, results, l, _options);
    }

    /// <summary>
    /// The scattering length and the effective range of the s wave, from the solution at the threshold itself.
    /// </summary>
    /// <exception cref="WkbException">
    /// <c>to</c> is not +∞, V has no real limit there, waves pass at <c>from</c>, or the tolerance is out of reach.
    /// </exception>
    public WkbLowEnergy LowEnergy() => new(Radial, _options);

    /// <summary>
    /// Every mode in a rectangle of frequencies ω, with E = threshold + ω², each once and by rising Re ω. No cut is in
    /// the way, so these include the overtones that lie behind the cut of <see cref="Modes"/>.
    /// </summary>
    /// <param name="corner">Any corner of the rectangle, with Re ω > 0.</param>
    /// <param name="oppositeCorner">The one across from it.</param>
    /// <exception cref="ArgumentException">The rectangle is empty or not finite, or it reaches Re ω ≤ 0.</exception>
    /// <exception cref="WkbException">
    /// No end is outgoing, or their thresholds are unequal; or as for <see cref="Modes"/>.
    /// </exception>
    public IReadOnlyList<WkbMode> QuasinormalModes(Complex corner, Complex oppositeCorner)
    {
        Region region = FrequencyPlane.Rectangle(corner, oppositeCorner);
        _shared.Ringing ??= FrequencyPlane.Prepare(_domain, _atFrom, _atTo, _options);
        ModeProblem problem = FrequencyPlane.Over(_shared.Ringing with { Options = _options }, region, nameof(corner));
        return ModeSearch.Find(problem.Centred(problem.EnergyAt(region.Centre)), region);
    }

    /// <summary>
    /// Green's function, with (E·w − H)G = δ(x − y) and this spectrum's ends. In a continuum it is the limit from
    /// above.
    /// </summary>
    /// <param name="energy">E. An outgoing end puts it on the sheet that <see cref="Modes"/> searches.</param>
    /// <exception cref="ArgumentOutOfRangeException">The energy is not finite, or is a threshold.</exception>
    /// <exception cref="WkbException">The energy is a level or a mode, or the tolerance is out of reach.</exception>
    public WkbGreenFunction Green(Complex energy)
    {
        Arguments.Finite(energy);
        if (IsDispersive)
        {
            return energy.Imaginary == 0 || !_domain.Equation.HasPiecesInEnergy
                ? At(energy).Green(energy)
                : throw ModeDispersion.NotAnalytic(_domain.Equation);
        }

        _shared.Green ??= new(_domain, _atFrom, _atTo);
        return new(_shared.Green.At(energy, _options), energy);
    }

    private sealed partial class Preparation
    {
        public RadialProblem? Radial { get; set; }

        public ModeProblem? Ringing { get; set; }

        public GreenEnds? Green { get; set; }
    }
}
