using System.Runtime.Intrinsics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// ∫wy² on a real Taylor step by a Gauss rule, straight from its polynomial. Every shot needs it on every step.
/// </summary>
internal static class StepSquare
{
    /// <summary>The integral over the whole step.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="step">The step.</param>
    /// <param name="start">The step's own solution at its start.</param>
    /// <param name="weight">The weight.</param>
    /// <param name="rule">A rule of a multiple of eight nodes.</param>
    public static double Integrate(
        scoped in Mesh mesh, in Panel step, RealState start, in PanelWeight weight, GaussRule rule)
    {
        Span<double> squares = stackalloc double[GaussRule.LargestSize];
        Span<double> buffer = stackalloc double[GaussRule.LargestSize];
        double half = 0.5 * (step.To - step.From), length = Math.Abs(step.To - step.From);

        // The polynomial is about a centre that was rounded.
        double offset = half == 0 ? 0 : 1 + ((step.From - (step.From + half)) / half);
        if (Vector256.IsHardwareAccelerated)
        {
            Squares<Lanes256>(mesh, step, start, rule, offset - 1, squares);
        }
        else
        {
            Squares<Lanes128>(mesh, step, start, rule, offset - 1, squares);
        }

        return weight.IsConstant
            ? weight.AtStart * (length * Dot(rule.Weights, squares))
            : length * Dot(weight.Weigh(rule, -1, 1, buffer), squares);
    }

    private static double Dot(ReadOnlySpan<double> weights, ReadOnlySpan<double> squares)
    {
        Vector128<double> sum = default;
        for (int j = 0; j < weights.Length; j += Vector128<double>.Count)
        {
            sum += Vector128.Create(weights[j..]) * Vector128.Create(squares[j..]);
        }

        return Vector128.Sum(sum);
    }

    /// <summary>Two vectors of nodes at a time. The rows are those of <see cref="PanelValue{TLanes}"/>.</summary>
    private static void Squares<TLanes>(
        scoped in Mesh mesh, in Panel step, RealState start, GaussRule rule, double from, Span<double> squares)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        int stride = step.Stride;
        ReadOnlySpan<double> rows = mesh.Data.Slice(step.Offset, (((2 * step.Length) - 1) * stride) + 1);
        for (int j = 0; j < rule.Nodes.Length; j += 2 * TLanes.Count)
        {
            TLanes t = TLanes.MultiplyAdd(Lanes.Load<TLanes>(in rule.Nodes[j]), TLanes.From(2), TLanes.From(from));
            TLanes u = TLanes.MultiplyAdd(
                Lanes.Load<TLanes>(in rule.Nodes[j + TLanes.Count]), TLanes.From(2), TLanes.From(from));
            TLanes atT = default, atU = default;
            for (int row = rows.Length - 1 - stride; row >= 0; row -= 2 * stride)
            {
                TLanes coefficient = TLanes.From((start.Value * rows[row]) + (start.Slope * rows[row + stride]));
                atT = TLanes.MultiplyAdd(atT, t, coefficient);
                atU = TLanes.MultiplyAdd(atU, u, coefficient);
            }

            Lanes.Store(atT * atT, ref squares[j]);
            Lanes.Store(atU * atU, ref squares[j + TLanes.Count]);
        }
    }
}
