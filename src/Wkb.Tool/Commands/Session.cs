using System.CommandLine;
using Wkb.Tool.Input;
using Wkb.Tool.Output;
using Wkb.Tool.Problems;

namespace Wkb.Tool.Commands;

/// <summary>What the jobs of one run share. Without --sweep there is one job.</summary>
internal sealed record Session(
    ParseResult Line, SharedOptions Options, ProgressBar Progress, CancellationToken Cancellation)
{
    public string Variable => Line.GetValue(Options.Variable) ?? "x";

    public string[] Settings => Line.GetValue(Options.Set) ?? [];

    public Notes Notes { get; } = new(Line.GetValue(Options.Quiet));

    public Models Models { get; } = new();

    /// <summary>The table, once a job has read it. Standard input can be read only once.</summary>
    public TableSource? Table { get; set; }
}
