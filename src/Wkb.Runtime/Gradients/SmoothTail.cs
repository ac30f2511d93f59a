using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Generator.Expansion;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>
/// The part of Green's integral that does not oscillate, out to infinity. It is a constant times ∫∂q, and diverges as
/// the phase kd − η·ln 2kd changes, against which the amplitudes are measured. That change is taken off.
/// </summary>
/// <remarks>
/// ∂q − ∂k is formed in double-double, and integrated over ln d as far out as the solver follows a tail, or farther.
/// What is left there is one power of d, as for the phase itself: see <see cref="TailRest"/>.
/// </remarks>
internal sealed class SmoothTail : IDensities
{
    /// <summary>
    /// The most e-folds of the distance in a cell. A feature that passes for tame is then within two of its widths of
    /// a node.
    /// </summary>
    private const double Longest = 4;

    /// <summary>A panel of the solver whose distances are within this ratio holds a feature of the equation.</summary>
    private const double Short = 1.25;

    /// <summary>The rounding of ∂q in double-double, as a share of its terms.</summary>
    private const double Rounding = 1e-30;

    /// <summary>The limit is read so many times farther out than the last cell, if the formula reaches there.</summary>
    private const double Beyond = 1e20;

    /// <summary>
    /// A rest that is less certain than this share of the sum may belong to an integral that diverges.
    /// </summary>
    private const double Unsettled = 1e-3;

    private readonly GreenIdentity _identity;
    private readonly FormulaDerivatives _formula;
    private readonly WaveEnd _end;
    private readonly double _energy, _eta, _outward, _origin;
    private readonly Complex _wavenumber;
    private readonly Number[] _terms, _limits;
    private readonly double[] _limitSizes;

    /// <summary>The integrand of Green's identity over ∂q.</summary>
    private Complex _factor;

    private double _factorSize;

    public SmoothTail(GreenIdentity identity, WaveEnd end, double energy, in Port port)
    {
        (_identity, _formula, _end, _energy, _eta) = (identity, identity.Densities.Formula, end, energy, port.Eta);
        (_outward, _origin) = (Math.Sign(end.X), identity.Towards(end.X).Origin);
        _wavenumber = end.Lead.Wavenumber(energy, _formula.Epsilon);
        (_terms, _limits, _limitSizes) = (new Number[2 * Count], new Number[Count], new double[Count]);
    }

    private int Count => _formula.Columns.Length;

    private Approach Way => _end.Way;

    /// <summary>Adds the integral from a point outwards.</summary>
    /// <param name="x">The point, which lies beyond every feature of the terms.</param>
    /// <param name="parts">The waves there.</param>
    /// <param name="settled">See <see cref="TermSurvey"/>.</param>
    /// <returns>∂η for each name, with its error.</returns>
    public ComplexTally[] Add(double x, in Crossed parts, double settled)
    {
        double scale = 2 * _formula.Epsilon * _formula.Epsilon;
        (_factor, _factorSize) = (-scale * _outward * (parts.RisingFalling + parts.FallingRising), scale * parts.Size);
        double followed = Math.Max(0.5 * TailSurvey.FarthestRatio(Way, 1), Way.Ratio(x));
        _formula.SelectPiece(Way.Piece(followed));
        double last = Math.Max(FindLimits(followed) / Beyond, followed);

        double quiet = Math.Min(_end.OpenLead!.QuietFrom(_energy), followed), from = Log(x);
        double clear = Math.Max(Log(Way.Point(quiet)), Math.Min(Log(settled), Log(Way.Point(followed))));
        var totals = new Total[Count];
        foreach (double to in Edges(x, quiet, last))
        {
            ComplexTally[] cell = _identity.Sums.Apart(() => _identity.Sums.Add(this, from, to));
            TailRest[] rests = Rests(Point(from = to));
            for (int column = 0; column < Count; column++)
            {
                TailRest rest = rests[column];
                totals[column].Add(cell[column], Weighed(rest.Phase, rest.Phase.Magnitude, rest.Error), rest);
                totals[column].IsDone |= to >= clear && totals[column].IsGood(_identity.Sums.Allowed(column));
            }

            if (totals.All(total => total.IsDone))
            {
                break;
            }
        }

        for (int column = 0; column < Count; column++)
        {
            // The phase also changes by −η·∂k/k.
            Complex length = (_eta / _wavenumber) - (_outward * x);
            double size = _limitSizes[column] * (Math.Abs(x) + (_eta / _wavenumber).Magnitude);
            ComplexTally sum = totals[column].Best!.Value + Weighed(_limits[column].Narrow() * length, size, 0);
            _identity.Sums.Add(column, sum);
            _identity.Sums.AddUnresolved(column, sum.Error < Unsettled * sum.Size ? 0 : sum.Error, _end.X);
        }

        return Array.ConvertAll(totals, total => total.Charge);
    }

