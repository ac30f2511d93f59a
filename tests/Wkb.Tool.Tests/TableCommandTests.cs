using static System.Math;

namespace Wkb.Tool.Tests;

public sealed class TableCommandTests : IDisposable
{
    private const string Box = "x,V,m,w\n0,3,2,4\n1,3,2,4\n";

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", 1, 1)]
    [InlineData("--mass m", 2, 1)]
    [InlineData("--mass 1/2 --weight w", 0.5, 4)]
    [InlineData("--stiffness m", 0.5, 1)]
    [InlineData("--columns 1,2,mass=3,weight=w", 2, 4)]
    public void Further_columns_are_a_mass_and_a_weight(string options, double mass, double weight) =>
        Run("levels", Box, $"--count 1 {options}").AssertNear("energy", [((PI * PI / mass) + 3) / weight]);

    [Fact]
    public void A_column_that_is_left_out_is_named() =>
        Assert.Contains("not used: column 3 'm', 4 'w'", Run("levels", Box, "").Error, StringComparison.Ordinal);

    [Fact]
    public void Falling_x_gives_the_result_of_rising_x()
    {
        string[] rows = ["-2,0", "-1,0", "0,2", "0.5,1", "1,0.25", "3,0.25"];
        foreach (
            (string command, string options) in new[] { ("solve", "--points 5"), ("transmission", "--energies 1:2:3") })
        {
            Outcome rising = Run(command, string.Join('\n', rows), options);
            Outcome falling = Run(command, string.Join('\n', rows.Reverse()), options);
            Assert.All(rising.Lines[0].Split(','), column => falling.AssertNear(column, rising[column], 1e-12));
        }
    }

    [Fact]
    public void A_repeated_x_is_a_jump() =>
        Run("transmission", "-1,0\n0,0\n0,2\n1,2\n1,0\n2,0", "--energies 1").AssertNear("T", [1 / Pow(Cosh(1), 2)]);

    [Fact]
    public void Steps_hold_until_the_next_x() =>
        Run("transmission", "-1,0\n0,2\n1,0\n2,0", "--energies 1 --interpolation steps")
            .AssertNear("T", [1 / Pow(Cosh(1), 2)]);

    [Fact]
    public void A_value_may_have_an_imaginary_column_and_a_coefficient_a_damping()
    {
        // y = exp(λx) with λ = −1 + 2i, for a = −λ² − 2γλ.
        Outcome run = Run(
            "solve",
            "x,a,b,g\n0,4,2,0.5\n1,4,2,0.5",
            "--columns x,a,imaginary=b,damping=g --derivative -1+2i --points 2");
        run.AssertNear("y", [1, Cos(2) / E]);
        run.AssertNear("y_im", [0, Sin(2) / E]);
    }

    [Theory]
    [InlineData("x,V\n0,1\n\n2,1\n1,1\n3,1", "", "line 5: x is out of order: 1 follows 2")]
    [InlineData("0,1\n1,1\n1,2\n1,3\n2,1", "", "line 4: x has 1 for the third time")]
    [InlineData("x,V\n0,1\n", "", "line 2: A table needs at least two")]
    [InlineData(Box, "--columns x,U", "no column 'U'. Its columns are 1 'x', 2 'V', 3 'm', 4 'w'")]
    [InlineData(Box, "--columns 1,5", "no column '5'")]
    [InlineData(Box, "--columns 1,1", "both column 1")]
    [InlineData(Box, "--columns 1,2,3", "'3' has no role")]
    [InlineData(Box, "--mass 1+x", "a column's name or a constant")]
    [InlineData(Box, "--mass m --columns mass=3", "given twice")]
    [InlineData(Box, "--to 2", "--to: ")]
    [InlineData(Box, "x^2", "not both")]
    public void A_mistake_in_a_table_gets_one_message(string table, string options, string words) =>
        Run("levels", table, options).AssertRefused(2, words);

    private Outcome Run(string command, string table, string options) =>
        Outcome.Of($"{command} --table {_folder.Holding(table)} {options}");
}
