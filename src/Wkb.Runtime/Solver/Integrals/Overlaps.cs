using System.Numerics;

namespace Wkb.Solver;

/// <summary>Many integrands that share their cells, and the states in them.</summary>
internal interface IDensities
{
    /// <summary>Applies one rule to each on a cell of one piece.</summary>
    /// <param name="from">One edge.</param>
    /// <param name="to">The other.</param>
    /// <param name="isTiny">Whether the cell is so small that a point where nothing can be shown is let pass.</param>
    /// <param name="sums">Receives the results.</param>
    /// <returns>False if the cell is plainly too long, and nothing was done.</returns>
    bool TrySample(double from, double to, bool isTiny, Span<CellSum> sums);

    /// <summary>Bounds the integrals over a stretch where the states are monotone, by intervals.</summary>
    /// <returns>False if the states have underflowed at the first point.</returns>
    bool Bound(double from, double to, Span<double> bounds)
    {
        bounds.Fill(double.PositiveInfinity);
        return true;
    }

    /// <summary>The x at a value of the variable of integration.</summary>
    double Point(double variable) => variable;
}

/// <summary>
/// <see cref="Overlap"/> for many complex integrals at once. A cell is halved until it serves them all.
/// </summary>
/// <param name="count">How many there are.</param>
/// <param name="estimate">The relative error of the states. Far below it their values are not smooth.</param>
/// <param name="cancellation">The caller's token.</param>
internal sealed class Overlaps(int count, double estimate, CancellationToken cancellation)
{
    /// <summary>What is left out without a look holds less than this share of what a cell may leave out.</summary>
    public const double Negligible = 1e-3;

    /// <summary>After this many halvings a cell is tiny: about 1e-9 of what it was.</summary>
    private const int TinyDepth = 30;

    /// <summary>After this many its edges no longer count, as in <see cref="Overlap"/>.</summary>
    private const int EdgeDepth = 52;

    /// <summary>Only a singularity that is not integrable survives this many.</summary>
    private const int LastDepth = 200;

    /// <summary>With each this many halvings of one cell, twice as much may be left out. It is counted.</summary>
    private const double Patience = 2048;

    /// <summary>Integrals below this may have lost digits to underflow.</summary>
    private const double Underflow = 1e-300;

    /// <summary>The share of the states' error that a cell may add. Tuned.</summary>
    private const double OfStates = 0.02;

    private readonly double _part = Math.Max(Accuracy.IntegralPart, OfStates * Math.Min(estimate, 1));
    private readonly CellSum[] _cell = new CellSum[count];
    private readonly double[] _bounds = new double[count];
    private readonly double[] _scales = new double[count];
    private (double Share, double X) _worst;
    private double _largest;
    private int _halvings, _halvingsBefore;

    /// <summary>The most halvings in all.</summary>
    private int _mostHalvings = 400_000;

    /// <summary>Whether each integral is wanted only as well as the largest.</summary>
    public bool SharesScale { get; init; }

    public ComplexTally[] Sums { get; private set; } = new ComplexTally[count];

    /// <summary>Where an integral was least resolved, and its error there as a share of its size so far.</summary>
    public (double Share, double X) Worst => _worst;

    /// <summary>What one cell may leave out of an integral now.</summary>
    public double Allowed(int index) => (_part * Scale(index)) + Underflow;

    /// <summary>Allows only so many more halvings.</summary>
    public void Limit(int halvings) => _mostHalvings = _halvings + halvings;

    /// <summary>Adds a term that was found by other means.</summary>
    public void Add(int index, in ComplexTally term)
    {
        Sums[index] += term;
        _scales[index] += term.Size;
        _largest = Math.Max(_largest, _scales[index]);
    }

    /// <summary>Adds an error that stands for what could not be resolved near a point.</summary>
    public void AddUnresolved(int index, double error, double x)
    {
        Sums[index] = Sums[index].Plus(error);
        if (!(error <= Underflow + (_worst.Share * Scale(index))))
        {
            _worst = (double.IsNaN(error) ? double.PositiveInfinity : error / Scale(index), x);
        }
    }

    /// <summary>Adds the integrals over a cell. Lengths count as positive either way.</summary>
    /// <exception cref="WkbException">It takes too many halvings.</exception>
    public void Add(IDensities densities, double from, double to)
    {
        _halvingsBefore = _halvings;
        Add(densities, from, to, 0);
    }

    /// <summary>Counts a stretch as an error alone, if its bounds are negligible.</summary>
    public bool TrySkip(IDensities densities, double from, double to)
    {
        densities.Bound(from, to, _bounds);
        return TrySkip(_bounds);
    }

    /// <summary>The same for bounds that are known.</summary>
    public bool TrySkip(ReadOnlySpan<double> bounds)
    {
        for (int index = 0; index < count; index++)
        {
            if (!(bounds[index] <= Negligible * Allowed(index)))
            {
                return false;
            }
        }

        for (int index = 0; index < count; index++)
        {
            Sums[index] = Sums[index].Plus(bounds[index]);
        }

        return true;
    }

