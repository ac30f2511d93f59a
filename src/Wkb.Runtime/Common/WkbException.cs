namespace Wkb;

/// <summary>A problem that cannot be solved as posed. The message names the cause and the place.</summary>
public sealed class WkbException : Exception
{
    internal WkbException(InvariantText message, double x)
        : base(message.ToString()) => X = x;

    /// <summary>Where the trouble is: an x, or an energy if the message speaks of one.</summary>
    public double X { get; }
}
