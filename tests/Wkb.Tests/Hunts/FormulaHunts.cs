using Xunit.Abstractions;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>Initial value problems whose formula has a cut, a pole, a gap, or a point that only looks bad.</summary>
public class FormulaHunts(ITestOutputHelper output)
{
    private const string Parabola = "(-1 + i*g*((x - c)^2 - d))";

    private const string Cancelling = "A + k*(x - c)/(exp(k*(x - c)) - 1)/10 + (1 - cos(k*(x - c)))/(k*(x - c))^2";

    private static readonly Family[] s_cuts =
    [
        Family.Coefficient($"A + sqrt{Parabola}", "A g c d"),
        Family.Coefficient($"A + log{Parabola}/3 + {Parabola}^0.3", "A g c d"),
    ];

    private static readonly Family s_periodicCut = Family.Coefficient("A + sqrt(-1 + i*g*(cos(k*x) - m))", "A g k m");

    private static readonly Family[] s_poles =
    [
        Family.Coefficient("A + B/(x - c)^2", "A B c"),
        Family.Coefficient("A + B/(x - c)", "A B c"),
        Family.Coefficient("A + B/sin(x - c)", "A B c"),
        Family.Coefficient("A + B*(1 - cos(x - c))/(x - c)^3", "A B c"),
    ];

    private static readonly Family[] s_gaps =
    [
        Family.Coefficient("A + sqrt((x - c)^2 - d)", "A c d"),
        Family.Coefficient("A + ((x - c)^2 - d)^1.5", "A c d"),
        Family.Coefficient("A + asin((1 + d)/(1 + (x - c)^2))", "A c d"),
    ];

    private static readonly Family[] s_harmless =
    [
        Family.Coefficient("A + sin(k*(x - c))/(k*(x - c))", "A k c"),
        Family.Coefficient(
            Cancelling, "A k c", rewritten: $"abs(k*(x - c)) < 0.5 ? {CancellingAsSeries()} : {Cancelling}"),
        Family.Coefficient("A + exp(-1/(k*(x - c))^2)", "A k c"),
        Family.Coefficient(
            "A + log(1 + exp(300*k*(x - c)))/(300*k)",
            "A k c",
            rewritten: "x < c ? A + log(1 + exp(300*k*(x - c)))/(300*k) : "
                + "A + x - c + log(1 + exp(300*k*(c - x)))/(300*k)"),
    ];

    private static readonly Family s_root = Family.Coefficient("A + sqrt(B*(x - c))", "A B c");
    private static readonly Family s_line = Family.Coefficient("B*(x - c)", "B c");

    [Fact]
    public void A_solution_across_branch_cuts_is_within_its_estimate() => Hunt.Run(output, 0.05, draw =>
    {
        double epsilon = draw.Spread(0.03, 1), level = draw.Between(-1, 3), slope = draw.Sign() * draw.Spread(1e-3, 3);
        double centre = Round(draw), half = draw.Among(0.25, draw.Spread(1e-7, 0.5));
        (double From, double To) ends = draw.EitherWay(
            centre - draw.Among(1, draw.Between(0, 1)), centre + draw.Among(1, 0.6));
        if (draw.OneIn(3))
        {
            double k = draw.Between(2, 12), top = Math.Cos(half);
            Real[] crossings =
                [.. Enumerable.Range(-20, 41).SelectMany(n => Around(Real.Tau * n, Real.Acos(top))).Select(x => x / k)];
            InitialValues.Check(
                draw, "across cuts", s_periodicCut.With(level, slope, k, top), epsilon, ends, crossings);
            return;
        }

        Family.Member member = draw.InTurn(s_cuts).With(level, slope, centre, half * half);
        InitialValues.Check(draw, "across cuts", member, epsilon, ends, Around(centre, Real.Sqrt(half * half)));
    });

    [Fact]
    public void A_solution_through_a_removable_or_flat_point_is_within_its_estimate() => Hunt.Run(output, 0.05, draw =>
    {
        double centre = Round(draw), k = draw.Among(1, draw.Spread(0.3, 10)), epsilon = draw.Spread(0.02, 1);
        Family family = draw.InTurn(s_harmless);

        // The oracle's series must not lie about the point, nor miss a flat function's rise.
        double[] distances = family == s_harmless[2] ? [0.05, 0.1, 0.12, 0.14, 0.2]
            : family == s_harmless[3] ? [.. Enumerable.Range(0, 12).Select(n => 0.005 * Math.Pow(1.5, n))]
            : [0.4];
        Real[] marks = [.. distances.SelectMany(d => new Real[] { centre - (d / k), centre + (1.1 * d / k) })];
        (double, double) ends = draw.EitherWay(
            centre - draw.Among(1, 0.5, draw.Between(0.1, 2)), centre + draw.Among(1, 1.5, 3));
        WkbSolution y = InitialValues.Check(
            draw, "through a removable point", family.With(draw.Between(0.2, 2), k, centre), epsilon, ends, marks);
        draw.Require(y.ErrorEstimate < 1e-9, $"a useless estimate, {y.ErrorEstimate}");
    });

