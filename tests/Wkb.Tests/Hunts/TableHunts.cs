using Xunit.Abstractions;
using static Wkb.Tests.Data.Given;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>
/// Tables inside formulas. Where the rows lie on a line or a parabola every way of joining them is exact, so the
/// estimate alone must cover the distance from a closed form, apart from the rounding of the rows.
/// </summary>
public class TableHunts(ITestOutputHelper output)
{
    /// <summary>What the rounding of a row, and of the pieces through it, may move a level by.</summary>
    private const double RowRounding = 2e-14;

    private static readonly WkbModel s_atom = new("-Z(min(r, R))/r + L/r^2") { Variable = "r" };
    private static readonly WkbModel s_rotor = new("(r < R ? U(r) : k*r^2) + L/r^2") { Variable = "r" };
    private static readonly WkbModel s_morse = new("D*(1 - (x < c ? U(exp(-x/s)) : exp(-x/s)))^2");
    private static readonly WkbModel s_sphere = new("0") { Stiffness = "U(x)", Weight = "1" };
    private static readonly WkbModel s_peak = new("0 < x < 10 ? U(x) : 0");

    [Fact]
    public void A_tabulated_charge_gives_the_levels_of_hydrogen() => Hunt.Run(output, 0.06, draw =>
    {
        double unit = draw.Unit(), charge = draw.Spread(0.5, 90);
        int l = draw.Below(4), index = draw.Below(8);
        double end = unit * draw.Spread(1e-3, 300);
        WkbFunction z = Table(draw, 0, end, _ => charge * unit);
        IWkbPotential atom = s_atom.Potential(Named(("R", end), ("L", l * (l + 1) * unit * unit)), Named(("Z", z)));
        Real root = (Real)charge / (2.0 * (index + l + 1));
        Compare(draw, new(atom, unit, 0, Infinity, options: draw.Options), index, -root * root);
    });

    [Fact]
    public void A_table_with_a_pole_before_it_and_a_tail_behind_gives_the_levels_of_an_oscillator() =>
        Hunt.Run(output, 0.06, draw =>
        {
            (double unit, int l, int index) = (draw.Unit(), draw.Below(4), draw.Below(12));
            double end = unit * draw.Spread(0.3, 30), k = 1 / (unit * unit);
            WkbFunction u = Table(draw, 0, end, r => k * r * r);
            IWkbPotential rotor =
                s_rotor.Potential(Named(("R", end), ("k", k), ("L", l * (l + 1) * unit * unit)), Named(("U", u)));
            Compare(draw, new(rotor, unit, 0, Infinity, options: draw.Options), index, (4.0 * index) + (2 * l) + 3);
        });

    [Fact]
    public void A_table_of_another_variable_gives_every_level_of_a_Morse_well() => Hunt.Run(output, 0.04, draw =>
    {
        (double unit, double root) = (draw.Unit(), draw.Below(20) + draw.Between(0.6, 1.4));
        double cut = draw.Between(-0.5, 6), wall = -Math.Log(3 + (200 / root));
        WkbFunction u = Table(draw, 0, 1.01 * Math.Exp(-wall), t => t);
        IWkbPotential well =
            s_morse.Potential(Named(("D", root * root), ("s", unit), ("c", cut * unit)), Named(("U", u)));
        var spectrum = new WkbSpectrum(well, unit, wall * unit, Infinity, options: draw.Options);
        int count = (int)(root + 0.5), index = draw.Below(count);
        draw.Require(spectrum.CountBelow(Infinity) == count, "a level is missed");
        Real half = index + 0.5;
        Compare(draw, spectrum, index, (2.0 * half * Real.Sqrt(root * root)) - (half * half), root * root);
    });

    [Fact]
    public void A_tabulated_stiffness_that_vanishes_at_both_ends_gives_the_levels_of_Legendre() =>
        Hunt.Run(output, 0.04, draw =>
        {
            (double unit, int index) = (Math.ScaleB(1, Math.ILogB(draw.Unit())), 1 + draw.Below(10));
            double low = draw.Among(-1, 0, -2, 3) * unit, high = low + (2 * unit);
            WkbFunction p = Table(draw, low, high, x => (x - low) * (high - x));
            (double from, double to) = draw.EitherWay(low, high);
            var spectrum =
                new WkbSpectrum(s_sphere.Potential(null, Named(("U", p))), 1, from, to, options: draw.Options);
            Compare(draw, spectrum, index, index * (index + 1.0), 20 * index * (index + 1.0));
        });

