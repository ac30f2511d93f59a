using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Expansion;

namespace Wkb.Solver;

/// <summary>
/// B = ∫(ε²∂p·u'v' − ∂(pa)·uv) for two solutions, with its terms at breaks. By Green's identity it is the change of
/// ε²·(v·∂(pu') − ∂u·pv') from end to end, so every derivative of a result is one such integral. The caller adds the
/// middle, then each end in the way that suits it, and finishes.
/// </summary>
internal sealed class GreenIdentity
{
    /// <summary>An integral that is less resolved than this share of its size is taken to diverge.</summary>
    private const double Diverges = 1e-6;

    /// <summary>
    /// Where the product is below this share of its peak, intervals may show a run of cells to be nil.
    /// </summary>
    private const double Faint = 1e-22;

    /// <summary>The power of p at an end is read at this share of its x from it.</summary>
    private const double Probe = 1e-10;

    private readonly FormulaDerivatives _formula;
    private readonly List<Break> _breaks = [];
    private readonly double[] _bounds;
    private (double Low, double High) _covered;

    public GreenIdentity(FormulaDerivatives formula, WavePair pair, CancellationToken cancellation = default)
    {
        (_formula, Cancellation) = (formula, cancellation);
        Densities = new(formula, pair);
        Sums = new(formula.Columns.Length, pair.Estimate, cancellation);
        _bounds = new double[formula.Columns.Length];
    }

    public GreenDensities Densities { get; }

