using Wkb.Arithmetic;
using Wkb.Chebyshev;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>Q = |dθ/dt| on a real WKB panel, with t from −1 at its start to 1 at its end.</summary>
internal readonly ref struct PanelRate
{
    private readonly Span<double> _series;
    private readonly int _length;
    private readonly double _scale;

    public PanelRate(in Mesh mesh, scoped in Panel panel)
    {
        _series = mesh.Data[(panel.Offset + WkbEnds.Size)..];
        _length = panel.Length;
        _scale = Math.CopySign(0.5 * (panel.To - panel.From), _series[0]);
    }

    public double At(double t) => _scale * FoldedSum<Scalar, Scalar>.Value(ref _series[0], _length, new(t)).Value;

    /// <summary>∫dt/Q, by a rule on each of some equal parts.</summary>
    public double InverseIntegral(double low, double high, GaussRule rule, int parts)
    {
        double sum = 0, width = (high - low) / parts;
        for (int part = 0; part < parts; part++)
        {
            for (int j = 0; j < rule.Nodes.Length; j++)
            {
                sum += rule.Weights[j] / At(low + ((part + rule.Nodes[j]) * width));
            }
        }

        return sum * width;
    }

    /// <summary>The Chebyshev coefficients in order of degree, in the start of the buffer.</summary>
    public Span<Scalar> Unfold(Span<Scalar> buffer)
    {
        for (int k = 0; k < _length; k++)
        {
            buffer[k] = new(_scale * _series[PanelGrid.PlaceOfDegree(k)]);
        }

        return buffer[.._length];
    }
}
