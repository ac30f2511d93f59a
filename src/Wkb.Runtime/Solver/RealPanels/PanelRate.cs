using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.Chebyshev;

namespace Wkb.Solver;

/// <summary>Q = |dθ/dt| on a real WKB panel, with t from −1 at its start to 1 at its end.</summary>
internal readonly ref struct PanelRate
{
    private readonly ReadOnlySpan<Scalar> _series;
    private readonly double _scale;

    public PanelRate(in Mesh mesh, scoped in Panel panel)
    {
        _series = MemoryMarshal.Cast<double, Scalar>(mesh.Data.Slice(panel.Offset + WkbEnds.Size, panel.Length));
        _scale = Math.CopySign(0.5 * (panel.To - panel.From), _series[0]);
    }

    public double At(double t) => _scale * ChebyshevSeries.Evaluate(_series, new(t)).Value;

    /// <summary>∫weight·dt/Q, by a rule on each of some equal parts.</summary>
    public double InverseIntegral(double low, double high, in PanelWeight weight, GaussRule rule, int parts)
    {
        Span<double> buffer = stackalloc double[GaussRule.LargestSize];
        Span<double> rates = stackalloc double[GaussRule.LargestSize];
        double sum = 0, width = (high - low) / parts;
        for (int part = 0; part < parts; part++)
        {
            ReadOnlySpan<double> weights = weight.Weigh(rule, low + (part * width), low + ((part + 1) * width), buffer);
            rule.Place(low + (part * width), low + ((part + 1) * width), rates);
            if (Vector256.IsHardwareAccelerated)
            {
                Sum<Lanes256>(rates, weights.Length);
            }
            else
            {
                Sum<Lanes128>(rates, weights.Length);
            }

            for (int j = 0; j < weights.Length; j++)
            {
                sum += weights[j] / rates[j];
            }
        }

        return sum * width / _scale;
    }

    /// <summary>The Chebyshev coefficients in order of degree, in the start of the buffer.</summary>
    public Span<Scalar> Unfold(Span<Scalar> buffer)
    {
        for (int k = 0; k < _series.Length; k++)
        {
            buffer[k] = new(_scale * _series[k]);
        }

        return buffer[.._series.Length];
    }

    /// <summary>Replaces values of t by the sums of the series there. Each rule fills whole vectors.</summary>
    private void Sum<TLanes>(Span<double> ts, int count)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        for (int j = 0; j < count; j += TLanes.Count)
        {
            TLanes t = Lanes.Load<TLanes>(in ts[j]);
            var sum = new Clenshaw<TLanes>();
            for (int k = _series.Length - 1; k > 0; k--)
            {
                sum.Step(t + t, TLanes.From(_series[k].Value));
            }

            Lanes.Store(sum.Finish(t, TLanes.From(_series[0].Value)), ref ts[j]);
        }
    }
}
