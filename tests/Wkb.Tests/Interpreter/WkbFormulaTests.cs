using Wkb.References;
using Wkb.Tests.Support;

namespace Wkb.Tests.Interpreter;

public partial class WkbFormulaTests
{
    private const string Superlattice = "mod(x, 10) < 4 ? 0.3 : 0.01*x";

    public static TheoryData<string> Files => [.. ReferenceChecks.Files];

    [Theory]
    [MemberData(nameof(Files))]
    public void Every_case_of_a_reference_file_holds(string file)
    {
        (int cases, List<string> misses) =
            ReferenceChecks.Run(Path.Combine(AppContext.BaseDirectory, "reference"), file);
        Assert.InRange(cases, 10, 1000);
        Assert.Empty(misses);
    }

    [Fact]
    public void A_rough_absorbing_interface_has_its_reflection() => Assert.All(
        [new RoughInterface(), WkbFormula.Potential(RoughInterface.Formula)],
        (IWkbPotential v) => Assert.Equal(0.78652532557591755, v.Scatter(1, -1200, 1200, 2.3e-4).Reflection, 1e-13));

    [Fact]
    public void Every_call_of_a_potential_gives_what_the_attribute_gives()
    {
        static double[] Results(IWkbPotential v)
        {
            double[] energies = [.. Enumerable.Range(0, 200).Select(i => 0.31 + (i / 500.0))];
            double[] swept = new double[200], shared = new double[200];
            v.Transmission(0.75, -25, 27, energies, swept, new() { MaxDegreeOfParallelism = 4 });
            new WkbDevice(v, 0.75, -25, 27).Transmission(energies, shared);
            return
            [
                .. swept, .. shared, v.At(-3).Real, v.BoundState(0.75, -25, 27, 2).Energy,
                v.Densities(0.75, 0, 7, energy => Math.Exp(-energy), 0.5, []).Current,
                v.AtEnergy(1).Solve(0.01, 5, 9, WkbStart.Wave).Value(9).Real,
                v.AtEnergy(1).Series(5.0, 9.0, 16, 12).SmallestTermOrder(0.5),
            ];
        }

        Assert.Equal(Results(new Lattice()), Results(WkbFormula.Potential(Superlattice)));
    }

    /// <summary>The product of the slabs' exact matrices gives T, and the panels show what the solve cost.</summary>
    [Fact]
    public void A_superlattice_has_the_transmission_of_its_slabs_and_a_few_panels_for_each_period()
    {
        const double Energy = 0.8;
        IWkbPotential v = WkbFormula.Potential("mod(x, 10) < 4 ? 0.25 : 0");
        Assert.All([100, 1000], periods =>
        {
            // One period's matrix M has the trace 2·cos φ, and 1/T = 1 + (1/T₁ − 1)·sin²(Nφ)/sin²φ.
            double k = Math.Sqrt(Energy), q = Math.Sqrt(Energy - 0.25), mismatch = ((k / q) - (q / k)) / 2;
            double cosine =
                (Math.Cos(4 * q) * Math.Cos(6 * k)) - (((k / q) + (q / k)) / 2 * Math.Sin(4 * q) * Math.Sin(6 * k));
            double phase = Math.Acos(cosine);
            double ratio = mismatch * Math.Sin(4 * q) * Math.Sin(periods * phase) / Math.Sin(phase);
            Assert.Equal(1 / (1 + (ratio * ratio)), v.Scatter(1, -1, (10 * periods) - 1, Energy).Transmission, 1e-10);
            WkbSolution y = v.AtEnergy(Energy).Solve(1, 0, 10 * periods, 1, 0);
            Assert.InRange(y.Panels.Count, 2 * periods, 4 * periods);
        });
    }

