using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The wave that starts as (1, iκ) and goes once round the cell, divided by its a. It carries a flux, so it has no node
/// and is never the decaying solution.
/// </summary>
internal sealed class CellPassage
{
    private readonly Panel[] _panels;
    private readonly double[] _data;

    /// <summary>How many panels lie before the end of the cell.</summary>
    private readonly int _count;

    /// <param name="path">The way round.</param>
    /// <param name="energy">The energy and its error.</param>
    /// <param name="wavenumber">κ at the start, or null for the local one.</param>
    public CellPassage(CellPath path, in BandEnergy energy, double? wavenumber)
    {
        StretchSolver first = path.First;
        Effort effort = Effort.Usual.Finer(Accuracy.Default, Accuracy.OfEnergy(first.Options)) ?? Effort.Usual;
        using (Trajectory trajectory = first.Whole())
        {
            Mesh built = path.Build(trajectory, energy.Energy, effort, out _count);
            (_panels, _data) = (built.Panels.ToArray(), built.Data.ToArray());
        }

        var mesh = new Mesh(_panels, _data);
        double epsilon = first.Equation.Epsilon;
        PanelNoise.AddEnergyError(first.Equation, mesh, energy.Error / epsilon / epsilon);
        double start = wavenumber ?? mesh.ErrorWavenumber(_panels[0], atEnd: false);
        EndWavenumber = start / path.Ratio;
        Propagator.Run(mesh, 1, new(0, first.Direction * start), out Propagation outcome);
        Waves = UnitCell.Waves(mesh, outcome, first.Direction * EndWavenumber);
        Estimate = Math.Min(outcome.Estimate, 1) + Waves.Error;
        mesh.Multiply(1 / Waves.Onward, -Waves.LogScale);
        foreach (ref Panel panel in mesh.Panels)
        {
            Peak = Math.Max(Peak, Math.Exp(LogEnvelope(panel.Start, mesh.ErrorWavenumber(panel, atEnd: false))));
        }
    }

    public CellWaves Waves { get; }

    /// <summary>κ at the end.</summary>
    public double EndWavenumber { get; }

    /// <summary>The relative error anywhere, against the wave at the true energy.</summary>
    public double Estimate { get; }

    /// <summary>The largest envelope. At the end it is at least 1.</summary>
    public double Peak { get; } = 1;

    /// <summary>From the cut to the end of the cell.</summary>
    public Mesh Outward => new(_panels.AsSpan(0, _count), _data);

    /// <summary>From the other end to the cut. If the cut is that end, this is <see cref="Outward"/>.</summary>
    public Mesh Homeward => _count == _panels.Length ? Outward : new(_panels.AsSpan(_count + 1), _data);

    public static double LogEnvelope(in State state, double wavenumber) =>
        state.LogScale + (0.5 * Math.Log(state.Value.Norm() + state.Derivative.Times(1 / wavenumber).Norm()));
}
