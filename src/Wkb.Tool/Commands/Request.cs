using System.CommandLine;
using Wkb.Tool.Input;
using Wkb.Tool.Output;
using Wkb.Tool.Plots;

namespace Wkb.Tool.Commands;

/// <summary>One run of a command: its arguments, read on demand, and the notes that it has for the user.</summary>
internal sealed class Request(
    ParseResult line, SharedOptions options, ProgressBar progress, CancellationToken cancellation)
{
    /// <summary>An estimate above this leaves fewer than four digits, and is reported in spite of --quiet.</summary>
    private const double PoorEstimate = 1e-4;

    public SharedOptions Options => options;

    public ProgressBar Progress => progress;

    public CancellationToken Cancellation => cancellation;

    public Formulas Formulas { get; } = new(line.GetValue(options.Variable) ?? "x", line.GetValue(options.Set) ?? []);

    public string? Formula => line.GetValue(options.Formula);

    public double Epsilon => this[options.Epsilon] is { } text ? Formulas.Finite(options.Epsilon.Name, text) : 1;

    public WkbOptions Solver => new()
    {
        Tolerance = this[options.Tolerance] is { } text ? Formulas.Finite(options.Tolerance.Name, text) : null,
        MaxPanels = Whole(options.MaxPanels, 1, int.MaxValue),
        CancellationToken = cancellation,
        Progress = progress,
    };

    /// <summary>Lines for standard error, written once the work has succeeded.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The text given for an option, or null.</summary>
    public string? this[Option<string> option] => line.GetValue(option);

    public string Required(Option<string> option, string example) =>
        this[option] ?? throw new MistakeException($"{option.Name} is needed, as in {option.Name} {example}.");

    public int? Whole(Option<string> option, int least, int most) =>
        this[option] is { } text ? Formulas.Whole(option.Name, text, least, most) : null;

    public T? Choice<T>(Option<string> option)
        where T : struct, Enum
    {
        if (this[option] is not { } text)
        {
            return null;
        }

        string[] names = [.. Enum.GetNames<T>().Select(name => name.ToLowerInvariant())];
        return names.Contains(text.ToLowerInvariant())
            ? Enum.Parse<T>(text, ignoreCase: true)
            : throw new MistakeException($"{option.Name}: '{text}' is none of {string.Join(", ", names)}.");
    }

    /// <summary>What holds at one end: its own option, or else --ends.</summary>
    public WkbEnd End(Option<string> own)
    {
        Option<string> option = this[own] is null ? options.Ends : own;
        string text = this[option]?.Trim() ?? "natural";
        if (text.StartsWith("robin(", StringComparison.OrdinalIgnoreCase)
            && text.EndsWith(')')
            && Grid.SplitOutsideBrackets(text["robin(".Length..^1], ',') is [var a, var b])
        {
            return WkbEnd.Robin(Formulas.Finite(option.Name, a), Formulas.Finite(option.Name, b));
        }

        return text.ToLowerInvariant() switch
        {
            "natural" or "dirichlet" => WkbEnd.Natural,
            "neumann" => WkbEnd.Neumann,
            "outgoing" => WkbEnd.Outgoing,
            _ => throw new MistakeException(
                $"{option.Name}: '{text}' is none of natural, neumann, robin(A,B), outgoing."),
        };
    }

    public void RefuseTogether(Option<string> one, params Option<string>[] others)
    {
        if (this[one] is not null && others.FirstOrDefault(other => this[other] is not null) is { } clash)
        {
            throw new MistakeException($"{one.Name} and {clash.Name} exclude each other. Give one of them.");
        }
    }

    public Caption Caption<T>(Problem<T> problem) => new(problem.Title, Formulas.Variable);

    public void Note(string text)
    {
        if (!line.GetValue(options.Quiet))
        {
            Notes.Add(text);
        }
    }

    public void Warn(string text) => Notes.Add($"warning: {text}");

    /// <summary>Reports the estimate of a result whose columns have no room for it.</summary>
    /// <param name="what">What the estimate bounds.</param>
    /// <param name="estimate">The bound.</param>
    /// <param name="scale">The size beside which the bound is large or small.</param>
    public void NoteEstimate(string what, double estimate, double scale = 1)
    {
        if (!WarnOfEstimate(what, estimate, scale))
        {
            Note(Bound(what, estimate));
        }
    }

    /// <summary>Reports an estimate only if it is poor, and says whether it was.</summary>
    public bool WarnOfEstimate(string what, double estimate, double scale)
    {
        bool isPoor = estimate > PoorEstimate * scale;
        if (isPoor)
        {
            Warn((estimate >= scale ? "no digit is sure: " : "") + Bound(what, estimate));
        }

        return isPoor;
    }

    private static string Bound(string what, double estimate) =>
        $"{what} is at most {ResultTable.Text(estimate, "0.0e0")}.";
}
