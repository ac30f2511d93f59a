using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The window of energies in which nodes count the levels, for one search. Intervals in x and in E show that p > 0,
/// ∂p/∂E ≤ 0 and ∂(Ew − V)/∂E ≥ 0 on all of it. It grows as the search moves, and never across a pole in E.
/// </summary>
internal sealed class NodeOrder
{
    /// <summary>
    /// Intervals may overestimate where a derivative touches zero. So a piece is cut into at most this many cells, and
    /// a range of energies halved at most this often. What is still undecided then is judged by its points.
    /// </summary>
    private const int MostCells = 48, MostDepth = 3;

    /// <summary>
    /// The first energy is 0, or else the nearest to 1 among so many powers of 4 on either side of it.
    /// </summary>
    private const int MostPowers = 60;

    /// <summary>The edge of the window has been reached when a step must be this share of the window.</summary>
    private const double Edge = 1e-6;

    /// <summary>A derivative that is negative by this share of w/p is rounding.</summary>
    private const double Noise = 1e-12;

    /// <summary>The way to infinity is looked at in cells of this ratio.</summary>
    private const double Rung = 16;

    /// <summary>
    /// A table in the energy may span less than a factor of 4, so it is also looked for in steps of this ratio.
    /// </summary>
    private const double FineStep = 1.02;

    private const string NoValue = "the formulas have no value";

    private readonly Equation _source;
    private readonly List<(double From, double To, bool IsFar)> _pieces = [];
    private readonly List<(double Near, double Far)> _tails = [];
    private readonly CancellationToken _cancellation;
    private (string Reason, double X, double Energy) _fault = (NoValue, double.NaN, 0);
    private double _low, _high;

    /// <param name="source">The equation, which names the energy.</param>
    /// <param name="from">One end.</param>
    /// <param name="to">The other.</param>
    /// <param name="options">The caller's options.</param>
    /// <exception cref="WkbException">The nodes count nothing at any energy that is tried.</exception>
    public NodeOrder(Equation source, double from, double to, WkbOptions options)
    {
        (_source, _cancellation) = (source, options.CancellationToken);
        (string, double, double)? first = null;
        foreach (double energy in Candidates(source.HasPiecesInEnergy).Where(source.IsInTables))
        {
            if (TryBegin(energy, from, to, options))
            {
                Start = _low = _high = energy;
                return;
            }

            // That a formula has no value at 0 is seldom the cause.
            first = first is null || first is (NoValue, _, 0) ? _fault : first;
        }

        _fault = first ?? _fault;
        throw Refusal();
    }

    /// <summary>The first energy of the window.</summary>
    public double Start { get; }

    /// <summary>A window for another search.</summary>
    public NodeOrder Copy() => (NodeOrder)MemberwiseClone();

    /// <summary>
    /// An energy of the window on the way from one of its own to another, as far on as it can be grown.
    /// </summary>
    /// <exception cref="WkbException">It cannot be grown that way at all.</exception>
    public double Toward(double energy, double target)
    {
        double edge = Math.Clamp(target, _low, _high);
        double least = Edge * Math.Max(_high - _low, Edge * Math.Abs(target - edge));
        for (; edge != target; target = edge + (0.5 * (target - edge)))
        {
            if (Holds(Math.Min(edge, target), Math.Max(edge, target), 0))
            {
                (_low, _high) = (Math.Min(_low, target), Math.Max(_high, target));
                return target;
            }

            if (Math.Abs(target - edge) <= least + (4 * Lanes.Roundoff * Math.Abs(edge)))
            {
                return edge != energy ? edge : throw Refusal();
            }
        }

        return edge;
    }

    /// <summary>Grows the window up to an energy.</summary>
    /// <exception cref="WkbException">It ends before that.</exception>
    public void Reach(double target)
    {
        for (double energy = Math.Clamp(target, _low, _high); energy != target;)
        {
            energy = Toward(energy, target);
        }
    }

    /// <summary>The energies at which a window may begin, from 0 and ±1 outwards.</summary>
    private static IEnumerable<double> Candidates(bool hasTables)
    {
        static IEnumerable<double> Powers(double ratio) => Enumerable
            .Range(0, (int)(2 * MostPowers * Math.Log(4, ratio)))
            .Select(n => Math.Pow(ratio, n % 2 == 0 ? -n / 2 : (n + 1) / 2))
            .SelectMany(power => (double[])[power, -power]);

        return Powers(4).Prepend(0).Concat(hasTables ? Powers(FineStep) : []);
    }

