using System.Numerics;

namespace Wkb.Quantum;

/// <summary>Where a sweep writes: either T, or the two amplitudes. The memory is pinned, or on the stack.</summary>
internal readonly unsafe struct SweepResults(double* transmissions, Complex* transmitted, Complex* reflected)
{
    public double* Transmissions => transmissions;

    public Complex* Transmitted => transmitted;

    public Complex* Reflected => reflected;

    public bool AreAmplitudes => transmitted != null;

    [MethodImpl(AggressiveInlining)]
    public void Clear(int index)
    {
        if (AreAmplitudes)
        {
            transmitted[index] = reflected[index] = 0;
            return;
        }

        transmissions[index] = 0;
    }

    [MethodImpl(AggressiveInlining)]
    public void Copy(int index, in SweepResults source, int sourceIndex)
    {
        if (AreAmplitudes)
        {
            transmitted[index] = source.Transmitted[sourceIndex];
            reflected[index] = source.Reflected[sourceIndex];
            return;
        }

        transmissions[index] = source.Transmissions[sourceIndex];
    }
}
