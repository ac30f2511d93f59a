using System.Numerics;

namespace Wkb.Solver;

/// <summary>
/// A solution between one end of its interval and its panels: next to a pole, or on the way to infinity.
/// </summary>
/// <param name="end">That end, which may be infinite.</param>
/// <param name="inner">The last point that the panels serve.</param>
internal abstract class Outskirt(double end, double inner)
{
    public double End { get; } = end;

    public double Inner { get; } = inner;

    /// <summary>Whether the solution has underflowed here.</summary>
    public virtual bool IsNil => false;

    /// <summary>Whether x is this part's to serve.</summary>
    public bool Holds(double x) => End < Inner ? x < Inner : x > Inner;

    /// <summary>The solution from <see cref="Inner"/> out to a point.</summary>
    /// <param name="farthest">That point.</param>
    /// <param name="inner">The solution at <see cref="Inner"/>, which sets its scale.</param>
    public abstract Func<double, State> Reaching(double farthest, State inner);
}

/// <summary>Dense output for a solution whose interval is longer than its mesh.</summary>
/// <param name="First">What lies before the panels, if anything.</param>
/// <param name="Last">What lies behind them.</param>
internal sealed record Outskirts(Outskirt? First, Outskirt? Last)
{
    public static Outskirts? Of(Outskirt? first, Outskirt? last) =>
        first is null && last is null ? null : new(first, last);

    /// <summary>y and y' anywhere in the interval, with their scale apart.</summary>
    public State At(scoped in Mesh mesh, double x)
    {
        x = Arguments.Within(x, First?.End ?? mesh.From, Last?.End ?? mesh.To);
        Outskirt? part = First?.Holds(x) == true ? First : Last?.Holds(x) == true ? Last : null;
        return part is null ? Evaluator.Scaled(mesh, x) : part.Reaching(x, Evaluator.Scaled(mesh, part.Inner))(x);
    }

    /// <summary>
    /// As <see cref="Evaluator.Fill(in Mesh, ReadOnlySpan{double}, Span{Complex}, Span{Complex})"/>. Each part is
    /// solved once.
    /// </summary>
    public void Fill(scoped in Mesh mesh, ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives)
    {
        (double from, double to) = (First?.End ?? mesh.From, Last?.End ?? mesh.To);
        Func<double, State>? first = Prepare(mesh, First, xs, from, to);
        Func<double, State>? last = Prepare(mesh, Last, xs, from, to);
        for (int i = 0, run; i < xs.Length; i += run)
        {
            for (run = 0; i + run < xs.Length && First?.Holds(xs[i + run]) != true && Last?.Holds(xs[i + run]) != true;)
            {
                run++;
            }

            if (run > 0)
            {
                Evaluator.Fill(mesh, xs.Slice(i, run), values[i..], derivatives.IsEmpty ? default : derivatives[i..]);
                continue;
            }

            run = 1;
            State state = (First?.Holds(xs[i]) == true ? first : last)!(Arguments.Within(xs[i], from, to, nameof(xs)));
            values[i] = Evaluator.Unscaled(state, Quantity.Value);
            if (!derivatives.IsEmpty)
            {
                derivatives[i] = Evaluator.Unscaled(state, Quantity.Derivative);
            }
        }
    }

    private static Func<double, State>? Prepare(
        scoped in Mesh mesh, Outskirt? part, ReadOnlySpan<double> xs, double from, double to)
    {
        double? farthest = null;
        bool atEnd = false;
        foreach (double point in xs)
        {
            double x = Arguments.Within(point, from, to, nameof(xs));
            atEnd |= x == part?.End;
            if (part?.Holds(x) == true && x != part.End
                && (farthest is not { } known || (x < known) == (part.End < part.Inner)))
            {
                farthest = x;
            }
        }

        if (part is null || (farthest is null && !atEnd))
        {
            return null;
        }

        State inner = Evaluator.Scaled(mesh, part.Inner);
        Func<double, State>? inside = farthest is { } reached ? part.Reaching(reached, inner) : null;
        State end = atEnd ? part.Reaching(part.End, inner)(part.End) : default;
        return x => x == part.End ? end : inside!(x);
    }
}
