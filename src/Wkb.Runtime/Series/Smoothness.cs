using Number = Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>;

namespace Wkb.Series;

/// <summary>
/// Shows that a is holomorphic and positive all along an interval, which is the paper's Hypothesis A, and that a
/// grid misses none of its features. Samples alone cannot: the interval is first cut into pieces on which complex
/// balls bound a, and each piece is then sampled on its own scale.
/// </summary>
internal sealed class Smoothness
{
    public const int MaxDegree = 512;

    public const string Advice = "Series needs a smooth, positive a(x). Use Solve, or shorten the interval.";

    /// <summary>
    /// How far |a| may rise over a piece's disc. A Gaussian of width w rises by exp(r²/w²) at radius r, so one that
    /// shows above rounding is wider than a sixth of the radius, and the samples see it.
    /// </summary>
    private const double MostRise = 1000;

    private const int SamplesPerPiece = 16;

    /// <summary>Eight for each node of the finest grid.</summary>
    private const int MaxPieces = 8 * MaxDegree;

    /// <summary>
    /// The error, relative to the largest √a, that some allowed degree must reach for a to count as smooth.
    /// </summary>
    private const double Resolved = 1e-8;

    /// <summary>Relative differences below this are rounding in double-double.</summary>
    private const double Noise = 1e-27;

    private readonly List<(Number X, Number Root)> _samples = [];
    private readonly ISeriesFormula _formula;
    private readonly double _largestRoot;

    /// <exception cref="WkbException">a is not smooth and positive, or the grid does not see all of it.</exception>
    public Smoothness(ISeriesFormula formula, SeriesGrid grid)
    {
        _formula = formula;
        Array.ForEach(grid.Points, x => PositiveRoot(x));
        Cover(grid.From.Wide, grid.To.Wide, 100 * grid.Slack);
        _largestRoot = _samples.Max(sample => Precision.Size(sample.Root));

        (double missed, double where, double tail) = Compare(grid);
        ResolvingDegree = grid.Degree;
        for ((double error, double x) = (missed, where); error > Resolved; (error, x, _) =
            Compare(new SeriesGrid(grid.From, grid.To, ResolvingDegree)))
        {
            ResolvingDegree = ResolvingDegree < MaxDegree
                ? Math.Clamp(2 * ResolvingDegree, 16, MaxDegree)
                : throw new WkbException(
                    WkbFailure.NotSmooth,
                    $"a(x) varies too sharply near x = {x:G6} for any degree up to {MaxDegree}. {Advice}",
                    x);
        }

        // A low degree is the caller's choice, and its last coefficients show its error: even coefficients that
        // fall only as 1/k² leave no more than about the degree times the last. A larger error is a hidden feature.
        if (missed > (10 * grid.Degree * tail) + Noise)
        {
            const string Remedy = "Raise the degree, or use Solve.";
            throw new WkbException(
                WkbFailure.NotSmooth,
                $"a(x) has a feature near x = {where:G6} that falls between the nodes of degree {grid.Degree}. "
                + $"{Remedy}",
                where);
        }
    }

    /// <summary>A distance within which a is holomorphic about every point of the interval.</summary>
    public double Radius { get; private set; } = double.PositiveInfinity;

    /// <summary>A degree, the grid's or more, whose polynomial follows √a to eight digits.</summary>
    public int ResolvingDegree { get; }

    private Number PositiveRoot(Number x)
    {
        Number root = _formula.Root(x);
        return root.High.Value is > 0 and < double.PositiveInfinity
            ? root
            : throw new WkbException(
                WkbFailure.WrongSign,
                $"a(x) is not finite and positive at x = {x.High.Value:G6}. {Advice}",
                x.High);
    }

    private void Cover(Number from, Number to, double shortest)
    {
        Number half = (to - from) * Number.From(0.5), middle = from + half;
        double x = middle.High, radius = Precision.Size(half), root = PositiveRoot(middle).High;
        (double lower, double upper) = _formula.Bounds(x, 1.25 * radius);
        if (lower > 0 && upper <= MostRise * root * root)
        {
            Radius = Math.Min(Radius, 0.25 * radius);
            for (int j = 0; j < SamplesPerPiece; j++)
            {
                Number point =
                    Number.MultiplyAdd(half, Number.From(((2.0 * j) + 1 - SamplesPerPiece) / SamplesPerPiece), middle);
                _samples.Add((point, PositiveRoot(point)));
            }
        }
        else if (radius < shortest)
        {
            throw new WkbException(
                WkbFailure.NotSmooth,
                $"a(x) has a zero or a singularity near x = {x:G6}. {Advice}",
                x);
        }
        else if (_samples.Count > MaxPieces * SamplesPerPiece)
        {
            throw new WkbException(
                WkbFailure.NotSmooth,
                $"a(x) varies too fast, or comes too close to zero, near x = {x:G6}. {Advice}",
                x);
        }
        else
        {
            Cover(from, middle, shortest);
            Cover(middle, to, shortest);
        }
    }

    /// <summary>
    /// The largest error of the grid's polynomial for √a, its place, and the polynomial's last coefficients; sizes are
    /// relative.
    /// </summary>
    private (double Error, double X, double Tail) Compare(SeriesGrid grid)
    {
        Number[] coefficients = grid.Interpolate(Array.ConvertAll(grid.Points, PositiveRoot));
        (double error, double x) = _samples.Max(
            sample => (Precision.Size(grid.Evaluate(coefficients, sample.X) - sample.Root), sample.X.High.Value));
        return (
            error / _largestRoot, x, coefficients[^Math.Max(2, grid.Degree / 8)..].Max(Precision.Size) / _largestRoot);
    }
}
