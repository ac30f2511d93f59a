using System.Numerics;

namespace Wkb.Solver;

/// <summary>The square of the real solution on a mesh of one panel, times a weight that varies.</summary>
internal ref struct PanelSquare(Mesh mesh, PanelWeight weight) : IDensity
{
    /// <summary>A weight whose bound is this many times its mean may hide a peak between the nodes.</summary>
    private const double Peaked = 16;

    /// <summary>
    /// Intervals may overrate a weight however short they are, so none below this share of the panel is halved for it.
    /// </summary>
    private const double Shortest = 1.0 / (1 << 15);

    private readonly Mesh _mesh = mesh;

    /// <summary>The integral without the weight, on the cell that was sampled last.</summary>
    private double _plain;

    public Tally Sample(double from, double to, scoped ReadOnlySpan<double> xs, scoped Span<double> values)
    {
        Span<Complex> solution = stackalloc Complex[xs.Length];
        Span<double> squares = stackalloc double[xs.Length];
        Evaluator.Fill(_mesh, xs, solution, default);
        weight.Fill(xs, values);
        for (int j = 0; j < xs.Length; j++)
        {
            squares[j] = solution[j].Real * solution[j].Real;
            values[j] *= squares[j];
        }

        _plain = CellRule.Sum(squares, to - from).Value;
        Tally sum = CellRule.Sum(values, to - from);
        return sum.Plus(weight.Rounding(from, to).In(sum.Value, _plain));
    }

    public readonly bool Hides(double from, double to, in Tally seen, double allowed)
    {
        double most = weight.Bound(from, to) * _plain;
        return most > Math.Max(Peaked * seen.Value, allowed)
            && Math.Abs(to - from) > Shortest * Math.Abs(_mesh.To - _mesh.From);
    }
}
