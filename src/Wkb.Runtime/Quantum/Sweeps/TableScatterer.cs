using System.Numerics;
using System.Runtime.Intrinsics;
using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>
/// Scatters through a table, in the widest accelerated lanes. An energy's bits do not depend on its neighbours.
/// </summary>
internal static unsafe class TableScatterer
{
    /// <summary>
    /// Writes whole vectors of results and estimates, and so up to <see cref="Lanes.MaxCount"/> − 1 too many.
    /// </summary>
    public static void Run(
        TransferTable table,
        in LeadPair leads,
        ReadOnlySpan<double> energies,
        in SweepResults results,
        double* estimates)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Run<Lanes512>(table, leads, energies, results, estimates);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Run<Lanes256>(table, leads, energies, results, estimates);
        }
        else
        {
            Run<Lanes128>(table, leads, energies, results, estimates);
        }

        for (int i = 0; i < energies.Length && leads.AreInfinite; i++)
        {
            estimates[i] += FromInfinity(leads, energies[i], table.IsComplex, results, i);
        }
    }

    /// <summary>Refers a result to the waves at infinity, and returns the error of shortening the leads.</summary>
    private static double FromInfinity(
        in LeadPair leads, double energy, bool isComplex, in SweepResults results, int index)
    {
        if (!leads.Transmit(energy))
        {
            return double.PositiveInfinity;
        }

        // A lead that reflects by δ changes each amplitude by at most δ, and so ln T by twice that.
        double far = SizeOf(leads.Far.Wavenumber(energy, leads.Epsilon));
        double near = SizeOf(leads.Near.Wavenumber(energy, leads.Epsilon));
        double error = 4 * (leads.FarTail.ErrorAt(far) + leads.NearTail.ErrorAt(near));

        // Nothing arrives at the end of an infinite lead that absorbs.
        bool isLost = leads.FarTail.Reach > 0 && leads.Far.Absorption != 0;
        if (!results.AreAmplitudes)
        {
            results.Transmissions[index] = isLost ? 0 : results.Transmissions[index];

            // What is left of a complex tail moves the size of a wave as much as its phase.
            return isComplex
                ? error + (2 * (leads.FarTail.Shift(far).Error + leads.NearTail.Shift(near).Error))
                : error;
        }

        (Complex farShift, double farError) = leads.FarTail.Shift(far);
        (Complex nearShift, double nearError) = leads.NearTail.Shift(near);
        results.Transmitted[index] *= isLost ? 0 : farShift * nearShift;
        results.Reflected[index] *= nearShift * nearShift;
        return error + farError + (2 * nearError);
    }

    private static double SizeOf(Complex wavenumber) =>
        wavenumber.Imaginary == 0 ? wavenumber.Real : wavenumber.Magnitude;

    private static void Run<TLanes>(
        TransferTable table,
        in LeadPair leads,
        ReadOnlySpan<double> energies,
        in SweepResults results,
        double* estimates)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        if (table.IsComplex)
        {
            Run<Complex<TLanes>, TLanes>(table, leads, energies, results, estimates);
        }
        else
        {
            Run<TLanes, TLanes>(table, leads, energies, results, estimates);
        }
    }

    [MethodImpl(NoInlining)]
    private static void Run<T, TLanes>(
        TransferTable table,
        in LeadPair leads,
        ReadOnlySpan<double> energies,
        in SweepResults results,
        double* estimates)
        where T : unmanaged, IField<T, TLanes>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        byte* space = stackalloc byte[((EnergyNodes.Most + 1) * sizeof(TLanes)) + (Lanes.MaxCount * sizeof(double))
            + sizeof(LaneAmplitudes<T, TLanes>) + sizeof(TabulatedWave<T, TLanes>)];
        var basis = (TLanes*)Lanes.Align(space);
        var amplitudes = (LaneAmplitudes<T, TLanes>*)(basis + EnergyNodes.Most);
        var wave = (TabulatedWave<T, TLanes>*)(amplitudes + 1);
        for (int i = 0; i < energies.Length; i += TLanes.Count)
        {
            amplitudes->Load(leads, energies[i..]);
            wave->Start(table, amplitudes->Energies, 1, amplitudes->StartSlope(leads.Direction, table.Unit), basis);
            wave->Cross(table);
            amplitudes->Split(ref *wave, leads.Direction, table.Unit);
            Lanes.Store(amplitudes->Estimate, ref estimates[i]);
            if (results.AreAmplitudes)
            {
                amplitudes->Divide(out Complex<TLanes> transmitted, out Complex<TLanes> reflected);
                TLanes.Interleave(transmitted.Re, transmitted.Im, ref *(double*)(results.Transmitted + i));
                TLanes.Interleave(reflected.Re, reflected.Im, ref *(double*)(results.Reflected + i));
            }
            else
            {
                amplitudes->Transmission(out *(TLanes*)(results.Transmissions + i));
            }
        }
    }
}
