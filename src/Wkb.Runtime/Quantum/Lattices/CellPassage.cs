using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The wave that starts as (1, iκ) and goes once round the cell, divided by its a. It carries a flux, so it has no node
/// and is never the decaying solution.
/// </summary>
internal sealed class CellPassage
{
    /// <param name="path">The way round.</param>
    /// <param name="energy">The energy and its error.</param>
    /// <param name="wavenumber">κ at the start, or null for the local one.</param>
    public CellPassage(CellPath path, in BandEnergy energy, double? wavenumber)
    {
        StretchSolver first = path.First;
        Effort effort = Effort.Usual.Finer(Accuracy.Default, Accuracy.OfEnergy(first.Options)) ?? Effort.Usual;
        using Trajectory trajectory = first.Whole();
        Mesh mesh = path.Build(trajectory, energy.Energy, effort, out int count);
        double epsilon = first.Equation.Epsilon;
        PanelNoise.AddEnergyError(first.Equation, mesh, energy.Error / epsilon / epsilon);
        double start = wavenumber ?? mesh.ErrorWavenumber(mesh.Panels[0], atEnd: false);
        EndWavenumber = start / path.Ratio;
        Propagator.Run(mesh, 1, new(0, first.Direction * start), out Propagation outcome);
        Waves = UnitCell.Waves(mesh, outcome, first.Direction * EndWavenumber);
        Estimate = Math.Min(outcome.Estimate, 1) + Waves.Error;
        mesh.ScaleToArrival(1 / Waves.Onward, Waves.LogScale);
        foreach (ref Panel panel in mesh.Panels)
        {
            Peak = Math.Max(Peak, Math.Exp(panel.Start.LogSize(mesh.ErrorWavenumber(panel, atEnd: false))));
        }

        Outward = new(mesh.Part(..count), Estimate, null);
        Homeward = count == mesh.Panels.Length ? Outward : new(mesh.Part((count + 1)..), Estimate, null);
    }

    public CellWaves Waves { get; }

    /// <summary>κ at the end.</summary>
    public double EndWavenumber { get; }

    /// <summary>The relative error anywhere, against the wave at the true energy.</summary>
    public double Estimate { get; }

    /// <summary>The largest envelope. At the end it is at least 1.</summary>
    public double Peak { get; } = 1;

    /// <summary>From the origin to the end of the cell.</summary>
    public WkbSolution Outward { get; }

    /// <summary>From the other end to the origin. If the origin is that end, this is <see cref="Outward"/>.</summary>
    public WkbSolution Homeward { get; }
}
