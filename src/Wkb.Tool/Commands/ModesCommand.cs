using System.CommandLine;
using System.Numerics;
using Wkb.Tool.Input;
using Wkb.Tool.Output;
using Wkb.Tool.Plots;

namespace Wkb.Tool.Commands;

internal sealed class ModesCommand : Verb
{
    private const string Rectangle = "0.1-1i:9+1i";

    private readonly Option<string> _within =
        SharedOptions.Text(
            "--within", "CORNER:CORNER", "Opposite corners of a rectangle of complex energies. Required.");

    public ModesCommand()
        : base(
            "modes",
            "Every complex eigenvalue in a rectangle, such as resonances and leaky modes: energy, energy_im, error.",
            $"wkb modes \"i*x^3\" --within {Rectangle}",
            "wkb modes \"1 < abs(x) < 2 ? 8 : 0\" --ends outgoing --within 0.1-4i:20+0.1i") =>
        Takes("V(x), in quotes. It may be complex.", [_within, .. Shared.OfPotential, .. Shared.OfEnds]);

    public override Result Run(Request request)
    {
        string within = request.Required(_within, Rectangle);
        if (Grid.SplitOutsideBrackets(within, ':') is not [var one, var other])
        {
            throw new MistakeException($"--within: '{within}' is not of the form CORNER:CORNER, as in {Rectangle}.");
        }

        Complex corner = request.Formulas.Constant(_within.Name, one);
        Complex opposite = request.Formulas.Constant(_within.Name, other);
        Problem<IWkbPotential> problem = Problem.Potential(request);
        request.Progress.Begin("Modes");
        IReadOnlyList<WkbMode> modes = Problem.Spectrum(request, problem).Modes(corner, opposite);
        if (modes.Count == 0)
        {
            request.Note("there is no mode in that rectangle. For resonances, give --ends outgoing.");
        }

        Complex[] energies = [.. modes.Select(mode => mode.Energy)];
        return new(
            [
                new("energy", [.. energies.Select(energy => energy.Real)]),
                new("energy_im", [.. energies.Select(energy => energy.Imaginary)]),
                Column.Errors(modes.Select(mode => mode.ErrorEstimate)),
            ],
            () => ModesPlot.Draw(request.Caption(problem), energies, corner, opposite));
    }
}
