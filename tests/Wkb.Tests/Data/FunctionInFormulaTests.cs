using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Tests.Support;
using static Wkb.Tests.Data.Given;

namespace Wkb.Tests.Data;

/// <summary>
/// A formula that calls a fit of sin, or a rough edge, against the same with the function written out.
/// </summary>
public class FunctionInFormulaTests
{
    private static readonly WkbFunction s_sine = WkbFunction.FromFunction(Math.Sin, -12, 12);

    /// <summary>1 + erf.</summary>
    private static readonly WkbFunction s_edge = WkbFunction.FromLayers([], [0, 2], [Math.Sqrt(0.5)]);

    private static readonly PotentialFormulas[] s_formulas =
    [
        new("U(x)"),
        new("3*U(2*x - 1)^2 + x*W(-x)"),
        new("U(3*log(x + 3)) + W(x^2 - 1)"),
        new("U(5*U(3*x)) + U(x)/(3 + W(U(x)))"),
        new("max(U(4*x), 0.3) + (W(x) > 1.5 ? U(0.5) : U(min(x, 0.2)))"),
        new("U(mod(x, 0.7)) + U(floor(x))"),
        new("U(x)", Mass: "2 + U(2*x)", Weight: "1 + W(x)"),
        new("W(x)", Stiffness: "exp(U(x^2))*(1 + W(x^3))"),
        new("U(x) - 0.001*i*W(x^2)", Mass: "1 + W(3*x)"),
    ];

    private static readonly Lazy<IWkbPotential[]> s_compiled = new(() =>
    {
        var assembly = Compiler.Build(string.Concat(s_formulas.Select((formulas, i) =>
            $"[{formulas.Attribute}] public partial record V{i}(Wkb.WkbFunction U, Wkb.WkbFunction? W);\n")));
        return
        [
            .. s_formulas.Select((_, i) =>
                (IWkbPotential)Activator.CreateInstance(assembly.GetType($"V{i}")!, s_sine, s_edge)!),
        ];
    });

    public static TheoryData<int> Formulas => [.. Enumerable.Range(0, s_formulas.Length)];

    [Theory]
    [MemberData(nameof(Formulas))]
    public void Waves_are_those_of_the_formula_written_out(int index)
    {
        PotentialFormulas own = s_formulas[index];
        IWkbPotential plain = WkbFormula.Potential(
            Out(own.Potential)!, mass: Out(own.Mass), stiffness: Out(own.Stiffness), weight: Out(own.Weight));
        var model = new WkbModel(own.Potential) { Mass = own.Mass, Stiffness = own.Stiffness, Weight = own.Weight };
        IWkbPotential read = model.Potential(functions: Named(("U", s_sine), ("W", s_edge)));
        foreach (IWkbPotential potential in new[] { read, s_compiled.Value[index] })
        {
            Assert.Equal(0, (potential.At(0.77) - plain.At(0.77)).Magnitude, 1e-13);
            foreach ((double epsilon, double energy) in new[] { (1, 8), (0.05, 0.7), (0.02, 12), (1e-4, 12) })
            {
                WkbSolution expected = plain.AtEnergy(energy).Solve(epsilon, -2, 2, 1, 0);
                WkbSolution found = potential.AtEnergy(energy).Solve(epsilon, -2, 2, 1, 0);
                double size = double.Hypot(expected.Value(2).Magnitude, epsilon * expected.Derivative(2).Magnitude);
                double allowed = expected.ErrorEstimate + found.ErrorEstimate + (1e-13 / epsilon);
                Assert.InRange((found.Value(2) - expected.Value(2)).Magnitude / size, 0, allowed);
                Assert.InRange(found.ErrorEstimate, 0, 300 * expected.ErrorEstimate);
            }
        }
    }

    [Fact]
    public void An_argument_may_tend_to_the_end_of_the_range()
    {
        double[] ys = Grid(-1, 1, 200);
        IWkbPotential table = Potential("U((x - 1)/(x + 1))", WkbFunction.FromTable(ys, Column(ys, y => 30 * y * y)));
        double expected = WkbFormula.Potential("30*((x - 1)/(x + 1))^2").BoundState(1, 0, Infinity, 1).Energy;
        Assert.Equal(expected, table.BoundState(1, 0, Infinity, 1).Energy, 1e-12);
    }

    [Fact]
    public void The_damping_may_call_a_function()
    {
        // y = exp(−∫γ)·cos(x/ε) has a = 1 + ε²(γ² + γ'), here for γ = sin x.
        var model = new WkbModel("1 + 1e-4*(U(x)^2 + cos(x))") { Damping = "U(x)" };
        WkbSolution y = model.Coefficient(null, Named(("U", s_sine))).Solve(0.01, 0, 3, 1, 0);
        Assert.Equal(Math.Exp(Math.Cos(3) - 1) * Math.Cos(300), y.Value(3).Real, 1e-13);
    }

    [Fact]
    public void The_terms_of_the_series_are_those_of_the_formula_written_out()
    {
        static WkbSeries<double> Series(IWkbCoefficient a) => a.Series(0.1, 0.9, 30, 8);

        WkbSeries<double> found = Series(new WkbModel("1 + W(x^2)").Coefficient(null, Named(("W", s_edge))));
        WkbSeries<double> expected = Series(WkbFormula.Coefficient("2 + erf(x^2)"));
        Assert.All(Enumerable.Range(0, 9), n => Assert.Equal(1, found.TermNorm(n) / expected.TermNorm(n), 1e-10));
    }

