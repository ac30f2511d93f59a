using System.Collections.Concurrent;
using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Tells whether a solve would do much better than a table. A sharp resonance amplifies the errors of both alike, so
/// their ratio at a nearby energy says that. It is taken at energies that depend on the window alone, so that no result
/// depends on the threads.
/// </summary>
internal sealed class SolveGain(StretchSolver solver)
{
    /// <summary>A smaller gain is no digit.</summary>
    private const double WorthSolving = 10;

    /// <summary>A piece is at least one panel, with two roundings at each end and the spread inside it.</summary>
    private const double LeastPerPiece = 6 * Lanes.Roundoff;

    /// <summary>The heights of those energies in the window fall by 2 to this power.</summary>
    private const int RungBits = 3;

    private readonly ConcurrentDictionary<(TransferTable, int), Lazy<bool>> _known = new();

    public bool IsSmall(TransferTable table, double energy)
    {
        (double low, double width) = (table.Window.Energy(-1), 2 * table.Window.Half);
        int rung = (energy > low ? Math.Clamp(-Math.ILogB((energy - low) / width), 1, 60) : 60) / RungBits;
        if (table.StepError <= WorthSolving * LeastPerPiece * solver.Breaks.Length && (rung == 0 || table.IsFlat))
        {
            return true;
        }

        double probe = low + Math.ScaleB(width, -1 - (RungBits * rung));
        return _known.GetOrAdd((table, rung), _ => new(() => Compare(table, probe))).Value;
    }

    private static unsafe double Estimate<T>(TransferTable table, double energy, double start, double end)
        where T : unmanaged, IField<T, Scalar>
    {
        Scalar* basis = stackalloc Scalar[EnergyNodes.Most];
        TabulatedWave<T, Scalar> wave = default;
        wave.Start(table, new(energy), 1, Complex<Scalar>.FromComplex(0, start / table.Unit), basis);
        wave.Cross(table);
        return wave.Estimate(new(end / table.Unit));
    }

    /// <summary>Takes one travelling wave both ways. A solve that fails gains nothing.</summary>
    private bool Compare(TransferTable table, double energy)
    {
        using Trajectory trajectory = solver.Whole();
        if (trajectory.TryBuild(energy, Effort.Finest) is not null)
        {
            return true;
        }

        Mesh mesh = trajectory.Mesh;
        double start = mesh.ErrorWavenumber(mesh.Panels[0], atEnd: false);
        double end = mesh.ErrorWavenumber(mesh.Panels[^1], atEnd: true);
        double tabulated = table.IsComplex
            ? Estimate<Complex<Scalar>>(table, energy, start, end)
            : Estimate<Scalar>(table, energy, start, end);
        return tabulated <= WorthSolving * trajectory.Carry(1, new Complex(0, start)).Estimate;
    }
}
