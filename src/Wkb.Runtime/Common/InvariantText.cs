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

    /// <summary>A complex energy, to ten digits.</summary>
    public static string Energy(System.Numerics.Complex energy) =>
        Of($"{energy.Real:G10} {(energy.Imaginary < 0 ? '−' : '+')} {Math.Abs(energy.Imaginary):G10}i");

    public void AppendLiteral(string text) => _text.Append(text);

    public void AppendFormatted<T>(T value, string? format = null) => _text.Append(
        value is IFormattable number ? number.ToString(format, CultureInfo.InvariantCulture) : value?.ToString());

    public override string ToString() => _text.ToString();
}
