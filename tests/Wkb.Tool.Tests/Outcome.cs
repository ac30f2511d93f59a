using System.Text.RegularExpressions;
using Wkb.Tool.Commands;

namespace Wkb.Tool.Tests;

/// <summary>What one run of wkb gave, in this process.</summary>
internal sealed partial record Outcome(int Code, string Out, string Error)
{
    public string[] Lines => Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Runs a command line, in which double quotes group words as in a shell.</summary>
    public static Outcome Of(string line, bool onScreen = false, CancellationToken cancellation = default)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        int code = Cli.Run(Words(line), new(output, error, onScreen, false), cancellation);
        return new(code, output.ToString(), error.ToString().ReplaceLineEndings("\n"));
    }

    public static string[] Words(string line) => [.. Word().Matches(line).Select(match => match.Value.Trim('"'))];

    /// <summary>A column of the CSV of a run that must have succeeded.</summary>
    public double[] this[string name]
    {
        get
        {
            Assert.True(Code == 0, Error);
            int column = Array.IndexOf(Lines[0].Split(','), name);
            return [.. Lines.Skip(1).Select(row => double.Parse(row.Split(',')[column], CultureInfo.InvariantCulture))];
        }
    }

    public void AssertNear(string column, IEnumerable<double> expected, double tolerance = 1e-10) =>
        Assert.Equal(expected, this[column], (a, b) => Math.Abs(a - b) <= tolerance * Math.Max(1, Math.Abs(a)));

    /// <summary>The run has failed with one message, which holds those words, and has printed nothing else.</summary>
    public void AssertRefused(int code, string words)
    {
        Assert.Contains(words, Error, StringComparison.Ordinal);
        Assert.Matches(@"\Awkb: .*\n(  .*\n +\^\n)?\z", Error);
        Assert.DoesNotContain("Exception", Error, StringComparison.Ordinal);
        Assert.DoesNotContain("(Parameter", Error, StringComparison.Ordinal);
        Assert.Equal((code, ""), (Code, Out));
    }

    /// <summary>The run has succeeded, with a warning that holds those words.</summary>
    public void AssertWarned(string words)
    {
        Assert.True(Code == 0, Error);
        Assert.Matches($"(?m)^wkb: warning: .*{Regex.Escape(words)}", Error);
    }

    [GeneratedRegex("\"[^\"]*\"|[^ ]+")]
    private static partial Regex Word();
}
