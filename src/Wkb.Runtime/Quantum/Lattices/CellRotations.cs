using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>The rotation of a cell, from a solve across it, for one search on one thread.</summary>
/// <param name="path">The way across.</param>
/// <param name="finest">Whether to solve in double-double.</param>
/// <param name="spacing">dE/dθ, roughly.</param>
internal sealed class CellRotations(CellPath path, bool finest, double spacing) : IRotations, IDisposable
{
    /// <summary>An error that has outgrown the solution by this much comes from a resonance inside the cell.</summary>
    private const double Amplified = 16;

    /// <summary>An excess of this many errors is too far from its root to end a search, or to choose a cut.</summary>
    private const double Certain = 1e6;

    private readonly Pass _pass = path.First.Begin(path.First.First, path.First.Last);
    private double _lastEnergy = double.NaN;

    /// <summary>Searches as <see cref="BandSearch.Run"/> does, along a path.</summary>
    public static BandEnergy Search(
        CellPath path, bool finest, in BandPoint point, in BandEnergy start, double spacing)
    {
        using var rotations = new CellRotations(path, finest, spacing);
        return BandSearch.Run(rotations, point, start, spacing);
    }

    public void Dispose() => _pass.Workspace.Return();

    public CellRotation At(double energy, in BandPoint point)
    {
        StretchSolver solver = path.First;
        Pass pass = _pass;
        pass.Route = pass.Workspace.Route;
        pass.Route.Begin(energy, follows: Math.Abs(energy - _lastEnergy) <= Route.Nearby * spacing);
        _lastEnergy = energy;
        Mesh mesh = path.Build(ref pass, energy, finest, out _);
        double wavenumber = mesh.ErrorWavenumber(mesh.Panels[0], atEnd: false);
        Propagator.Run(mesh, 1, new(0, solver.Direction * wavenumber), out Propagation outcome);
        double atEnd = solver.Direction * wavenumber / path.Ratio;
        CellWaves waves = UnitCell.Waves(mesh, outcome, atEnd);
        var rotation = CellRotation.Of(energy, waves, NodeAngle(mesh, outcome.End, atEnd));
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
