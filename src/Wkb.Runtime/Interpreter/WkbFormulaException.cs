namespace Wkb;

/// <summary>
/// A mistake in a text given to <see cref="WkbFormula"/> or <see cref="WkbModel"/>. The message is the one that a build
/// would give.
/// </summary>
public sealed class WkbFormulaException : FormatException
{
    internal WkbFormulaException(string message, string paramName, int position, int length)
        : base(message) => (ParamName, Position, Length) = (paramName, position, length);

    /// <summary>The argument that holds the mistake, such as <c>formula</c> or <c>mass</c>.</summary>
    public string ParamName { get; }

    /// <summary>The index in that text at which the mistake begins, counted from 0.</summary>
    public int Position { get; }

    /// <summary>How many characters it covers. That is 0 only in an empty text.</summary>
    public int Length { get; }
}
