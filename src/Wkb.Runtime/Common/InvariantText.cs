using System.Globalization;
using System.Text;

namespace Wkb;

/// <summary>An interpolated string, or a sum of them, whose numbers read the same in every locale.</summary>
[InterpolatedStringHandler]
internal readonly struct InvariantText(int literalLength, int formattedCount)
{
    /// <summary>The characters that a number usually takes.</summary>
    private const int NumberLength = 12;

    private readonly StringBuilder _text = new(literalLength + (NumberLength * formattedCount));

    public static string Of(InvariantText text) => text.ToString();

    public void AppendLiteral(string text) => _text.Append(text);

    public void AppendFormatted<T>(T value, string? format = null) => _text.Append(
        value is IFormattable number ? number.ToString(format, CultureInfo.InvariantCulture) : value?.ToString());

    public override string ToString() => _text.ToString();
}
