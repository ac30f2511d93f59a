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
    /// <summary>
    /// How many points go through the stages together. Their state, 96 bytes each, stays in the first-level cache.
    /// </summary>
    private const int BlockSize = 256;

    /// <summary>A run is cut here, so that its points are still in the cache when they are read again.</summary>
    private const int LongestRun = 2048;

    public static Complex At(scoped in Mesh mesh, double x, Quantity quantity)
    {
        Unsafe.SkipInit(out PanelValue<Scalar> point);
        int index = mesh.Locate(x);
        point.X = new(index >= 0 ? x : Arguments.Within(x, mesh.From, mesh.To));
        index = index >= 0 ? index : mesh.Locate(point.X);
        PanelValue<Scalar>.Fill(mesh, mesh.Panels[index], &point, 1, quantity == Quantity.Derivative);
        return Unscaled(ref point, quantity);
    }

    /// <summary>y and y' at a point of the mesh, with their scale apart.</summary>
    public static State Scaled(scoped in Mesh mesh, double x)
    {
        Unsafe.SkipInit(out PanelValue<Scalar> point);
        point.X = new(Arguments.Within(x, mesh.From, mesh.To));
        PanelValue<Scalar>.Fill(mesh, mesh.Panels[mesh.Locate(point.X)], &point, 1, derivative: true);
        return new() { Value = point.Value, Derivative = point.Derivative, LogScale = point.LogScale };
    }

    public static Complex Unscaled(in State state, Quantity quantity)
    {
        PanelValue<Scalar> point =
            new() { Value = state.Value, Derivative = state.Derivative, LogScale = new(state.LogScale) };
        return Unscaled(ref point, quantity);
    }

    /// <summary>y and y', with their scale multiplied in.</summary>
    public static (Complex Value, Complex Slope) Unscaled(in State state) =>
        (Unscaled(state, Quantity.Value), Unscaled(state, Quantity.Derivative));

    [MethodImpl(AggressiveInlining)]
    private static Complex Unscaled(ref PanelValue<Scalar> point, Quantity quantity)
    {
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
    public static void Fill(
        scoped in Mesh mesh, ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives)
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

    /// <summary>Takes the points in runs that lie on one panel, or a block at a time where they jump about.</summary>
    internal static void Fill<TLanes>(
        scoped in Mesh mesh, ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        for (int i = 0, run; i < xs.Length; i += run)
        {
            int index = mesh.Locate(xs[i]);
            Span<Complex> slopes = derivatives.IsEmpty ? default : derivatives[i..];
            if (index < 0)
            {
                Fill<TLanes>(mesh, [Arguments.Within(xs[i], mesh.From, mesh.To, nameof(xs))], values[i..], slopes);
                run = 1;
                continue;
            }

            run = mesh.DomainOf(index).Leading<TLanes>(xs.Slice(i, Math.Min(LongestRun, xs.Length - i)));
            if (run < TLanes.Count && IsShuffled(xs[i..]))
            {
                run = Math.Min(BlockSize, xs.Length - i);
                FillShuffled<TLanes>(mesh, xs.Slice(i, run), values[i..], slopes);
            }
            else
            {
                FillRun<TLanes>(mesh, mesh.Panels[index], xs.Slice(i, run), values[i..], slopes);
            }
        }
    }

    private static bool IsShuffled(ReadOnlySpan<double> xs) =>
        xs.Length >= 16 && (xs[0] < xs[1] != xs[1] < xs[2] || xs[1] < xs[2] != xs[2] < xs[3]);

    /// <summary>Collects the points of a block panel by panel.</summary>
    [MethodImpl(NoInlining)]
    private static void FillShuffled<TLanes>(
        scoped in Mesh mesh, ReadOnlySpan<double> points, Span<Complex> values, Span<Complex> derivatives)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        const int Done = -1;
        Span<int> indices = stackalloc int[BlockSize], places = stackalloc int[BlockSize];
        Span<double> run = stackalloc double[BlockSize];
        Span<Complex> runValues = stackalloc Complex[BlockSize], runDerivatives = stackalloc Complex[BlockSize];
        Span<double> xs = stackalloc double[points.Length];
        indices = indices[..xs.Length];
        for (int i = 0; i < xs.Length; i++)
        {
            (xs[i], indices[i]) = (points[i], mesh.Locate(points[i]));
            if (indices[i] < 0)
            {
                xs[i] = Arguments.Within(points[i], mesh.From, mesh.To, nameof(xs));
                indices[i] = mesh.Locate(xs[i]);
            }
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
                (places[count], run[count++], indices[i]) = (i, xs[i], Done);
            }

            FillRun<TLanes>(
                mesh, mesh.Panels[index], run[..count], runValues, derivatives.IsEmpty ? default : runDerivatives);
            for (int j = 0; j < count; j++)
            {
                values[places[j]] = runValues[j];
                if (!derivatives.IsEmpty)
                {
                    derivatives[places[j]] = runDerivatives[j];
                }
            }
        }
    }

    /// <summary>Evaluates points that all lie on the panel.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void FillRun<TLanes>(
        scoped in Mesh mesh, in Panel panel, ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        if (derivatives.IsEmpty && PlainWave<TLanes>.Suits(panel))
        {
            PlainWave<TLanes>.Fill(mesh, panel, xs, values);
            return;
        }

        for (int i = 0; i < xs.Length; i += BlockSize)
        {
            FillBlock<TLanes>(
                mesh,
                panel,
                xs.Slice(i, Math.Min(BlockSize, xs.Length - i)),
                values[i..],
                derivatives.IsEmpty ? default : derivatives[i..]);
        }
    }

    /// <summary>Takes a block through the stages, and multiplies its scale in.</summary>
    [MethodImpl(NoInlining)]
    private static void FillBlock<TLanes>(
        scoped in Mesh mesh, in Panel panel, ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        byte* space = stackalloc byte[(BlockSize + 1) * sizeof(PanelValue<Scalar>)];
        var points = (PanelValue<TLanes>*)Lanes.Align(space);
        int vectors = Gather(xs, points);
        PanelValue<TLanes>.Fill(mesh, panel, points, vectors, !derivatives.IsEmpty);
        for (PanelValue<TLanes>* point = points; point < points + vectors; point++)
        {
            if (TLanes.LessMask(default, TLanes.Abs(point->LogScale)) != 0)
            {
                point->Unscale(!derivatives.IsEmpty);
            }
        }

        Scatter(&points->Value, values[..xs.Length]);
        if (!derivatives.IsEmpty)
        {
            Scatter(&points->Derivative, derivatives[..xs.Length]);
        }
    }

    /// <summary>
    /// Copies the points, and returns how many vectors they take. The last point fills the lanes that are left.
    /// </summary>
    [MethodImpl(NoInlining)]
    private static int Gather<TLanes>(ReadOnlySpan<double> xs, PanelValue<TLanes>* points)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        int vectors = 0;
        for (; xs.Length >= TLanes.Count; xs = xs[TLanes.Count..])
        {
            points[vectors++].X = Lanes.Load<TLanes>(in xs[0]);
        }

        for (int j = 0; j < TLanes.Count && !xs.IsEmpty; j++)
        {
            Lanes.At(ref points[vectors].X, j) = xs[Math.Min(j, xs.Length - 1)];
        }

        return xs.IsEmpty ? vectors : vectors + 1;
    }

    /// <summary>Copies one field of successive <see cref="PanelValue{TLanes}"/>s.</summary>
    [MethodImpl(NoInlining)]
    private static void Scatter<TLanes>(Complex<TLanes>* field, Span<Complex> target)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        for (;
            target.Length >= TLanes.Count;
            target = target[TLanes.Count..], field = (Complex<TLanes>*)((PanelValue<TLanes>*)field + 1))
        {
            TLanes.Interleave(field->Re, field->Im, ref Unsafe.As<Complex, double>(ref target[0]));
        }

        for (int j = 0; j < target.Length; j++)
        {
            target[j] = ComplexOps.Lane<Complex<TLanes>, TLanes>(ref *field, j).ToComplex();
        }
    }
}
