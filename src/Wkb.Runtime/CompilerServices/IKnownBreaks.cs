namespace Wkb.CompilerServices;

/// <summary>
/// A kernel that has its breaks in a list, so that <see cref="Breaks.Find"/> need not search its switches.
/// </summary>
internal interface IKnownBreaks
{
    /// <summary>Appends the breaks strictly between low and high, rising.</summary>
    void AppendBreaks(double low, double high, List<Break> breaks);
}
