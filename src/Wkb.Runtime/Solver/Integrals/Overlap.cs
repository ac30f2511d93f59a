using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// The one integrator of states. It takes cells that resolve the states, and halves each until the rule resolves the
/// whole integrand too. Where both states are one, it needs no cells on a wave; see the other part of this type.
/// </summary>
internal partial struct Overlap
{
    /// <summary>
    /// After this many halvings the edges of a cell no longer count. A jump beside one is then within rounding, and a
    /// singularity on one is judged by what the inner nodes hold.
    /// </summary>
    private const int EdgeDepth = 52;

    /// <summary>
    /// By this factor the rounding of the nodes may show more in the last coefficients than in the integral. No halving
    /// mends it.
    /// </summary>
    private const double NodeRoundings = 2;

    /// <summary>The most halvings in all. A jump takes about fifty.</summary>
    private const int MostHalvings = 400_000;

    /// <summary>
    /// A weight that cancels is noisy, which no halving mends. So with each this many halvings twice as much may be
    /// left out, and what is left out is counted.
    /// </summary>
    private const double Patience = 256;

    /// <summary>A cell is not halved below this width, at which its nodes would underflow.</summary>
    private const double Narrowest = 1e-290;

    /// <summary>Values and integrals below this may have lost digits to underflow, with room to spare.</summary>
    private const double Underflow = 1e-305;

    private double _accepted;
    private int _halvings;

    /// <summary>What one cell may leave out, however small the integral is.</summary>
    public double Tolerance { get; init; }

    /// <summary>The size of the whole integral, roughly, or 0. One cell may leave out a small share of it.</summary>
    public double Scale { get; init; }

    /// <summary>Whether the result goes without its estimate, so that a noisy integrand gets no more room.</summary>
    public bool IsStrict { get; init; }

    /// <summary>Where the halvings ran out, if they did. The estimate holds even then.</summary>
    public double? Unresolved { get; private set; }

    /// <summary>What one cell may leave out now.</summary>
    public readonly double Allowed => Math.Max(Tolerance, Accuracy.IntegralPart * Math.Max(Scale, _accepted));

    /// <summary>The factor by which noise has been let widen that.</summary>
    public readonly double Slack => IsStrict ? 1 : double.Exp2(_halvings / Patience);

    /// <summary>One rule on a cell, with no estimate.</summary>
    public static Tally Rough<TDensity>(ref TDensity density, double from, double to)
        where TDensity : IDensity, allows ref struct
    {
        Span<double> xs = stackalloc double[CellRule.Size], values = stackalloc double[CellRule.Size];
        CellRule.Place(from, to, xs);
        return density.Sample(from, to, xs, values);
    }

    /// <summary>The integral over the cells between some edges. Lengths count as positive either way.</summary>
    public Tally Over<TDensity>(ref TDensity density, ReadOnlySpan<double> edges)
        where TDensity : IDensity, allows ref struct
    {
        Tally sum = default;
        for (int i = 1; i < edges.Length; i++)
        {
            sum += Over(ref density, edges[i - 1], edges[i]);
        }

        return sum;
    }

    /// <summary>The integral over one cell.</summary>
    public Tally Over<TDensity>(ref TDensity density, double from, double to, int depth = 0)
        where TDensity : IDensity, allows ref struct
    {
        if (from == to)
        {
            return default;
        }

        if (Accept(ref density, from, to, depth) is { } whole)
        {
            _accepted += whole.Size;
            return whole;
        }

        _halvings++;
        double middle = from + (0.5 * (to - from));
        return Over(ref density, from, middle, depth + 1) + Over(ref density, middle, to, depth + 1);
    }

    /// <summary>One rule on a cell with its estimate, or null if the cell is to be halved.</summary>
    private Tally? Accept<TDensity>(ref TDensity density, double from, double to, int depth)
        where TDensity : IDensity, allows ref struct
    {
        Span<double> xs = stackalloc double[CellRule.Size], values = stackalloc double[CellRule.Size];
        CellRule.Place(from, to, xs);
        Tally rule = density.Sample(from, to, xs, values);
        if (!double.IsFinite(rule.Size))
        {
            return rule with { Error = double.PositiveInfinity };
        }

        double width = Math.Abs(to - from), middle = from + (0.5 * (to - from));
        bool isLast = middle == from || middle == to || width < Narrowest;
        double truncation = width * CellRule.Tail(values);
        if (isLast || depth > EdgeDepth)
        {
            truncation = Math.Min(truncation, rule.Size);
        }

        double rounding = 2 * Lanes.Roundoff * Math.Max(Math.Abs(from), Math.Abs(to)) * CellRule.Variation(values);
        double allowed = Math.Max(Allowed, Accuracy.IntegralPart * rule.Size) * Slack;
        allowed += (NodeRoundings * rounding) + rule.Error + (Underflow * (1 + width));
        if (isLast || (truncation <= allowed && !density.Hides(from, to, rule, allowed)))
        {
            return rule.Plus(truncation + rounding);
        }

        if (_halvings < MostHalvings)
        {
            return null;
        }

        Unresolved ??= middle;
        return rule.Plus(truncation + rounding + rule.Size);
    }
}
