using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>One period of a lattice, and what is known of it at every energy. It is immutable.</summary>
internal sealed class UnitCell
{
    /// <summary>
    /// A wide bracket cannot tell the best origin from a fair one, so the choice is repeated on a narrower.
    /// </summary>
    private const int MostOrigins = 4;

    /// <exception cref="WkbException">The equation is complex, or has no bands for another reason.</exception>
    public UnitCell(Equation equation, double from, double to, WkbOptions options)
    {
        if (equation.IsComplex)
        {
            throw NotReal(from);
        }

        var domain = new Domain(equation, from, to, options);
        if (equation.HasFactor)
        {
            SignCheck.OfCore(domain).Finish();
        }

        Solver = new(domain, options);
        Forward = new(Solver);
        Guess = new(equation, from, to);
    }

    /// <summary>The same cell for another caller.</summary>
    public UnitCell(UnitCell cell, WkbOptions options)
    {
        Solver = cell.Solver.WithOptions(options);
        Forward = new(Solver);
        Guess = cell.Guess;
    }

    public StretchSolver Solver { get; }

    public CellPath Forward { get; }

    /// <summary>The same cell from its other end. Threads that race here make equal ones.</summary>
    public CellPath Backward => field ??= new(new(Equation, To, From, Options));

    public Equation Equation => Solver.Equation;

    public WkbOptions Options => Solver.Options;

    public double From => Solver.First.X;

    public double To => Solver.Last.X;

    public BandGuess Guess { get; }

    /// <summary>The refusal of a complex lattice.</summary>
    public static WkbException NotReal(double x) => new(
        WkbFailure.Unsupported,
        $"The lattice is complex, at x = {x:G10} as elsewhere, so its bands have complex energies and no order. Drop "
        + $"the imaginary part, or scatter through a finite stack of cells with WkbDevice.",
        x);

    /// <summary>Splits the end of a solution into its two waves.</summary>
    /// <param name="mesh">The mesh that it has crossed.</param>
    /// <param name="outcome">Its end.</param>
    /// <param name="wavenumber">κ there, with the sign of the way that it came.</param>
    public static CellWaves Waves(scoped in Mesh mesh, in Propagation outcome, double wavenumber)
    {
        Complex value = outcome.Arrival.Value.ToComplex();
        Complex slope = outcome.Arrival.Derivative.ToComplex() / wavenumber;
        double mismatch = mesh.ErrorWavenumber(mesh.Panels[^1], atEnd: true) / Math.Abs(wavenumber);
        double envelope = double.Hypot(value.Magnitude, slope.Magnitude / mismatch);
        double error = Math.Min(outcome.Estimate, 1) * envelope * double.Hypot(1, mismatch);
        return CellWaves.Of(value, slope, outcome.Arrival.LogScale, error);
    }

    /// <summary>The energy at a point of a band.</summary>
    /// <exception cref="WkbException">It cannot be found, or not to the tolerance.</exception>
    public BandEnergy Find(in BandPoint point)
    {
        (double guess, double spacing, double kinetic) = Guess.At(point);
        return Find(point, new(guess, double.NegativeInfinity, double.PositiveInfinity), spacing, kinetic);
    }

    /// <summary>The same, from a guess and a bracket.</summary>
    public BandEnergy Find(in BandPoint point, in BandEnergy start, double spacing, double kinetic)
    {
        BandEnergy found = CellRotations.Search(Forward, Effort.Usual, point, start, spacing);
        double scale = Math.Max(Math.Abs(found.Energy), kinetic);
        double wanted = Accuracy.OfEnergy(Options) * scale;
        CellPath path = Forward;
        for (int origins = 0; origins < MostOrigins && found.Error > wanted; origins++)
        {
            if (CellOrigin.Improve(Solver, path, point, found) is not { } better)
            {
                break;
            }

            path = better;
            found = CellRotations.Search(path, Effort.Usual, point, found, spacing);
        }

        if (Effort.Usual.Finer(found.Error, wanted) is { } finer)
        {
            found = CellRotations.Search(path, finer, point, found, spacing);
        }

        return !(found.Error > Options.Tolerance * scale) ? found : throw WkbException.AtEnergy(
            WkbFailure.ToleranceOutOfReach,
            $"The tolerance {Options.Tolerance} is out of reach: at the energy {found.Energy:G10} rounding alone may "
            + $"reach {found.Error / scale:G2}. Loosen the tolerance.",
            found.Energy);
    }
}
