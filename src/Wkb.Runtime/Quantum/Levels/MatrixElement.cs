using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>∫ψ·f·φ·w by Gauss rules on cells that resolve both states, halved wherever f asks for it.</summary>
internal sealed class MatrixElement
{
    /// <summary>What one cell may leave out, relative to ∫|ψ·f·φ·w|.</summary>
    private const double Tolerance = 1e-14;

    /// <summary>
    /// The radians or e-folds of each state in a cell, which <see cref="GaussRule.Fine"/> integrates to rounding.
    /// </summary>
    private const double CellPhase = 6;

    /// <summary>Towards an end each cell is this much nearer to a pole, or farther out, than the last.</summary>
    private const double Grading = 2;

    /// <summary>Nearer than this share of x to a pole, doubles cannot place the nodes at all.</summary>
    private const double Nearest = 1e-13;

    /// <summary>The most cells in all, and the most halvings. A jump of f takes about fifty.</summary>
    private const int MostCells = 1 << 22, MostHalvings = 200_000;

    private readonly Eigenfunction _state;
    private readonly Eigenfunction _other;
    private readonly Func<double, double> _function;
    private double _size;
    private int _halvings;

    private MatrixElement(Eigenfunction state, Eigenfunction other, Func<double, double> function) =>
        (_state, _other, _function) = (state, other, function);

    /// <summary>See <see cref="WkbBoundState.MatrixElement"/>.</summary>
    public static double Of(Eigenfunction state, Eigenfunction other, Func<double, double> function)
    {
        (Range first, Range second) = (Range.Of(state), Range.Of(other));
        double low = Math.Max(first.Low, second.Low), high = Math.Min(first.High, second.High);
        if (!(low < high))
        {
            return 0;
        }

        // Only a range that ends in a tail is approached. There the last cut is inside it.
        bool lowTail = (first.Low == low && first.LowTail) || (second.Low == low && second.LowTail);
        bool highTail = (first.High == high && first.HighTail) || (second.High == high && second.HighTail);
        List<double> cuts = [.. first.Cuts.Concat(second.Cuts).Where(x => x > low && x < high).Order().Distinct()];
        cuts.InsertRange(0, lowTail ? [] : [low]);
        cuts.AddRange(highTail ? [] : [high]);
        if (cuts.Count == 0)
        {
            cuts.Add(Breaks.Inside(low, high));
        }

        var element = new MatrixElement(state, other, function);
        double[] rough = [.. cuts.Zip(cuts.Skip(1), element.FirstRule)];
        double sum = rough.Select((whole, i) => element.Refine(cuts[i], cuts[i + 1], whole)).Sum();
        sum += lowTail ? element.Tail(cuts[0], low, cuts[^1]) : 0;
        return sum + (highTail ? element.Tail(cuts[^1], high, cuts[0]) : 0);
    }

    private double FirstRule(double from, double to)
    {
        double value = Rule(from, to, out double size);
        _size += size;
        return value;
    }

    private double Refine(double from, double to, double whole)
    {
        double middle = from + (0.5 * (to - from));
        if (middle == from || middle == to)
        {
            return whole;
        }

        double first = Rule(from, middle, out double firstSize), second = Rule(middle, to, out double secondSize);
        _size = Math.Max(_size, firstSize + secondSize);

        // The nodes are rounded to doubles, which no halving mends.
        double rounding =
            16 * Arithmetic.Lanes.Roundoff * Math.Abs(middle) * (firstSize + secondSize) / Math.Abs(to - from);
        if (Math.Abs(first + second - whole)
            <= (Tolerance * _size) + Math.Min(rounding, 1e-6 * (firstSize + secondSize)))
        {
            return first + second;
        }

        if (++_halvings > MostHalvings || Math.Abs(to - from) < 1e-290)
        {
            throw new WkbException(
                WkbFailure.NotSmooth,
                $"The matrix element does not converge near x = {middle:G10}: f is singular or too rough there.",
                middle);
        }

        return Refine(from, middle, first) + Refine(middle, to, second);
    }

