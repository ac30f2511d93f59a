using System.CommandLine;
using Wkb.Tool.Input;
using Wkb.Tool.Output;
using Wkb.Tool.Plots;
using Wkb.Tool.Problems;

namespace Wkb.Tool.Commands;

internal sealed class BandsCommand : Verb
{
    private const int DefaultCount = 4, MaxCount = 1000, DefaultPoints = 51;

    private readonly Option<string> _count =
        SharedOptions.Text("--count", "N", $"How many bands. [default: {DefaultCount}]");
    private readonly Option<string> _first = SharedOptions.Text("--first", "N", "The index of the first. [default: 0]");

    private readonly Option<string> _points =
        SharedOptions.Text("--points", "N", $"How many phases from 0 to π. [default: {DefaultPoints}]");

    public BandsCommand()
        : base(
            "bands",
            "The energy bands of a periodic potential against the Bloch phase: phase, band_0, band_1, ...",
            "wkb bands \"10*cos(2*x)\" --from 0 --to pi --count 4")
    {
        Shared.From.Description = "Where one period begins. [default: the table's least x]";
        Shared.To.Description = "Where it ends. [default: the table's greatest x]";
        Takes("V(x) in one period, in quotes.", [_count, _first, _points, .. Shared.OfPotential]);
    }

    public override Result Run(Request request)
    {
        int first = request.Whole(_first, 0, int.MaxValue - MaxCount) ?? 0;
        int count = request.Whole(_count, 1, MaxCount) ?? DefaultCount;
        double[] phases = Grid.Of(0, Math.PI, request.Whole(_points, 2, Grid.MaxCount / count) ?? DefaultPoints);
        Problem<IWkbPotential> problem = Problem.Potential(request, Reach.Finite);
        problem.RequireFinite("bands needs the ends of one period, as in --from 0 --to pi.");
        request.Progress.Begin("Bands");
        var lattice = new WkbLattice(
            problem.Equation, problem.Epsilon, problem.From, problem.To, request.Solver with { Progress = null });

        var bands = new Column[count];
        double worst = 0;
        for (int i = 0; i < count; i++)
        {
            bands[i] = new($"band_{first + i}", new double[phases.Length]);
            worst = Math.Max(worst, lattice.Energies(first + i, phases, bands[i].Values));
            request.Progress.Report((i + 1.0) / count);
        }

        request.Notes.NoteEstimate("the error of an energy", worst, bands.Max(band => band.Values.Max(Math.Abs)));
        return new(
            [new("phase", phases), .. bands],
            () => BandsPlot.Draw(problem.Caption, phases, [.. bands.Select(band => band.Values)]),
            () => new Outline.Ranges(
                problem.Caption.Title,
                problem.Caption.Energy,
                [.. bands.Select(band => band.Values.Min())],
                [.. bands.Select(band => band.Values.Max())]));
    }
}
