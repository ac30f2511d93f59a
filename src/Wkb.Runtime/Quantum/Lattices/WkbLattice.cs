using Wkb.Quantum;
using Wkb.Solver;

namespace Wkb;

/// <summary>
/// A potential that repeats without end, and its bands: the energies at which ψ and pψ' return after one period
/// multiplied by exp(i·phase). It is immutable, and may be shared between threads.
/// </summary>
public sealed class WkbLattice
{
    /// <summary>The cell, unless the formulas name the energy.</summary>
    private readonly UnitCell? _cell;
    private readonly DispersiveBands? _dispersive;

    /// <summary>Reads the potential's parameters, and finds its pieces.</summary>
    /// <param name="potential">V, with any p and w, all real. They may jump where two cells meet.</param>
    /// <param name="epsilon">ε = ħ/√(2m), positive.</param>
    /// <param name="from">The start of one period.</param>
    /// <param name="to">Its end, above or below <paramref name="from"/>.</param>
    /// <param name="options">For every call: a tolerance, limits on panels and threads, progress, cancellation.</param>
    /// <exception cref="ArgumentException">
    /// The potential is null, ε is not positive, or the period is 0 or infinite.
    /// </exception>
    /// <exception cref="WkbException">The potential is complex, p is not positive, or w is negative.</exception>
    public WkbLattice(IWkbPotential potential, double epsilon, double from, double to, WkbOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(potential);
        Arguments.Problem(epsilon, from, to);
        if (from == to)
        {
            throw new ArgumentException("to must differ from from: a lattice needs a period.", nameof(to));
        }

        options ??= WkbOptions.Default;
        options.CancellationToken.ThrowIfCancellationRequested();
        Equation equation = Equation.Of(potential, epsilon, from, to);
        _cell = equation.IsLinearInEnergy ? new(equation, from, to, options) : null;
        _dispersive = _cell is null ? new(equation, from, to, options) : null;
    }

    private WkbLattice(WkbLattice original, WkbOptions options)
    {
        _cell = original._cell is { } cell ? new(cell, options) : null;
        _dispersive = original._dispersive is { } bands ? new(bands.Source, bands.From, bands.To, options) : null;
    }

    /// <summary>
    /// The same lattice with other options, such as a new token after a cancellation. The two share their
    /// pieces.
    /// </summary>
    /// <param name="options">The options of its calls, or null for the defaults. None of this one's carry over.</param>
    public WkbLattice WithOptions(WkbOptions? options) => new(this, options ?? WkbOptions.Default);

    /// <summary>The Bloch state of a band, with ψ(to) = exp(i·phase)·ψ(from).</summary>
    /// <param name="band">The band, from 0 for the lowest.</param>
    /// <param name="phase">The wavenumber times the period, in radians: 0 is periodic, and π antiperiodic.</param>
    /// <exception cref="ArgumentOutOfRangeException">The band is negative, or the phase is not finite.</exception>
    /// <exception cref="WkbException">The cell holds a pole or a NaN, or the tolerance is out of reach.</exception>
    public WkbBlochState State(int band, double phase)
    {
        RequireBand(band);
        Arguments.Finite(phase);
        if (_cell is null)
        {
            return _dispersive!.State(band, phase);
        }

        BandEnergy energy = _cell.Find(BandPoint.Of(band, phase));
        return new(band, phase, (energy.Energy, energy.Error), BlochWave.Of(_cell, band, phase, energy));
    }

    /// <summary>The energies of one band at many phases, on all cores.</summary>
    /// <param name="band">The band, from 0 for the lowest.</param>
    /// <param name="phases">The phases, in any order.</param>
    /// <param name="results">
    /// Receives the energies. It is at least as long as the phases, and may be the same span.
    /// </param>
    /// <returns>A bound on the absolute error of every energy.</returns>
    /// <exception cref="ArgumentException">
    /// The band is negative, a phase is not finite, or the results are too short.
    /// </exception>
    /// <exception cref="WkbException">The cell holds a pole or a NaN, or the tolerance is out of reach.</exception>
    public unsafe double Energies(int band, ReadOnlySpan<double> phases, Span<double> results)
    {
        RequireBand(band);
        if (results.Length < phases.Length)
        {
            throw new ArgumentException(
                $"results has room for {results.Length} numbers, but there are {phases.Length} phases.",
                nameof(results));
        }

        for (int i = 0; i < phases.Length; i++)
        {
            if (!double.IsFinite(phases[i]))
            {
                throw new ArgumentOutOfRangeException(
                    nameof(phases), phases[i], $"phases[{i}] must be a finite number.");
            }
        }

        (_cell?.Options ?? _dispersive!.Options).CancellationToken.ThrowIfCancellationRequested();
        phases.CopyTo(results);
        fixed (double* numbers = results)
        {
            return _cell is null
                ? _dispersive!.Energies(band, numbers, phases.Length)
                : BandSweep.Run(_cell, band, numbers, phases.Length);
        }
    }

    /// <summary>The period and ε.</summary>
    public override string ToString() => InvariantText.Of(
        $"A lattice with the cell from {_cell?.From ?? _dispersive!.From} to {_cell?.To ?? _dispersive!.To}, "
        + $"and ε = {(_cell?.Equation ?? _dispersive!.Source).Epsilon}");

    private static void RequireBand(int band)
    {
        if (band < 0)
        {
            throw new ArgumentOutOfRangeException(
                nameof(band), band, "band must not be negative. The lowest band is 0.");
        }
    }
}
