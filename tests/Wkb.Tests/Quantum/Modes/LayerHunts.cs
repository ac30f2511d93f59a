using System.Numerics;
using Wkb.Tests.Hunts;
using Xunit.Abstractions;
using Kind = Wkb.Tests.Hunts.Stacks.Kind;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Quantum;

/// <summary>The modes of layered structures, against each layer's closed form in double-double.</summary>
public class LayerHunts(ITestOutputHelper output)
{
    /// <summary>Modes behind barriers of more e-folds than this may be within 1e-11 of each other.</summary>
    private const double Parted = 20;

    /// <summary>The oracle's error in an energy, relative to the height of the barriers.</summary>
    private const double OracleError = 1e-27;

    [Fact]
    public void No_resonance_is_missed_and_each_is_within_its_estimate() => Hunt.Run(output, 0.05, draw =>
    {
        Kind kind = draw.Among(Kind.Plain, Kind.Plain, Kind.Complex, Kind.General, Kind.General | Kind.Complex);
        Structure structure = Stacks.Draw(draw, kind, draw.Among(3, 10, 20, 35), draw.Among(1, 2, 4));
        (bool low, bool high) = draw.Among((true, true), (true, true), (true, false), (false, true));
        Check(draw, structure, low, high, infinite: draw.OneIn(3));
    });

    [Fact]
    public void No_mode_of_an_absorbing_box_is_missed() => Hunt.Run(output, 0.02, draw =>
    {
        Kind kind = draw.Among(Kind.Complex, Kind.General | Kind.Complex) | Kind.Closed;
        Check(draw, Stacks.Draw(draw, kind, draw.Among(3, 10, 20), 3), false, false, infinite: false);
    });

    /// <summary>Each end lets waves leave, or is a wall.</summary>
    private static void Check(Attempt draw, Structure structure, bool opensLow, bool opensHigh, bool infinite)
    {
        (Equation equation, double height) = (structure.Equation, structure.Height);
        double threshold = Math.Max(
            (equation.Potential(structure.Low)[0] / equation.Weight(structure.Low)[0]).Re.High, 0);
        double left = (opensLow || opensHigh ? threshold : 0) + (height * draw.Spread(1e-4, 0.5));
        var rectangle = new Rectangle(
            new(left, -height * draw.Spread(1e-3, 0.3)),
            new(left + (height * draw.Spread(0.05, 1)), height * draw.Spread(1e-3, 0.1)));

        (double X, WkbEnd End) Side(bool opens, double x, double far) =>
            opens ? (infinite ? far : x, WkbEnd.Outgoing) : (x, WkbEnd.Natural);
        (double X, WkbEnd End) from = Side(opensLow, structure.Low, double.NegativeInfinity);
        (double X, WkbEnd End) to = Side(opensHigh, structure.High, double.PositiveInfinity);
        (from, to) = draw.OneIn(2) ? (from, to) : (to, from);
        draw.Describe($"{structure}, Modes from {from} to {to} in {rectangle}");
        draw.MayRefuse = Thickness(structure) > Parted ? "cannot be separated" : null;
        var spectrum = new WkbSpectrum(
            structure.Member.Potential, structure.Epsilon, from.X, to.X, from.End, to.End, draw.Options);
        IReadOnlyList<WkbMode> modes = rectangle.ModesOf(spectrum);

        Func<Number, State> End(bool opens, double x, int outward) =>
            opens ? energy => new(1, outward * Number.I * equation.Impedance(energy, x)) : BoundaryProblem.Wall;
        var problem = new BoundaryProblem(
            equation,
            structure.Slices(structure.Low, structure.High, height),
            End(opensLow, structure.Low, -1),
            End(opensHigh, structure.High, 1));
        int count = rectangle.Winding(problem.Mismatch);
        draw.Limited("modes missed or added", Math.Abs(modes.Count - count), 0, $"{modes.Count} for {count}");

        List<Number> roots = [];
        foreach (WkbMode mode in modes)
        {
            Number root = Refine(problem, mode, height);
            draw.Require(rectangle.Contains(root.Rounded), $"{root} is outside");
            draw.Require(roots.All(other => (other - root).Size > 1e-24 * height), $"{root} comes twice");
            roots.Add(root);
            draw.Absolute("mode", mode.Energy, root, mode.ErrorEstimate);
            if (mode.ImaginaryErrorEstimate > 1000 * OracleError * height)
            {
                draw.Absolute("Im E", mode.Energy.Imaginary, root.Im, mode.ImaginaryErrorEstimate);
            }

            if (draw.Below(modes.Count) < 2)
            {
                CompareState(draw, structure, problem, mode, root);
            }
        }
    }

    /// <summary>The most e-folds of a state of no energy in one layer.</summary>
    private static double Thickness(Structure structure) => structure.Slices(structure.Low, structure.High, 0)
        .Max(slice => 2 * Math.Sqrt((slice.Mass[0] * slice.Potential[0]).Size));

    /// <summary>The secant method. A start that is far from any zero shows as an error above the estimate.</summary>
    private static Number Refine(BoundaryProblem problem, WkbMode mode, double height)
    {
        (Number older, Number newer) = ((Number)mode.Energy + (1e-17 * height), mode.Energy);
        for (int step = 0; step < 40 && (newer - older).Size > OracleError * height; step++)
        {
            Number next = BoundaryProblem.Secant(older, problem.Mismatch(older), newer, problem.Mismatch(newer));
            (older, newer) = (newer, double.IsFinite(next.Size) ? next : newer);
        }

        return newer;
    }

    private static void CompareState(
        Attempt draw, Structure structure, BoundaryProblem problem, WkbMode mode, Number root)
    {
        // Past an open end ψ is a plane wave, and ∫wψ² is continued from where that decays. At a wall it adds 0.
        Equation equation = structure.Equation;
        Number Tail(Real x, State end)
        {
            Number value = end.Value.Scale(end.Exponent), k = equation.Impedance(root, x) / equation.Stiffness(x);
            return Number.I * equation.Weight(x)[0] * value * value / (2 * k);
        }

        Func<Real, State> exact = problem.Eigenfunction(root, Tail);
        double[] xs = structure.Points(draw, structure.Low, structure.High);
        double peak = xs.MaxBy(x => mode.Value(x).Magnitude);
        int sign = (exact(peak).Value / mode.Value(peak)).Re.High < 0 ? -1 : 1;
        Sample[] samples = Sample.Of(equation, root, structure.High - structure.Low, xs, x => exact(x) * sign);
        draw.Function("mode's state", samples, mode.Value, mode.Derivative, mode.ValueErrorEstimate);
    }
}