    [Fact]
    public void A_peak_that_only_three_rows_show_is_kept_and_binds_its_level() => Hunt.Run(output, 0.06, draw =>
    {
        int rows = (int)draw.Spread(200, 20_000), middle = 20 + draw.Below(rows - 40), decimals = draw.Among(6, 9, 15);
        double[] xs = Grid(0, 10, rows);
        double spacing = xs[1], ripple = draw.Among(0, 1e-3, 0.5), side = draw.Between(0.05, 0.7);
        double depth = draw.Spread(Math.Pow(10, 2 - decimals) / side, 1e3), frequency = draw.Spread(0.1, 2);
        double[] values = Column(xs, x => Math.Round(ripple * Math.Sin(frequency * x), decimals));
        (values[middle - 1], values[middle], values[middle + 1]) =
            (values[middle - 1] - (side * depth), values[middle] - depth, values[middle + 1] - (side * depth));
        draw.Describe($"{rows} rows, {decimals} decimals of {ripple}·sin({frequency}x), {depth} deep at row {middle}");
        WkbFunction u = WkbFunction.FromSmoothTable(xs, values);
        double rounding = Math.Pow(10, -decimals) + 2e-14;
        for (int row = middle - 15; row <= middle + 15; row++)
        {
            draw.Limited("row", Math.Abs(u.At(xs[row]) - values[row]), (4 * rounding) + (1e-13 * depth), $"row {row}");
        }

        if (ripple == 0)
        {
            // A delta of strength c binds at the rate c/2ε², here a hundredth of a radian for each row. The area of
            // the peak is that of its rows, to what three rows can tell.
            double area = depth * (1 + (2 * side)) * spacing, epsilon = Math.Sqrt(0.5 * area * spacing / 0.01);
            IWkbPotential peak = s_peak.Potential(null, Named(("U", u)));
            var spectrum = new WkbSpectrum(peak, epsilon, -Infinity, Infinity, options: draw.Options);
            double ratio = Math.Sqrt(-spectrum.State(0).Energy) * 2 * epsilon / area;
            draw.Limited("binding", Math.Abs(ratio - 1), 0.25, $"the peak binds {ratio} times as much as its rows");
        }
    });

    /// <summary>A function by any way that is exact for a parabola, from rows at random spacings.</summary>
    private static WkbFunction Table(Attempt draw, double low, double high, Func<double, double> exact)
    {
        int rows = (int)draw.Spread(5, 400), way = draw.Below(3);
        double power = draw.Among(1, 1, 2), jitter = draw.Among(0, 0.3);
        double Share(int row) => Math.Pow((row + (jitter * draw.Between(-1, 1))) / (rows - 1), power);
        double[] xs = [low, .. Enumerable.Range(1, rows - 2).Select(row => low + ((high - low) * Share(row))), high];
        xs = draw.OneIn(2) ? xs : [.. Enumerable.Reverse(xs)];
        draw.Describe($"way {way} through {rows} rows from {low} to {high}, power {power}, jitter {jitter}");
        return way switch
        {
            0 => WkbFunction.FromTable(xs, Column(xs, exact)),
            1 => WkbFunction.FromSmoothTable(xs, Column(xs, exact)),
            _ => WkbFunction.FromFunction(exact, low, high),
        };
    }

    private static void Compare(Attempt draw, WkbSpectrum spectrum, int index, Real exact, double? scale = null)
    {
        WkbBoundState state = spectrum.State(index);
        double size = scale ?? Math.Abs(exact.High);
        draw.Absolute("level", state.Energy, exact, state.ErrorEstimate + (RowRounding * size));
        draw.Require(state.ErrorEstimate < 1e-9 * size, $"a useless estimate, {state.ErrorEstimate}, of {exact}");
    }
}
