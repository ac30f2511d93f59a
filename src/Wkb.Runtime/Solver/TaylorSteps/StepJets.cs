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
    /// <summary>How far the jet of γ lies behind that of a.</summary>
    private const int Apart = TaylorLimits.JetLength;

    /// <summary>How many vectors of scratch space <see cref="Expand"/> needs.</summary>
    public static int WorkSize(ref TKernel kernel) => 2 * TaylorLimits.JetLength * (2 + kernel.JetWorkSize);

    /// <summary>
    /// Writes up to <paramref name="length"/> coefficients of a and of γ, and returns how many each has. With no
    /// damping γ has none.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static (int, int) Expand(
        ref TKernel kernel, in Pass pass, in StepLayout<TLanes> steps, int length, T* jets, T* work) =>
        !pass.Extended
            ? In(ref kernel, T.FromParts(steps.Centre, default), T.FromParts(steps.Half, default), length, jets, work)
        : T.IsComplex ? Rounded<Complex<Wide<TLanes>>>(ref kernel, steps, length, jets, work)
        : Rounded<Wide<TLanes>>(ref kernel, steps, length, jets, work);

    [MethodImpl(NoInlining)]
    private static (int, int) In<TNumber>(
        ref TKernel kernel, in TNumber centre, in TNumber half, int length, TNumber* jets, TNumber* work)
        where TNumber : unmanaged, IKernelNumber<TNumber>
    {
        Span<TNumber> jet = new(jets, length), scratch = new(work, kernel.JetWorkSize * length);
        return kernel.IsDamped
            ? kernel.DampedJets(centre, half, jet, new(jets + Apart, length), scratch)
            : (kernel.CoefficientJet(centre, half, jet, scratch), 0);
    }

    [MethodImpl(NoInlining)]
    private static (int, int) Rounded<TWide>(
        ref TKernel kernel, in StepLayout<TLanes> steps, int length, T* jets, T* work)
        where TWide : unmanaged, IField<TWide, Wide<TLanes>>
    {
        var wide = (TWide*)work;
        TWide centre = TWide.FromParts(new(steps.Centre, default), default);
        TWide half = TWide.FromParts(new(steps.Half, default), default);
        (int count, int dampingCount) = In(ref kernel, centre, half, length, wide, wide + (2 * Apart));
        Round(wide, count, jets);
        Round(wide + Apart, dampingCount, jets + Apart);
        return (count, dampingCount);
    }

    private static void Round<TWide>(TWide* wide, int count, T* jet)
        where TWide : unmanaged, IField<TWide, Wide<TLanes>>
    {
        for (int n = 0; n < count; n++)
        {
            jet[n] = T.FromParts(TWide.Real(wide[n]).High, TWide.Imaginary(wide[n]).High);
        }
    }
}
