using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>
/// Finds every point where a switch changes sign, or the argument of a function passes a knot. Interval arithmetic
/// splits the stretch until the switch is monotone or clear of those levels on each part, so no pair of close roots is
/// missed; Newton's method then runs in double-double.
/// </summary>
/// <param name="from">The lower end of the whole search.</param>
/// <param name="to">Its upper end.</param>
/// <param name="limit">The most roots that the caller allows.</param>
/// <param name="knots">How many more are allowed for the knots of functions.</param>
/// <param name="cancellation">The caller's token.</param>
internal struct SignChanges(double from, double to, int limit, long knots, CancellationToken cancellation)
{
    /// <summary>
    /// Splits after which a switch is suspected to vanish identically. A double root takes about 400.
    /// </summary>
    private const int Patience = 2000;

    /// <summary>
    /// After so many splits, a switch that intervals overrate by that factor is interpolated, which costs thirty
    /// splits.
    /// </summary>
    private const int Crowded = 32, Overrated = 8;

    /// <summary>The search gives up after so many splits, and so many more for each root that is allowed.</summary>
    private const long MostSplits = 100 * Patience, SplitsPerRoot = 20;

    /// <summary>
    /// A stretch on which a switch is undefined is found if it is this long, in lengths of the search.
    /// </summary>
    private const double ShortestGap = 1.0 / 4096;

    /// <summary>Tuned: a range that passes zero by less than this share of it is likely to hold no root.</summary>
    private const double Grazing = 1e-6;

    /// <summary>
    /// A switch whose slope keeps this share of its size is about as clear at one point as at another.
    /// </summary>
    private const double Straight = 0.01;

    /// <summary>
    /// A root within the first share of its x from a break may be noise. It is not if the switch leaves its rounding
    /// within the second.
    /// </summary>
    private const double Beside = 1e-2, Flat = 1e-24;

    /// <summary>
    /// The least normal double. Where a switch stays below it, only the signs at the ends are compared.
    /// </summary>
    private const double Underflowed = 2.2250738585072014e-308;

    /// <summary>So many resolutions from 0 are 1e-20 of the search. A constant may absorb x within them.</summary>
    private const double Absorbed = 1e40;

    /// <summary>
    /// Near 0, where doubles are dense, points closer than this are one. The way to infinity has no say in it.
    /// </summary>
    private readonly double _resolution = Math.Max(Math.Min(to - from, 1e15) * 1e-60, Underflowed);

    private long _splits;
    private long _found;

    /// <summary>The ends of the stretch at hand.</summary>
    private Break _start, _end;

    /// <summary>The first double that is not below its end.</summary>
    private double _top;

    /// <summary>Why the search has given up, if it has.</summary>
    public WkbException? Failure { get; private set; }

    /// <summary>
    /// Whether a switch may have <see cref="Ties"/> in the stretch: it nears 0, and is far from straight.
    /// </summary>
    public bool MayBeTied { get; private set; }

    /// <summary>
    /// Where the stretch has been split. Between these points a switch is monotone, or keeps its size.
    /// </summary>
    public List<double>? Splits { get; private set; }

    /// <summary>Goes on to the stretch between two breaks.</summary>
    [MethodImpl(AggressiveInlining)]
    public void MoveTo(in Break start, in Break end)
    {
        (_start, _end, MayBeTied) = (start, end, false);
        Splits?.Clear();
        _top = end.Shift > 0 ? Math.BitIncrement(end.X) : end.X;
    }

    /// <summary>Appends the sign changes strictly inside the stretch, falling. The list ends with its end.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Append<TKernel>(ref TKernel kernel, int index, List<Break> falling)
        where TKernel : struct, IKernel
    {
        var function = new SwitchFunction<TKernel>(ref kernel, index) { Resolution = _resolution };
        if (TKernel.MayHaveData && knots > 0 && kernel.FunctionOf(index) is { } called)
        {
            SearchKnots(function, called.Function.Knots, new(_start.X), new(_top), falling);
        }
        else
        {
            Search(function, new(_start.X), new(_top), falling);
        }
    }

    private static bool IsMonotone(Interval range, Interval slope) =>
        (slope.Low >= 0 || slope.High <= 0) && double.IsFinite(range.Size) && !range.IsPartial;

