using Wkb.Tool.Output;

namespace Wkb.Tool.Tests;

public sealed class OutputTests : IDisposable
{
    private const string Line = "solve 0 --from 0 --to 10.5 --derivative -1 --points 3";

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_terminal_gets_a_table_with_its_points_aligned() => Assert.Equal(
        "x      y      dy\n 0      1     -1\n 5.25  -4.25  -1\n10.5   -9.5   -1\n",
        Outcome.Of(Line, onScreen: true).Out);

    [Fact]
    public void CSV_has_every_digit()
    {
        double[] values = [Math.PI, 1e-300, -0.1, 5e-324, 1.0000000000000002, double.NegativeInfinity];
        using var text = new StringWriter { NewLine = " " };
        ResultTable.Write(text, [new("v", values)], TableFormat.Csv, default);
        Assert.Equal("v 3.141592653589793 1e-300 -0.1 5e-324 1.0000000000000002 -inf ", text.ToString());
    }

    [Fact]
    public void Numbers_do_not_depend_on_the_locale()
    {
        Outcome plain = Outcome.Of(Line);
        CultureInfo before = CultureInfo.CurrentCulture;
        var other = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        other.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" };
        CultureInfo.CurrentCulture = other;
        Outcome local = Outcome.Of(Line);
        CultureInfo.CurrentCulture = before;
        Assert.Equal(plain, local);
        Assert.Equal([0, 5.25, 10.5], local["x"]);
    }

    [Fact]
    public void A_file_gets_CSV_in_place_of_the_screen()
    {
        Assert.Equal("", Outcome.Of($"{Line} --output {_folder.Holding("old", "y.csv")}", onScreen: true).Out);
        Assert.Equal(Outcome.Of(Line).Out, File.ReadAllText(_folder["y.csv"]).ReplaceLineEndings("\n"));
        Assert.Equal(["y.csv"], _folder.Names);
    }

    [Theory]
    [InlineData("solve 1/x^2 --from -1 --to 1", false, 1)]
    [InlineData(Line, true, 130)]
    public void A_run_that_fails_or_is_stopped_leaves_the_files_as_they_were(string line, bool isStopped, int code)
    {
        string files = $"--output {_folder.Holding("old", "y.csv")} --plot \"{_folder["y.png"]}\"";
        Outcome.Of($"{line} {files}", cancellation: new(isStopped)).AssertRefused(code, "wkb: ");
        Assert.Equal(["y.csv"], _folder.Names);
        Assert.Equal("old", File.ReadAllText(_folder["y.csv"]));
    }

    [Fact]
    public void A_missing_folder_is_found_before_the_work() =>
        Outcome.Of($"solve 1/x^2 --from -1 --to 1 --plot \"{_folder["none/y.png"]}\"")
            .AssertRefused(1, "does not exist");

    [Fact]
    public void The_output_may_not_replace_the_table()
    {
        string table = _folder.Holding("0,1\n1,1");
        Outcome.Of($"levels --table {table} --output {table}")
            .AssertRefused(2, "--table and --output name the same file");
    }

    [Fact]
    public void The_bar_shows_the_share_done_and_is_erased()
    {
        using var screen = new Screen();
        using (var bar = new ProgressBar(screen))
        {
            bar.Begin("Levels");
            bar.Report(0.5);
            Assert.True(screen.Written.Wait(TimeSpan.FromMinutes(1)));
        }

        Assert.Matches(@"^(\rLevels \[#{15}\.{15}\]  50%  \d+ s *)+\r +\r$", screen.ToString());
    }

    private sealed class Screen : StringWriter
    {
        public ManualResetEventSlim Written { get; } = new();

        public override void Write(string? value)
        {
            base.Write(value);
            Written.Set();
        }
    }
}
