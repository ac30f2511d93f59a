using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Expansion;

namespace Wkb.Solver;

/// <summary>
/// What breaks add to Green's identity. One that moves by ∂x₀ adds that times the fall of −p·(a·uv + ε²u'v') across it,
/// and a delta adds the change of its strength times uv.
/// </summary>
internal sealed class BreakTerms(GreenDensities densities, Overlaps sums)
{
    /// <summary>Breaks that are farther apart than this share of the interval are never at one place.</summary>
    private const double Near = 1e-7;

    /// <summary>Speeds that differ by less than this share are one.</summary>
    private const double SameSpeed = 1e-12;

    /// <summary>A slope below this, or above its inverse, is what rounding leaves of 0 or of infinity.</summary>
    private const double Flat = 1e-80;

    /// <summary>Where a changes by less than this share of ε²k², the speed of a break does not matter.</summary>
    private const double NoJump = 1e-13;

    private readonly FormulaDerivatives _formula = densities.Formula;
    private readonly Complex[] _terms = new Complex[2 * densities.Formula.Columns.Length];
    private readonly List<Crossing> _crossings = [];

    /// <summary>Whether a switch vanishes at the break at hand, and has no simple root there.</summary>
    private bool _hasOthers;

    /// <summary>The distance that <see cref="Near"/> stands for, for the interval at hand.</summary>
    private double _near;

    private int Count => _formula.Columns.Length;

    /// <summary>Adds the terms of all breaks between two points, and checks each piece.</summary>
    /// <exception cref="WkbException">The result does not depend smoothly on a name.</exception>
    public void Add(List<Break> breaks, double low, double high, CancellationToken cancellation)
    {
        double Before(int index) =>
            Breaks.Inside(index > 0 ? breaks[index - 1].X : low, index < breaks.Count ? breaks[index].X : high);
        _near = Near * (high - low);
        RequireNoTie(Before(0));
        for (int first = 0, last = 0; first < breaks.Count; first = ++last)
        {
            cancellation.ThrowIfCancellationRequested();
            while (last + 1 < breaks.Count && breaks[last + 1].X - breaks[first].X is var gap
                && (gap <= Reach(breaks[first].X) || (gap < _near
                    && gap <= Blur(breaks[first], Before(first)) + Blur(breaks[last + 1], Before(last + 2)))))
            {
                last++;
            }

            RequireNoTie(Before(last + 1));
            Add(breaks[first], breaks[last], Before(first), Before(last + 1), low, high);
        }
    }

    /// <summary>Requires that no break which moves lies on an end, where it would pass in or out.</summary>
    /// <param name="x">The end.</param>
    /// <param name="piece">A point of the piece there.</param>
    /// <param name="length">That of the interval, which stands for the size of the terms that place a break.</param>
    public void RequireNoneAt(double x, double piece, double length)
    {
        _crossings.Clear();
        _formula.SelectPiece(piece);
        _formula.FindCrossings(new(x), Reach(x) + Reach(length), Near * length, _crossings);
        foreach (Crossing crossing in _crossings.Where(crossing => !crossing.IsSeamless))
        {
            _formula.At(DerivativeParts.FirstSwitch + crossing.Index, new(x), _terms);
            for (int column = 0; column < Count; column++)
            {
                if (_terms[2 * column] != 0)
                {
                    throw GradientRefusals.NotSmooth(
                        Name(column), "it moves a break across the end of the interval, which stays. Move that end.",
                        x);
                }
            }
        }
    }

    private static double Reach(double x) => FormulaDerivatives.Together * Lanes.Roundoff * Math.Abs(x);

    /// <summary>The same for the terms of the switches that vanish at a break.</summary>
    private double Blur(Break at, double piece)
    {
        FindCrossings(at, piece, 0);
        return _crossings.Select(crossing => _formula.Blur(crossing.Index, at.X, crossing.Slope))
            .Where(double.IsFinite).DefaultIfEmpty().Max();
    }

    private void FindCrossings(Break at, double piece, double spread)
    {
        _crossings.Clear();
        _formula.SelectPiece(piece);
        _formula.FindCrossings(
            at, spread + Reach(at.X) + (Break.Resolution * Math.Abs(piece - at.X)), _near, _crossings);
    }

    private string Name(int column) => _formula.Names[_formula.Columns[column]];

    private void RequireNoTie(double piece)
    {
        _formula.SelectPiece(piece);
        _formula.At(DerivativeParts.Ties, new(piece), _terms);
        for (int column = 0; column < Count; column++)
        {
            if (!Complex.IsFinite(_terms[2 * column]))
            {
                throw GradientRefusals.NotSmooth(
                    Name(column), "it sits where a condition, an abs or a floor changes. Move it to one side.", piece);
            }
        }
    }