    public Overlaps Sums { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The ends of the stretch that u's panels serve.</summary>
    public (double Low, double High) Middle { get; private set; }

    private WavePair Pair => Densities.Pair;

    /// <summary>Adds all that the panels serve.</summary>
    public void AddMiddle()
    {
        JoinedSolution state = Pair.Panels;
        double start = OutskirtAt(state.From)?.Inner ?? state.From, stop = OutskirtAt(state.To)?.Inner ?? state.To;
        (double low, double high) = (Math.Min(start, stop), Math.Max(start, stop));
        _covered = Middle = (low, high);
        if (_formula.HasPieces)
        {
            _formula.FindBreaks(low, high, _breaks, Cancellation);
        }

        double[] breaks = [.. _breaks.Select(at => at.X)];
        List<PairCell> cells = PairCell.Of(Pair.Panels, low, high, breaks);
        var jumps = new UnmarkedJumps(_formula, low, high);
        cells.ForEach(cell => jumps.RequireNone(cell));
        double[] envelopes = Envelopes(cells);
        double faint = Faint * envelopes.DefaultIfEmpty().Max();

        // The largest go first, and set the tolerance of the rest.
        int[] order = [.. Enumerable.Range(0, cells.Count)];
        Array.Sort((double[])envelopes.Clone(), order);
        for (int i = order.Length - 1; i >= 0 && !(envelopes[order[i]] < faint); i--)
        {
            Add(cells[order[i]]);
        }

        for (int first = 0, end = 1; first < cells.Count; first = end++)
        {
            while (end < cells.Count && envelopes[first] < faint && envelopes[end] < faint
                && !PairCell.HoldsBreak(breaks, cells[end - 1], cells[end]))
            {
                end++;
            }

            if (envelopes[first] < faint)
            {
                AddFaint(cells, envelopes, first, end);
            }
        }
    }

    /// <summary>
    /// Adds the way to an end at which the solutions die away or go as powers, unless the panels reach it.
    /// </summary>
    public void AddTail(double end)
    {
        if (Inner(end) != end && OutskirtAt(end)?.IsNil != true)
        {
            Sums.Follow(Densities, Towards(end), (from, to) => AddBeyond(from, to, 0));
        }
    }

    /// <summary>
    /// Whether those cells serve. Where p vanishes as dˢ with s below 1, ∂p·u'v' may go as d⁻ˢ. Part of its integral
    /// then lies nearer to the end than doubles come, unless that is 0, and only for s = ½ can it be extrapolated.
    /// </summary>
    public bool Reaches(double end)
    {
        if (!_formula.HasStiffness || end == 0 || !double.IsFinite(end))
        {
            return true;
        }

        double near = Math.CopySign(Probe * Math.Abs(end), Inner(end) - end);
        _formula.SelectPiece(end + near);
        double power = (_formula.LogStiffness(end + (2 * near)) - _formula.LogStiffness(end + near)) / Math.Log(2);
        var terms = new Complex[2 * _bounds.Length];
        _formula.At(DerivativeParts.Equation, new(end + near), terms);
        return !(power is (> 0.001 and < 0.499) or (> 0.501 and < 0.999)
            && terms.Where((term, row) => row % 2 == 1 && term != 0).Any());
    }

    /// <summary>Adds a part of that way, up to a point.</summary>
    public void AddUpTo(double end, double x)
    {
        (double reached, double outward) = (Inner(end), Math.Sign(end - Inner(end)));
        IEnumerable<double> edges = Towards(end).All().Select(cell => cell.To);
        foreach (double to in edges.TakeWhile(to => outward * to < outward * x).Append(x))
        {
            if (outward * to > outward * reached)
            {
                AddBeyond(reached, to, 0);
                reached = to;
            }
        }
    }

    /// <summary>The edge of the middle that is next to an end.</summary>
    public double Inner(double end) => end > Middle.Low ? Middle.High : Middle.Low;

    /// <summary>The cells from there to that end.</summary>
    public GradedCells Towards(double end) => new(Inner(end), end, end > Middle.Low ? Middle.Low : Middle.High);

    /// <summary>Adds the next stretch outside the panels, piece by piece.</summary>
    /// <param name="from">Its edge that has been reached.</param>
    /// <param name="to">The other.</param>
    /// <param name="wavenumber">The wavenumber there, or 0.</param>
    public void AddBeyond(double from, double to, double wavenumber)
    {
        (double low, double high) = (Math.Min(from, to), Math.Max(from, to));
        List<Break> found = [];
        if (_formula.HasPieces)
        {
            _formula.FindBreaks(low, high, found, Cancellation);
        }

        _covered = (Math.Min(_covered.Low, low), Math.Max(_covered.High, high));
        foreach (double next in found.Select(at => at.X).Append(high))
        {
            Add(new(low, next, wavenumber));
            low = next;
        }
    }

    /// <summary>Adds a lead in which V, p and w keep their values at an end: ε²·i∂(pk)·(u₋v₋ − u₊v₊).</summary>
    /// <param name="end">The end.</param>
    /// <param name="outward">The sign of the way out.</param>
    /// <param name="wavenumber">The k of the wave that leaves.</param>
    /// <returns>∂ ln pk, for each name.</returns>
    public ComplexTally[] AddLead(double end, double outward, Complex wavenumber)
    {
        var terms = new Complex[2 * _bounds.Length];
        _formula.SelectPiece(PieceAt(end));
        _formula.At(DerivativeParts.Equation, new(end), terms);
        PairValue at = Pair.At(end, _formula);
        double epsilon = _formula.Epsilon;
        Complex difference = -0.5 * outward * at.Weight * ((at.U * at.VSlope) + (at.USlope * at.V)) * epsilon * epsilon;
        double size = at.Envelope(wavenumber.Magnitude) * wavenumber.Magnitude * epsilon * epsilon;
        var logs = new ComplexTally[_bounds.Length];
        for (int column = 0; column < logs.Length; column++)
        {
            (Complex ofValue, Complex ofSlope) =
                (terms[2 * column], _formula.HasStiffness ? terms[(2 * column) + 1] : 0);
            ofValue = ofValue == 0 ? 0 : ofValue / (epsilon * wavenumber) / (epsilon * wavenumber);
            logs[column] = Complex.IsFinite(ofValue + ofSlope)
                ? new(0.5 * (ofValue + ofSlope), 0.5 * (ofValue.Magnitude + ofSlope.Magnitude), 0)
                : throw _formula.NotFinite(column, end);
            Sums.Add(column, new(difference * logs[column].Value, size * logs[column].Size, 0));
        }

        return logs;
    }

    /// <summary>A point of the piece at one end of the middle.</summary>
    public double PieceAt(double end)
    {
        IEnumerable<double> places = _breaks.Select(at => at.X);
        return Breaks.Inside(
            end, end > Middle.Low ? places.Append(Middle.Low).Max() : places.Append(Middle.High).Min());
    }

    /// <summary>
    /// Adds the breaks, and returns the integrals with the errors of the solutions counted in theirs.
    /// </summary>
    /// <param name="fixedEnds">The ends that no break may pass.</param>
    /// <exception cref="WkbException">The result does not depend smoothly on a name.</exception>
    public ComplexTally[] Finish(params ReadOnlySpan<double> fixedEnds)
    {
        var terms = new BreakTerms(Densities, Sums);
        foreach (double end in fixedEnds)
        {
            if (_formula.HasPieces && double.IsFinite(end))
            {
                terms.RequireNoneAt(end, PieceAt(end), Middle.High - Middle.Low);
            }
        }

        if (_formula.HasPieces && _covered != Middle)
        {
            // Stretches often meet at a break, and one that shares a double with the edge may be seen by neither.
            _breaks.Clear();
            _formula.FindBreaks(_covered.Low, _covered.High, _breaks, Cancellation);
        }

        terms.Add(_breaks, _covered.Low, _covered.High, Cancellation);
        if (!(Sums.Worst.Share <= Diverges + Pair.Estimate))
        {
            throw GradientRefusals.Diverges(Sums.Worst.X);
        }

        double estimate = (Pair.Estimate * (1 + Pair.Estimate)) + (8 * Lanes.Roundoff);
        return Array.ConvertAll(Sums.Sums, sum => sum with { Error = sum.ErrorWith(estimate) });
    }

    private Outskirt? OutskirtAt(double end) =>
        Pair.Panels.Segments[end == Pair.Panels.From ? 0 : ^1].Wave.Outskirts?.At(end);

    private void Add(in PairCell cell)
    {
        Densities.Cell = cell;
        Sums.Add(Densities, cell.Low, cell.High);
    }

    /// <summary>The larger envelope of the product at the two edges of each cell, times its length.</summary>
    private double[] Envelopes(List<PairCell> cells)
    {
        double[] xs = new double[cells.Count + 1], envelopes = new double[cells.Count];
        for (int i = 0; i < cells.Count; i++)
        {
            (xs[i], xs[i + 1]) = (cells[i].Low, cells[i].High);
        }

        const int Block = 64;
        Span<PairValue> values = stackalloc PairValue[Block + 1];
        Span<Complex> logs = stackalloc Complex[Block + 1];
        for (int first = 0; first < cells.Count; first += Block)
        {
            int count = Math.Min(Block, cells.Count - first);
            Pair.Fill(xs.AsSpan(first, count + 1), values, logs);
            for (int i = first; i < first + count; i++)
            {
                double Of(in PairValue at, Complex log, double x) =>
                    at.RoughEnvelope(cells[i].Wavenumber) * Weight(log.Real, x, cells[i]);
                envelopes[i] = (cells[i].High - cells[i].Low)
                    * Math.Max(Of(values[i - first], logs[i - first], xs[i]), Of(
                        values[i - first + 1], logs[i - first + 1], xs[i + 1]));
            }
        }

        return envelopes;
    }

    private double Weight(double log, double x, in PairCell cell)
    {
        if (_formula.HasStiffness)
        {
            _formula.SelectPiece(cell.Piece);
            log += _formula.LogStiffness(x);
        }

        return log == 0 ? 1 : Math.Exp(log);
    }

    /// <summary>Skips a run of faint cells on one piece if intervals allow it, and else each half of it.</summary>
    private void AddFaint(List<PairCell> cells, double[] envelopes, int first, int end)
    {
        (double low, double high, double envelope, double k) = (cells[first].Low, cells[end - 1].High, 0, 0);
        for (int i = first; i < end; i++)
        {
            envelope += envelopes[i];
            k = Math.Max(k, cells[i].Wavenumber);
        }

        _formula.SelectPiece(cells[first].Piece);
        Densities.Bound(low, high, envelope / (high - low), k, _bounds);
        if (Sums.TrySkip(_bounds))
        {
            return;
        }

        if (end == first + 1)
        {
            Add(cells[first]);
            return;
        }

        AddFaint(cells, envelopes, first, (first + end) / 2);
        AddFaint(cells, envelopes, (first + end) / 2, end);
    }
}
