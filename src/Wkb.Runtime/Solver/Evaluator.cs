using System.Numerics;
using System.Runtime.Intrinsics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

internal enum Quantity
{
    Value,
    Derivative,
    LogValue,
}

/// <summary>Finds the panels of the points that a caller asks for, and evaluates the solution there.</summary>
internal static unsafe class Evaluator
{
    /// <summary>How many points go through the stages together. Their state, 96 bytes each, stays in the first-level cache.</summary>
    private const int BlockSize = 256;

    public static Complex At(scoped in Mesh mesh, double x, Quantity quantity)
    {
        int index = mesh.Locate(x);
        if (index < 0)
        {
            throw Arguments.Outside(nameof(x), x, mesh.From, mesh.To);
        }

        Unsafe.SkipInit(out PanelValue<Scalar> point);
        point.X = new(x);
        PanelValue<Scalar>.Fill(mesh, mesh.Panels[index], &point, 1, quantity == Quantity.Derivative);
        if (quantity == Quantity.LogValue)
        {
            return Complex<Scalar>.Log(point.Value).ToComplex() + point.LogScale.Value;
        }

        if (point.LogScale.Value != 0)
        {
            point.Unscale(quantity == Quantity.Derivative);
        }

        return (quantity == Quantity.Value ? point.Value : point.Derivative).ToComplex();
    }

    /// <summary>The spans are long enough; that for derivatives may be empty.</summary>
    public static void Fill(scoped in Mesh mesh, ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Fill<Lanes512>(mesh, xs, values, derivatives);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Fill<Lanes256>(mesh, xs, values, derivatives);
        }
        else
        {
            Fill<Lanes128>(mesh, xs, values, derivatives);
        }
    }

    /// <summary>Takes a block of points at a time, as far as they lie on the panel of the first.</summary>
    internal static void Fill<TLanes>(scoped in Mesh mesh, ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        byte* space = stackalloc byte[(BlockSize + 1) * sizeof(PanelValue<Scalar>)];
        var points = (PanelValue<TLanes>*)Lanes.Align(space);
        for (int i = 0, run; i < xs.Length; i += run)
        {
            int index = mesh.Locate(xs[i]);
            if (index < 0)
            {
                throw Arguments.Outside(nameof(xs), xs[i], mesh.From, mesh.To);
            }

            run = Gather(xs.Slice(i, Math.Min(BlockSize, xs.Length - i)), mesh.Panels[index], points);
            int count = (run + TLanes.Count - 1) / TLanes.Count;
            PanelValue<TLanes>.Fill(mesh, mesh.Panels[index], points, count, !derivatives.IsEmpty);
            for (PanelValue<TLanes>* point = points; point < points + count; point++)
            {
                if (TLanes.LessMask(default, TLanes.Abs(point->LogScale)) != 0)
                {
                    point->Unscale(!derivatives.IsEmpty);
                }
            }

            Scatter(&points->Value, values.Slice(i, run));
            if (!derivatives.IsEmpty)
            {
                Scatter(&points->Derivative, derivatives.Slice(i, run));
            }
        }
    }

    /// <summary>Copies the first point, and those after it that lie inside the panel. Returns their number.</summary>
    [MethodImpl(NoInlining)]
    private static int Gather<TLanes>(ReadOnlySpan<double> xs, in Panel panel, PanelValue<TLanes>* point)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        double below = double.MinNative(panel.From, panel.To), above = double.MaxNative(panel.From, panel.To);
        TLanes low = TLanes.From(below), high = TLanes.From(above);
        int run = 0;
        for (uint first = 1; run + TLanes.Count <= xs.Length; run += TLanes.Count, point++, first = 0)
        {
            TLanes x = point->X = Lanes.Load<TLanes>(in xs[run]);
            int inside = BitOperations.TrailingZeroCount(~((TLanes.LessMask(low, x) & TLanes.LessMask(x, high)) | first));
            if (inside < TLanes.Count)
            {
                return run + inside;
            }
        }

        for (int j = 0; run < xs.Length && (run == 0 || (xs[run] > below && xs[run] < above)); j++, run++)
        {
            point->X = j == 0 ? TLanes.From(xs[run]) : point->X;
            Lanes.At(ref point->X, j) = xs[run];
        }

        return run;
    }

    /// <summary>Copies one field of successive <see cref="PanelValue{TLanes}"/>s.</summary>
    [MethodImpl(NoInlining)]
    private static void Scatter<TLanes>(Complex<TLanes>* field, Span<Complex> target)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        for (; target.Length >= TLanes.Count; target = target[TLanes.Count..], field = (Complex<TLanes>*)((PanelValue<TLanes>*)field + 1))
        {
            TLanes.Interleave(field->Re, field->Im, ref Unsafe.As<Complex, double>(ref target[0]));
        }

        for (int j = 0; j < target.Length; j++)
        {
            target[j] = Mixed.Lane<Complex<TLanes>, TLanes>(ref *field, j).ToComplex();
        }
    }
}
