namespace Wkb.Solver;

/// <summary>
/// Where the terms have features, on the way to an end at which the solutions are waves. The solver has seen to the
/// formula itself, but a term of it may have the amplitude 0.
/// </summary>
/// <param name="LastFeature">The point beyond which balls show that no term reflects.</param>
/// <param name="Settled">The point beyond which intervals show that each is constant, or else the end.</param>
internal readonly record struct TermSurvey(double LastFeature, double Settled)
{
    /// <summary>
    /// A stretch spans the first ratio of distances if its ball allows it, and else the second, around which a
    /// Gaussian stays small.
    /// </summary>
    private const double Long = 4, Short = 1.25;

    /// <summary>
    /// The least radians of a stretch. Its ball then keeps poles 21 radians off the axis, where they reflect e⁻⁴².
    /// </summary>
    private const double LeastPhase = 56;

    /// <summary>A range within this share of its size is that of a constant.</summary>
    private const double Constant = 8 * Arithmetic.Lanes.Roundoff;

    /// <param name="identity">The integral, whose middle has been added.</param>
    /// <param name="end">The end.</param>
    public static TermSurvey Of(GreenIdentity identity, double end)
    {
        (FormulaDerivatives formula, GradedCells way) = (identity.Densities.Formula, identity.Towards(end));
        double farthest =
            way.All().Take((int)Math.Log2(QuietZone.Trusted)).Select(cell => cell.To).LastOrDefault(way.Inner);
        (double from, double last, double outward) = (way.Inner, way.Inner, Math.Sign(end - way.Inner));
        formula.SelectPiece(way.Next(from, Short));
        double k = Math.Sqrt(formula.Coefficient(from).Magnitude) / formula.Epsilon;
        double envelope = identity.Densities.Pair.At(from, formula).Envelope(k);
        int rows = 2 * formula.Columns.Length;
        double[] before = new double[rows], bounds = new double[rows];
        double[] ranges = new double[rows], spreads = new double[rows];
        formula.Ranges(from, from, before);
        while (outward * from < outward * farthest)
        {
            identity.Cancellation.ThrowIfCancellationRequested();
            formula.Ranges(from, farthest, ranges, spreads);
            if (Enumerable.Range(0, rows).All(
                row => spreads[row] < Constant * ranges[row] || IsNegligible(row, spreads[row], farthest)))
            {
                return new(last, from);
            }

            double least = Math.Min(LeastPhase / k, (1 - (1 / Short)) * Math.Abs(end - from));
            double Reach(double ratio) => from + (outward * Math.Max(Math.Abs(way.Next(from, ratio) - from), least));
            double to = Reach(Long);
            if (Untamed(to) is not null && Untamed(to = Reach(Short)) is { } row)
            {
                if (double.IsInfinity(ranges[row]) && Overflows(formula, from, row))
                {
                    return new(last, from);
                }

                last = to;
            }

            (from, before, ranges) = (to, ranges, before);
        }

        return new(last, end);

        bool IsNegligible(int row, double size, double to) =>
            size * (row % 2 == 0 ? 1 : identity.Densities.SecondScale(k)) * envelope * Math.Abs(to - from)
                <= Overlaps.Negligible * identity.Sums.Allowed(row / 2);

        int? Untamed(double to)
        {
            formula.Bounds(from, to, bounds);
            formula.Ranges(from, to, ranges);
            for (int row = 0; row < rows; row++)
            {
                bool isTame = bounds[row] <= Neighbourhood.Growth * before[row] && double.IsFinite(bounds[row]);
                if (!isTame && !IsNegligible(row, ranges[row], to))
                {
                    return row;
                }
            }

            return null;
        }
    }

    /// <summary>Whether a term has no value at a point, as far out where a factor of it overflows.</summary>
    private static bool Overflows(FormulaDerivatives formula, double x, int row)
    {
        Span<double> xs = stackalloc double[FormulaDerivatives.Nodes];
        xs.Fill(x);
        formula.Sample(xs);
        return !System.Numerics.Complex.IsFinite(formula.Term(row, 0));
    }
}
