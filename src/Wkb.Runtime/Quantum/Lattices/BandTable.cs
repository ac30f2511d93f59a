using System.Numerics;
using System.Runtime.Intrinsics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>The rotation of a cell at the energies inside one band, from a series for its matrix.</summary>
internal sealed class BandTable : IRotations
{
    /// <summary>
    /// Shared steps cost less than a solve at each node up to so many, and so many for each piece. Tuned.
    /// </summary>
    private const double MostSteps = 100, StepsPerPiece = 8;

    private readonly MatrixSeries _series;
    private readonly EnergyWindow _window;
    private readonly double _low, _high, _ratio, _direction;

    private BandTable(UnitCell cell, MatrixSeries series, EnergyWindow window, double low, double high) =>
        (_series, _window, _low, _high, _ratio, _direction) =
            (series, window, low, high, cell.Forward.Ratio, cell.Solver.Direction);

    /// <summary>
    /// The table between two energies that lie inside the band, or null if its series does not converge.
    /// </summary>
    public static BandTable? Of(UnitCell cell, int band, double low, double high)
    {
        var window = EnergyWindow.Covering(low, high);

        // A band is one half-turn of the phase, with room for a cell that has several wells.
        var grid = EnergyNodes.For(Math.Tau);
        var nodes = new NodeMatrix[grid.Count];
        using Trajectory trajectory = cell.Solver.Whole();
        double radians = Math.PI * (band + 1.0), unit = TransferTable.UnitFor(radians, cell.From, cell.To);
        double mostSteps = MostSteps + (StepsPerPiece * cell.Solver.Breaks.Length);
        using StepChain? steps = radians < mostSteps
            ? trajectory.LaySteps(new(window, unit, mostSteps, false, []))
            : null;
        if (steps is not null)
        {
            StepNodes.Fill(steps, window, unit, grid, nodes);
        }

        for (int j = 0; j < nodes.Length && steps is null; j++)
        {
            Mesh mesh = trajectory.BuildAtLeast(window.Energy(grid[j]), Effort.Usual);
            NodeMatrix.Take(mesh, isComplex: false, [], [], nodes.AsSpan(j, 1));
        }

        MatrixSeries? series = MatrixSeries.Fit(grid, nodes, stride: 1, isComplex: false, unit: 1, window.Blur);
        return series is null ? null : new(cell, series, window, low, high);
    }

    /// <summary>Inside band n, θ lies between nπ and (n + 1)π, so no nodes need be counted.</summary>
    public CellRotation At(double energy, in BandPoint point)
    {
        if (!(energy >= _low && energy <= _high))
        {
            return CellRotation.Unknown(energy);
        }

        double t = (energy - _window.Centre) / _window.Half;
        Vector256<double> m = _series.Sum(t);
        double start = _direction * _series.StartScale;
        double end = start / _ratio;
        var value = new Complex(m[0], m[1] * start);
        var slope = new Complex(m[2] / end, m[3] * _ratio);
        double error = _series.Error * double.Hypot(1, _series.EndScale / end);
        var waves = CellWaves.Of(value, slope, _series.Level + (_series.Growth * t), error);
        return CellRotation.Of(energy, waves, (point.Band + 0.5) * Math.PI);
    }
}
