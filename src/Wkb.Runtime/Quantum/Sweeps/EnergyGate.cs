using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>Tells the energies at which some leads are open. The default asks for none, and so lets all pass.</summary>
internal readonly struct EnergyGate
{
    private readonly Lead _near, _far;
    private readonly bool _asksNear, _asksFar;

    /// <summary>For the injecting lead, and for the far one too if a wave has to leave there.</summary>
    public EnergyGate(in LeadPair leads, bool needsBoth) =>
        (_near, _far, _asksNear, _asksFar) = (leads.Near, leads.Far, true, needsBoth);

    [MethodImpl(AggressiveInlining)]
    public bool IsOpen(double energy) => !_asksNear || (_near.IsOpen(energy) && (!_asksFar || _far.Takes(energy)));
}