    /// <summary>The edges are logarithms of distances.</summary>
    public bool TrySample(double from, double to, bool isTiny, Span<CellSum> sums)
    {
        const int Nodes = CellRule.Size;
        Span<double> logs = stackalloc double[Nodes];
        double[] rows = new double[4 * Nodes * Count], sizes = new double[Count];
        var values = new Number[Count];
        CellRule.Place(from, to, logs);
        bool hasSettled = HasSettled(Point(from)) && HasSettled(Point(to));
        for (int j = 0; j < Nodes; j++)
        {
            double distance = Math.Exp(logs[j]), doubt = Sample(Point(logs[j]), !hasSettled, values, sizes);
            for (int column = 0; column < Count; column++)
            {
                Complex excess = (values[column] - _limits[column]).Narrow() * distance;
                Span<double> row = rows.AsSpan(4 * Nodes * column);
                (row[j], row[Nodes + j]) = ((_factor * excess).Real, (_factor * excess).Imaginary);
                row[(2 * Nodes) + j] = _factorSize * excess.Magnitude;
                row[(3 * Nodes) + j] = _factorSize * distance * sizes[column] * (doubt + Rounding);
            }
        }

        for (int column = 0; column < Count; column++)
        {
            Span<double> row = rows.AsSpan(4 * Nodes * column, 4 * Nodes);
            double size = (to - from) * CellRule.Mean(row[(2 * Nodes)..]);
            CellSum cell = CellSum.Of(row[..Nodes], row[Nodes..(2 * Nodes)], size, from, to);
            sums[column] = double.IsFinite(size)
                ? cell with { Sum = cell.Sum.Plus((to - from) * CellRule.Mean(row[(3 * Nodes)..])) }
                : throw _formula.NotFinite(column, Point(from));
        }

        return true;
    }

    public double Point(double variable) => _origin + (_outward * Math.Exp(variable));

    private double Log(double x) => Math.Log(Math.Abs(x - _origin));

    private ComplexTally Weighed(Complex value, double size, double error) =>
        new(_factor * value, _factorSize * size, _factorSize * error);

    /// <summary>Finds ∂k at the farthest ratio at which the terms have values, and returns that.</summary>
    private double FindLimits(double last)
    {
        for (double ratio = Way.Horizon; ; ratio = Math.Sqrt(ratio * last))
        {
            Sample(Way.Point(ratio), withSeries: false, _limits, _limitSizes);
            int column = Array.FindIndex(_limitSizes, size => !double.IsFinite(size));
            if (column < 0)
            {
                return ratio;
            }

            if (ratio < 2 * last)
            {
                throw _formula.NotFinite(column, Way.Point(ratio));
            }
        }
    }

    /// <summary>The edges of cells behind a point. The solver's panels show where the equation has features.</summary>
    private IEnumerable<double> Edges(double x, double quiet, double last)
    {
        double edge = Log(x);
        List<TailPanel> panels = quiet > Way.Ratio(x)
            ? TailSurvey.Panels(Way, x, quiet, _energy, WkbOptions.Default) ?? throw GradientRefusals.Diverges(_end.X)
            : [];
        IEnumerable<double> stops = panels.Where(panel => Log(panel.To) - Log(panel.From) < Math.Log(Short))
            .SelectMany(panel => (double[])[Log(panel.From), Log(panel.To)]);
        yield return edge;
        foreach (double stop in stops.Append(Log(Way.Point(last))))
        {
            while (edge < stop)
            {
                yield return edge = Math.Min(edge + Longest, stop);
            }
        }
    }

    /// <summary>Whether the later terms of the waves' series are below the rounding of double-double.</summary>
    private bool HasSettled(double x)
    {
        AdiabaticWave wave = _formula.Wave(x);
        return wave.Correction.Magnitude + Math.Pow((wave.Drift / wave.Root).Magnitude, 2) < Rounding;
    }

