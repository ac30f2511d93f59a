using System.CommandLine;
using Wkb.Tool.Input;
using Wkb.Tool.Output;
using Wkb.Tool.Plots;
using Wkb.Tool.Problems;

namespace Wkb.Tool.Commands;

internal sealed class LevelsCommand : Verb
{
    private const int DefaultCount = 5, MaxCount = 1_000_000;

    /// <summary>Of more states, an evenly spaced choice tells how far they reach. It includes the highest.</summary>
    private const int Surveyed = 64;

    private readonly Option<string> _count = SharedOptions.Text(
        "--count", "N|all", $"How many levels. [default: {DefaultCount}, or all if there are fewer]");

    private readonly Option<string> _first = SharedOptions.Text("--first", "N", "The index of the first. [default: 0]");

    private readonly StatesOption _states = new("x, psi_0, psi_1, ...");

    public LevelsCommand()
        : base(
            "levels",
            "The energies of bound states: index, energy, error.",
            "wkb levels \"-2/x\" --from 0 --to inf --count 3",
            "wkb levels \"0\" --stiffness \"1 - x^2\" --from -1 --to 1",
            "wkb levels \"-12*sech(x)^2\" --count all --states 201",
            "wkb levels \"x^2 + g*x^4\" --sweep g=0:1:21") =>
        Takes("V(x), in quotes.", [_count, _first, _states.Option, .. Shared.OfPotential, .. Shared.OfEnds]);

    public override Result Run(Request request)
    {
        int first = request.Whole(_first, 0, int.MaxValue - MaxCount) ?? 0;
        bool wantsAll = string.Equals(request[_count]?.Trim(), "all", StringComparison.OrdinalIgnoreCase);
        int? wanted = wantsAll ? null : request.Whole(_count, 1, MaxCount);
        Problem<IWkbPotential> problem = Problem.Potential(request);
        request.Progress.Begin("Levels");
        WkbSpectrum spectrum = Problem.Spectrum(request, problem);

        // Asking for a level that does not exist gets the library's message, which says how many there are.
        int count = wanted ?? (wantsAll
            ? All(spectrum, first)
            : (int)Math.Clamp(Existing(spectrum) - first, request.IsSwept ? 0 : 1, DefaultCount));
        double[] energies = new double[count], errors = new double[count];
        for (int i = count - 1; i >= 0; i--)
        {
            WkbBoundState state = spectrum.State(first + i);
            (energies[i], errors[i]) = (state.Energy, state.ErrorEstimate);
            request.Progress.Report((double)(count - i) / count);
        }

        if (count == 0)
        {
            request.Notes.OfJob($"there is no level{(first > 0 ? $" from the index {first} on" : "")}.", false);
        }

        // A level may be 0, so its error is held against the largest energy, or against 1.
        request.Notes.WarnOfEstimate("the error of a level", errors.Append(0).Max(), energies.Append(1).Max(Math.Abs));
        double[] indices = [.. Enumerable.Range(first, count).Select(index => (double)index)];
        return new(
            request[_states.Option] is null
                ? [new("index", indices), new("energy", energies), Column.Errors(errors)]
                : States(request, problem, spectrum, first, energies),
            () => LevelsPlot.Draw(
                problem.Caption, Landscape(problem, energies.FirstOrDefault()), first, energies, spectrum.State),
            () => new Outline.Values(problem.Caption.Title, problem.Caption.Energy, energies));
    }

    private static long Existing(WkbSpectrum spectrum) =>
        double.IsFinite(spectrum.Threshold) ? spectrum.CountBelow(spectrum.Threshold) : long.MaxValue;

    private static int All(WkbSpectrum spectrum, int first) => Existing(spectrum) switch
    {
        long.MaxValue => throw new MistakeException("--count all: the levels never end. Give a number."),
        long existing when existing - first > MaxCount => throw new MistakeException(FormattableString.Invariant(
            $"--count all: there are {existing:N0} levels, and at most {MaxCount:N0} can be listed.")),
        long existing => (int)Math.Max(existing - first, 0),
    };

    private static Landscape Landscape(Problem<IWkbPotential> problem, double lowest)
    {
        (Func<double, double> height, string name) =
            problem.Source.Height(problem.Equation, problem.Caption.Potential, lowest);
        return new(height, name, problem.Left, problem.Right);
    }

    private Column[] States(
        Request request, Problem<IWkbPotential> problem, WkbSpectrum spectrum, int first, double[] energies)
    {
        IEnumerable<WkbBoundState> states = Enumerable.Range(first, energies.Length).Select(spectrum.State);
        (double, double) Extent() => StateExtent.Of(
            problem.Left, problem.Right, Grid.Choice(energies.Length, Surveyed).Select(i => spectrum.State(first + i)));
        double[] xs = _states.Points(request, problem, energies.Length, Extent);
        var columns = new List<Column> { new("x", xs) };
        request.Progress.Begin("States");
        foreach ((int i, WkbBoundState state) in states.Index())
        {
            columns.Add(new($"psi_{first + i}", new double[xs.Length]));
            state.Evaluate(xs, columns[^1].Values);
            request.Notes.NoteEstimate("the relative error of a state", state.ValueErrorEstimate);
            request.Progress.Report((i + 1.0) / energies.Length);
        }

        StatesOption.NoteEnergies(request, [.. energies.Select(energy => ResultTable.Text(energy, "G13"))]);
        return [.. columns];
    }
}
