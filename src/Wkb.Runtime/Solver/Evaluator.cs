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
            ReadOnlySpan<double> block = xs.Slice(i, Math.Min(BlockSize, xs.Length - i));
            ref Panel panel = ref mesh.Panels[Locate(mesh, block[0])];
            run = Gather(block, panel, points);
            if (run < TLanes.Count && IsShuffled(block))
            {
                run = block.Length;
                FillShuffled(mesh, block, values[i..], derivatives.IsEmpty ? default : derivatives[i..], points);
                continue;
            }

            Compute(mesh, panel, points, run, !derivatives.IsEmpty);
            Scatter(&points->Value, values.Slice(i, run));
            if (!derivatives.IsEmpty)
            {
                Scatter(&points->Derivative, derivatives.Slice(i, run));
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static int Locate(scoped in Mesh mesh, double x) => mesh.Locate(x) is >= 0 and int index ? index : throw Arguments.Outside("xs", x, mesh.From, mesh.To);

    private static bool IsShuffled(ReadOnlySpan<double> xs) => xs.Length >= 16 && (xs[0] < xs[1] != xs[1] < xs[2] || xs[1] < xs[2] != xs[2] < xs[3]);

    /// <summary>Collects the points of a block panel by panel.</summary>
    [MethodImpl(NoInlining)]
    private static void FillShuffled<TLanes>(scoped in Mesh mesh, ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives, PanelValue<TLanes>* points)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        const int Done = -1;
        Span<int> indices = stackalloc int[BlockSize], places = stackalloc int[BlockSize];
        indices = indices[..xs.Length];
        for (int i = 0; i < xs.Length; i++)
        {
            indices[i] = Locate(mesh, xs[i]);
        }

        for (int first = 0; first < xs.Length; first++)
        {
            int index = indices[first], count = 0;
            if (index == Done)
            {
                continue;
            }

            for (int i = first, skip = 0; skip >= 0; skip = indices[i..].IndexOf(index))
            {
                i += skip;
                (places[count], indices[i]) = (i, Done);
                Append(points + (count / TLanes.Count), count++ % TLanes.Count, xs[i]);
            }

            Compute(mesh, mesh.Panels[index], points, count, !derivatives.IsEmpty);
            for (int j = 0; j < count; j++)
            {
                values[places[j]] = Mixed.Lane<Complex<TLanes>, TLanes>(ref points[j / TLanes.Count].Value, j % TLanes.Count).ToComplex();
                if (!derivatives.IsEmpty)
                {
                    derivatives[places[j]] = Mixed.Lane<Complex<TLanes>, TLanes>(ref points[j / TLanes.Count].Derivative, j % TLanes.Count).ToComplex();
                }
            }
        }
    }

    /// <summary>Evaluates so many points, and multiplies their scale in.</summary>
    [MethodImpl(NoInlining)]
    private static void Compute<TLanes>(scoped in Mesh mesh, in Panel panel, PanelValue<TLanes>* points, int count, bool derivative)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        int vectors = (count + TLanes.Count - 1) / TLanes.Count;
        PanelValue<TLanes>.Fill(mesh, panel, points, vectors, derivative);
        for (PanelValue<TLanes>* point = points; point < points + vectors; point++)
        {
            if (TLanes.LessMask(default, TLanes.Abs(point->LogScale)) != 0)
            {
                point->Unscale(derivative);
            }
        }
    }

    /// <summary>Sets one lane. The first point also stands in for those that may not follow.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Append<TLanes>(PanelValue<TLanes>* point, int lane, double x)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        if (lane == 0)
        {
            point->X = TLanes.From(x);
        }

        Lanes.At(ref point->X, lane) = x;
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
            Append(point, j, xs[run]);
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
