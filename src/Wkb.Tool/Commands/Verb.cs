using System.CommandLine;
using Wkb.Tool.Output;
using Wkb.Tool.Plots;

namespace Wkb.Tool.Commands;

/// <summary>What a command has found: its numbers, and a picture that is drawn only if it is asked for.</summary>
/// <param name="Columns">The numbers.</param>
/// <param name="Draw">The picture of this job alone.</param>
/// <param name="Outline">What the picture of a sweep shows of it.</param>
internal sealed record Result(Column[] Columns, Func<Figure> Draw, Func<Outline> Outline);

/// <summary>One of the commands of wkb.</summary>
internal abstract class Verb : Command
{
    /// <param name="name">The word that selects it.</param>
    /// <param name="description">What it finds.</param>
    /// <param name="examples">Whole command lines, for its help.</param>
    protected Verb(string name, string description, params string[] examples)
        : base(name, description) => Examples = examples;

    public IReadOnlyList<string> Examples { get; }

    public SharedOptions Shared { get; } = new();

    public abstract Result Run(Request request);

    /// <summary>A refusal of the library, without advice that has been taken, and with this command's own.</summary>
    public virtual string Advised(string message, Request request) => message;

    /// <summary>Adds the formula, then the command's own options, then those that all have.</summary>
    protected void Takes(string formula, params Option[] own)
    {
        Shared.Formula.Description = formula;
        Add(Shared.Formula);
        Array.ForEach([.. Shared.OfEquation, .. own, .. Shared.OfInputAndOutput], Add);
    }
}
