using System.Numerics;
using System.Runtime.InteropServices;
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
internal static class Evaluator
{
    public static Complex At(scoped in Mesh mesh, double x, Quantity quantity)
    {
        int index = mesh.Locate(x);
        if (index < 0)
        {
            throw Arguments.Outside(nameof(x), x, mesh.From, mesh.To);
        }

        PanelValue<Scalar>.At(mesh, mesh.Panels[index], new(x), quantity == Quantity.Derivative, out PanelValue<Scalar> point);
        if (quantity == Quantity.LogValue)
        {
            return Complex<Scalar>.Log(point.Value).ToComplex() + point.LogScale.Value;
        }

        if (point.LogScale.Value != 0)
        {
            point.Unscale();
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

    /// <summary>Takes a vector of points at a time, as far as they lie on the panel of the first.</summary>
    internal static void Fill<TLanes>(scoped in Mesh mesh, ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        int index = 0;
        double below = 0, above = 0;
        for (int i = 0, run; i < xs.Length; i += run)
        {
            if (!(xs[i] > below && xs[i] < above))
            {
                index = mesh.Locate(xs[i]);
                if (index < 0)
                {
                    throw Arguments.Outside(nameof(xs), xs[i], mesh.From, mesh.To);
                }

                (below, above) = (Math.Min(mesh.Panels[index].From, mesh.Panels[index].To), Math.Max(mesh.Panels[index].From, mesh.Panels[index].To));
            }

            TLanes x = xs.Length - i >= TLanes.Count ? Lanes.Load<TLanes>(in xs[i]) : Padded<TLanes>(xs[i..]);
            run = BitOperations.TrailingZeroCount(~((TLanes.LessMask(TLanes.From(below), x) & TLanes.LessMask(x, TLanes.From(above))) | 1));
            PanelValue<TLanes>.At(mesh, mesh.Panels[index], x, !derivatives.IsEmpty, out PanelValue<TLanes> points);
            if (TLanes.LessMask(default, TLanes.Abs(points.LogScale)) != 0)
            {
                points.Unscale();
            }

            Interleave(ref points.Value, values.Slice(i, run));
            if (!derivatives.IsEmpty)
            {
                Interleave(ref points.Derivative, derivatives.Slice(i, run));
            }
        }
    }

    private static TLanes Padded<TLanes>(ReadOnlySpan<double> xs)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes x = TLanes.From(double.NaN);
        xs.CopyTo(MemoryMarshal.CreateSpan(ref Lanes.At(ref x, 0), TLanes.Count));
        return x;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Interleave<TLanes>(ref Complex<TLanes> lanes, Span<Complex> target)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        for (int j = 0; j < target.Length; j++)
        {
            target[j] = new(Lanes.At(ref lanes, j), Lanes.At(ref lanes, TLanes.Count + j));
        }
    }
}
