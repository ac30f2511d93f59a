using System.CommandLine;
using Wkb.Tool.Input;
using Wkb.Tool.Output;

namespace Wkb.Tool.Commands;

/// <summary>One job of a command: its arguments, read on demand.</summary>
/// <param name="session">What the jobs of a run share.</param>
/// <param name="swept">The parameter of --sweep, with its value in this job.</param>
internal sealed class Request(Session session, (string Name, double Value)? swept = null)
{
    public Session Session => session;

    public SharedOptions Options => session.Options;

    public Notes Notes => session.Notes;

    /// <summary>The progress of this job. That of a sweep is in its jobs, so theirs is not shown.</summary>
    public ProgressBar Progress => swept is null ? session.Progress : ProgressBar.None;

    public CancellationToken Cancellation => session.Cancellation;

    public bool IsSwept => swept is not null;

    public Formulas Formulas => field ??= new(session.Variable, session.Settings, swept, session.Models);

    /// <summary>What the user knows the library's a(x) as.</summary>
    public string Subject { get; set; } = "a(x)";

    public string? Formula => session.Line.GetValue(Options.Formula);

    public double Epsilon => this[Options.Epsilon] is { } text ? Formulas.Finite(Options.Epsilon.Name, text) : 1;

    public WkbOptions Solver => new()
    {
        Tolerance = this[Options.Tolerance] is { } text ? Formulas.Finite(Options.Tolerance.Name, text) : null,
        MaxPanels = Whole(Options.MaxPanels, 1, int.MaxValue),
        CancellationToken = Cancellation,
        Progress = Progress,
    };

    /// <summary>The text given for an option, or null.</summary>
    public string? this[Option<string> option] => session.Line.GetValue(option);

    public bool Has(Option<bool> flag) => session.Line.GetValue(flag);

    /// <summary>The numbers of an option that must be given, as FIRST:LAST:COUNT or as a list.</summary>
    public double[] List(Option<string> option, string example) =>
        Grid.Parse(option.Name, Required(option, example), Formulas, Notes.Warn);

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

    /// <summary>What holds at one end: its own option, or else --ends, if either is given.</summary>
    public WkbEnd? End(Option<string> own)
    {
        Option<string> option = this[own] is null ? Options.Ends : own;
        if (this[option]?.Trim() is not { } text)
        {
            return null;
        }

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
}