    /// <summary>What is left of ∫(∂q − ∂k) beyond a point, for each name.</summary>
    private TailRest[] Rests(double x)
    {
        var rests = new TailRest[Count];
        if (!(_outward * x > 2 * Math.Abs(_origin)))
        {
            Array.Fill(rests, new(0, 0, double.PositiveInfinity));
            return rests;
        }

        var gains = new Complex[3, Count];
        (Number[] values, double[] sizes) = (new Number[Count], new double[Count]);
        double doubt = Rounding;
        for (int octave = 2; octave >= 0; octave--)
        {
            double at = double.Exp2(octave) * x;
            doubt += Sample(at, withSeries: true, values, sizes);
            for (int column = 0; column < Count; column++)
            {
                gains[octave, column] = (values[column] - _limits[column]).Narrow() * Math.Abs(at);
            }
        }

        for (int column = 0; column < Count; column++)
        {
            rests[column] = TailRest.OfChange(
                _wavenumber.Magnitude * Math.Abs(x),
                (gains[0, column], gains[1, column], gains[2, column]),
                4 * doubt * Math.Max(sizes[column], _limitSizes[column]) * Math.Abs(x));
        }

        return rests;
    }

    /// <summary>
    /// ∂q for each name, apart from a derivative by x: (∂(pa)/pε² − (q² + d²)·∂p/p)/2q, with d = q'/2q + γ.
    /// </summary>
    /// <param name="x">The point.</param>
    /// <param name="withSeries">Whether q needs more than its first term.</param>
    /// <param name="values">Receives them.</param>
    /// <param name="sizes">Receives the sizes of their terms.</param>
    /// <returns>Their error from the later terms of q, as a share of those.</returns>
    private double Sample(double x, bool withSeries, Span<Number> values, Span<double> sizes)
    {
        static Number Widen(Complex z) => Number.FromComplex(z.Real, z.Imaginary);
        (Wide<Scalar> point, Number epsilon) = (Wide<Scalar>.From(x), Number.From(_formula.Epsilon));
        AdiabaticWave wave = withSeries ? _formula.Wave(x) : default;
        Number root = Number.Sqrt(_formula.Precise(point, isEffective: true));
        root = (root.Narrow() * Complex.Conjugate(_wavenumber)).Real < 0 ? -root : root;
        Number rate = root + (root * Widen(wave.Correction)), drift = Widen(wave.Drift) * epsilon;
        Number square = (rate * rate) + (drift * drift), inverse = Number.From(0.5) / (rate * epsilon);
        _formula.Precise(DerivativeParts.Equation, point, _terms);
        for (int column = 0; column < values.Length; column++)
        {
            (Number first, Number second) = (_terms[2 * column] * inverse, _terms[(2 * column) + 1] * square * inverse);
            (values[column], sizes[column]) = (first - second, first.Size() + second.Size());
        }

        double later = wave.Correction.Magnitude + Math.Pow(drift.Size() / rate.Size(), 2);
        return Math.Min(wave.Error, later) + wave.Bias + (8 * Lanes.Roundoff * later);
    }

    /// <summary>The integral of one name, with the rest that leaves the least error.</summary>
    private struct Total
    {
        public bool IsDone;

        private ComplexTally _cells;

        public ComplexTally? Best { get; private set; }

        /// <summary>∂η, as that rest has it.</summary>
        public ComplexTally Charge { get; private set; }

        /// <summary>Whether no more cells are needed, or they would add more rounding than they take away.</summary>
        public readonly bool IsGood(double allowed) => Best?.Error <= allowed + (2 * _cells.Error);

        /// <summary>Adds a cell, and tries the rest behind it.</summary>
        public void Add(in ComplexTally cell, in ComplexTally rest, in TailRest read)
        {
            _cells += cell;
            ComplexTally total = _cells + rest;

            // A rest that was read early is given up when the tail turns out otherwise.
            if (!IsDone && (Best is not { } best || total.Error < best.Error || double.IsInfinity(total.Error)
                || !((total.Value - best.Value).Magnitude <= best.Error + total.Error)))
            {
                (Best, Charge) = (total, new(read.Eta, Math.Abs(read.Eta), read.Error));
            }
        }
    }
}
