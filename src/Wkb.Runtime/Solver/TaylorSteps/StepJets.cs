using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// The jets of a block of Taylor steps. In an extended pass they are computed in double-double, so that the formula
/// may cancel, and then rounded.
/// </summary>
internal static unsafe class StepJets<TKernel, TLanes, T>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
{
    private const int Length = TaylorLimits.JetLength;

    /// <summary>How many vectors of scratch space <see cref="Expand"/> needs.</summary>
    public static int WorkSize(ref TKernel kernel) => 2 * Length * (1 + kernel.JetWorkSize);

    /// <summary>Writes the jet of a, or of γ, and returns its length.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Expand(
        ref TKernel kernel, in Pass pass, bool ofDamping, TLanes centre, TLanes half, T* jet, T* work) =>
        !pass.Extended ? In(ref kernel, ofDamping, T.FromParts(centre, default), T.FromParts(half, default), jet, work)
        : T.IsComplex ? Rounded<Complex<Wide<TLanes>>>(ref kernel, ofDamping, centre, half, jet, work)
        : Rounded<Wide<TLanes>>(ref kernel, ofDamping, centre, half, jet, work);

    [MethodImpl(NoInlining)]
    private static int In<TNumber>(
        ref TKernel kernel, bool ofDamping, in TNumber centre, in TNumber half, TNumber* jet, TNumber* work)
        where TNumber : unmanaged, IKernelNumber<TNumber> => kernel.IsDamped && ofDamping
        ? kernel.DampingJet(centre, half, new Span<TNumber>(jet, Length), new(work, kernel.JetWorkSize * Length))
        : kernel.CoefficientJet(centre, half, new Span<TNumber>(jet, Length), new(work, kernel.JetWorkSize * Length));

    [MethodImpl(NoInlining)]
    private static int Rounded<TWide>(ref TKernel kernel, bool ofDamping, TLanes centre, TLanes half, T* jet, T* work)
        where TWide : unmanaged, IField<TWide, Wide<TLanes>>
    {
        var wide = (TWide*)work;
        TWide wideCentre = TWide.FromParts(new(centre, default), default);
        int count = In(
            ref kernel, ofDamping, wideCentre, TWide.FromParts(new(half, default), default), wide, wide + Length);
        for (int n = 0; n < count; n++)
        {
            jet[n] = T.FromParts(TWide.Real(wide[n]).High, TWide.Imaginary(wide[n]).High);
        }

        return count;
    }
}
