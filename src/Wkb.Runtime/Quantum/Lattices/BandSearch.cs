using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>Gives the rotation of a cell at any energy.</summary>
internal interface IRotations
{
    /// <summary>The rotation, with as much care as it takes to tell its side of that point.</summary>
    CellRotation At(double energy, in BandPoint point);
}

/// <summary>An energy of a band, between two that were shown to lie below and above it.</summary>
internal readonly record struct BandEnergy(double Energy, double Low, double High)
{
    public double Error => Math.Max(Energy - Low, High - Energy);
}

/// <summary>
/// Finds the energy of a <see cref="BandPoint"/>. A bracket's end is only ever an energy whose excess is larger than
/// its error, so the bracket is the estimate, and nothing but the speed rests on a slope.
/// </summary>
internal struct BandSearch
{
    /// <summary>
    /// Trials are aimed this many errors to one side of the root, so that their side is certain. Tuned.
    /// </summary>
    private const double AimOff = 1.25;

    /// <summary>
    /// Beside a closed gap the excess is flat, and its slope would put the fence far off. So beyond this share of the
    /// energy, only trials that were not certain widen it.
    /// </summary>
    private const double TrustedReach = 2e-13;

    /// <summary>Enough to expand across, and then bisect, the whole range of doubles.</summary>
    private const int MostTrials = 10_000;

    private readonly BandPoint _point;

    /// <summary>dE/dθ, roughly.</summary>
    private readonly double _spacing;

    private double _low, _high;

    /// <summary>The span of the trials inside the bracket whose side is not certain. It may be empty.</summary>
    private double _firstUnsure = double.PositiveInfinity, _lastUnsure = double.NegativeInfinity;

    /// <summary>The best guess, and how far from it a side is likely to be certain.</summary>
    private double _root, _radius;

    private double _step = double.PositiveInfinity, _stepBefore = double.PositiveInfinity;
    private Trial? _last;

    private BandSearch(in BandPoint point, in BandEnergy start, double spacing) =>
        (_point, _root, _low, _high, _spacing) = (point, start.Energy, start.Low, start.High, spacing);

    private readonly double Reach => _radius + (2 * Lanes.Roundoff * Math.Abs(_root));

    /// <param name="rotations">The cell.</param>
    /// <param name="point">What is sought.</param>
    /// <param name="start">A guess, and what is known to lie below and above, which may be infinite.</param>
    /// <param name="spacing">dE/dθ, roughly.</param>
    /// <exception cref="WkbException">No bracket was found.</exception>
    public static BandEnergy Run(IRotations rotations, in BandPoint point, in BandEnergy start, double spacing)
    {
        var search = new BandSearch(point, start, spacing) { _radius = Lanes.Roundoff * spacing };
        double energy = start.Energy;
        for (int trials = 0; trials < MostTrials && double.IsFinite(energy); trials++)
        {
            search.Add(rotations.At(energy, point));
            double? next = search._firstUnsure <= search._lastUnsure ? search.Fence() : search.Approach(energy);
            if (next is not { } inside || (double.IsFinite(inside) && !(inside > search._low && inside < search._high)))
            {
                return new(Math.Clamp(search._root, search._low, search._high), search._low, search._high);
            }

            energy = inside;
        }

        throw WkbException.AtEnergy(
            WkbFailure.BeyondDoubles,
            $"Band {point.Band} cannot be told from rounding near the energy {start.Energy:G10}: "
            + $"the cell has too many radians or e-folds for doubles. Raise ε, or shorten the cell.",
            start.Energy);
    }

    private void Add(in CellRotation rotation)
    {
        double energy = rotation.Energy;
        double excess = _point.Excess(rotation);
        double error = rotation.ErrorOf(excess);
        if (!(Math.Abs(excess) > error))
        {
            (_firstUnsure, _lastUnsure) = (Math.Min(_firstUnsure, energy), Math.Max(_lastUnsure, energy));
        }
        else if (excess < 0)
        {
            _low = energy;
        }
        else
        {
            _high = energy;
        }

        if (_firstUnsure < _low || _lastUnsure > _high)
        {
            (_firstUnsure, _lastUnsure) = (double.PositiveInfinity, double.NegativeInfinity);
        }

        if (rotation.Relative < CellRotation.MostRelative)
        {
            Predict(new(energy, excess, rotation.LogSize), error);
        }
        else
        {
            _root = energy;
        }
    }

    /// <summary>
    /// The secant method. In a narrow band the excess is a step, but |a| has a dip there, and their product is a
    /// straight line. Farther off, the excess alone counts the bands between.
    /// </summary>
    private void Predict(Trial trial, double error)
    {
        double spacing = _spacing;
        if (_last is { } last)
        {
            bool isNear = Math.Max(Math.Abs(trial.Excess), Math.Abs(last.Excess)) < Math.PI;
            double earlier = isNear ? last.Excess * Math.Exp(last.LogSize - trial.LogSize) : last.Excess;
            double secant = (trial.Energy - last.Energy) / (trial.Excess - earlier);
            spacing = secant is > 0 and < double.PositiveInfinity ? secant : spacing;
        }

        _root = trial.Energy - (trial.Excess * spacing);

        // A slope that puts the root outside the bracket is wrong, and must not end the search.
        _radius = AimOff * error * Math.Min(spacing, (_high - _low) / Math.Abs(trial.Excess));
        _last = trial;
    }

    /// <summary>The next trial, or null if the bracket is as narrow as the errors allow.</summary>
    private double? Approach(double energy)
    {
        double reach = Reach;
        bool isInside = _root > _low - reach && _root < _high + reach;
        if (isInside && _high - _low <= 4 * reach && _radius < _high - _low)
        {
            return null;
        }

        double next = _root - _low > _high - _root ? _root - reach : _root + reach;
        bool converges = next > _low && next < _high && Math.Abs(next - energy) < (0.5 * _stepBefore) + (4 * reach);
        if (!converges)
        {
            double stride = Math.Max(4 * Math.Max(_step, _stepBefore), Math.Abs(next - energy));
            stride = double.IsFinite(stride) ? stride : _spacing + (4 * reach);
            next = double.IsFinite(_high - _low) ? (0.5 * _low) + (0.5 * _high)
                : double.IsFinite(_low) ? _low + stride
                : _high - stride;
        }

        (_stepBefore, _step) = (_step, Math.Abs(next - energy));
        return next;
    }

    /// <summary>The next trial beside those that were not certain, or null if both sides are fenced in.</summary>
    private double? Fence()
    {
        double trusted = TrustedReach * Math.Max(Math.Abs(_firstUnsure), _spacing);
        double reach = Math.Max(Math.Min(Reach, trusted), _lastUnsure - _firstUnsure);
        _root = Math.Clamp(_root, _firstUnsure - reach, _lastUnsure + reach);
        return _firstUnsure - _low > 2.5 * reach ? _firstUnsure - reach
            : _high - _lastUnsure > 2.5 * reach ? _lastUnsure + reach
            : null;
    }

    private readonly record struct Trial(double Energy, double Excess, double LogSize);
}
