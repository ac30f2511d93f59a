using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// What multiplies the square of a panel's own solution in ∫wy², when that solution starts from √p·y. It is w/p, or on
/// a damped Taylor step, whose solution is y itself, w over p at the start.
/// </summary>
internal readonly struct PanelWeight
{
    /// <summary>The inner points of Lobatto's rule of four, as a share of the width from the nearer end.</summary>
    private const double Lobatto = 0.276393202250021;

    private readonly Equation? _equation;
    private readonly double _from;
    private readonly double _to;
    private readonly bool _isOfY;
    private readonly double? _atStart;

    /// <param name="equation">The equation.</param>
    /// <param name="panel">The panel.</param>
    /// <param name="atStart">w/p at its start, if that is known.</param>
    [MethodImpl(AggressiveInlining)]
    public PanelWeight(Equation equation, in Panel panel, double? atStart = null)
    {
        _atStart = atStart;
        _equation = equation.HasFactor ? equation : null;
        (_from, _to) = (panel.From, panel.To);
        _isOfY = panel.Is(PanelTraits.Damped) && !panel.Is(PanelTraits.Wkb);
    }

    public bool IsOne => _equation is null;

    /// <summary>Whether it is one number on the whole panel, as on a step that has a p and no w.</summary>
    public bool IsConstant => _equation is null || (!_equation.HasWeight && (_isOfY || !_equation.IsDamped));

    /// <summary>Its value at the panel's start.</summary>
    public double AtStart => _equation is null ? 1 : _atStart ?? _equation.Factor(_from, Piece);

    private double Piece => Breaks.Inside(_from, _to);

    /// <summary>The point at t, which runs from −1 at the panel's start to 1 at its end.</summary>
    public double Position(double t) =>
        t == 1 ? _to : Math.Clamp(_from + (0.5 * (1 + t) * (_to - _from)), Math.Min(_from, _to), Math.Max(_from, _to));

    /// <summary>The weights of a rule between two values of t, each times this weight at its node.</summary>
    /// <param name="rule">The rule.</param>
    /// <param name="from">One t.</param>
    /// <param name="to">The other.</param>
    /// <param name="buffer">Room for the result.</param>
    public ReadOnlySpan<double> Weigh(GaussRule rule, double from, double to, Span<double> buffer)
    {
        if (_equation is null)
        {
            return rule.Weights;
        }

        Span<double> xs = stackalloc double[rule.Nodes.Length];
        rule.Place(Position(from), Position(to), xs);
        Fill(xs, buffer);
        rule.Weigh(buffer);
        return buffer[..xs.Length];
    }

    /// <summary>Its values at points of the panel. It must not be <see cref="IsOne"/>.</summary>
    public void Fill(ReadOnlySpan<double> xs, Span<double> weights) =>
        _equation!.Weights(xs, Piece, _isOfY ? _from : null, weights);

    /// <summary>The Taylor coefficients of w/p about t.</summary>
    public void Jet(double t, Span<double> jet)
    {
        jet.Clear();
        jet[0] = 1;
        _equation?.FactorJet(Position(t), 0.5 * (_to - _from), Piece, jet);
    }

    /// <summary>The largest w/p at the ends and at a few points between.</summary>
    public double Largest()
    {
        if (_equation is null)
        {
            return 1;
        }

        if (IsConstant)
        {
            // A step resolves its p, so the largest of these is above the mean.
            double inner = Lobatto * (_to - _from);
            return LargestAt([_from, _from + inner, _to - inner, _to]);
        }

        Span<double> xs = stackalloc double[GaussRule.Rough.Nodes.Length + 2];
        GaussRule.Rough.Place(_from, _to, xs);
        (xs[^2], xs[^1]) = (_from, _to);
        return LargestAt(xs);
    }

    /// <summary>A bound on w/p between two points, which sees what lies between samples.</summary>
    public double Bound(double from, double to) =>
        _equation?.SignRanges(Arithmetic.Interval.Between(from, to), Piece).Factor.High ?? 1;

    /// <summary>Its rounding between two points.</summary>
    public WeightRounding Rounding(double from, double to) => _equation?.RoundingOfWeights(from, to, Piece) ?? default;

    private double LargestAt(ReadOnlySpan<double> xs)
    {
        Span<double> weights = stackalloc double[GaussRule.LargestSize];
        _equation!.Weights(xs, Piece, null, weights);
        double largest = 0;
        foreach (double weight in weights[..xs.Length])
        {
            largest = weight > largest && weight < double.PositiveInfinity ? weight : largest;
        }

        return largest;
    }
}
