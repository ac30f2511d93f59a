using System.Numerics;

namespace Wkb.Solver;

/// <summary>Dense output for a solution whose interval is longer than its mesh.</summary>
/// <param name="First">What lies before the panels, if anything.</param>
/// <param name="Last">What lies behind them.</param>
internal sealed record Outskirts(Outskirt? First, Outskirt? Last)
{
    public static Outskirts? Of(Outskirt? first, Outskirt? last) =>
        first is null && last is null ? null : new(first, last);

    /// <summary>The one that leads to an end, if any.</summary>
    public Outskirt? At(double end) => First?.End == end ? First : Last?.End == end ? Last : null;

    /// <summary>y and y' anywhere in the interval, with their scale apart.</summary>
    public State At(scoped in Mesh mesh, double x, string name = "x")
    {
        x = Arguments.Within(x, First?.End ?? mesh.From, Last?.End ?? mesh.To, name);
        return Holding(x)?.At(mesh, x) ?? Evaluator.Scaled(mesh, x);
    }

    /// <summary>
    /// As <see cref="Evaluator.Fill(in Mesh, ReadOnlySpan{double}, Span{Complex}, Span{Complex})"/>.
    /// </summary>
    public void Fill(scoped in Mesh mesh, ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives)
    {
        (double low, double high) = (Math.Min(mesh.From, mesh.To), Math.Max(mesh.From, mesh.To));
        for (int i = 0; i < xs.Length;)
        {
            int end = i;
            while (end < xs.Length && xs[end] >= low && xs[end] <= high && Holding(xs[end]) is null)
            {
                end++;
            }

            if (end > i)
            {
                Evaluator.Fill(mesh, xs[i..end], values[i..], derivatives.IsEmpty ? default : derivatives[i..]);
                i = end;
                continue;
            }

            State state = At(mesh, xs[i], nameof(xs));
            values[i] = Evaluator.Unscaled(state, Quantity.Value);
            if (!derivatives.IsEmpty)
            {
                derivatives[i] = Evaluator.Unscaled(state, Quantity.Derivative);
            }

            i++;
        }
    }

    private Outskirt? Holding(double x) => First?.Holds(x) == true ? First : Last?.Holds(x) == true ? Last : null;
}