    /// <summary>What some work adds, kept apart from the sums so far.</summary>
    public ComplexTally[] Apart(Action work)
    {
        ComplexTally[] before = Sums, own = Sums = new ComplexTally[count];
        work();
        Sums = before;
        return own;
    }

    /// <summary>Adds the integrals towards an end at which the states die away, or go as powers.</summary>
    /// <param name="densities">The integrands.</param>
    /// <param name="cells">The way there.</param>
    /// <param name="add">Adds one of those cells, piece by piece.</param>
    /// <param name="isNilBeyond">Tells whether all from a point to an infinite end is negligible.</param>
    public void Follow(
        IDensities densities, GradedCells cells, Action<double, double> add, Func<double, bool>? isNilBeyond = null)
    {
        var sums = new GeometricSum[2 * count];
        double last = cells.Inner;
        bool isDone = false;
        foreach ((double from, double to) in cells.All())
        {
            if (isDone = !densities.Bound(from, to, _bounds))
            {
                break;
            }

            ComplexTally[] cell = Apart(() => add(from, to));
            bool isFaint = true;
            for (int index = 0; index < count; index++)
            {
                sums[2 * index].Add(cell[index].Real, Allowed(index));
                sums[(2 * index) + 1].Add(cell[index].Imaginary, Allowed(index));
                isFaint &= cell[index].Value.Magnitude <= Negligible * Allowed(index);
            }

            last = to;
            if (isDone = isFaint && (double.IsFinite(
                cells.End) ? IsRestNegligible(densities, to, cells.End) : isNilBeyond?.Invoke(to) == true))
            {
                // An integrand that is cut off has no geometric rest.
                for (int part = 0; part < sums.Length; part++)
                {
                    if (cell[part / 2].Size == 0)
                    {
                        sums[part].Close();
                    }
                }

                break;
            }
        }

        for (int index = 0; index < count; index++)
        {
            (GeometricSum real, GeometricSum imaginary) = (sums[2 * index], sums[(2 * index) + 1]);
            Sums[index] +=
                new ComplexTally(new(real.Total.Value, imaginary.Total.Value), real.Total.Size, real.Total.Error);
            AddUnresolved(index, 4 * (real.Change + imaginary.Change), isDone ? last : cells.End);
        }
    }

    private double Scale(int index) => SharesScale ? _largest : _scales[index];

    /// <summary>
    /// Whether nothing is left beyond a faint cell. A formula that is unbounded at a finite end goes as a power there,
    /// as it has done so far.
    /// </summary>
    private bool IsRestNegligible(IDensities densities, double x, double end)
    {
        densities.Bound(x, end, _bounds);
        foreach (ref double bound in _bounds.AsSpan())
        {
            bound = double.IsFinite(bound) ? bound : 0;
        }

        return TrySkip(_bounds);
    }

    private void Add(IDensities densities, double from, double to, int depth)
    {
        cancellation.ThrowIfCancellationRequested();
        double middle = from + (0.5 * (to - from));
        bool isLast = middle == from || middle == to || depth == LastDepth;
        bool isTiny = isLast || depth >= TinyDepth;
        if (from == to
            || (densities.TrySample(from, to, isTiny, _cell) && TryAccept(densities.Point(middle), depth, isLast)))
        {
            return;
        }

        if (++_halvings > _mostHalvings || isLast)
        {
            throw new WkbException(
                WkbFailure.TooMuchWork,
                $"The integral is not resolved near x = {densities.Point(middle):G10} after {_halvings} halvings: its "
                + $"integrand oscillates too often there, or is too rough.",
                densities.Point(middle));
        }

        Add(densities, from, middle, depth + 1);
        Add(densities, middle, to, depth + 1);
    }

    private bool TryAccept(double middle, int depth, bool isLast)
    {
        double slack = _halvings == _halvingsBefore ? 1 : double.Exp2((_halvings - _halvingsBefore) / Patience);
        double Truncation(in CellSum cell) =>
            isLast || depth > EdgeDepth ? double.MinNumber(cell.Truncation, cell.Sum.Size) : cell.Truncation;

        for (int index = 0; index < count && !isLast; index++)
        {
            ref CellSum cell = ref _cell[index];
            double allowed = ((Allowed(index) + (_part * cell.Sum.Size)) * slack) + (2 * cell.Sum.Error);
            if (!(Truncation(cell) <= allowed && allowed < double.PositiveInfinity))
            {
                return false;
            }
        }

        for (int index = 0; index < count; index++)
        {
            ComplexTally sum = _cell[index].Sum;
            if (_cell[index].Lost > 0)
            {
                AddUnresolved(index, _cell[index].Lost, middle);
            }

            if (depth < TinyDepth && !isLast)
            {
                Add(index, sum.Plus(_cell[index].Truncation));
                continue;
            }

            // Next to a singularity even the rounding of the nodes may be all that there is.
            Add(index, Complex.IsFinite(sum.Value) ? sum with { Error = 0 } : default);
            AddUnresolved(index, Truncation(_cell[index]) + sum.Error, middle);
        }

        return true;
    }
}