    private WkbException Refusal() => new(
        WkbFailure.WrongSign,
        $"Near the energy {_fault.Energy:G6} nodes no longer count the levels: {_fault.Reason} at x = {_fault.X:G10}. "
        + $"Levels need p > 0, ∂p/∂E ≤ 0 and ∂(Ew − V)/∂E ≥ 0 from the lowest one up. Find the others with Modes.",
        _fault.X)
    { Energy = _fault.Energy };

    /// <summary>Cuts the interval into pieces, if the signs are right at an energy.</summary>
    private bool TryBegin(double energy, double from, double to, WkbOptions options)
    {
        // A point of each piece goes first, since no domain can be made of formulas that have no value.
        List<Break> breaks = [];
        (double low, double high) = (Math.Min(from, to), Math.Max(from, to));
        _ = _source.At(energy).TryFindBreaks(
            Math.Max(low, -Approach.Range), Math.Min(high, Approach.Range), breaks, MostCells, _cancellation);
        List<double> ends =
            [.. breaks.Select(at => at.X).Append(low).Append(high).Where(double.IsFinite).DefaultIfEmpty().Order()];
        double length = ends[^1] > ends[0] ? ends[^1] - ends[0] : Math.Max(Math.Abs(ends[0]), 1);
        ends = [Math.Max(low, ends[0] - length), .. ends, Math.Min(high, ends[^1] + length)];
        IEnumerable<double> points = ends.Zip(ends.Skip(1)).Where(pair => pair.First < pair.Second)
            .Select(pair => Breaks.Inside(pair.First, pair.Second));
        if (!points.All(x => HoldsAt(x, x, energy, isFar: false)))
        {
            return false;
        }

        var domain = new Domain(_source.At(energy, from, to, options), from, to, options);
        double[] edges = [domain.CoreFrom, .. domain.CoreBreaks.Select(at => at.X), domain.CoreTo];
        _pieces.Clear();
        _tails.Clear();
        _pieces.AddRange(edges.Zip(edges.Skip(1), (first, second) => (first, second, false)));
        foreach (bool atTo in (ReadOnlySpan<bool>)[false, true])
        {
            if (double.IsInfinity(atTo ? to : from) && domain.Way(atTo, _cancellation) is { } way)
            {
                double last = Math.Min(Math.Min(way.Horizon, way.Surveyed), QuietZone.Trusted);
                IEnumerable<double> rungs = Enumerable.Range(0, MostPowers).Select(n => Math.Pow(Rung, n));
                IEnumerable<double> ratios = rungs.Concat(way.BreakRatios).Where(ratio => ratio < last).Append(last);
                edges = [.. ratios.Order().Select(way.Point)];
                _pieces.AddRange(edges.Zip(edges.Skip(1), (first, second) => (first, second, true)));
                _tails.Add((way.Point(Math.Sqrt(last)), way.Point(last)));
            }
        }

        return Holds(energy, energy, MostDepth);
    }

    private bool Holds(double low, double high, int depth)
    {
        _cancellation.ThrowIfCancellationRequested();
        if (!_source.IsInTables(low) || !_source.IsInTables(high))
        {
            _fault = ("a table in the energy ends", _pieces[0].From, _source.IsInTables(low) ? high : low);
            return false;
        }

        var box = new Box(_source, low, high);
        bool isShown = true;
        Queue<(double From, double To)> cells = new();
        foreach ((double from, double to, bool isFar) in _pieces.Where(piece => piece.From != piece.To))
        {
            double piece = Breaks.Inside(from, to);
            cells.Clear();
            cells.Enqueue((from, to));
            for (int count = 0; count < MostCells && cells.TryDequeue(out (double From, double To) cell); count++)
            {
                if (box.Signs(Interval.Between(cell.From, cell.To), piece).AreShown)
                {
                    continue;
                }

                double x = Breaks.Inside(cell.From, cell.To);
                Signs signs = box.Signs(Interval.From(x), piece);
                if (signs.AreShown)
                {
                    cells.Enqueue((cell.From, x));
                    cells.Enqueue((x, cell.To));
                    continue;
                }

                if (!HoldsAt(x, piece, low, isFar) || !HoldsAt(x, piece, high, isFar))
                {
                    return false;
                }

                // Far out a formula may overflow at any energy.
                if (!signs.AreBounded
                    && (!isFar || new Box(_source, low, low).Signs(Interval.From(x), piece).AreBounded))
                {
                    _fault = ("the formulas have a pole in the energy", x, 0.5 * (low + high));
                    return false;
                }

                isShown &= !signs.AreBounded;
                break;
            }
        }

        double middle = low + (0.5 * (high - low));
        return Confines(low) && Confines(high)
            && (isShown || depth == MostDepth || (Holds(low, middle, depth + 1) && Holds(middle, high, depth + 1)));
    }

