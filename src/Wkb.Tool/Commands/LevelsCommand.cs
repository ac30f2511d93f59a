using System.CommandLine;
using Wkb.Tool.Input;
using Wkb.Tool.Output;
using Wkb.Tool.Plots;

namespace Wkb.Tool.Commands;

internal sealed class LevelsCommand : Verb
{
    private const int DefaultCount = 5, MaxCount = 1_000_000;

    private readonly Option<string> _count =
        SharedOptions.Text("--count", "N", $"How many levels. [default: {DefaultCount}, or all if there are fewer]");

    private readonly Option<string> _first = SharedOptions.Text("--first", "N", "The index of the first. [default: 0]");

    public LevelsCommand()
        : base(
            "levels",
            "The energies of bound states: index, energy, error.",
            "wkb levels \"-2/x\" --from 0 --to inf --count 3",
            "wkb levels \"0\" --stiffness \"1 - x^2\" --from -1 --to 1") =>
        Takes("V(x), in quotes.", [_count, _first, .. Shared.OfPotential, .. Shared.OfEnds]);

    public override Result Run(Request request)
    {
        int first = request.Whole(_first, 0, int.MaxValue - MaxCount) ?? 0;
        int? wanted = request.Whole(_count, 1, MaxCount);
        Problem<IWkbPotential> problem = Problem.Potential(request);
        request.Progress.Begin("Levels");
        WkbSpectrum spectrum = Problem.Spectrum(request, problem);

        // Asking for a level that does not exist gets the library's message, which says how many there are.
        int count = wanted ?? (int)Math.Clamp(Existing(spectrum) - first, 1, DefaultCount);
        int last = first + count - 1;
        WkbBoundState highest = spectrum.State(last);
        double[] energies = new double[count], errors = new double[count];
        for (int i = 0; i < count; i++)
        {
            WkbBoundState state = i == count - 1 ? highest : spectrum.State(first + i);
            (energies[i], errors[i]) = (state.Energy, state.ErrorEstimate);
            request.Progress.Report((i + 1.0) / count);
        }

        // A level may be 0, so its error is held against the largest energy, or against 1.
        request.WarnOfEstimate("the error of a level", errors.Max(), energies.Append(1).Max(Math.Abs));
        return new(
            [new("index", Grid.Of(first, last, count)), new("energy", energies), Column.Errors(errors)],
            () => LevelsPlot.Draw(request.Caption(problem), Landscape(problem), first, energies, spectrum.State));
    }

    private static long Existing(WkbSpectrum spectrum) =>
        double.IsFinite(spectrum.Threshold) ? spectrum.CountBelow(spectrum.Threshold) : long.MaxValue;

    private static Landscape Landscape(Problem<IWkbPotential> problem) => new(
        x => problem.Equation.At(x).Real / (problem.Weight?.Value(x) ?? 1),
        problem.Weight is null ? "V" : "V/w",
        Math.Min(problem.From, problem.To),
        Math.Max(problem.From, problem.To));
}