    /// <summary>
    /// Whether a monotone switch is clear of zero, though its range is not. That is usual next to its own break, and
    /// one end then shows it.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static bool OnlyGrazes<TKernel>(
        in SwitchFunction<TKernel> function, Interval range, bool rises, Wide<Scalar> first, Wide<Scalar> last)
        where TKernel : struct, IKernel =>
        -range.Low < Grazing * range.High
            ? function.At(rises ? first : last, out _) > 0
            : range.High < Grazing * -range.Low && function.At(rises ? last : first, out _) < 0;

    private void Search<TKernel>(in SwitchFunction<TKernel> function, Edge lower, Edge upper, List<Break> falling)
        where TKernel : struct, IKernel
    {
        if (Failure is not null)
        {
            return;
        }

        (double low, double high) = (lower.X, upper.X);
        Interval range = function.Range(low, high, out Interval slope);
        if (function.Level.High != 0)
        {
            double level = function.Level.High, rounding = 2 * Lanes.Roundoff * Math.Abs(level);
            range -= new Interval(level - rounding, level + rounding);
        }

        range = range.Low > 0 || range.High < 0 ? upper.Widen(lower.Widen(range, 0), 0) : range;
        bool mayHaveRoot = range.Low <= 0 && range.High >= 0 && range.Size > 0;
        bool mayHaveEdge = range.IsPartial && !double.IsNaN(range.Size) && MayLeaveDomain(function, low, high);
        if (!mayHaveRoot && !mayHaveEdge)
        {
            return;
        }

        MayBeTied |= !(Math.Max(slope.Low, -slope.High) > Straight * slope.Size);
        bool isSimple = IsMonotone(range, slope) || (range.Size < Underflowed && !mayHaveEdge);
        if (!CanSplit(low, high, out double middle) || isSimple)
        {
            (Wide<Scalar> first, Wide<Scalar> last) = Within(function, low, high);
            if (IsMonotone(range, slope) && OnlyGrazes(function, range, slope.High > 0, first, last))
            {
                return;
            }

            if (!isSimple && function.VanishesAt(first) && function.VanishesAt(last))
            {
                // Between two doubles its signs would be those of rounding.
                return;
            }

            if (!isSimple && function.Turn(first, last) is { } turn)
            {
                // Two roots may lie between the same doubles.
                AddRoot(function, turn, last, falling);
                last = turn;
            }

            AddRoot(function, first, last, falling);
        }
        else if (new Edge(middle, function.At(middle)) is var split
            && (mayHaveEdge || !HasNoRoot(function, low, high, split, slope.Size)))
        {
            CountSplit(function, middle);
            (Splits ??= []).Add(middle);
            Search(function, split, upper, falling);
            Search(function, lower, split, falling);
        }
    }

    private void SearchKnots<TKernel>(
        in SwitchFunction<TKernel> argument, Knots levels, Edge lower, Edge upper, List<Break> falling)
        where TKernel : struct, IKernel
    {
        if (Failure is not null)
        {
            return;
        }

        (double low, double high) = (lower.X, upper.X);
        Interval range = argument.Range(low, high, out Interval slope);
        bool isMonotone = IsMonotone(range, slope), canSplit = CanSplit(low, high, out double middle);
        range = isMonotone ? range : argument.Narrowed(range, slope, low, high);
        (int first, int end) = levels.Within(upper.Widen(lower.Widen(range, Lanes.Roundoff), Lanes.Roundoff));
        if (isMonotone)
        {
            Walk(argument, levels, first, end, slope, low, high, falling);
        }
        else if (canSplit && end - first > 1)
        {
            CountSplit(argument, middle);
            var split = new Edge(middle, argument.At(middle));
            SearchKnots(argument, levels, split, upper, falling);
            SearchKnots(argument, levels, lower, split, falling);
        }
        else if ((end > first || range.IsPartial) && levels.Count > 0)
        {
            // Any level shows where the argument is undefined.
            int knot = Math.Min(first, levels.Count - 1);
            SwitchFunction<TKernel> function = argument with { Level = levels[knot], Slack = levels.SlackAt(knot) };
            Search(function, lower.For(function), upper.For(function), falling);
        }
    }

    /// <summary>Passes some knots in turn, where the argument is monotone.</summary>
    private void Walk<TKernel>(
        in SwitchFunction<TKernel> argument,
        Knots levels,
        int first,
        int end,
        Interval slope,
        double low,
        double high,
        List<Break> falling)
        where TKernel : struct, IKernel
    {
        if (first == end || slope.Size == 0)
        {
            return;
        }

        bool isVariable = slope.Low == 1 && slope.High == 1 && argument.At(0) == 0;
        (Wide<Scalar> bottom, Wide<Scalar> top) = Within(argument, low, high);
        for (int passed = 0; passed < end - first && Failure is null; passed++)
        {
            Wide<Scalar> level = levels[slope.High > 0 ? end - 1 - passed : first + passed];
            bool isInside = (level - bottom).High >= 0 && (top - level).High >= 0;
            Wide<Scalar>? root = !isVariable ? (argument with { Level = level }).Root(bottom, top)
                : isInside ? level
                : null;
            if (root is { } place)
            {
                Add(place, falling);
                top = place;
            }
        }
    }

    /// <summary>A part of the stretch, without the breaks at its ends, which are known.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly (Wide<Scalar> First, Wide<Scalar> Last) Within<TKernel>(
        in SwitchFunction<TKernel> function, double low, double high)
        where TKernel : struct, IKernel
    {
        (double aboveLow, double aboveHigh) = (0, 0);
        if (low == _start.X && low != from)
        {
            aboveLow = _start.Shift + (4 * function.Finest(Math.Abs(low)));
        }

        if (high != to && (high > _end.X || (high == _end.X && _end.Shift == 0)))
        {
            (high, aboveHigh) = (_end.X, _end.Shift - (4 * function.Finest(Math.Abs(high))));
        }

        var first = Wide<Scalar>.Sum(new(low), new(aboveLow));
        return (first, high - low > aboveLow - aboveHigh ? Wide<Scalar>.Sum(new(high), new(aboveHigh)) : first);
    }

    private readonly bool CanSplit(double low, double high, out double middle)
    {
        middle = low + (0.5 * (high - low));
        return high - low > _resolution && middle != low && middle != high;
    }

    /// <summary>An interval may only seem to leave a domain, so a short one is believed if its ends show it.</summary>
    private readonly bool MayLeaveDomain<TKernel>(in SwitchFunction<TKernel> function, double low, double high)
        where TKernel : struct, IKernel =>
        high - low > ShortestGap * (to - from) || double.IsNaN(function.At(low)) != double.IsNaN(function.At(high));

    /// <summary>By the mean value theorem, by interpolation, or because the switch is zero all along.</summary>
    private readonly bool HasNoRoot<TKernel>(
        in SwitchFunction<TKernel> function, double low, double high, Edge split, double steepest)
        where TKernel : struct, IKernel
    {
        (double middle, double value) = split;
        double overshoot = (Math.Max(middle - low, high - middle) * steepest) - Math.Abs(value);
        if (overshoot < 0
            || (_splits > Crowded && overshoot > Overrated * Math.Abs(value) && function.KeepsSign(low, high)))
        {
            return true;
        }

        if (_splits <= Patience)
        {
            return false;
        }

        return (overshoot < function.Slack && function.At(low) / value > 0 && function.At(high) / value > 0)
            || (function.VanishesAt(Wide<Scalar>.From(middle))
                && function.VanishesAt(Wide<Scalar>.From(Breaks.Inside(low, high))));
    }

    private void CountSplit<TKernel>(in SwitchFunction<TKernel> function, double x)
        where TKernel : struct, IKernel
    {
        cancellation.ThrowIfCancellationRequested();
        if (++_splits > MostSplits + (SplitsPerRoot * (limit + knots)))
        {
            Failure ??= function.Unresolved(x);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void AddRoot<TKernel>(
        in SwitchFunction<TKernel> function, Wide<Scalar> first, Wide<Scalar> last, List<Break> falling)
        where TKernel : struct, IKernel
    {
        if (function.Root(first, last) is { } place && !Repeats(function, place))
        {
            // Near 0, x + c is c for many doubles x. The signs of f(x + c) − f(c) are noise there, and its root is 0.
            bool isZero = Math.Abs(place.High) < Absorbed * _resolution && place.High != 0
                && function.CancelsAt(place) && function.CancelsAt(default);
            Add(isZero ? default : place, falling);
        }
    }

    /// <summary>
    /// Whether a root is noise beside an end of the stretch, since the switch is flat and nil from one to the other.
    /// Each new stretch would find another.
    /// </summary>
    private readonly bool Repeats<TKernel>(in SwitchFunction<TKernel> function, Wide<Scalar> place)
        where TKernel : struct, IKernel
    {
        (Break edge, double whole) = place.High - _start.X < _end.X - place.High ? (_start, from) : (_end, to);
        return edge.X != whole && Math.Abs(place.High - edge.X) < Beside * Math.Abs(edge.X)
            && function.IsNilAt(edge.Place) && function.IsNilAt(place + Wide<Scalar>.From(Flat * place.High));
    }

    /// <summary>A break that shares its double with an end of the whole search is taken to lie on that end.</summary>
    private void Add(Wide<Scalar> place, List<Break> falling)
    {
        var found = Break.At(place);
        Break next = falling[^1];
        if (!(_start.IsBelow(found, _resolution) && found.IsBelow(next, _resolution) && found.IsWithin(from, to)))
        {
            return;
        }

        falling.Add(found);
        cancellation.ThrowIfCancellationRequested();
        if (++_found > limit + knots)
        {
            const string Remedy = "Raise WkbOptions.MaxPanels, or shorten the interval.";
            Failure ??= new(
                WkbFailure.TooMuchWork,
                $"The formula has more pieces than the {limit} panels allowed, near x = {found.X:G10}. {Remedy}",
                found.X);
        }
    }

    /// <summary>
    /// An end of a part, and if it is a split the switch there in double-double. Intervals are rounded, so that both
    /// parts could leave a root beside a split to the other.
    /// </summary>
    private readonly record struct Edge(double X, double Value = double.NaN)
    {
        /// <summary>A range that holds that value too, with a share of it to spare.</summary>
        [MethodImpl(AggressiveInlining)]
        public Interval Widen(Interval range, double share) => double.IsFinite(Value)
            ? Interval.Hull(range, Interval.Between(Value - (2 * share * Value), Value + (2 * share * Value)))
            : range;

        public Edge For<TKernel>(in SwitchFunction<TKernel> function)
            where TKernel : struct, IKernel => double.IsNaN(Value) ? this : new(X, function.At(X));
    }
}