    /// <summary>
    /// Whether V/w does not fall without bound towards an infinite end, at an energy other than the first.
    /// </summary>
    private bool Confines(double energy)
    {
        foreach ((double near, double far) in _low == _high && energy == _low ? [] : _tails)
        {
            Equation equation = _source.At(energy);
            (double first, double second) = (equation.Profile(near).Height, equation.Profile(far).Height);
            if (first < energy && second < first - Math.Abs(first) - Math.Abs(energy))
            {
                _fault = ("V/w falls without bound", far, energy);
                return false;
            }
        }

        return true;
    }

    private bool HoldsAt(double x, double piece, double energy, bool isFar)
    {
        Signs signs = new Box(_source, energy, energy).Signs(Interval.From(x), piece);
        string? reason = signs.Stiffness.High < 0 ? "p is negative"
            : signs.OfStiffness.Low > 0 ? "p rises with the energy"
            : signs.OfKinetic.High < -Noise * signs.Factor.Size ? "Ew − V falls with the energy"
            : signs.Factor.High < 0 ? "the weight is negative"
            : !signs.AreBounded && !isFar ? NoValue
            : null;
        _fault = reason is null ? _fault : (reason, x, energy);
        return reason is null;
    }

    /// <param name="Stiffness">p, apart from a positive factor.</param>
    /// <param name="Factor">w/p.</param>
    /// <param name="OfKinetic">∂(Ew − V)/∂E over p.</param>
    /// <param name="OfStiffness">∂p/∂E over p.</param>
    private readonly record struct Signs(Interval Stiffness, Interval Factor, Interval OfKinetic, Interval OfStiffness)
    {
        public bool AreShown => Stiffness.Low > 0 && Factor.Low >= 0 && OfKinetic.Low >= 0 && OfStiffness.High <= 0
            && double.IsFinite(OfStiffness.Low)
            && !(Stiffness.IsPartial || OfKinetic.IsPartial || OfStiffness.IsPartial);

        public bool AreBounded => double.IsFinite(Stiffness.Size + Factor.Size + OfKinetic.Size + OfStiffness.Size)
            && !(Stiffness.IsPartial || OfKinetic.IsPartial || OfStiffness.IsPartial);
    }

    /// <summary>The equation on a range of energies.</summary>
    private sealed class Box
    {
        private readonly Equation _equation;

        /// <summary>The derivatives are linear in the eigenvalue, so its two extremes bound them.</summary>
        private readonly FormulaDerivatives[] _derivatives;

        public Box(Equation source, double low, double high)
        {
            _equation = source.At(low + (0.5 * (high - low)), 0.5 * (high - low));
            double[] eigenvalues = _equation.HasWeight && low != high ? [low, high] : [low];
            _derivatives = Array.ConvertAll(eigenvalues, eigenvalue => _equation.Derivatives(eigenvalue)!);
            Array.ForEach(_derivatives, formula => formula.Want([formula.Names.Length - 1]));
        }

        public Signs Signs(Interval x, double piece)
        {
            (Interval stiffness, Interval factor) = _equation.SignRanges(x, piece);
            (Interval first, Interval ofStiffness) = _derivatives[0].SignRanges(x, piece);
            Interval second = _derivatives.Length > 1 ? _derivatives[1].SignRanges(x, piece).First : first;
            return new(stiffness, factor, first.Low <= second.Low ? first : second, ofStiffness);
        }
    }
}
