using System.CommandLine;
using System.Numerics;
using Wkb.Tool.Output;
using Wkb.Tool.Plots;
using Wkb.Tool.Problems;

namespace Wkb.Tool.Commands;

internal sealed class PhasesCommand : Verb
{
    /// <summary>
    /// A list has one estimate, its worst. An energy that this leaves a larger error is solved singly, and has its own.
    /// </summary>
    private const double SharedError = 1e-9;

    /// <summary>The rounding of an angle and of a logarithm near 1.</summary>
    private const double Rounding = 4e-16;

    private readonly Option<string> _energies = SharedOptions.Text(
        "--energies", "FIRST:LAST:COUNT", "Equally spaced energies, or a list with commas. Required.");

    private readonly Option<string> _l = SharedOptions.Text(
        "--l", "L", "The wave that δ is measured against, and the formula's l. It adds nothing to V. [default: 0]");

    public PhasesCommand()
        : base(
            "phases",
            "The phase shifts of a partial wave, from 0 to infinity: energy, delta, delta_im, error.",
            "wkb phases \"x < 1 ? -10 : 0\" --energies 0.1:20:200",
            "wkb phases \"l*(l + 1)/x^2 - 20*exp(-x) + 2/x\" --l 2 --energies 0.1:20:200")
    {
        Shared.From.Description = "Where the wave is reflected. [default: 0, or the table's least x]";
        Shared.To.Hidden = true;
        Shared.AtFrom.Description = "At --from: natural, neumann, robin(A,B) or outgoing. [default: natural]";
        Takes(
            "V(x), in quotes, with its centrifugal term. It may be complex, and have a Coulomb tail.",
            [_energies, _l, .. Shared.OfPotential, Shared.AtFrom]);
    }

    public override Result Run(Request request)
    {
        int l = request.Whole(_l, 0, int.MaxValue) ?? 0;
        request.Formulas.Offer("l", l);
        double[] energies = request.List(_energies, "0.1:20:200");
        Problem<IWkbPotential> problem = Problem.Potential(request, Reach.Radial);
        request.Progress.Begin("Phases");
        WkbSpectrum spectrum = Problem.Spectrum(request, problem);
        var matrices = new Complex[energies.Length];
        double shared = spectrum.SMatrix(energies, matrices, l);

        var shifts = new Complex[energies.Length];
        double[] errors = new double[energies.Length];
        for (int i = 0; i < energies.Length; i++)
        {
            (shifts[i], errors[i]) = Shift(matrices[i], shared);
            if (errors[i] > SharedError)
            {
                WkbContinuumState state = spectrum.ContinuumState(energies[i], l);
                (shifts[i], errors[i]) = Shift(state.SMatrix, state.ErrorEstimate);
            }
        }

        request.Notes.WarnOfEstimate("the error of a phase shift", errors.Max(), 1);
        WarnOfMomentum(request, problem, l);
        Caption caption = request[_l] is null || request.IsSwept
            ? problem.Caption
            : problem.Caption with { Title = $"{problem.Caption.Title},   l = {l}" };
        return new(
            [new("energy", energies), .. Column.Parts("delta", shifts), Column.Errors(errors)],
            () => PhasesPlot.Draw(caption, energies, shifts),
            () => PhasesPlot.Outline(caption, energies, shifts));
    }

    /// <summary>δ = ln S/2i, and its error. An absorption that the error of S could account for is left out.</summary>
    private static (Complex Shift, double Error) Shift(Complex s, double estimate)
    {
        double share = estimate / s.Magnitude;
        double error = share < 1 ? (share / (2 * (1 - share))) + Rounding : double.PositiveInfinity;
        double absorption = -0.5 * Math.Log(s.Magnitude);
        return Math.Abs(1 - s.Magnitude) <= estimate + Rounding
            ? (0.5 * s.Phase, error + Math.Abs(absorption))
            : (new Complex(0.5 * s.Phase, absorption), error);
    }

    /// <summary>A δ against the wrong wave is a right answer to a problem that was not meant.</summary>
    private void WarnOfMomentum(Request request, Problem<IWkbPotential> problem, int l)
    {
        bool hasTerm = Centrifugal.IsIn(problem);
        if (l > 0 && !hasTerm)
        {
            string x = request.Formulas.Variable;
            request.Notes.Warn($"--l adds nothing to V, which has no centrifugal term. Add ε²*l*(l + 1)/{x}^2 to it.");
        }
        else if (hasTerm && request[_l] is null)
        {
            request.Notes.Warn("V has a centrifugal term, but δ is measured against the wave of l = 0. Give --l.");
        }
    }
}
