using Wkb.Arithmetic;
using Wkb.Chebyshev;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>The rounding of the formulas on a panel.</summary>
internal struct PanelRounding
{
    /// <summary>The relative rounding of √A: its mean, weighted by the phase, and its largest value.</summary>
    public double Mean, Peak;

    /// <summary>The mean absolute rounding of γ, with what summing its series adds.</summary>
    public double OfDamping;
}

/// <summary>How much rounding there is in a kernel's values.</summary>
internal static unsafe class FormulaRounding<TKernel, TLanes, T>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
{
    /// <summary>The roundings in the transform of γ, and in the sum of its series.</summary>
    private const double SeriesRoundings = 6;

    /// <summary>How many vectors of scratch space <see cref="Of"/> needs.</summary>
    public static int WorkSize(ref TKernel kernel) => 2 * kernel.TermWorkSize;

    /// <summary>The rounding of √A and of γ on a panel, whose points are off by a rounding themselves.</summary>
    [MethodImpl(NoInlining)]
    public static void Of(
        ref TKernel kernel, in Pass pass, double from, double to, void* work, out PanelRounding result)
    {
        double* probes = PanelGrid.Probes;
        TLanes errors = default, phase = default, least = default, ofDamping = default;
        for (int j = 0; j < PanelGrid.ProbeCount; j += TLanes.Count)
        {
            TLanes x = Probe(probes + j, from, to, out TLanes weight);
            Rounded<T, TLanes> point = new(T.FromParts(x, default), TLanes.Abs(x)), a;
            if (kernel.IsDamped)
            {
                ref Rounded<T, TLanes> first = ref *(Rounded<T, TLanes>*)work;
                a = Points.Term(ref kernel, 0, point, pass.Epsilon, ref first);
                kernel.KeptValues(point, new(ref first), out _, out Rounded<T, TLanes> gamma);
                TLanes own = gamma.Error * TLanes.From(pass.Extended ? Pass.WideGain : 1);
                ofDamping += weight * TLanes.MultiplyAdd(T.Abs(gamma.Value), TLanes.From(SeriesRoundings), own);
            }
            else
            {
                a = kernel.Coefficient(point);
            }

            TLanes size = T.Abs(a.Value), relative = a.Error / size;
            weight *= TLanes.Sqrt(size);
            errors = TLanes.MultiplyAdd(relative, weight, errors);
            phase += weight;
            least = TLanes.Min(least, -relative);
        }

        result.Mean = 0.5 * Lanes.Roundoff * TLanes.Sum(errors) / TLanes.Sum(phase);
        result.Peak = -0.5 * Lanes.Roundoff * TLanes.Least(least);
        result.OfDamping = kernel.IsDamped ? Lanes.Roundoff * TLanes.Sum(ofDamping) : 0;
    }

    [MethodImpl(AggressiveInlining)]
    private static TLanes Probe(double* probe, double from, double to, out TLanes weight)
    {
        weight = *(TLanes*)(probe + PanelGrid.ProbeCount);
        return TLanes.MultiplyAdd(*(TLanes*)probe, TLanes.From(to - from), TLanes.From(from));
    }
}
