namespace Wkb;

/// <summary>A problem that cannot be solved as posed. The message names the cause and the place.</summary>
public sealed class WkbException : Exception
{
    internal WkbException(WkbFailure kind, InvariantText message, double x)
        : base(message.ToString()) => (Kind, X) = (kind, x);

    /// <summary>The cause, for programs to match.</summary>
    public WkbFailure Kind { get; }

    /// <summary>Where the trouble is: an x, or an energy if the message speaks of one.</summary>
    public double X { get; }

    /// <summary>The energy at which the trouble is, or its real part. It is NaN if no energy bears on it.</summary>
    public double Energy { get; internal init; } = double.NaN;

    /// <summary>A failure that lies at an energy, and at no x.</summary>
    internal static WkbException AtEnergy(WkbFailure kind, InvariantText message, double energy) =>
        new(kind, message, energy) { Energy = energy };

    /// <summary>Ends the public call with a failure that came as a status, if one did.</summary>
    internal static void ThrowIfAny(WkbException? failure)
    {
        if (failure is not null)
        {
            throw failure;
        }
    }
}
