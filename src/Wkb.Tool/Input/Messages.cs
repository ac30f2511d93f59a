using System.Text.RegularExpressions;

namespace Wkb.Tool.Input;

/// <summary>Puts the library's messages, which speak of C#, into the words of the command line.</summary>
internal static partial class Messages
{
    public const string TableAdvice = "Any other function can be given as a --table.";

    private static readonly (string Pattern, string Words)[] s_phrases =
    [
        (@"declare '(.+?)' on the type[^.]*", "give it a value with --set $1=VALUE"),
        ("declare 'e'", "give it with --set e=VALUE,"),
        (@"The variable is _\. Set Variable = ""\w+"", or g", "A number cannot depend on a variable. G"),
        (@"Set Variable = ""(\w+)""", "Write --variable $1"),
        ("Set (Variable|Energy) to", "Give it"),
        (@"For a table or a function in C#, .*?WkbModel's functions\.", TableAdvice),
        (@"Use SampledPotential\.FromComplexFunction", "Give its real and imaginary parts as a --table"),
        ("Only the type's own members can be named, so add one that returns this value", "Give the value with --set"),
        ("Compute a factorial in a member of the type", "Write a factorial's value"),
        ("a member that holds", "a parameter that holds"),
        ("(a )?members? of the type", "--set"),
        ("SampledCoefficient", "--table"),
        (@"WkbOptions\.MaxPanels", "--max-panels"),
        (@"WkbEnd\.Natural", "a natural end"),
        (@"(WkbEnd\.)?\bOutgoing\b", "outgoing"),
        (@"(WkbSpectrum\.)?\bQuasinormalModes\b", "wkb modes --frequency"),
        (@"(?<!^|\. )(WkbSpectrum\.)?\bModes\b", "wkb modes"),
        (@"\bWkbLattice\b", "wkb bands"),
        (@"\b(WkbDevice|Scatter)\b", "wkb transmission"),
        (@"\bContinuumState\b", "wkb phases"),
        (@" For the limit at the threshold, call LowEnergy\.", ""),
        (@"(Pass that as noise to smooth it away|Raise noise, leave it out), or use FromTable", "Use FromTable"),
        (@"\bFromTable\b", "--interpolation spline"),
        (@"\bFromSmoothTable\b", "--interpolation smooth"),
        (@"energies\[\d+\]", "each energy"),
        (@"Give a value and a derivative near", "Give --value and --derivative near"),
        (@"needs to = \+∞", "needs --to inf"),
        (@"exceed int\.MaxValue", "be too large"),
    ];

    public static string Of(string message) =>
        s_phrases.Aggregate(message, (text, phrase) => Regex.Replace(text, phrase.Pattern, phrase.Words));

    public static string Of(ArgumentException refusal)
    {
        string? option = refusal.ParamName switch
        {
            "epsilon" or "from" or "to" or "energies" or "value" or "derivative" or "start" or "variable" =>
                $"--{refusal.ParamName}",
            "Tolerance" => "--tolerance",
            "atFrom" => "--at-from",
            "atTo" => "--at-to",
            "parameters" => "--set",
            "corner" or "oppositeCorner" => "--within",
            _ => null,
        };
        return Of(option is null ? Cause(refusal) : $"{option}: {Cause(refusal)}");
    }

    /// <summary>The message without what .NET appends to it: the parameter's name and its value.</summary>
    public static string Cause(ArgumentException refusal) => Appendix().Replace(refusal.Message, "");

    [GeneratedRegex(@" \(Parameter '.*", RegexOptions.Singleline)]
    private static partial Regex Appendix();
}
