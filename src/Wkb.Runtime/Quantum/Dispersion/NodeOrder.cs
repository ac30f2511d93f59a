using System.Numerics;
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
    /// a range of energies into this many boxes. What is still undecided then is judged by its points.
    /// </summary>
    private const int MostCells = 48, MostBoxes = 256;

    /// <summary>
    /// The first energy is 0, or else the nearest to 1 among so many powers of 4 on either side of it.
    /// </summary>
    private const int MostPowers = 60;

    /// <summary>The edge of the window has been reached when a step must be this share of the window.</summary>
    private const double Edge = 1e-13;

    /// <summary>A derivative that is negative by this share of w/p is rounding.</summary>
    private const double Noise = 1e-12;

    /// <summary>The way to infinity is looked at in cells of this ratio.</summary>
    private const double Rung = 16;

    /// <summary>
    /// A table in the energy may span less than a factor of 4, so it is also looked for in steps of this ratio.
    /// </summary>
    private const double FineStep = 1.02;

    /// <summary>A change by this share, between two energies that differ by rounding, is a jump.</summary>
    private const double Jump = 1e-9;

    /// <summary>At so many points of each piece that is looked for.</summary>
    private const int JumpPoints = 8;

    /// <summary>Where the energy at which w vanishes comes nearer by this factor along a tail, it tends to the start.</summary>
    private const double Vanishing = 1e3;

    private const string NoValue = "the formulas have no value", NoWeight = "the weight is 0";

    private readonly Equation _source;
    private readonly List<Place> _pieces = [];
    private readonly List<(double Near, double Far)> _tails = [];
    private readonly CancellationToken _cancellation;

    /// <summary>The range that some search has shown. All copies share it.</summary>
    private readonly StrongBox<Tuple<double, double>?> _shown = new();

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

            // That a formula has no value at 0, or no weight, is seldom the cause.
            first = first is null || first is (NoValue or NoWeight, _, 0) ? _fault : first;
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
        double least = Edge * Math.Max(_high - _low, Math.Max(Math.Abs(edge), Math.Pow(Edge, 4) * Math.Abs(target - edge)));
        for (; edge != target; target = edge + (0.5 * (target - edge)))
        {
            if (Holds(Math.Min(edge, target), Math.Max(edge, target)))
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
        if (!points.All(x => HoldsAt(new(x, x), x, energy)))
        {
            return false;
        }

        var domain = new Domain(_source.At(energy, from, to, options), from, to, options);
        double[] edges = [domain.CoreFrom, .. domain.CoreBreaks.Select(at => at.X), domain.CoreTo];
        _pieces.Clear();
        _tails.Clear();
        _pieces.AddRange(edges.Zip(edges.Skip(1), (first, second) => new Place(first, second)));
        _pieces.RemoveAll(piece => piece.From == piece.To);
        _pieces.AddRange(domain.Equation.Deltas.Where(delta => delta.X > low && delta.X < high)
            .Select(delta => new Place(delta.X, delta.X) { IsDelta = true }));
        foreach (bool atTo in (ReadOnlySpan<bool>)[false, true])
        {
            if (double.IsInfinity(atTo ? to : from) && domain.Way(atTo, _cancellation) is { } way)
            {
                double last = Math.Min(Math.Min(way.Horizon, way.Surveyed), QuietZone.Trusted);
                IEnumerable<double> rungs = Enumerable.Range(0, MostPowers).Select(n => Math.Pow(Rung, n));
                IEnumerable<double> ratios = rungs.Concat(way.BreakRatios).Where(ratio => ratio < last).Append(last);
                edges = [.. ratios.Order().Select(way.Point)];
                _pieces.AddRange(edges.Zip(edges.Skip(1), (first, second) => new Place(first, second) { IsFar = true }));
                _tails.Add((way.Point(Math.Sqrt(last)), way.Point(last)));
            }
        }

        // A weight that vanishes at infinity only at this energy would hide the threshold.
        var box = new EnergyBox(_source, energy, energy);
        return !(energy == 0 && _tails.Exists(tail => !(Vanishing * box.Headroom(tail.Far, tail.Far) > box.Headroom(tail.Near, tail.Near))
            && double.IsFinite(box.Headroom(tail.Far, tail.Far)))) && Holds(energy, energy);
    }

    /// <summary>Whether the signs hold on a range that adjoins the window.</summary>
    private bool Holds(double low, double high)
    {
        if (_shown.Value is var (least, most) && low >= least && high <= most)
        {
            return true;
        }

        if (!_source.IsInTables(low) || !_source.IsInTables(high))
        {
            _fault = ("a table in the energy ends", _pieces[0].From, _source.IsInTables(low) ? high : low);
            return false;
        }

        double reached = low;
        IEnumerable<double> points = _pieces.Select(piece => Breaks.Inside(piece.From, piece.To));
        foreach ((double from, double to) in EnergyPieces.Of(_source, points, low, high, _cancellation).Append((high, high)))
        {
            if (!IsContinuous(reached, from, high - low) || !HoldsOnPiece(from, to))
            {
                return false;
            }

            reached = to;
        }

        if (!Confines(low) || !Confines(high))
        {
            return false;
        }

        // Threads that race here lose no more than what one of them has shown.
        _shown.Value = new(Math.Min(_shown.Value?.Item1 ?? low, low), Math.Max(_shown.Value?.Item2 ?? high, high));
        return true;
    }

    /// <summary>Halves the most doubtful range first, so that a narrow stretch of wrong signs is found.</summary>
    private bool HoldsOnPiece(double low, double high)
    {
        PriorityQueue<(double Low, double High), double> pending = new([((low, high), 0)]);
        for (int boxes = 0; boxes < MostBoxes && pending.TryDequeue(out (double Low, double High) box, out _); boxes++)
        {
            if (Doubt(box.Low, box.High, high - low) is not { } doubt)
            {
                return false;
            }

            double middle = box.Low + (0.5 * (box.High - box.Low));
            if (doubt > 0 && middle > box.Low && middle < box.High)
            {
                pending.Enqueue((box.Low, middle), -doubt);
                pending.Enqueue((middle, box.High), -doubt);
            }
        }

        return true;
    }

    /// <summary>0 if intervals show the signs on a range, and null if a point shows that they fail.</summary>
    private double? Doubt(double low, double high, double width)
    {
        _cancellation.ThrowIfCancellationRequested();
        var box = new EnergyBox(_source, low, high);
        double doubt = 0;
        foreach (Place place in _pieces)
        {
            if (Undecided(box, place) is not var (x, signs))
            {
                continue;
            }

            if (!HoldsAt(place, x, low) || !HoldsAt(place, x, high))
            {
                return null;
            }

            // Far out a formula may overflow at any energy.
            if (!signs.AreBounded && (!place.IsFar || place.Signs(new(_source, low, low), x, x).AreBounded))
            {
                _fault = ("the formulas have a pole in the energy", x, 0.5 * (low + high));
                return null;
            }

            doubt = Math.Max(doubt, signs.AreBounded ? signs.Doubt(width) : 0);
        }

        return doubt;
    }

    /// <summary>A point of a place at which the signs are not shown for all energies of a box, if one is found.</summary>
    private static (double X, NodeSigns Signs)? Undecided(EnergyBox box, Place place)
    {
        Queue<(double From, double To)> cells = new([(place.From, place.To)]);
        for (int count = 0; count < MostCells && cells.TryDequeue(out (double From, double To) cell); count++)
        {
            if (place.Signs(box, cell.From, cell.To).AreShown)
            {
                continue;
            }

            double x = Breaks.Inside(cell.From, cell.To);
            if (place.Signs(box, x, x) is { AreShown: false } signs)
            {
                return (x, signs);
            }

            cells.Enqueue((cell.From, x));
            cells.Enqueue((x, cell.To));
        }

        return null;
    }

    /// <summary>Whether the formulas keep their values across the rounding of a place where they change pieces.</summary>
    private bool IsContinuous(double below, double above, double width)
    {
        (Equation first, Equation second) = (_source.At(below), _source.At(above));
        foreach (Place place in below == above ? [] : _pieces)
        {
            double piece = Breaks.Inside(place.From, place.To);
            for (int j = 0; j < (place.IsDelta ? 1 : JumpPoints); j++)
            {
                double x = double.Lerp(place.From, place.To, (j + 0.5) / JumpPoints);
                (Complex one, Complex factor) = first.Sample(Wide<Scalar>.From(x), piece).Narrow();
                (Complex other, Complex otherFactor) = second.Sample(Wide<Scalar>.From(x), piece).Narrow();
                (Complex own, Complex change) = place.IsDelta
                    ? (first.DeltaStrength(piece).Narrow(), (second.DeltaStrength(piece) - first.DeltaStrength(piece)).Narrow())
                    : (one, other - one + (below * (otherFactor - factor)));
                if (change.Magnitude > Jump * (own.Magnitude + ((width + Math.Abs(below)) * factor.Magnitude))
                    || Math.Abs(first.Stiffness(x, piece).LogOver(second.Stiffness(x, piece))) > Jump)
                {
                    _fault = ("the formulas jump with the energy", x, below);
                    return false;
                }
            }
        }

        return true;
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

    private bool HoldsAt(Place place, double x, double energy)
    {
        var box = new EnergyBox(_source, energy, energy);
        NodeSigns signs = place.Signs(box, x, x);
        string? reason = signs.Stiffness.High < 0 ? "p is negative"
            : signs.OfStiffness.Low > 0 ? "p rises with the energy"
            : signs.OfKinetic.High < -Noise * signs.Factor.Size ? "Ew − V falls with the energy"
            : signs.Factor.High < 0 ? "the weight is negative"
            : place is { IsDelta: false, IsFar: false } && box.Headroom(x, x) == 0 ? NoWeight
            : !signs.AreBounded && !place.IsFar ? NoValue
            : null;
        _fault = reason is null ? _fault : (reason, x, energy);
        return reason is null;
    }

    /// <summary>A stretch of one piece, or a delta.</summary>
    private readonly record struct Place(double From, double To)
    {
        public bool IsFar { get; init; }

        public bool IsDelta { get; init; }

        public NodeSigns Signs(EnergyBox box, double from, double to) =>
            IsDelta ? box.OfDeltas(From) : box.Signs(Interval.Between(from, to), Breaks.Inside(From, To));
    }
}
