using System.Text.RegularExpressions;

namespace Wkb.Tool.Output;

/// <summary>The lines for standard error, which are written once the work has succeeded.</summary>
/// <param name="isQuiet">Whether only warnings are wanted.</param>
/// <remarks>The jobs of a sweep say much the same. Of each kind of line one is kept: the first, or the worst.</remarks>
internal sealed partial class Notes(bool isQuiet)
{
    /// <summary>An estimate above this leaves fewer than four digits, and is reported in spite of --quiet.</summary>
    private const double PoorEstimate = 1e-4;

    private readonly OrderedDictionary<string, Entry> _entries = [];
    private readonly Dictionary<string, Bound> _bounds = [];

    /// <summary>The job of a sweep that is running, as in "g = 0.5".</summary>
    public string? Job { get; set; }

    /// <summary>Reports what holds for the whole run.</summary>
    public void Note(string text) => Add(text, isWarning: false);

    /// <inheritdoc cref="Note"/>
    public void Warn(string text) => Add(text, isWarning: true);

    /// <summary>Reports the estimate of a result whose columns have no room for it.</summary>
    /// <param name="what">What the estimate bounds.</param>
    /// <param name="estimate">The bound.</param>
    /// <param name="scale">The size beside which the bound is large or small.</param>
    /// <param name="holdsEverywhere">False if a warning has named places at which it does not hold.</param>
    public void NoteEstimate(string what, double estimate, double scale = 1, bool holdsEverywhere = true)
    {
        Bound own = new(what, estimate, estimate / scale, holdsEverywhere, Job);
        Bound all = _bounds.TryGetValue(what, out Bound? known) ? known.With(own) : own;
        _bounds[what] = all;
        _entries[what] = new(all.Text, all.IsPoor, Job);
    }

    /// <summary>Reports an estimate only if it is poor.</summary>
    public void WarnOfEstimate(string what, double estimate, double scale)
    {
        if (estimate > PoorEstimate * scale)
        {
            NoteEstimate(what, estimate, scale);
        }
    }

    /// <summary>Reports what holds for this job alone.</summary>
    public void OfJob(string text, bool isWarning)
    {
        string kind = Job is null ? text : Number().Replace(text, "");
        if (!_entries.TryAdd(kind, new(InJob(text), isWarning, Job)) && _entries[kind].Job != Job)
        {
            _entries[kind] = _entries[kind] with { Job = Job, Repeats = _entries[kind].Repeats + 1 };
        }
    }

    public string[] Lines() =>
    [
        .. from entry in _entries.Values
           where entry.IsWarning || !isQuiet
           let more = entry.Repeats > 0 ? $" The like holds at {entry.Repeats} more of the values." : ""
           select $"{(entry.IsWarning ? "warning: " : "")}{entry.Text}{more}",
    ];

    /// <summary>A text with the job that it is about.</summary>
    public string InJob(string text) => Job is null ? text : $"at {Job}: {text}";

    [GeneratedRegex(@"-?[0-9][-+0-9.e]*")]
    private static partial Regex Number();

    private void Add(string text, bool isWarning) => _entries.TryAdd(text, new(text, isWarning, Job));

    private sealed record Entry(string Text, bool IsWarning, string? Job, int Repeats = 0);

    /// <summary>The largest of some estimates, and the job whose estimate is the largest share of its scale.</summary>
    private sealed record Bound(string What, double Estimate, double Share, bool HoldsEverywhere, string? Job)
    {
        public bool IsPoor => Share > PoorEstimate;

        public string Text =>
            (IsPoor && Job is not null ? $"at {Job}: " : "")
            + (Share >= 1 ? "no digit is sure: " : "")
            + (HoldsEverywhere ? "" : "elsewhere ")
            + $"{What} is at most {ResultTable.Text(Estimate, "0.0e0")}.";

        public Bound With(Bound other) => (other.Share > Share ? other : this) with
        {
            Estimate = Math.Max(Estimate, other.Estimate),
            HoldsEverywhere = HoldsEverywhere && other.HoldsEverywhere,
        };
    }
}
