using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>The rotation of a cell, from a solve across it, for one search on one thread.</summary>
/// <param name="path">The way across.</param>
/// <param name="effort">How finely to solve.</param>
/// <param name="spacing">dE/dθ, roughly.</param>
internal sealed class CellRotations(CellPath path, Effort effort, double spacing) : IRotations, IDisposable
{
    /// <summary>An error that has outgrown the solution by this much comes from a resonance inside the cell.</summary>
    private const double Amplified = 16;

    /// <summary>
    /// An excess of this many errors is too far from its root to end a search, or to choose an origin.
    /// </summary>
    private const double Certain = 1e6;

    private readonly Trajectory _trajectory = path.First.Whole();
    private double? _lastEnergy;

    /// <summary>Searches as <see cref="BandSearch.Run"/> does, along a path.</summary>
    public static BandEnergy Search(
        CellPath path, Effort effort, in BandPoint point, in BandEnergy start, double spacing)
    {
        using var rotations = new CellRotations(path, effort, spacing);
        return BandSearch.Run(rotations, point, start, spacing);
    }

    public void Dispose() => _trajectory.Dispose();

    public CellRotation At(double energy, in BandPoint point)
    {
        StretchSolver solver = path.First;
        bool isNearby = _lastEnergy is { } last && Math.Abs(energy - last) <= Route.Nearby * spacing;
        _trajectory.Retrace(energy, isNearby);
        _lastEnergy = energy;
        Mesh mesh = path.Build(_trajectory, energy, effort, out _);
        double wavenumber = mesh.ErrorWavenumber(mesh.Panels[0], atEnd: false);
        Propagator.Run(mesh, 1, new(0, solver.Direction * wavenumber), out Propagation outcome);
        double atEnd = solver.Direction * wavenumber / path.Ratio;
        CellWaves waves = UnitCell.Waves(mesh, outcome, atEnd);
        var rotation = CellRotation.Of(energy, waves, NodeAngle(mesh, outcome.Arrival, atEnd));
        bool isCertain = Math.Min(Math.Abs(point.Excess(rotation)), 1) > Certain * rotation.Error;
        if (!isCertain && outcome.Estimate > Amplified * outcome.Unamplified)
        {
            rotation = new Reflections(mesh, solver.Equation, outcome, atEnd)
                .Sharpen(rotation, waves, solver.Direction * wavenumber);
        }

        return rotation;
    }

    /// <summary>
    /// Prüfer's angle of the imaginary part, which starts on a node. It differs from θ by less than π/2. Its whole
    /// turns are the levels of the cell between walls that lie below the energy.
    /// </summary>
    private static double NodeAngle(scoped in Mesh mesh, in State end, double wavenumber)
    {
        static RealState Imaginary(in State state) => new(state.Value.Im.Value, state.Derivative.Im.Value);
        double zeros = 0;
        for (int i = 0; i < mesh.Panels.Length; i++)
        {
            RealState last = Imaginary(i + 1 < mesh.Panels.Length ? mesh.Panels[i + 1].Start : end);
            zeros += ZeroCount.Across(mesh, mesh.Panels[i], Imaginary(mesh.Panels[i].Start), last, backwards: false);
        }

        return (Math.PI * zeros) + ZeroCount.Angle(end.Value.Im.Value, end.Derivative.Im.Value / wavenumber);
    }
}
