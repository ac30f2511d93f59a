using System.CommandLine;
using Wkb.Tool.Output;
using Wkb.Tool.Plots;
using Wkb.Tool.Problems;

namespace Wkb.Tool.Commands;

internal sealed class TransmissionCommand : Verb
{
    private readonly Option<string> _energies =
        SharedOptions.Text(
            "--energies", "FIRST:LAST:COUNT", "Equally spaced energies, or a list with commas. Required.");

    private readonly Option<bool> _amplitudes =
        SharedOptions.Flag("--amplitudes", "Adds the logarithms and the amplitudes: ln_T, ln_R, t, t_im, r, r_im.");

    public TransmissionCommand()
        : base(
            "transmission",
            "The probabilities that a wave passes and returns: energy, T, R. It enters at --to.",
            "wkb transmission \"V0*sech(x)^2\" --set V0=1 --energies 0.5:1.5:1000",
            "wkb transmission \"1 < abs(x) < 2 ? 8 : 0\" --energies 0.01:12:5000",
            "wkb transmission \"sech(x)^2\" --epsilon 0.001 --energies 0.1:0.9:9 --amplitudes") =>
        Takes("V(x), in quotes.", [_energies, _amplitudes, .. Shared.OfPotential]);

    public override Result Run(Request request)
    {
        double[] energies = request.List(_energies, "0.5:1.5:1000");
        Problem<IWkbPotential> problem = Problem.Potential(request);
        var waves = new Scattering(problem, energies, request.Solver, request.Progress);
        Column[] columns = [new("energy", energies), new("T", waves.Transmission), new("R", waves.Reflection)];
        if (request.Has(_amplitudes))
        {
            (double[] logReflection, double estimate) = waves.LogReflection(request.Progress);
            request.Notes.NoteEstimate("the error of ln_R", estimate);
            columns =
            [
                .. columns, new("ln_T", waves.LogTransmission), new("ln_R", logReflection),
                .. Column.Parts("t", waves.Transmitted), .. Column.Parts("r", waves.Reflected),
            ];
        }

        Report(request, waves);
        return new(
            columns,
            () => TransmissionPlot.Draw(
                problem.Caption, energies, waves.LogTransmission, waves.Reflection, waves.ReflectionNoise),
            () => TransmissionPlot.Outline(problem.Caption, energies, waves.LogTransmission));
    }

    private void Report(Request request, Scattering waves)
    {
        Notes notes = request.Notes;
        bool hasLogarithms = request.Has(_amplitudes);
        int lost = waves.CountUnderflows(hasThreshold: request[Shared.Energy] is null);
        if (lost > 0)
        {
            string remedy = hasLogarithms ? "t may be too. ln_T has its digits." : "--amplitudes prints ln T.";
            notes.OfJob(
                $"T is below the range of a double at {lost} of the energies, and is 0 or has lost digits. {remedy}",
                isWarning: true);
        }

        notes.NoteEstimate("the error of ln T and of R", waves.Estimate, holdsEverywhere: lost == 0 || hasLogarithms);
        if (waves.Closed > 0)
        {
            notes.OfJob(
                $"no wave can enter at --to at {waves.Closed} of the energies, which are too low. T and R are 0 there.",
                isWarning: true);
        }
    }
}
