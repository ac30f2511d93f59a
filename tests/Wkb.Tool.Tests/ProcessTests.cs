namespace Wkb.Tool.Tests;

/// <summary>Signals, closed streams and exit codes, as a shell sees them.</summary>
public sealed class ProcessTests : IDisposable
{
    /// <summary>More than a pipe holds, so that the write ends only once wkb is reading.</summary>
    private const string Flood = "head -c 1000000 /dev/zero | tr '\\0' '\\n'";

    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [LinuxTheory]
    [InlineData("TERM", 143)]
    [InlineData("HUP", 129)]
    public void A_signal_kills_the_process_while_it_waits_for_its_table(string signal, int code)
    {
        Outcome run = Shell.Run(
            _folder,
            $"mkfifo in; \"${{WKB[@]}}\" levels --table - --output e.csv <in & exec 3>in; {Flood} >&3; "
            + $"kill -{signal} $!; wait $!");
        Assert.Equal(code, run.Code);
        Assert.Equal(["in"], _folder.Names);
    }

    [LinuxFact]
    public void Ctrl_C_ends_a_loop_of_runs()
    {
        // The loop is a job of its own, and the signal goes to all of it, as a terminal sends it.
        Outcome run = Shell.Run(
            _folder,
            "set -m; mkfifo out; "
            + "bash -c 'for n in 3e6 2; do \"$@\" solve 1 --from 0 --to 1 --points $n --plot y.svg; touch next; done' "
            + "- \"${WKB[@]}\" >out & exec 3<out; read -r <&3; kill -INT -- -$!; cat <&3 >/dev/null; wait $!");
        Assert.Equal(130, run.Code);
        Assert.Equal(["out"], _folder.Names);
    }

    [LinuxTheory]
    [InlineData("solve 0 --from 0 --to 1 --points 2 2>&-", 0, "x,y,dy\n0,1,0\n1,1,0\n")]
    [InlineData("solve 0 --from 0 --to 1 --points 2 2>/dev/full", 0, "x,y,dy\n0,1,0\n1,1,0\n")]
    [InlineData("solve 0 2>&-", 2, "")]
    [InlineData("solve 0 --from 0 --to 1 >&- 2>&-", 1, "")]
    [InlineData("solve 0 --from 0 --to 1 --output y.csv <&- >&- 2>&-", 0, "")]
    public void Messages_that_cannot_be_written_change_nothing(string line, int code, string output) =>
        Assert.Equal(new(code, output, ""), Shell.Run(_folder, $"wkb {line}"));

    [LinuxTheory]
    [InlineData("0 >&-", "standard output: it is closed")]
    [InlineData("0 >/dev/full", "standard output: No space left")]
    [InlineData("--table - <&-", "it is not open")]
    [InlineData("--table none.csv", "no file 'none.csv'")]
    [InlineData("0 --output none/y.csv", "does not exist")]
    [InlineData("0 --output none/../y.csv", "does not exist")]
    public void What_cannot_be_read_or_written_gets_exit_code_1(string rest, string words) =>
        Shell.Run(_folder, $"wkb solve --from 0 --to 1 {rest}").AssertRefused(1, words);

    [Theory]
    [InlineData("")]
    [InlineData("--columns x,U")]
    public void Escape_codes_in_a_table_do_not_reach_the_terminal(string options)
    {
        string table = _folder.Holding("x,V,\u001B[2Jred\u009B\u202E\n0,0,1\n1,0,1\n");
        string error = Outcome.Of($"levels --table {table} {options}").Error;
        Assert.Contains("red", error, StringComparison.Ordinal);
        Assert.DoesNotContain(error, c => c is '\u001B' or '\u009B' or '\u202E');
    }
}
