using System.CommandLine;
using System.Numerics;
using Wkb.Tool.Input;
using Wkb.Tool.Plots;

namespace Wkb.Tool.Commands;

internal sealed class TransmissionCommand : Verb
{
    private readonly Option<string> _energies =
        SharedOptions.Text(
            "--energies", "FIRST:LAST:COUNT", "Equally spaced energies, or a list with commas. Required.");

    public TransmissionCommand()
        : base(
            "transmission",
            "The probabilities that a wave passes and returns: energy, T, R. It enters at --to.",
            "wkb transmission \"V0*sech(x)^2\" --set V0=1 --energies 0.5:1.5:1000",
            "wkb transmission \"1 < abs(x) < 2 ? 8 : 0\" --energies 0.01:12:5000") =>
        Takes("V(x), in quotes.", [_energies, .. Shared.OfPotential]);

    public override Result Run(Request request)
    {
        double[] energies = Grid.Parse(_energies.Name, request.Required(_energies, "0.5:1.5:1000"), request.Formulas);
        Problem<IWkbPotential> problem = Problem.Potential(request);
        request.Progress.Begin("Transmission");
        var device = new WkbDevice(problem.Equation, problem.Epsilon, problem.From, problem.To, request.Solver);
        double[] transmission = new double[energies.Length];
        double worst = device.Transmission(energies, transmission);

        // R is not 1 − T: that loses the digits of a weak reflection, and a complex potential absorbs.
        request.Progress.Begin("Reflection");
        Complex[] transmitted = new Complex[energies.Length], reflected = new Complex[energies.Length];
        worst = Math.Max(worst, 2 * device.Amplitudes(energies, transmitted, reflected));
        double[] reflection = Array.ConvertAll(reflected, r => (r.Real * r.Real) + (r.Imaginary * r.Imaginary));

        request.NoteEstimate("the error of ln T and of R", worst);
        int closed =
            transmitted.Zip(reflected).Count(pair => pair is ({ Real: 0, Imaginary: 0 }, { Real: 0, Imaginary: 0 }));
        if (closed > 0)
        {
            request.Warn(
                $"no wave can enter at --to at {closed} of the energies, which are too low. T and R are 0 there.");
        }

        return new(
            [new("energy", energies), new("T", transmission), new("R", reflection)],
            () => TransmissionPlot.Draw(request.Caption(problem), energies, transmission, reflection));
    }
}
