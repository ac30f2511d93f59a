namespace Wkb.Tool.Tests;

/// <summary>The lines above and below a table's rows. The potential is x², whose lowest level is 1.</summary>
public sealed class TableLinesTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("# Harmonic potential V(x)\n# x  U  F\n", "")]
    [InlineData("# x  U  F\n# Harmonic potential V(x)\n", "")]
    [InlineData("# V against x\n# z U F\n", "")]
    [InlineData("# Harmonic potential V(x)\nz U F\n", "--columns 1")]
    [InlineData("x U phi\nnm eV V\n", "")]
    [InlineData("z U phi\nnm eV V\n", "--columns z")]
    public void A_word_of_another_line_does_not_choose_a_column(string above, string options) =>
        Levels(above + Rows(x => $"{x} {x * x} {-2 * x}"), options).AssertRefused(2, "it is not clear which");

    [Theory]
    [InlineData("--columns x,V")]
    [InlineData("--columns 1,V")]
    public void A_word_of_a_title_cannot_be_chosen(string options) =>
        Levels("# Harmonic potential V(x)\n# x  U  F\n" + Rows(x => $"{x} {x * x} {-2 * x}"), options)
            .AssertRefused(2, "no column 'V'. Its columns are 1 'x', 2 'U', 3 'F'");

    [Theory]
    [InlineData("# Harmonic potential V(x)\n# x  F  U\n", "--columns x,U")]
    [InlineData("# Harmonic V(x) data\n# x  F  V\n", "")]
    [InlineData("x F V\nposition force potential\n", "")]
    [InlineData("x force V\nposition push potential\n", "")]
    [InlineData("position force energy\nnm N eV\n", "--columns 1,energy")]
    [InlineData("z F U\nnm N eV\n", "--columns 1,eV")]
    public void The_line_with_the_names_is_found(string above, string options) =>
        Levels(above + Rows(x => $"{x} {-2 * x} {x * x}"), options).AssertNear("energy", [1]);

    [Fact]
    public void Two_lines_that_disagree_are_refused() =>
        Levels("x,V,F\nx,F,V\n" + Rows(x => $"{x},{x * x},0"), "").AssertRefused(2, "'V' is in another column");

    [Fact]
    public void A_line_that_may_be_the_names_keeps_two_columns_from_being_guessed() =>
        Levels("energy x\nscaled reduced\n" + Rows(x => $"{x * x} {x}"), "").AssertRefused(2, "it is not clear");

    [Theory]
    [InlineData("", "Normal termination\n")]
    [InlineData("", "-------- --------\nSTOP: all done\n")]
    [InlineData("", "Elapsed time: 3.2 s\n")]
    [InlineData("", "29 rows\n")]
    [InlineData("", "[29 rows x 2 columns]\n")]
    [InlineData("29\n", "")]
    [InlineData("A harmonic well\n  29 points\n", "The end\n")]
    [InlineData("x V\n29 ! rows\n", "")]
    public void A_footer_and_a_count_of_the_rows_are_passed_over(string above, string below)
    {
        Outcome run = Levels(above + Rows(x => $"{x} {x * x}") + below, "--quiet");
        run.AssertNear("energy", [1]);
        Assert.Equal("", run.Error);
    }

    [Theory]
    [InlineData("30\n", "", "line 1: '30' has one cell")]
    [InlineData("7 seven\n", "", "or give --skip 1.")]
    [InlineData("", "7.5 diverged\n", "line 30: 'diverged'")]
    [InlineData("", "****** ******\n", "line 30: '******'")]
    [InlineData("", "NaN NaN\nNormal termination\n", "line 30: 'NaN'")]
    [InlineData("", "Second run\n8 64\n", "line 30: 'Second'")]
    public void A_lost_or_damaged_row_is_not_passed_over(string above, string below, string words) =>
        Levels(above + Rows(x => $"{x} {x * x}") + below, "").AssertRefused(2, words);

    [Fact]
    public void A_footer_that_looks_like_a_row_gets_a_warning() =>
        Levels(Rows(x => $"{x} {x * x}") + "mean 17.5\n", "--quiet")
            .AssertWarned("line 30: 'mean 17.5' was taken for a footer");

    [Theory]
    [InlineData("0,1\n", 30, "", "30 rows were read, on lines 1 to 30, with x from 0 to 37")]
    [InlineData("0,1\n", 7.5, "", "with x from 0 to 14.5")]
    [InlineData("29,2\n", 50, "", "with x from 29 to 57")]
    [InlineData(",0,1\n", 30, "--columns 2,3", "with x from 0 to 37")]
    public void A_header_of_numbers_gets_a_warning_and_can_be_skipped(
        string header, double centre, string options, string words)
    {
        string index = header[0] == ',' ? "9," : "";
        string table = header + Rows(x => $"{index}{x + centre},{50 + (x * x)}");
        Outcome run = Levels(table, $"{options} --quiet");
        run.AssertWarned(words);
        run.AssertWarned("--skip 1");
        Levels(table, $"{options} --skip 1").AssertNear("energy", [51]);
    }

    [Fact]
    public void A_header_of_numbers_is_named_when_it_puts_x_out_of_order() =>
        Levels("0,1\n" + Rows(x => $"{x},{x * x}"), "").AssertRefused(2, "If line 1 is a header");

    [Theory]
    [InlineData("0,1\n1,2\n2,5\n3,10\n4,17\n5,26\n")]
    [InlineData("-100,3\n0,3\n1,0\n2,0\n3,3\n4,3\n")]
    [InlineData("0.01,-100\n1,-1\n2,-0.5\n3,-0.3\n4,-0.25\n5,-0.2\n")]
    [InlineData("100,0.1\n10,1\n1,2\n0.1,4\n0.01,5\n0.001,5\n")]
    public void A_first_row_that_fits_gets_no_warning(string table)
    {
        Outcome run = Levels(table, "--quiet");
        Assert.Equal((0, ""), (run.Code, run.Error));
    }

    [Fact]
    public void Skipped_lines_keep_their_numbers()
    {
        string table = "1 2\r\n\r\n3 4\r" + Rows(x => $"{x} {x * x}");
        Assert.Contains("29 rows were read, on lines 4 to 32, with x from -7 to 7", Levels(table, "--skip 3").Error);
        Levels(table, "--skip 99").AssertRefused(2, "no rows after --skip 99");
    }

    private static string Rows(Func<double, FormattableString> row) =>
        string.Concat(Enumerable.Range(-14, 29).Select(i => $"{FormattableString.Invariant(row(i / 2.0))}\n"));

    private Outcome Levels(string table, string options) =>
        Outcome.Of($"levels --count 1 --table {_folder.Holding(table)} {options}");
}