    [Fact]
    public void A_pole_within_the_interval_is_refused_at_its_place() => Hunt.Run(output, 0.04, draw =>
    {
        double centre = Round(draw), strength = draw.Sign() * draw.Among(80, 1, draw.Spread(1e-12, 1e3));
        Refused(draw, draw.InTurn(s_poles).With(draw.Between(-1, 2), strength, centre), centre, 1e-6);
    });

    [Fact]
    public void A_stretch_where_the_formula_is_undefined_is_refused_at_its_place() => Hunt.Run(output, 0.04, draw =>
    {
        double centre = Round(draw), half = draw.Among(0.25, draw.Spread(1e-6, 0.3));
        if (draw.OneIn(3))
        {
            Refused(draw, s_root.With(draw.Among(0, 1), draw.Sign(), centre), centre, 3);
            return;
        }

        Refused(draw, draw.InTurn(s_gaps).With(draw.Between(0, 2), centre, half * half), centre, 1.01 * half);
    });

    [Fact]
    public void A_turning_point_of_any_sharpness_is_solved_or_refused_in_time() =>
        Hunt.Run(output, 0.02, new(Refused: 0.35), draw =>
        {
            double centre = Round(draw), epsilon = draw.Spread(1e-26, 1e-12);
            (double from, double to) = (centre - 1, centre + draw.Among(1, 0.5, 3));
            draw.Describe($"x - {centre}, epsilon {epsilon}, from {from} to {to}");
            draw.MayRefuse = "spacing of doubles";
            WkbSolution y = s_line.With(1, centre).Coefficient.Solve(epsilon, from, to, 1, 0, draw.Options);

            // Up to the turning point, y grows by exp(∫√−a/ε).
            double growth = 2 / (3 * epsilon) * Math.Pow(centre - from, 1.5), found = y.LogValue(to).Real;
            draw.Limited(
                "growth to a sharp turning point",
                Math.Abs((found / growth) - 1),
                1e-9,
                $"got {found}, right {growth}");
        });

    [Fact]
    public void A_solution_through_flat_barriers_is_within_its_estimate() =>
        Hunt.Run(output, 0.05, new(Void: 0.15), draw =>
        {
            Structure structure = Stacks.Draw(draw, draw.OneIn(3) ? Stacks.Kind.General : Stacks.Kind.Plain, 25);
            (double From, double To) ends = draw.EitherWay(structure.Low, structure.High);
            double energy = ScatteringHunts.Aim(draw, structure, ends.To);
            draw.Describe($"{structure}, AtEnergy {energy}");
            IWkbCoefficient coefficient = structure.Member.Potential.AtEnergy(energy);
            InitialValues.Check(
                draw, "through flat barriers", coefficient, structure.Equation, energy, ends, [.. structure.Breaks]);
        });

    /// <summary><see cref="Cancelling"/> by the series of exp and cos, in Horner's form.</summary>
    private static string CancellingAsSeries()
    {
        string exp = Enumerable.Range(2, 26).Reverse().Aggregate("1", (rest, n) => $"1 + k*(x - c)/{n}*({rest})");
        string cos = Enumerable.Range(2, 13).Reverse().Aggregate("1", (rest, n) =>
            $"1 - (k*(x - c))^2/{2 * n * ((2 * n) - 1)}*({rest})");
        return $"A + 1/({exp})/10 + ({cos})/2";
    }

    /// <summary>Mostly a number on which a midpoint lands.</summary>
    private static double Round(Attempt draw) => draw.Among(0, 0, 1, 0.5, -2, 0.3, draw.Between(-3, 3));

    private static Real[] Around(Real centre, Real half) => [centre - half, centre + half];

    private static void Refused(Attempt draw, Family.Member member, double place, double reach)
    {
        (double from, double to) =
            draw.EitherWay(place - draw.Among(1, 0.5, draw.Between(0.4, 2)), place + draw.Among(1, 1.5, 3));
        double epsilon = draw.Among(1, draw.Spread(1e-6, 1));
        draw.Describe($"{member}, epsilon {epsilon}, from {from} to {to}");
        WkbException refusal = Refusal.Of(WkbFailure.NotFinite, () =>
            member.Coefficient.Solve(epsilon, from, to, 1, 0, draw.Options));
        draw.Limited("place of a refusal", Math.Abs(refusal.X - place) / reach, 1, refusal.Message);
        draw.Require(!refusal.Message.Contains("MaxPanels", StringComparison.Ordinal), refusal.Message);
    }
}
