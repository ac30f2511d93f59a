using System.Text;
using System.Text.RegularExpressions;

namespace Wkb.Tool.Input;

/// <summary>Finds names in the text of a formula. What they mean is for the library to say.</summary>
internal static partial class Identifiers
{
    /// <summary>The names that a bracket follows.</summary>
    public static IEnumerable<string> CalledIn(IEnumerable<string> texts) => texts
        .SelectMany(text => Name().Matches(text))
        .Where(name => name.Groups["bracket"].Success)
        .Select(name => name.Groups["name"].Value)
        .Distinct();

    /// <summary>Whether a text may use a name. Beyond ASCII, signs such as π end a name, so any part counts.</summary>
    public static bool Mentions(string text, string name) => Ascii.IsValid(text) && Ascii.IsValid(name)
        ? Name().Matches(text).Any(found => found.Groups["name"].Value == name)
        : Lowered(text).Contains(Lowered(name), StringComparison.Ordinal);

    /// <summary>A formula reads V₀ as V0, and has one μ.</summary>
    private static string Lowered(string text) =>
        string.Concat(text.Select(c => c is >= '₀' and <= '₉' ? (char)(c - '₀' + '0') : c == 'µ' ? 'μ' : c));

    /// <summary>A number is matched too, so that the name in 1e3k is k.</summary>
    [GeneratedRegex(@"[0-9][0-9_]*\.?[0-9_]*([eE][-+]?[0-9]+)?|(?<name>[\p{L}_][\w₀-₉]*)(?<bracket>\s*[(\[])?")]
    private static partial Regex Name();
}
