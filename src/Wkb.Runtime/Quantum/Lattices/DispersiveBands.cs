using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The bands of a lattice whose formulas name the energy, found as <see cref="DispersiveLevels"/> are.
/// </summary>
/// <param name="Source">The equation.</param>
/// <param name="From">The start of the cell.</param>
/// <param name="To">Its end.</param>
/// <param name="Options">The caller's options.</param>
internal sealed record DispersiveBands(Equation Source, double From, double To, WkbOptions Options)
{
    private readonly NodeOrder _window = Source.IsComplex
        ? throw UnitCell.NotReal(From)
        : new(Source, From, To, Options);

    /// <summary>See <see cref="WkbLattice.State"/>.</summary>
    public WkbBlochState State(int band, double phase)
    {
        NodeOrder window = _window.Copy();
        UnitCell? cell = null;
        BandEnergy found = default;
        double frozen = FixedPoint.Find(window.Start, Eigenvalue, window.Toward);
        BlochWave state = BlochWave.Of(cell!, band, phase, found);
        (double energy, double error, JoinedSolution wave, double factor) = SelfConsistent.Of(
            frozen, found.Energy, found.Error, EigenvalueGradient.OfBand(state.Wave, found.Energy, state.Peak),
            Options);
        return new(band, phase, (energy, error), state with { Wave = wave, Peak = factor * state.Peak });

        (double, double) Eigenvalue(double at)
        {
            Options.CancellationToken.ThrowIfCancellationRequested();
            cell = new(Source.At(at, From, To, Options), From, To, Options);
            found = cell.Find(BandPoint.Of(band, phase));
            return (found.Energy, found.Error);
        }
    }

    /// <summary>Replaces each phase by its energy, and returns the largest estimate.</summary>
    public unsafe double Energies(int band, double* numbers, int count) =>
        Tasks.Each(count, Options, i =>
        {
            WkbBlochState state = State(band, numbers[i]);
            numbers[i] = state.Energy;
            return state.ErrorEstimate;
        });
}