    private void Add(Break first, Break last, double before, double after, double low, double high)
    {
        var motions = new Motion[Count];
        double spread = 2 * (last.X - first.X);
        _hasOthers = false;
        bool isSimple = Observe(first, before, spread, motions, withDeltas: true);
        isSimple |= Observe(last, after, spread, motions, withDeltas: false);
        if (!isSimple || _hasOthers)
        {
            ObserveSingular(first, before, motions, isSimple);
            ObserveSingular(last, after, motions, isSimple);
        }

        int unknown =
            Array.FindIndex(motions, motion => motion is { IsUnknown: true } or { IsInDoubt: true, Speed: null });
        if (unknown < 0 && motions.All(motion => motion is { Speed: 0 or null, Spread: 0 } && motion.Strength == 0))
        {
            return;
        }

        // Each side is asked one double further out, where every mesh is on its piece.
        double left = Math.Max(Math.BitDecrement(first.X), low);
        double right = Math.Min(Math.BitIncrement(Math.BitIncrement(last.X)), high);
        (BreakSide below, BreakSide above) = (Side(first, before, left), Side(last, after, right));
        PairValue at = densities.Pair.At(left, below.Stiffness);
        PairValue? beyond = first.HasDelta || first != last ? densities.Pair.At(right, above.Stiffness) : null;
        double k = Math.Max(densities.Pair.Panels.SegmentAt(left).Wave.WavenumberNear(left), 1 / (high - low));
        ComplexTally fall = Fall(below, above, at, beyond, k);
        if (unknown >= 0 && !(fall.Size <= NoJump * Envelope(at, k) * Math.Pow(_formula.Epsilon * k, 2)))
        {
            throw Unknown(unknown, first.X);
        }

        var product = new ComplexTally(-at.Weight * at.U * at.V, Envelope(at, k), 0);
        double shift = (8 * Lanes.Roundoff * (1 + (Math.Abs(first.X) * k))) + (spread * k);
        for (int column = 0; column < Count; column++)
        {
            Motion motion = motions[column];
            ComplexTally term =
                (motion.Speed is { } speed and not 0 ? fall * speed : default) + (product * motion.Strength);
            if (!double.IsFinite(term.Size))
            {
                throw _formula.NotFinite(column, first.X);
            }

            sums.Add(column, term.Plus((shift * term.Size) + (motion.Spread == 0 ? 0 : motion.Spread * fall.Size)));
        }
    }

    private double Envelope(in PairValue at, double k)
    {
        double envelope = at.Envelope(k);
        return envelope + (densities.Pair.Floor * Math.Sqrt(envelope * at.Weight.Magnitude));
    }

    /// <summary>Notes how the switches that vanish at a break move it, as one piece has them.</summary>
    /// <returns>Whether one of them has a simple root there.</returns>
    private bool Observe(Break at, double piece, double spread, Motion[] motions, bool withDeltas)
    {
        FindCrossings(at, piece, spread);
        _hasOthers |= _crossings.RemoveAll(crossing => Math.Abs(crossing.Slope) is not (> Flat and < 1 / Flat)) > 0;
        foreach (Crossing crossing in _crossings)
        {
            _formula.At(DerivativeParts.FirstSwitch + crossing.Index, at, _terms);
            for (int column = 0; column < Count; column++)
            {
                double speed = _terms[2 * column] == 0 ? 0 : -_terms[2 * column].Real / crossing.Slope;
                if (!motions[column].TryAdd(speed, crossing.IsSeamless))
                {
                    throw Parts(column, at.X);
                }

                if (withDeltas && _terms[(2 * column) + 1] != 0)
                {
                    motions[column].Strength += _terms[(2 * column) + 1] / Math.Abs(crossing.Slope);
                }
            }
        }

        return _crossings.Count > 0;
    }

    /// <summary>Notes the same of the switches that have no simple root there.</summary>
    private void ObserveSingular(Break at, double piece, Motion[] motions, bool isSimple)
    {
        _formula.SelectPiece(piece);
        foreach (int index in _formula.ActiveSwitches())
        {
            SingularSwitch? found = SingularSwitch.Of(_formula, index, at, piece);
            for (int column = 0; column < Count && found is not null; column++)
            {
                (double speed, double error) = (found.Speeds[column], found.Errors[column]);
                if (!double.IsFinite(speed) || (found.IsMultiple && !isSimple && Math.Abs(speed) > error))
                {
                    motions[column].IsUnknown = true;
                    continue;
                }

                if (!motions[column].TryAdd(speed, error))
                {
                    throw Parts(column, at.X);
                }
            }
        }

        // A break that nothing explains may be moved by any switch.
        for (int column = 0; column < Count && !isSimple; column++)
        {
            foreach (int index in motions[column].Speed is null ? _formula.ActiveSwitches() : [])
            {
                _formula.At(DerivativeParts.FirstSwitch + index, new(piece), _terms);
                motions[column].IsInDoubt |= Complex.IsFinite(_terms[2 * column]) && _terms[2 * column] != 0;
            }
        }
    }

