using Wkb.Arithmetic;
using Wkb.Chebyshev;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>How much rounding there is in a kernel's values.</summary>
internal static unsafe class FormulaRounding<TKernel, TLanes, T>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
{
    /// <summary>How many vectors of scratch space these methods need.</summary>
    public static int WorkSize(ref TKernel kernel) => 2 * kernel.TermWorkSize;

    /// <summary>A with its rounding, at points that are off by <paramref name="offBy"/> roundings themselves.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Rounded<T, TLanes> At(ref TKernel kernel, TLanes x, TLanes offBy, double epsilon, void* work)
    {
        var point = new Rounded<T, TLanes>(T.FromParts(x, default), offBy);
        return kernel.IsDamped
            ? Points.Term(ref kernel, 0, point, epsilon, ref *(Rounded<T, TLanes>*)work)
            : kernel.Coefficient(point);
    }

    /// <summary>
    /// The relative rounding of √A on a panel: its mean, weighted by the phase, and its largest value.
    /// </summary>
    [MethodImpl(NoInlining)]
    public static void OfRoot(
        ref TKernel kernel, double from, double to, double epsilon, void* work, out double mean, out double largest)
    {
        double* probes = PanelGrid.Probes;
        TLanes errors = default, phase = default, least = default;
        for (int j = 0; j < PanelGrid.ProbeCount; j += TLanes.Count)
        {
            TLanes x = Probe(probes + j, from, to, out TLanes weight);
            Rounded<T, TLanes> a = At(ref kernel, x, TLanes.Abs(x), epsilon, work);
            TLanes size = T.Abs(a.Value), relative = a.Error / size;
            weight *= TLanes.Sqrt(size);
            errors = TLanes.MultiplyAdd(relative, weight, errors);
            phase += weight;
            least = TLanes.Min(least, -relative);
        }

        mean = 0.5 * Lanes.Roundoff * TLanes.Sum(errors) / TLanes.Sum(phase);
        largest = -0.5 * Lanes.Roundoff * TLanes.Least(least);
    }

    /// <summary>The mean absolute rounding of γ on a panel, with what summing its series adds.</summary>
    [MethodImpl(NoInlining)]
    public static double OfDamping(ref TKernel kernel, double from, double to, bool extended)
    {
        double* probes = PanelGrid.Probes;
        TLanes errors = default;
        for (int j = 0; j < PanelGrid.ProbeCount; j += TLanes.Count)
        {
            TLanes x = Probe(probes + j, from, to, out TLanes weight);
            Rounded<T, TLanes> gamma = kernel.Damping(new Rounded<T, TLanes>(T.FromParts(x, default), TLanes.Abs(x)));
            errors += TLanes.MultiplyAdd(T.Abs(gamma.Value), TLanes.From(6), extended ? default : gamma.Error) * weight;
        }

        return Lanes.Roundoff * TLanes.Sum(errors);
    }

    [MethodImpl(AggressiveInlining)]
    private static TLanes Probe(double* probe, double from, double to, out TLanes weight)
    {
        weight = *(TLanes*)(probe + PanelGrid.ProbeCount);
        return TLanes.MultiplyAdd(*(TLanes*)probe, TLanes.From(to - from), TLanes.From(from));
    }
}