    [Fact]
    public void A_rough_edge_is_continued_off_the_axis_for_a_resonance()
    {
        static Complex Mode(IWkbPotential barrier) =>
            new WkbSpectrum(barrier, 0.3, 0, Infinity, atTo: WkbEnd.Outgoing)
                .Modes(new(0.1, -0.1), new(0.9, 0.1))[0].Energy;

        WkbFunction barrier = WkbFunction.FromLayers([1], [0, 1.5, 0], [0.1, 0.2], start: 1);
        Complex expected = Mode(WkbFormula.Potential("0.75*(erfc((x - 2)/sqrt(0.08)) - erfc((x - 1)/sqrt(0.02)))"));
        Assert.Equal(0, (Mode(Potential("U(x)", barrier)) - expected).Magnitude, 1e-11);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void Balls_and_intervals_hold_a_piece_also_far_beyond_its_ends(int order)
    {
        var random = new Random(order);
        foreach (WkbFunction function in new[] { s_sine, s_edge, WkbFunction.FromTable([0, 1, 2, 4], [1, -2, 5, 0]) })
        {
            for (int trial = 0; trial < 300; trial++)
            {
                double piece = Functions.Locate(function, 4 * random.NextDouble());
                double centre = 8 * (random.NextDouble() - 0.5), radius = Math.Pow(10, (4 * random.NextDouble()) - 3.3);
                T At<T>(T x)
                    where T : unmanaged, IKernelNumber<T> => Functions.At(function, piece, order, x);

                double real = At(new Scalar(centre + (radius * ((2 * random.NextDouble()) - 1))));
                Interval range = At(new Interval(centre - radius, centre + radius));
                double rounding = 1e-11 * (1 + range.Size);
                Assert.InRange(real, range.Low - rounding, range.High + rounding);

                double height = trial % 2 * random.NextDouble();
                Complex z = new Complex(centre, height) + Complex.FromPolarCoordinates(radius, 7 * random.NextDouble());
                Complex value = At(Complex<Scalar>.FromComplex(z.Real, z.Imaginary)).ToComplex();
                var disc = Ball<Complex<Scalar>>.Around(centre, radius) + Ball<Complex<Scalar>>.FromComplex(0, height);
                Ball<Complex<Scalar>> ball = At(disc);
                Assert.False((value - ball.Centre.ToComplex()).Magnitude > (ball.Radius * (1 + 1e-9)) + rounding);
            }
        }
    }

    [Fact]
    public void A_singular_argument_stays_marked()
    {
        double piece = Functions.Locate(s_sine, 0.1);
        Assert.False(Functions.At(s_sine, piece, 0, Ball<Scalar>.Sqrt(Ball<Scalar>.Around(0.01, 0.1))).IsHolomorphic);
        Assert.True(Functions.At(s_sine, piece, 0, Interval.Sqrt(new(-0.01, 0.1))).IsPartial);
    }

    [Fact]
    public void Rough_layers_are_a_sum_of_error_functions()
    {
        double[] thicknesses = [1, 0, 0.05, 30, 0.4], values = [3, -1, 8, 2, 0, 5, 1];
        double[] roughness = [0.3, 0, 0.2, 2, 0.1, 0];
        WkbFunction stack = WkbFunction.FromLayers(thicknesses, values, roughness, start: -2);
        IWkbPotential sum = WkbFormula.Potential(
            "3 - 2*erfc(-(x + 2)/sqrt(0.18)) + 9*step(x + 1) - 3*erfc(-(x + 1)/sqrt(0.08)) - erfc(-(x + 0.95)/sqrt(8))"
            + " + 2.5*erfc(-(x - 29.05)/sqrt(0.02)) - 4*step(x - 29.45)");
        Assert.All(Grid(-9.01, 33, 3001), x => Assert.Equal(sum.At(x).Real, stack.At(x), 2e-13));
        Assert.Equal((3, 1), (stack.At(-Infinity), stack.At(Infinity)));
    }

    [Fact]
    public void More_rows_than_the_limit_on_panels_are_solved()
    {
        // The heights alternate, so that no steps are joined.
        double[] xs = Grid(0, 1, 150_001);
        WkbFunction u =
            WkbFunction.FromTable(xs, [.. xs.Select((_, row) => 1 + (row % 2 * 1e-13))], WkbInterpolation.Steps);
        WkbSolution y = new WkbModel("U(x)").Coefficient(null, Named(("U", u))).Solve(0.1, 0, 1, 1, 0);
        Assert.Equal(Math.Cos(10), y.Value(1).Real, 1e-10);
    }

    private static string? Out(string? formula)
    {
        // Each W( becomes (1 + erf(, and gets its second closing parenthesis.
        for (int start; (start = formula?.IndexOf("W(", StringComparison.Ordinal) ?? -1) >= 0;)
        {
            int end = start + 2;
            for (int depth = 1; depth > 0; end++)
            {
                depth += formula![end] == '(' ? 1 : formula[end] == ')' ? -1 : 0;
            }

            formula = $"{formula![..start]}(1 + erf{formula[(start + 1)..end]}){formula[end..]}";
        }

        return formula?.Replace("U(", "sin(", StringComparison.Ordinal);
    }
}
