namespace Wkb.Tests;

/// <summary>
/// A failure is matched by its kind. A test reads a message only for what no kind tells, such as which of p and w is
/// wrong.
/// </summary>
internal static class Refusal
{
    /// <summary>The exception of a call that must fail in that way.</summary>
    public static WkbException Of(WkbFailure kind, Action call)
    {
        WkbException refusal = Assert.Throws<WkbException>(call);
        Assert.True(refusal.Kind == kind, $"{refusal.Kind} in place of {kind}: {refusal.Message}");
        return refusal;
    }
}
