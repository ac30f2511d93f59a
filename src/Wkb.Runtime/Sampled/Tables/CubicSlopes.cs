namespace Wkb.Sampled;

/// <summary>Chooses the slopes at the points of a table, which fix a cubic on each interval.</summary>
internal readonly ref struct CubicSlopes
{
    /// <summary>
    /// Tuned: one round nearly always does. A table that still overshoots after these is monotone throughout.
    /// </summary>
    private const int MostRounds = 16;

    /// <summary>
    /// A cubic is monotone if its end slopes are from 0 to this many times its chord's (de Boor and Swartz).
    /// </summary>
    private const double SteepestMonotone = 3;

    /// <summary>
    /// Tuned: a dip through zero by less than this share of the larger entry is the spline's ordinary error at a double
    /// zero. Lifting the piece mends that with less harm than new slopes would do.
    /// </summary>
    private const double OrdinaryDip = 1e-3;

    /// <summary>Tuned: a mass that falls below this share of its smaller entry is not resolved by the table.</summary>
    private const double DeepestFall = 0.5;

    private readonly ReadOnlySpan<double> _xs;
    private readonly ReadOnlySpan<double> _values;
    private readonly Span<double> _slopes;

    /// <param name="xs">Two or more points, strictly rising or strictly falling.</param>
    /// <param name="values">The values there.</param>
    /// <param name="slopes">Receives the slopes.</param>
    public CubicSlopes(ReadOnlySpan<double> xs, ReadOnlySpan<double> values, Span<double> slopes)
    {
        _xs = xs;
        _values = values;
        _slopes = slopes;
    }

    /// <summary>Hermite's cubic in t from 0 to 1, written as the chord plus what each end's slope adds to it.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Cubic(
        double width, (double Value, double Slope) first, (double Value, double Slope) last, Span<double> powers)
    {
        double rise = last.Value - first.Value;
        double start = (width * first.Slope) - rise, end = (width * last.Slope) - rise;
        (powers[0], powers[1], powers[2], powers[3]) = (first.Value, rise + start, (-2 * start) - end, start + end);
    }

    /// <summary>Slopes with which each cubic stays between its two values.</summary>
    public void MakeMonotone()
    {
        for (int i = 0; i < _xs.Length; i++)
        {
            _slopes[i] = MonotoneSlope(i);
        }
    }

    /// <summary>
    /// The spline's slopes. A piece that overshoots gets monotone ones, and the rest is solved again with those held,
    /// so that the ringing of a steep step does not live on in its neighbours.
    /// </summary>
    /// <param name="range">
    /// The column's largest value less its smallest: the most that a piece may overshoot by.
    /// </param>
    /// <param name="rule">What else counts as overshooting.</param>
    public void MakeSpline(double range, SignRule rule)
    {
        bool[] held = new bool[_xs.Length];
        double[] work = new double[_xs.Length];
        for (int round = 0; round < MostRounds; round++)
        {
            Spline.Slopes(_xs, _values, held, _slopes, work);
            if (!HoldOvershootingPieces(range, rule, held))
            {
                return;
            }

            for (int i = 0; i < held.Length; i++)
            {
                _slopes[i] = held[i] ? MonotoneSlope(i) : 0;
            }
        }

        MakeMonotone();
    }

    /// <summary>Whether a cubic between two entries that are not negative falls too far.</summary>
    private static bool FallsTooFar(double smaller, double larger, double least, SignRule rule) =>
        smaller >= 0 && least < (rule == SignRule.StaysClearOfZero ? DeepestFall * smaller : -OrdinaryDip * larger);

    private static double Limited(double slope, double before, double after)
    {
        double steepest = SteepestMonotone * Math.Min(Math.Abs(before), Math.Abs(after));
        return before > 0 && after > 0 ? Math.Clamp(slope, 0, steepest)
            : before < 0 && after < 0 ? Math.Clamp(slope, -steepest, 0)
            : 0;
    }

    /// <returns>Whether there was one.</returns>
    private bool HoldOvershootingPieces(double range, SignRule rule, Span<bool> held)
    {
        Span<double> powers = stackalloc double[4];
        bool found = false;
        for (int i = 1; i < _xs.Length; i++)
        {
            Cubic(_xs[i] - _xs[i - 1], (_values[i - 1], _slopes[i - 1]), (_values[i], _slopes[i]), powers);
            if (Overshoots(powers, _values[i], range, rule))
            {
                (held[i - 1], held[i], found) = (true, true, true);
            }
        }

        // The not-a-knot condition gives an end's slope from its neighbour's only if that is the spline's own.
        held[0] |= held[1];
        held[^1] |= held[^2];
        return found;
    }

    private static bool Overshoots(ReadOnlySpan<double> cubic, double last, double range, SignRule rule)
    {
        // The cubic is its chord less t·(1 − t)·(m_2 + m_3 + m_3·t).
        double bulge = 0.25 * (Math.Abs(cubic[2]) + (2 * Math.Abs(cubic[3])));
        if (rule == SignRule.Free && bulge <= range)
        {
            return false;
        }

        (double smaller, double larger) = (Math.Min(cubic[0], last), Math.Max(cubic[0], last));
        (double least, double most) = PolynomialExtremes.OfCubic(cubic);
        return !(least >= smaller - range && most <= larger + range)
            || (rule != SignRule.Free && FallsTooFar(smaller, larger, least, rule))
            || (rule != SignRule.Free && FallsTooFar(-larger, -smaller, -most, rule));
    }

    /// <summary>
    /// The slope of the parabola through the three nearest points, limited so that both sides are monotone.
    /// </summary>
    private double MonotoneSlope(int i)
    {
        int last = _xs.Length - 1;
        if (last == 1)
        {
            return (_values[1] - _values[0]) / (_xs[1] - _xs[0]);
        }

        var knot = new Knot(_xs, _values, Math.Clamp(i, 1, last - 1));
        return i == 0 ? Limited((2 * knot.Before) - knot.ParabolaSlope, knot.Before, knot.Before)
            : i == last ? Limited((2 * knot.After) - knot.ParabolaSlope, knot.After, knot.After)
            : Limited(knot.ParabolaSlope, knot.Before, knot.After);
    }
}
