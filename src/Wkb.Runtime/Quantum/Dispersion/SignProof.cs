using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Shows by intervals in x and in E that p > 0, ∂p/∂E ≤ 0 and ∂(Ew − V)/∂E ≥ 0 on ranges of energy. Threads may share
/// it: all that it keeps is the range that has been shown.
/// </summary>
internal sealed class SignProof
{
    /// <summary>A range is cut into at most so many boxes. What is undecided then is judged by their ends.</summary>
    private const int MostBoxes = 256;

    /// <summary>The way to infinity is looked at in stretches of this ratio.</summary>
    private const double Rung = 16;

    /// <summary>A weight whose headroom falls by this factor along a tail tends to 0 there.</summary>
    private const double Vanishing = 1e3;

    /// <summary>A pole is placed to this ratio.</summary>
    private const double PoleRatio = 1.01;

    private readonly Equation _source;
    private readonly List<Place> _places = [];
    private readonly List<(double Near, double Far)> _tails = [];
    private readonly CancellationToken _cancellation;
    private readonly Domain _domain;
    private Tuple<double, double>? _shown;

    private SignProof(Equation source, double energy, double from, double to, WkbOptions options)
    {
        (_source, Start, _cancellation) = (source, energy, options.CancellationToken);
        Domain domain = _domain = new(source.At(energy, from, to, options), from, to, options);
        AddPlaces([domain.CoreFrom, .. domain.CoreBreaks.Select(at => at.X), domain.CoreTo], isFar: false);
        _places.AddRange(domain.Equation.Deltas
            .Where(delta => delta.X > Math.Min(from, to) && delta.X < Math.Max(from, to))
            .Select(delta => new Place(delta.X, delta.X) { IsDelta = true }));
        foreach (bool atTo in (ReadOnlySpan<bool>)[false, true])
        {
            if (double.IsInfinity(atTo ? to : from) && domain.Way(atTo, _cancellation) is { } way)
            {
                double last = Math.Min(Math.Min(way.Horizon, way.Surveyed), QuietZone.Trusted);
                IEnumerable<double> ratios = Enumerable.Range(0, 1 + (int)Math.Log(last, Rung))
                    .Select(n => Math.Pow(Rung, n))
                    .Concat(way.BreakRatios);
                AddPlaces([.. ratios.Where(ratio => ratio < last).Append(last).Order().Select(way.Point)], isFar: true);
                _tails.Add((way.Point(Math.Sqrt(last)), way.Point(last)));
            }
        }
    }

    /// <summary>The energy at which it begins.</summary>
    public double Start { get; }

    /// <summary>Roughly the phase that this energy would put into the core of the interval without V.</summary>
    public double Radians => Math.Sqrt(Start / new LevelGuess(_domain, double.PositiveInfinity).Unit);

    /// <summary>A point of each piece at which the formulas have a value at that energy.</summary>
    private double[] Points => field ??=
    [
        .. _places.Where(place => !place.IsDelta).Select(place => place.Piece)
            .Where(new EnergyBox(_source, Start, Start).IsBounded),
    ];

    /// <summary>A proof that begins at an energy, or null with the reason.</summary>
    public static SignProof? TryBegin(
        Equation source, double energy, double from, double to, WkbOptions options, out SignFault? fault)
    {
        // A point of each piece goes first, since no domain can be made of formulas that have no value.
        fault = FirstPoints(source.At(energy), Math.Min(from, to), Math.Max(from, to), options.CancellationToken)
            .Select(x => new Place(x, x).FaultAt(source, x, energy))
            .FirstOrDefault(own => own is not null);
        if (fault is not null)
        {
            return null;
        }

        var proof = new SignProof(source, energy, from, to, options);
        fault = proof.HiddenWeight() ?? proof.Fault(energy, energy);
        return fault is null ? proof : null;
    }

    /// <summary>What is wrong on a range that adjoins those shown so far, or null if the signs hold on it.</summary>
    public SignFault? Fault(double low, double high)
    {
        Tuple<double, double>? shown = _shown;
        if (low >= shown?.Item1 && high <= shown.Item2)
        {
            return null;
        }

        SignFault? fault = !_source.IsInTables(low) || !_source.IsInTables(high)
            ? new("a table in the energy ends", _places[0].From, _source.IsInTables(low) ? high : low)
            : OnPieces(low, high) ?? AtEdge(low) ?? AtEdge(high);
        if (fault is null)
        {
            // Threads that race here lose no more than what one of them has shown.
            _shown = new(Math.Min(shown?.Item1 ?? low, low), Math.Max(shown?.Item2 ?? high, high));
        }

        return fault;
    }

    /// <summary>See <see cref="EnergyBox.Cancels"/>.</summary>
    public bool Cancels(double energy) => Points.Any(new EnergyBox(_source, energy, energy).Cancels);

    public bool HasValue(double energy) =>
        _source.IsInTables(energy) && Points.All(new EnergyBox(_source, energy, energy).IsBounded);

    /// <summary>Just below the first place between two positive energies where intervals suspect a pole.</summary>
    public double? LowestPole(double low, double high)
    {
        _cancellation.ThrowIfCancellationRequested();
        double middle = Math.Sqrt(low) * Math.Sqrt(high);
        return Points.All(new EnergyBox(_source, low, high).IsBounded) ? null
            : high < PoleRatio * low ? low
            : LowestPole(low, middle) ?? LowestPole(middle, high);
    }

