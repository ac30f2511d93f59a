using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>The two leads of a device, as a table sees them.</summary>
/// <param name="Far">The lead at <c>from</c>.</param>
/// <param name="Near">The injecting lead, at <c>to</c>.</param>
/// <param name="Epsilon">ε.</param>
/// <param name="Direction">The sign of to − from.</param>
/// <param name="Stiffness">|p| in the injecting lead.</param>
/// <param name="Ratio">|p| in the far lead, over that.</param>
internal readonly record struct LeadPair(
    Lead Far, Lead Near, double Epsilon, double Direction, double Stiffness, double Ratio)
{
    /// <summary>What is left out of each lead, if it is infinite.</summary>
    public QuietLead FarTail { get; init; }

    /// <inheritdoc cref="FarTail"/>
    public QuietLead NearTail { get; init; }

    public bool AreInfinite => FarTail.Reach + NearTail.Reach > 0;

    /// <summary>Whether both wavenumbers are real or imaginary, as they are with a positive p and no loss.</summary>
    public bool AreLossless => IsLossless(Far) && IsLossless(Near);

    public static LeadPair Of(Scatterer device)
    {
        double stiffness = device.NearEnd.StiffnessSize;
        double ratio = device.FarEnd.StiffnessSize / stiffness;
        return new(device.Far, device.Near, device.Epsilon, device.Direction, stiffness, ratio);
    }

    /// <summary>Whether a wave can enter, and any of it leave.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Transmit(double energy) => Near.IsOpen(energy) && Far.Takes(energy);

    /// <summary>ε·Re pk in the injecting lead: the flux of the incoming wave.</summary>
    public double Speed(double energy) => Epsilon * Near.Flux(Near.Wavenumber(energy, Epsilon)) * Stiffness;

    private static bool IsLossless(in Lead lead) =>
        lead is { Absorption: 0, Factor: { Real: > 0, Imaginary: 0 }, Phase: { Real: 1, Imaginary: 0 } };
}
