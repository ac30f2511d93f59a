using System.Globalization;

namespace Wkb.Generator.Formulas;

/// <summary>The look-alike characters that text copied from a typeset page brings along.</summary>
internal static class Characters
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟ˙ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ";
    private const string Baselines = "0123456789+-()/.abcdefghijklmnoprstuvwxyz";

    /// <summary>Spaces, and what does not print: zero-width joiners, soft hyphens, the invisible times sign.</summary>
    public static bool IsBlank(char c) => char.IsWhiteSpace(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format;

    public static bool IsDigit(char c) => c is >= '0' and <= '9';

    public static bool StartsName(char c) =>
        c == '_' || (Lower(c) is null && c != 'ˆ'
            && (char.IsLetter(c) || char.GetUnicodeCategory(c) == UnicodeCategory.LetterNumber));

    public static bool ContinuesName(char c) =>
        StartsName(c) || IsDigit(c) || c is >= '₀' and <= '₉'
        || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    /// <summary>What a superscript would be on the line, or null for any other character.</summary>
    public static char? Lower(char c) => Superscripts.IndexOf(c) is >= 0 and int index ? Baselines[index] : null;

    /// <summary>
    /// One form for the letters that have two, such as µ and μ, so that names which look the same match.
    /// </summary>
    public static string Fold(string name) => string.Concat(name.Select(c => c switch
    {
        '\u00B5' => 'μ',
        '\u2126' => 'Ω',
        'ϵ' => 'ε',
        'ϕ' => 'φ',
        'ϑ' => 'θ',
        'ℎ' => 'h',
        'ℏ' => 'ħ',
        _ => c,
    }));

    /// <summary>
    /// The text with plain characters for typeset ones. Each keeps its index; '\0' pads a surrogate pair.
    /// </summary>
    public static string Plain(string text)
    {
        char[] plain = new char[text.Length];
        for (int i = 0; i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text, i) && PlainLetter(char.ConvertToUtf32(text, i)) is char letter)
            {
                plain[i++] = letter;
            }
            else
            {
                plain[i] = Plain(text[i]);
            }
        }

        return new string(plain);
    }

    private static char Plain(char c) => c switch
    {
        '\u2212' or (>= '\u2010' and <= '\u2015') or '\uFE63' => '-',
        '·' or '×' or '⋅' or '∙' or '∗' or '•' or '⨯' or '✕' => '*',
        '÷' or '∕' or '⁄' => '/',
        'ˆ' => '^',
        '∣' => '|',
        '⩽' or '≦' => '≤',
        '⩾' or '≧' => '≥',
        >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFF01 + '!'),
        '\0' => '\uFFFD',
        _ => c,
    };

    /// <summary>
    /// Unicode's mathematical alphabets repeat 52 Latin letters, and then 58 Greek ones, once for each font.
    /// </summary>
    private static char? PlainLetter(int code) => code switch
    {
        >= 0x1D400 and <= 0x1D6A3 => "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"[(code - 0x1D400) % 52],
        >= 0x1D6A8 and <= 0x1D7C9 =>
            "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ"[(code - 0x1D6A8) % 58],
        _ => null,
    };
}