    /// <summary>
    /// From a cut to an end, in cells whose integrals come to fall geometrically, so that the rest can be summed. Next
    /// to a pole away from 0 the rounding of the nodes grows, and the sum that changed least is taken.
    /// </summary>
    private double Tail(double inner, double end, double farSide)
    {
        double origin = double.IsFinite(end) ? end : farSide != inner ? farSide : inner - Math.Sign(end);
        (double sum, double before, double total, double improved) = (0, double.NaN, double.NaN, double.NaN);
        (double Value, double Change) best = (double.NaN, double.PositiveInfinity);
        for (double x = inner;
            Math.Abs(x - origin) > Math.Max(Nearest * Math.Abs(origin), 1e-90) && Math.Abs(x) < 1e90;)
        {
            double next = origin + ((x - origin) * (double.IsFinite(end) ? 1 / Grading : Grading));
            double part = Refine(Math.Min(x, next), Math.Max(x, next), FirstRule(Math.Min(x, next), Math.Max(x, next)));
            sum += part;
            if (Math.Abs(part) <= Math.Abs(before) && Math.Abs(before) <= 1e-3 * Tolerance * _size)
            {
                return sum;
            }

            // What the geometric series misses is of the next power, and so falls faster by the grading.
            double ratio = part / before is > 0 and < 1 - 1e-6 ? part / before : double.NaN;
            (double lastTotal, double lastImproved) = (total, improved);
            total = sum + (part * ratio / (1 - ratio));
            improved = total + ((total - lastTotal) * ratio / (Grading - ratio));
            double change = Math.Abs(improved - lastImproved);
            best = change < best.Change ? (improved, change) : best;
            if (best.Change <= 0.1 * Tolerance * _size)
            {
                return best.Value;
            }

            (before, x) = (part, next);
        }

        return best.Change <= 1e-7 * _size ? best.Value
            : double.IsNaN(before) || Math.Abs(before) <= 1e-10 * _size ? sum
            : throw new WkbException(
                WkbFailure.NotSmooth,
                $"The matrix element does not converge towards x = {end:G10}: ψ·f·φ·w is not integrable there.",
                end);
    }

    /// <summary>The integral by one rule, and that of the integrand's size.</summary>
    private double Rule(double from, double to, out double size)
    {
        const int Size = GaussRule.LargestSize;
        Span<double> xs = stackalloc double[Size], first = stackalloc double[Size], second = stackalloc double[Size];
        Span<double> weights = stackalloc double[Size];
        GaussRule.Fine.Place(from, to, xs);
        _state.Fill(xs, first, default);
        _other.Fill(xs, second, default);
        Equation equation = _state.Domain.Equation;
        double piece = Breaks.Inside(from, to);
        equation.Weights(xs, piece, piece, weights);
        double stiffness = equation.HasStiffness ? equation.Stiffness(piece, piece).Value.Real : 1, sum = 0;
        size = 0;
        for (int j = 0; j < Size; j++)
        {
            double product = first[j] * stiffness * second[j];
            double term = product == 0 ? 0 : product * weights[j] * _function(xs[j]) * GaussRule.Fine.Weights[j];
            if (!double.IsFinite(term))
            {
                throw new WkbException(
                    WkbFailure.NotFinite,
                    $"f, or its product with the states, is not finite at x = {xs[j]:G10}.",
                    xs[j]);
            }

            sum += term;
            size += Math.Abs(term);
        }

        size *= to - from;
        return sum * (to - from);
    }

    /// <summary>
    /// Where a state is not nil, whether it goes on to each end of that beyond its panels, and cuts that resolve it.
    /// </summary>
    private readonly record struct Range(double Low, double High, bool LowTail, bool HighTail, List<double> Cuts)
    {
        public static Range Of(Eigenfunction state)
        {
            List<double> cuts = [];
            (double End, bool HasTail)[] ends = Array.ConvertAll(state.Parts, part => Cut(part, cuts));
            ((double start, bool startTail), (double end, bool endTail)) = (ends[0], ends[^1]);
            return start < end ? new(start, end, startTail, endTail, cuts) : new(end, start, endTail, startTail, cuts);
        }

        private static (double End, bool HasTail) Cut(WkbSolution half, List<double> cuts)
        {
            Mesh mesh = half.Mesh;
            Outskirt? outskirt = half.Outskirts?.First;
            foreach (ref Panel panel in mesh.Panels)
            {
                if (outskirt?.Holds(panel.From) != true)
                {
                    Cut(mesh, panel, cuts);
                }
            }

            cuts.Add(mesh.To);
            return outskirt is null ? (mesh.From, false)
                : outskirt.IsNil ? (outskirt.Inner, false)
                : (outskirt.End, true);
        }

        /// <summary>A growing panel matters only near its ends, so its cells grow from both.</summary>
        private static void Cut(scoped in Mesh mesh, in Panel panel, List<double> cuts)
        {
            double length = panel.To - panel.From;
            double rate = Math.Max(mesh.Wavenumber(panel, atEnd: false), mesh.Wavenumber(panel, atEnd: true));
            double parts = panel.Is(PanelTraits.Wkb)
                ? Math.Ceiling(Math.Max(rate * Math.Abs(length), Math.Abs(mesh.Ends(panel).Phase)) / CellPhase)
                : 1;
            cuts.Add(panel.From);
            for (double share = 1 / parts; panel.Is(PanelTraits.Growing) && share < 0.5; share *= Grading)
            {
                cuts.Add(panel.From + (share * length));
                cuts.Add(panel.To - (share * length));
            }

            if (!panel.Is(PanelTraits.Growing) && cuts.Count + parts > MostCells)
            {
                throw new WkbException(
                    WkbFailure.TooMuchWork,
                    $"The state has too many nodes for a matrix element: more than {MostCells} by x = {panel.To:G10}.",
                    panel.To);
            }

            for (int part = 1; !panel.Is(PanelTraits.Growing) && part < parts; part++)
            {
                cuts.Add(panel.From + (part / parts * length));
            }
        }
    }
}
