namespace Wkb.Tool.Tables;

/// <summary>What a file's numbers show about its decimal mark. Each is read on its own, so they must agree.</summary>
internal sealed class MarkEvidence
{
    private Sighting? _point, _comma, _doubtfulPoint, _doubtfulComma;

    public void Add(Numeral numeral, ReadOnlySpan<char> cell, int line)
    {
        if (numeral.Mark is null)
        {
            return;
        }

        ref Sighting? first = ref numeral.Mark == DecimalMark.Point
            ? ref numeral.MayBeThousands ? ref _doubtfulPoint : ref _point
            : ref numeral.MayBeThousands ? ref _doubtfulComma : ref _comma;
        first ??= new(line, cell.ToString());
    }

    /// <summary>The line and the cause, if some number may have been misread.</summary>
    /// <param name="separator">
    /// The file's separator. Semicolons come from places where a point groups thousands.
    /// </param>
    public (int Line, string Cause)? Doubt(char separator)
    {
        if (_point is { } point && _comma is { } comma)
        {
            return (Math.Max(point.Line, comma.Line),
                $"'{point.Cell}' on line {point.Line} has a decimal point, but '{comma.Cell}' on line {comma.Line} has "
                + "a decimal comma. Use one of them throughout.");
        }

        bool pointIsSettled = _point is not null || (_comma is null && separator != ';');
        Sighting? doubtful = (_comma is null ? _doubtfulComma : null) ?? (pointIsSettled ? null : _doubtfulPoint);
        return doubtful is null
            ? null
            : (doubtful.Line, $"'{doubtful.Cell}' may have three decimals, or be in the thousands. "
                + "Name the decimal mark with --decimal point or --decimal comma.");
    }

    private sealed record Sighting(int Line, string Cell);
}
