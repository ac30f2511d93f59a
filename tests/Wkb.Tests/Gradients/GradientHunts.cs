using System.Numerics;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Gradients;

/// <summary>
/// Derivatives against central differences of the oracle in double-double. A third of the equations name the energy,
/// and their eigenvalues are compared too.
/// </summary>
public class GradientHunts(ITestOutputHelper output)
{
    private const double End = Tunable.End;

    /// <summary>The oracle's own error, as a share of a derivative.</summary>
    private const double OfOracle = 1e-14;

    [Fact]
    public void Levels_and_doublets_have_their_derivatives() => Hunt.Run(output, 0.05, new(Refused: 0.3), draw =>
    {
        var tunable = Tunable.Draw(draw, Tunable.Wells, draw.OneIn(3));
        int index = draw.Below(draw.Among(2, 6, 40));
        draw.MayRefuse = "degenerate to rounding";
        WkbBoundState level = tunable.Library.BoundState(tunable.Epsilon, -End, End, index, draw.Options);
        string name = draw.Among(tunable.Names);
        double[] found = [0];
        double error = level.Gradient([name], found);

        // A doublet bends within its own splitting, which the step of the differences must stay far below.
        Number Exact(Real shift) => Tunable.Root(level.Energy, energy => Closed(tunable, name, shift, energy));
        draw.Absolute("level", level.Energy, Exact(0.0), level.ErrorEstimate);
        if (level.ValueErrorEstimate < 1e-3)
        {
            Compare(draw, $"level {index} by {name}", found[0], Tunable.Difference(Exact), error);
        }
    });

    [Fact]
    public void Amplitudes_have_their_derivatives_on_narrow_resonances_too() => Hunt.Run(output, 0.05, draw =>
    {
        var tunable = Tunable.Draw(draw, Tunable.Barriers, draw.OneIn(3));
        bool resonates = tunable.Potential == Tunable.Barriers[0] && tunable.Epsilon >= 0.5;
        double energy = resonates ? Resonances(tunable, draw)[0].Energy.Real : draw.Spread(3, 40);
        (double from, double to) = draw.EitherWay(-End, End);
        string name = draw.Among([.. tunable.Names, "E"]);
        Complex[] through = [0], back = [0];
        double error =
            tunable.Library.Scatter(tunable.Epsilon, from, to, energy, draw.Options).Gradient([name], through, back);

        Scattered At(Real shift)
        {
            Real own = name == "E" ? shift + energy : energy;
            (Equation equation, Slice[] slices) = tunable.Oracle(name, shift, own);
            return new(equation, slices, own, upwards: from < to);
        }

        State incoming = At(0.0).Incoming;
        Number Log(Real shift) => At(shift) is var wave
            ? new Number(wave.LogTransmission * 0.5, -Number.Log(BoundaryProblem.Ratio(wave.Incoming, incoming)).Im)
            : default;
        Number Reflected(Real shift) => At(shift).At(to) is var end ? end.Value.Scale(end.Exponent) : default;
        Compare(draw, $"ln t at {energy} by {name}", through[0], Tunable.Difference(Log), error);
        Compare(draw, $"r at {energy} by {name}", back[0], Tunable.Difference(Reflected), error);
    });

    [Fact]
    public void Modes_have_their_derivatives() => Hunt.Run(output, 0.02, draw =>
    {
        Tunable tunable =
            Tunable.Draw(draw, Tunable.Barriers[..2], draw.OneIn(3)) with { Epsilon = draw.Among(1, 0.5) };
        WkbMode mode = draw.Among([.. Resonances(tunable, draw)]);
        string name = draw.Among(tunable.Names);
        Complex[] found = [0];
        double error = mode.Gradient([name], found);
        Number Exact(Real shift) => Tunable.Root(mode.Energy, energy =>
        {
            (Equation equation, Slice[] slices) = tunable.Oracle(name, shift, energy);
            State Leaving(Number at, double x) => new(1, Math.Sign(x) * Number.I * equation.Impedance(at, x));
            return new BoundaryProblem(
                equation, slices, at => Leaving(at, -End), at => Leaving(at, End)).Mismatch(energy);
        });
        draw.Absolute("mode", mode.Energy, Exact(0.0), mode.ErrorEstimate);
        Compare(draw, $"mode {mode.Energy} by {name}", found[0], Tunable.Difference(Exact), error);
    });

