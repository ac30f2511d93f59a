using System.CommandLine;
using System.Numerics;
using Wkb.Tool.Input;
using Wkb.Tool.Output;
using Wkb.Tool.Plots;
using Wkb.Tool.Problems;

namespace Wkb.Tool.Commands;

internal sealed class ModesCommand : Verb
{
    private const string Rectangle = "0.1-1i:9+1i";

    private const string BehindTheCut = "The overtones behind the cut are found with --frequency.";

    private readonly Option<string> _within =
        SharedOptions.Text(
            "--within", "CORNER:CORNER", "Opposite corners of a rectangle of complex energies. Required.");

    private readonly Option<bool> _frequency = SharedOptions.Flag(
        "--frequency", "The rectangle and the results are in ω, with E = threshold + ω². Infinite ends are outgoing.");

    private readonly StatesOption _states = new("x, psi_0, psi_0_im, ...");

    public ModesCommand()
        : base(
            "modes",
            "Every complex eigenvalue in a rectangle, such as resonances and leaky modes: energy, energy_im, error.",
            $"wkb modes \"i*x^3\" --within {Rectangle}",
            "wkb modes \"1 < abs(x) < 2 ? 8 : 0\" --ends outgoing --within 0.1-4i:20+0.1i",
            "wkb modes \"4.25*sech(x)^2\" --frequency --within 1-3i:3-0.1i") =>
        Takes(
            "V(x), in quotes. It may be complex.",
            [_within, _frequency, _states.Option, .. Shared.OfPotential, .. Shared.OfEnds]);

    public override Result Run(Request request)
    {
        (Complex corner, Complex opposite) = Corners(request);
        Problem<IWkbPotential> problem = Problem.Potential(request);
        bool isFrequency = request.Has(_frequency);
        (WkbEnd atFrom, WkbEnd atTo) = Ends(request, problem);
        request.Progress.Begin("Modes");
        WkbSpectrum spectrum = Problem.Spectrum(request, problem, atFrom, atTo);
        IReadOnlyList<WkbMode> modes =
            isFrequency ? spectrum.QuasinormalModes(corner, opposite) : spectrum.Modes(corner, opposite);

        (double X, WkbEnd End)[] ends = [(problem.From, atFrom), (problem.To, atTo)];
        double[] open = [.. ends.Where(end => end.End == WkbEnd.Outgoing).Select(end => end.X)];
        if (modes.Count == 0)
        {
            string advice = open.Length == 0 ? " For resonances, give --ends outgoing." : "";
            request.Notes.OfJob($"there is no mode in that rectangle.{advice}", isWarning: false);
        }

        if (!isFrequency && open.Any(x => IsBehindCut(problem, x, corner, opposite)))
        {
            request.Notes.OfJob(
                $"the rectangle lies left of the cut of an outgoing end, where its waves decay. {BehindTheCut}",
                isWarning: modes.Count == 0);
        }

        Complex[] places = [.. modes.Select(mode => isFrequency ? mode.Frequency : mode.Energy)];
        Caption caption = problem.Caption;
        string quantity = isFrequency ? "ω" : Caption.Label("E", caption.EnergyUnit);
        Outline Outlined() => new Outline.Points(caption.Title, $"Re {quantity}", $"Im {quantity}", places);
        if (request[_states.Option] is null)
        {
            Column errors =
                Column.Errors(modes.Select(mode => isFrequency ? FrequencyError(mode) : mode.ErrorEstimate));
            return new(
                [.. Column.Parts(isFrequency ? "frequency" : "energy", places), errors],
                () => ModesPlot.Draw(caption.Title, quantity, places, corner, opposite),
                Outlined);
        }

        double[] xs = _states.Points(
            request,
            problem,
            2 * modes.Count,
            () => ModeExtent.Of(problem, modes, open.Contains(problem.Left), open.Contains(problem.Right)));
        StatesOption.NoteEnergies(request, [.. places.Select(place => Text(place, "G13"))]);
        return new(
            [new("x", xs), .. modes.SelectMany((mode, index) => State(request, mode, index, xs))],
            () => ModesPlot.DrawStates(caption, xs, modes, [.. places.Select(place => Text(place, "G3"))]),
            Outlined);
    }