    private WkbException Parts(int column, double x) => GradientRefusals.NotSmooth(
        Name(column), "it parts two breaks that coincide, as those of a layer of no thickness do. Move them apart.", x);

    private WkbException Unknown(int column, double x) => new(
        WkbFailure.Unsupported,
        $"'{Name(column)}' may move the break at x = {x:G10}, which is no simple root of its condition, so that its "
        + $"speed is unknown. Write x < c in place of (x - c)^3 < 0, say.",
        x);

    /// <summary>A root or a logarithm may begin at the break, and then has a value only on its own side.</summary>
    private BreakSide Side(Break at, double piece, double ownSide)
    {
        _formula.SelectPiece(piece);
        BreakSide side = _formula.Side(at);
        return Complex.IsFinite(side.Coefficient.Narrow() + side.Damping) ? side : _formula.Side(new(ownSide));
    }

    /// <summary>The term for a speed of 1. Where only p parts the slopes, nothing cancels in it.</summary>
    private ComplexTally Fall(in BreakSide below, in BreakSide above, in PairValue at, PairValue? beyond, double k)
    {
        double epsilonSquared = _formula.Epsilon * _formula.Epsilon;
        Complex ratio = above.Stiffness.Over(below.Stiffness).ToComplex();
        Complex jump = ratio == 1
            ? (above.Coefficient - below.Coefficient).Narrow()
            : (ratio * above.Coefficient.Narrow()) - below.Coefficient.Narrow();
        (Complex drag, Complex otherDrag) = _formula.HasStiffness ? default : (2 * below.Damping, 2 * above.Damping);
        Complex Slopes(in PairValue side, Complex rate) => side.Weight * side.USlope * (side.VSlope + (rate * side.V));

        Complex ofValues = jump * at.Weight * at.U * at.V;
        double envelope = Envelope(at, k);
        double rounding = ratio == 1 ? 0 : 4 * Lanes.Roundoff * below.Coefficient.Narrow().Magnitude * envelope;
        if (beyond is { } other)
        {
            double both = (envelope + Envelope(other, k)) * k * (k + drag.Magnitude + otherDrag.Magnitude);
            Complex change = Slopes(other, otherDrag) - Slopes(at, drag);
            return new(
                ofValues + (epsilonSquared * change), (jump.Magnitude * envelope) + (epsilonSquared * both), rounding);
        }

        Complex ofSlopes = at.Weight * at.USlope * ((((1 / ratio) - 1) * at.VSlope) + ((otherDrag - drag) * at.V));
        double size = epsilonSquared * k * ((k * ((1 / ratio) - 1).Magnitude) + (otherDrag - drag).Magnitude);
        return new(ofValues + (epsilonSquared * ofSlopes), (jump.Magnitude + size) * envelope, rounding);
    }

    /// <summary>How one name moves a break, and changes its deltas.</summary>
    private struct Motion
    {
        public double? Speed;
        public Complex Strength;

        /// <summary>The error of that speed: of a limit, or between knots that hold no jump and disagree.</summary>
        public double Spread;

        /// <summary>Whether it moves some switch, on a piece whose break none has explained.</summary>
        public bool IsInDoubt;

        /// <summary>Whether it moves a switch whose root may part into several.</summary>
        public bool IsUnknown;

        private bool _isFirm;

        /// <summary>Adds a speed that is a limit.</summary>
        /// <returns>False if it disagrees with another.</returns>
        public bool TryAdd(double speed, double error)
        {
            bool agrees = !_isFirm || Math.Abs(speed - Speed!.Value) <= error + Spread + (SameSpeed * Math.Abs(speed));
            if (!_isFirm)
            {
                (Speed, Spread, _isFirm) = (speed, error, true);
            }

            return agrees;
        }

        /// <returns>False if two jumps disagree.</returns>
        public bool TryAdd(double speed, bool isSeamless)
        {
            double difference = Math.Abs(speed - (Speed ?? speed));
            if (isSeamless)
            {
                Spread = _isFirm ? 0 : Math.Max(Spread, difference);
                Speed ??= speed;
                return true;
            }

            bool agrees = double.IsFinite(speed) && !(_isFirm && difference > SameSpeed * Math.Abs(speed));
            (Speed, Spread, _isFirm) = (speed, 0, true);
            return agrees;
        }
    }
}
