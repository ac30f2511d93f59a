using System.Numerics;
using static System.Math;

namespace Wkb.Tool.Tests;

/// <summary>Formulas that call columns, smooth tables and layers.</summary>
public sealed class DataTests : IDisposable
{
    private const string Charge = "r Z\n0 2\n1 2\n5 2\n10 2\n20 2\n", Barrier = "thickness V\n0 0\n1 2\n0 0\n";

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Charge, "-Z(min(r,20))/r --from 0")]
    [InlineData(Charge, "-Z(min(r,20))/r")]
    [InlineData(Charge, "\"r < 20 ? -Z (r)/r : -2/r\"")]
    [InlineData("n,Z (e),r [bohr]\n1,2,0\n2,2,20\n", "-Z(min(r,20))/r")]
    [InlineData("s Z Exp\n0 2 5\n20 2 5\n", "-Z(min(r,20))*exp(0)/r")]
    [InlineData("7 0 2\n7 20 2\n", "-Q(min(r,20))/r --columns 2,Q=3")]
    public void A_formula_calls_a_column_and_goes_on_where_it_is_defined(string table, string arguments) =>
        Run($"levels {arguments} --variable r --first 3 --count 2", table).AssertNear("energy", [-1.0 / 16, -0.04]);

    [Fact]
    public void The_interval_ends_where_a_called_column_does()
    {
        const string Box = "x V m\n1 3 2\n2 3 2\n";
        Run("levels 2*V(x) --mass m(x) --count 1", Box).AssertNear("energy", [6 + (PI * PI / 2)]);
        Run("levels 0 --mass m(x) --count 1", Box).AssertNear("energy", [PI * PI / 2]);
        Run("solve V(x)+1 --points 2", Box).AssertNear("y", [1, Cos(2)]);
    }

    [Theory]
    [InlineData(Charge, "-Z(r)/r --to inf", 1, "The function Z is known only from 0 to 20")]
    [InlineData(Charge, "-Q(r)/r+Z(r)", 2, "are 1 'r', 2 'Z'")]
    [InlineData(Charge, "-Z/r", 2, "The formula calls no column")]
    [InlineData(Charge, "-Z(r)/r --set Z=1", 2, "both a parameter and a function")]
    [InlineData(Charge, "-Z(r)/r --columns r,W=2", 2, "'W=2' has no role")]
    [InlineData("n s Z\n1 0 2\n2 20 2\n", "-Z(r)/r", 2, "is x. Choose it")]
    [InlineData("r Z\n0 2\n2 2\n1 2\n", "-Z(r)/r", 2, "line 4: x is out of order")]
    public void A_mistake_with_columns_gets_one_message(string table, string arguments, int code, string words) =>
        Run($"levels {arguments} --variable r", table).AssertRefused(code, words);

    [Theory]
    [InlineData("")]
    [InlineData("V(x)")]
    public void A_smooth_table_is_nearer_to_its_curve_than_its_rows(string formula)
    {
        // A Pöschl–Teller well, whose levels are −4 and −1. Its rows are rounded by up to 5e-5.
        IEnumerable<string> rows = Enumerable.Range(-4000, 8001)
            .Select(i => FormattableString.Invariant($"{i / 250.0},{-6 / Pow(Cosh(i / 250.0), 2):F4}"));
        Run($"levels {formula} --interpolation smooth --count 2 --max-panels 200", $"x,V\n{string.Join('\n', rows)}")
            .AssertNear("energy", [-4, -1], 5e-6);
    }

    [Theory]
    [InlineData(Barrier, "")]
    [InlineData("inf 0\n0.25 2\n0 9\n0.75 2\ninf 0\n", "")]
    [InlineData("name,V,thickness\nair,0,-\nwall,2,0.5\nwall,2,0.5\nair,0,-\n", "")]
    [InlineData("thickness U\n0 0\n0.5 1\n0 0\n", "2*U(x/2)")]
    public void Layers_lie_between_two_half_spaces(string table, string formula)
    {
        Outcome run = Run($"transmission {formula} --interpolation layers --energies 1 --quiet", table);
        run.AssertNear("T", [1 / Pow(Cosh(1), 2)]);
        Assert.Equal("", run.Error);
    }

    [Fact]
    public void Layers_may_absorb_and_have_a_mass()
    {
        // Fresnel's r for one edge, between p·k = 1 and p·k = √(m(E − V))/m.
        Complex inside = Complex.Sqrt(2 * new Complex(1 - 0.5, 0.25)) / 2;
        Run(
            "transmission --interpolation layers --mass m --columns imaginary=W --energies 1 --from -1",
            "thickness V W m\n0 0.5 -0.25 2\n0 0 0 1\n")
            .AssertNear("R", [Pow(((1 - inside) / (1 + inside)).Magnitude, 2)]);
    }

    [Fact]
    public void A_roughness_belongs_to_the_edge_at_which_its_row_begins()
    {
        Outcome layers = Run(
            "transmission --interpolation layers --energies 1,3", "thickness V roughness\n0 0 0\n2 2 0.3\n0 0 0.1\n");
        Outcome formula = Outcome.Of("transmission erfc(-x/0.3/sqrt(2))-erfc((2-x)/0.1/sqrt(2)) --energies 1,3");
        layers.AssertNear("R", formula["R"]);
    }

    [Fact]
    public void Layers_are_one_period_of_a_lattice() =>
        Run("bands --interpolation layers --count 1 --points 2", "0 7\n1.5 2\n0.5 2\n0 7\n")
            .AssertNear("band_0", [2, 2 + (PI * PI / 4)]);

    [Fact]
    public void A_thickness_of_a_half_space_gets_a_warning() =>
        Run("transmission --interpolation layers --energies 3 --quiet", "1 2\n1 1\n0 0\n")
            .AssertWarned("line 1: this row is a half-space");

    [Theory]
    [InlineData("0 0\n-1 2\n0 0\n", "line 2: the thickness must be")]
    [InlineData("0 0\n1 2\nnan 2\n0 0\n", "line 3: the thickness must be")]
    [InlineData("0 0\n", "two half-spaces")]
    [InlineData("thickness V roughness\n0 0 0.3\n2 2 0.1\n0 0 0\n", "line 2: a roughness belongs to the edge")]
    public void A_mistake_in_layers_gets_its_line(string table, string words) =>
        Run("transmission --interpolation layers --energies 3", table).AssertRefused(2, words);

    [Theory]
    [InlineData(Barrier, "--interpolation layers")]
    [InlineData("0 2\n1 2\n1 0\n3 0\n", "")]
    public void A_table_has_phase_shifts(string table, string options) =>
        Run($"phases --energies 1 {options}", table).AssertNear("delta", [Atan(Tanh(1)) - 1]);

    private Outcome Run(string line, string table) => Outcome.Of($"{line} --table {_folder.Holding(table)}");
}