    public override string Advised(string message, Request request)
    {
        message = message.Replace("with wkb modes and an", "with an", StringComparison.Ordinal)
            .Replace("wkb modes --frequency", "--frequency", StringComparison.Ordinal)
            .Replace("with wkb modes", "without --frequency", StringComparison.Ordinal);
        bool meetsCut = message.Contains("cut of the outgoing wave", StringComparison.Ordinal);
        return meetsCut && !request.Has(_frequency) && !message.Contains("--frequency", StringComparison.Ordinal)
            ? $"{message} {BehindTheCut}"
            : message;
    }

    /// <summary>E = threshold + ω², so |Δω| = |ΔE|/|2ω + Δω|, which is at most this. ω is rounded too.</summary>
    private static double FrequencyError(WkbMode mode)
    {
        double size = mode.Frequency.Magnitude;
        double rest = Math.Sqrt(Math.Max(0, (size * size) - mode.ErrorEstimate));
        return (mode.ErrorEstimate / (size + rest)) + (Math.BitIncrement(size) - size);
    }

    /// <summary>Whether the rectangle reaches below the real axis where an end's lead is closed.</summary>
    private static bool IsBehindCut(Problem<IWkbPotential> problem, double end, Complex corner, Complex opposite)
    {
        // An infinite end is tried from ever nearer, since many a formula overflows far out.
        double[] distances = [1e30, 1e9, 1e4, 300, 30];
        IEnumerable<double> xs = double.IsFinite(end) ? [end] : distances.Select(far => Math.CopySign(far, end));
        IWkbCoefficient a = problem.Equation.AtEnergy(Math.Max(corner.Real, opposite.Real));
        return Math.Min(corner.Imaginary, opposite.Imaginary) < 0
            && xs.Select(x => Problem.Tried(a.At, x)).FirstOrDefault(Complex.IsFinite).Real < 0;
    }

    private static Column[] State(Request request, WkbMode mode, int index, double[] xs)
    {
        request.Cancellation.ThrowIfCancellationRequested();
        var values = new Complex[xs.Length];
        mode.Evaluate(xs, values);
        request.Notes.NoteEstimate("the relative error of a state", mode.ValueErrorEstimate);
        if (!values.All(Complex.IsFinite))
        {
            request.Notes.OfJob("a state grows past the range of a double. Give --states FIRST:LAST:COUNT.", true);
        }

        return Column.Parts($"psi_{index}", values);
    }

    private static string Text(Complex z, string format) =>
        $"{ResultTable.Text(z.Real, format)}{(z.Imaginary < 0 ? "" : "+")}{ResultTable.Text(z.Imaginary, format)}i";

    /// <summary>A frequency needs a wave that leaves. So if no end is named, the infinite ones are outgoing.</summary>
    private (WkbEnd AtFrom, WkbEnd AtTo) Ends(Request request, Problem<IWkbPotential> problem)
    {
        (WkbEnd? atFrom, WkbEnd? atTo) = (request.End(Shared.AtFrom), request.End(Shared.AtTo));
        bool opens = request.Has(_frequency) && atFrom is null && atTo is null;
        WkbEnd Otherwise(double x) => opens && double.IsInfinity(x) ? WkbEnd.Outgoing : WkbEnd.Natural;
        return (atFrom ?? Otherwise(problem.From), atTo ?? Otherwise(problem.To));
    }

    private (Complex Corner, Complex Opposite) Corners(Request request)
    {
        string within = request.Required(_within, Rectangle);
        return Grid.SplitOutsideBrackets(within, ':') is [var one, var other]
            ? (request.Formulas.Constant(_within.Name, one), request.Formulas.Constant(_within.Name, other))
            : throw new MistakeException($"--within: '{within}' is not of the form CORNER:CORNER, as in {Rectangle}.");
    }
}