    private static IEnumerable<double> FirstPoints(
        Equation equation, double low, double high, CancellationToken cancellation)
    {
        List<Break> breaks = [];
        _ = equation.TryFindBreaks(
            Math.Max(low, -Approach.Range), Math.Min(high, Approach.Range), breaks, Place.MostCells, cancellation);
        List<double> ends =
            [.. breaks.Select(at => at.X).Append(low).Append(high).Where(double.IsFinite).DefaultIfEmpty().Order()];
        double length = ends[^1] > ends[0] ? ends[^1] - ends[0] : Math.Max(Math.Abs(ends[0]), 1);
        ends = [Math.Max(low, ends[0] - length), .. ends, Math.Min(high, ends[^1] + length)];
        return ends.Zip(ends.Skip(1)).Where(pair => pair.First < pair.Second)
            .Select(pair => Breaks.Inside(pair.First, pair.Second));
    }

    private void AddPlaces(double[] edges, bool isFar) => _places.AddRange(edges.Zip(edges.Skip(1))
        .Where(pair => pair.First != pair.Second)
        .Select(pair => new Place(pair.First, pair.Second) { IsFar = isFar }));

    /// <summary>
    /// A weight that vanishes at infinity only at E = 0, as E + 1/x does, would hide the threshold. One that vanishes
    /// everywhere with its slope, as E² does, would hide the levels.
    /// </summary>
    private SignFault? HiddenWeight()
    {
        var box = new EnergyBox(_source, Start, Start);
        if (Start == 0 && _places.All(place => place.IsDelta || place.Signs(box, place.Piece).Factor.Size == 0))
        {
            return new(SignFault.NoWeight, _places[0].Piece, Start);
        }

        foreach ((double near, double far) in Start == 0 ? _tails : [])
        {
            if (box.Headroom(far, far) is var room && double.IsFinite(room)
                && !(Vanishing * room > box.Headroom(near, near)))
            {
                return new(SignFault.NoWeight, far, Start);
            }
        }

        return null;
    }

    private SignFault? OnPieces(double low, double high)
    {
        List<(double Low, double High)> pieces =
            EnergyPieces.Of(_source, _places.Select(place => place.Piece), low, high, _cancellation);
        double reached = low;
        foreach ((double from, double to) in pieces)
        {
            if ((Jump(reached, from, high - low) ?? OnPiece(from, to)) is { } fault)
            {
                return fault;
            }

            reached = to;
        }

        return Jump(reached, high, high - low);
    }

    private SignFault? Jump(double below, double above, double width)
    {
        if (below == above)
        {
            return null;
        }

        (Equation first, Equation second) = (_source.At(below), _source.At(above));
        double? x = _places.Select(place => place.Jumps(first, second, below, width + Math.Abs(below)))
            .FirstOrDefault(own => own is not null);
        return x is null ? null : new("the formulas jump with the energy", x.Value, below);
    }

    /// <summary>Halves the most doubtful box first, so that a narrow stretch of wrong signs is found.</summary>
    private SignFault? OnPiece(double low, double high)
    {
        PriorityQueue<(double Low, double High), double> pending = new([((low, high), 0)]);
        for (int boxes = 0; boxes < MostBoxes && pending.TryDequeue(out (double Low, double High) box, out _); boxes++)
        {
            if (InBox(box.Low, box.High, high - low, out double doubt) is { } fault)
            {
                return fault;
            }

            double middle = box.Low + (0.5 * (box.High - box.Low));
            if (doubt > 0 && middle > box.Low && middle < box.High)
            {
                pending.Enqueue((box.Low, middle), -doubt);
                pending.Enqueue((middle, box.High), -doubt);
            }
        }

        return null;
    }

    /// <summary>What a point shows to be wrong in a box. The doubt is 0 if intervals show that nothing is.</summary>
    private SignFault? InBox(double low, double high, double width, out double doubt)
    {
        _cancellation.ThrowIfCancellationRequested();
        var box = new EnergyBox(_source, low, high);
        doubt = 0;
        foreach (Place place in _places)
        {
            if (place.Undecided(box) is not var (x, signs))
            {
                continue;
            }

            if ((place.FaultAt(_source, x, low) ?? place.FaultAt(_source, x, high)) is { } fault)
            {
                return fault;
            }

            if (!signs.AreBounded && (!place.IsFar || place.Signs(new(_source, low, low), x).AreBounded))
            {
                return new("the formulas have a pole in the energy", x, 0.5 * (low + high));
            }

            doubt = Math.Max(doubt, signs.AreBounded ? signs.Doubt(width) : 0);
        }

        return null;
    }

    /// <summary>Right signs still allow a weight that has come to 0, or a formula that has overflowed.</summary>
    private SignFault? AtEdge(double energy) => _places.Where(place => !place.IsFar)
        .Select(place => place.FaultAt(_source, place.Piece, energy))
        .FirstOrDefault(fault => fault is not null) ?? Unconfined(energy);

    /// <summary>Where V/w falls without bound towards an infinite end, at an energy other than the first.</summary>
    private SignFault? Unconfined(double energy)
    {
        foreach ((double near, double far) in energy == Start ? [] : _tails)
        {
            Equation equation = _source.At(energy);
            (double first, double second) = (equation.Profile(near).Height, equation.Profile(far).Height);
            if (first < energy && second < first - Math.Abs(first) - Math.Abs(energy))
            {
                return new("V/w falls without bound", far, energy);
            }
        }

        return null;
    }
}
