namespace Wkb.Quantum;

/// <summary>The two leads of a device.</summary>
/// <param name="Far">The lead at <c>from</c>.</param>
/// <param name="Near">The injecting lead, at <c>to</c>.</param>
/// <param name="Epsilon">ε.</param>
/// <param name="Direction">The sign of to − from.</param>
internal readonly record struct Leads(Lead Far, Lead Near, double Epsilon, double Direction)
{
    /// <summary>Whether a wave can enter, and any of it leave.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Transmit(double energy) => Near.IsOpen(energy) && Far.Takes(energy);

    /// <summary>εk in the injecting lead: the flux of the incoming wave.</summary>
    public double Speed(double energy) => Epsilon * Near.Wavenumber(energy, Epsilon).Real;
}