    [Fact]
    public void Threads_that_share_a_new_formula_get_the_bits_of_one_thread()
    {
        const string Formula = "20 + abs(sin(3*x)) + floor(x)*cos(x)";
        static double Solve(IWkbCoefficient a, int i) => a.Solve(0.01 + (i / 1000.0), -4, 4, 1, 0).Value(4).Real;

        IWkbCoefficient alone = WkbFormula.Coefficient(Formula), shared = WkbFormula.Coefficient(Formula);
        double[] results = new double[64];
        Parallel.For(0, results.Length, new() { MaxDegreeOfParallelism = 8 }, i => results[i] = Solve(shared, i));
        Assert.Equal(results.Select((_, i) => Solve(alone, i)), results);
    }

    [Fact]
    public void Parameters_are_copied_and_may_be_infinite_or_spelled_as_in_print()
    {
        Dictionary<string, double> parameters =
            new() { ["V₀"] = 2, ["xi"] = double.PositiveInfinity, ["µ"] = 3, ["e"] = 5, ["unused"] = double.NaN };
        IWkbCoefficient a = WkbFormula.Coefficient("V₀*exp(-t/xi) + μ*t + e + V0", parameters, variable: "t");
        parameters["V₀"] = 100;
        Assert.Equal(2 + 21 + 5 + 2, a.At(7));
    }

    [Fact]
    public void A_parameter_that_is_NaN_is_named()
    {
        Dictionary<string, double> parameters = new() { ["a"] = 1, ["width"] = double.NaN };
        var refusal =
            Assert.Throws<ArgumentException>("parameters", () => WkbFormula.Potential("a", parameters, mass: "width"));
        Assert.Contains("'width'", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_mistake_names_its_argument_and_its_place()
    {
        static (string, int, int) Place(Func<object> read)
        {
            WkbFormulaException mistake = Assert.Throws<WkbFormulaException>(read);
            return (mistake.ParamName, mistake.Position, mistake.Length);
        }

        Assert.Equal(("formula", 8, 3), Place(() => WkbFormula.Coefficient("u = 2; (bad)")));
        Assert.Equal(("formula", 0, 0), Place(() => WkbFormula.Coefficient("")));
        Assert.Equal(("formula", 10_000, 990_000), Place(() => WkbFormula.Coefficient(new string('(', 1_000_000))));
        Assert.Equal(("damping", 4, 1), Place(() => WkbFormula.Coefficient("x", damping: "1 + g")));
        Assert.Equal(("weight", 2, 1), Place(() => WkbFormula.Potential("x", mass: "1", weight: "x )")));
        Assert.Equal(("stiffness", 0, 1), Place(() => WkbFormula.Potential("x", mass: "1", stiffness: "2")));
        Assert.Equal(("variable", 0, 3), Place(() => WkbFormula.Potential("1", variable: "2 t")));
        Assert.Throws<ArgumentNullException>("formula", () => WkbFormula.Potential(null!));
        Assert.Throws<ArgumentNullException>("variable", () => WkbFormula.Coefficient("1", variable: null!));
    }

    [Fact]
    public void An_e_that_may_be_the_charge_has_a_warning()
    {
        static IEnumerable<(string, int)> Places(IWkbPotential v) =>
            WkbFormula.Warnings(v).Select(w => (w.ParamName, w.Position));

        Assert.Equal([("formula", 1), ("mass", 2)], Places(WkbFormula.Potential("-e^2/x + e^-x", mass: "2*e")));
        Assert.Empty(Places(WkbFormula.Potential("-e^2/x", new Dictionary<string, double> { ["e"] = 1 })));
        Assert.Empty(Places(new Lattice()));
    }

    [Fact]
    public void The_manual_shows_the_F_sharp_sample_as_it_is() => Assert.Contains(
        $"```fsharp\n{Repository.Read("samples/FSharp/Program.fs")}```",
        Repository.Read("docs/formulas.md"),
        StringComparison.Ordinal);

    [WkbPotential(Superlattice)]
    private sealed partial class Lattice;

    [WkbPotential(Formula)]
    private sealed partial class RoughInterface
    {
        public const string Formula = "(1.7e-3 - 1.2e-4*i)*(1 - erf(x/(100*sqrt(2))))/2";
    }
}