    [Fact]
    public void Bands_have_their_derivatives() => Hunt.Run(output, 0.02, draw =>
    {
        Tunable tunable = Tunable.Draw(draw, Tunable.Barriers, draw.OneIn(3)) with { Epsilon = draw.Among(1, 2) };
        double phase = draw.Between(0.1, 3);
        WkbBlochState state =
            new WkbLattice(tunable.Library, tunable.Epsilon, -End, End, draw.Options).State(draw.Below(30), phase);
        string name = draw.Among(tunable.Names);
        double[] found = [0];
        double error = state.Gradient([name], found);
        Number Exact(Real shift) => Tunable.Root(state.Energy, energy =>
        {
            Slice[] slices = tunable.Oracle(name, shift, energy).Slices;
            (State even, State odd) =
                (new Shot(slices, energy, true, new(1, 0)).End, new Shot(slices, energy, true, new(0, 1)).End);
            return new(even.Value.Scale(even.Exponent) + odd.Flux.Scale(odd.Exponent) - (Real.Cos(phase) * 2.0), 0);
        });
        draw.Absolute("band", state.Energy, Exact(0.0), state.ErrorEstimate);
        Compare(draw, $"band {state.Band} by {name}", found[0], Tunable.Difference(Exact), error);
    });

    [Fact]
    public void Damped_solutions_have_their_derivatives() => Hunt.Run(output, 0.04, draw =>
    {
        Tunable tunable = Tunable.Draw(draw, Tunable.Barriers, dispersive: false) with { Mass = "1", Weight = "1" };
        string damping = draw.Among("0", "m/8", "(x < b ? m/4 : c*x/8)", "m*sin(c*x)");
        (double energy, (double from, double to)) = (Math.Round(draw.Spread(10, 400)), draw.EitherWay(-End, End));
        string name = damping == "0" || draw.OneIn(2) ? draw.Among(tunable.Names) : "m";
        draw.Describe($", γ = {damping}, E = {energy}, from {from}");
        Complex[] found = [0];
        double error =
            new WkbModel($"{energy} - ({tunable.Potential})") { Damping = damping }.Coefficient(tunable.Values)
            .Solve(tunable.Epsilon, from, to, 1, Complex.ImaginaryOne, draw.Options)
            .Gradient(to, [name], found);
        Number Exact(Real shift) =>
            new Shot(
                tunable.Oracle(name, shift, energy, damping).Slices, energy, from < to, new(1, Number.I)).End is var end
                ? end.Value.Scale(end.Exponent)
                : default;
        Compare(draw, $"solution by {name}", found[0], Tunable.Difference(Exact), error);
    });

    private static IReadOnlyList<WkbMode> Resonances(Tunable tunable, Attempt draw) =>
        new WkbSpectrum(tunable.Library, tunable.Epsilon, -End, End, WkbEnd.Outgoing, WkbEnd.Outgoing, draw.Options)
            .Modes(new(0.0213, -0.31), new(2.9, 0.1));

    private static State Closed(Tunable tunable, string name, Real shift, Number energy)
    {
        Slice[] slices = tunable.Oracle(name, shift, energy).Slices;
        State up = new Shot(slices[..(slices.Length / 2)], energy, upwards: true, new(0, 1)).End;
        State down = new Shot(slices[(slices.Length / 2)..], energy, upwards: false, new(0, 1)).End;
        return new((up.Value * down.Flux) - (up.Flux * down.Value), 0, up.Exponent + down.Exponent);
    }

    private static void Compare(Attempt draw, string what, Complex found, Number exact, double estimate)
    {
        draw.Describe($"; {what}");
        draw.Absolute("derivative of " + what.Split(' ')[0], found, exact, estimate + (OfOracle * (1 + exact.Size)));
    }
}
