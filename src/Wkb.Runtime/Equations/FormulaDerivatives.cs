using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>The equation on one side of a break.</summary>
/// <param name="Coefficient">a, in double-double.</param>
/// <param name="Damping">γ.</param>
/// <param name="Stiffness">p.</param>
internal readonly record struct BreakSide(Complex<Wide<Scalar>> Coefficient, Complex Damping, StiffnessValue Stiffness);

/// <summary>A switch that vanishes at a point.</summary>
/// <param name="Index">Which.</param>
/// <param name="Slope">Its derivative by x.</param>
/// <param name="IsSeamless">Whether it is the knot of a function that has no jump there.</param>
internal readonly record struct Crossing(int Index, double Slope, bool IsSeamless);

/// <summary>
/// An equation at one energy with its derivatives by some names, behind virtual calls. Each name has two terms: c,
/// which is ∂(pa)/p, and ∂p/p, or ∂γ where there is no p. It has a chosen piece and scratch space, so it serves one
/// call.
/// </summary>
/// <param name="epsilon">ε.</param>
internal abstract class FormulaDerivatives(double epsilon)
{
    /// <summary>How many points are sampled together.</summary>
    public const int Nodes = 32;

    /// <summary>Breaks within this many roundoffs of each other, or of an end, are at one place.</summary>
    public const double Together = 16;

    public double Epsilon => epsilon;

    /// <summary>All names that the kernel has.</summary>
    public string[] Names { get; protected init; } = [];

    /// <summary>Whether those are all of its parameters.</summary>
    public bool IsDifferentiable { get; protected init; }

    public bool IsComplex { get; protected init; }

    public bool IsDamped { get; protected init; }

    public bool HasStiffness { get; init; }

    public bool HasPieces { get; protected init; }

    /// <summary>The places among <see cref="Names"/> of those that are wanted.</summary>
    public int[] Columns { get; private set; } = [];

    /// <summary>The real parts at the nodes that were sampled last: a row for each term of each column.</summary>
    public double[] Real { get; private set; } = [];

    /// <summary>The imaginary parts.</summary>
    public double[] Imaginary { get; private set; } = [];

    /// <summary>p at those nodes, over exp(<see cref="Exponents"/>).</summary>
    public Complex[] Factors { get; } = new Complex[Nodes];

    public Complex[] Exponents { get; } = new Complex[Nodes];

    /// <summary>The wavenumber of a plane wave is √a/ε, so this is a, on the chosen piece.</summary>
    public Complex Coefficient(double x) => Precise(Wide<Scalar>.From(x)).Narrow();

    public void Want(int[] columns)
    {
        Columns = columns;
        Real = new double[2 * columns.Length * Nodes];
        Imaginary = new double[Real.Length];
    }

    /// <summary>One term at one of the nodes that were sampled last.</summary>
    public Complex Term(int row, int node) => new(Real[(row * Nodes) + node], Imaginary[(row * Nodes) + node]);

    /// <summary>The refusal of a column that has no value near a point.</summary>
    public virtual WkbException NotFinite(int column, double x) => new(
        WkbFailure.NotFinite,
        $"The derivative of the formula by '{Names[Columns[column]]}' is not finite near x = {x:G10}, so the result "
        + $"does not depend smoothly on it. Move it from this value, or fit another parameter, such as its root.",
        x);

    /// <summary>ln |p|, in double.</summary>
    public abstract double LogStiffness(double x);

    public abstract void SelectPiece(double x);

    /// <summary>The breaks strictly between two points, rising. The piece is forgotten.</summary>
    public abstract void FindBreaks(double low, double high, List<Break> breaks, CancellationToken cancellation);

    /// <summary>Fills in the terms and p at <see cref="Nodes"/> points.</summary>
    public abstract void Sample(ReadOnlySpan<double> xs);

    /// <summary>Replaces those terms by their values in double-double.</summary>
    public abstract void Refine(ReadOnlySpan<double> xs);

    /// <summary>For each term, how far rounding may move it between two points.</summary>
    public abstract void Rounding(double from, double to, Span<double> errors);

    /// <summary>For each term, a bound on a disc around a stretch, or ∞. See <see cref="Neighbourhood"/>.</summary>
    public abstract void Bounds(double from, double to, Span<double> bounds);

    /// <summary>
    /// For each term, a bound on the rim of that disc, which holds inside it too if a 0/0 there is removable.
    /// </summary>
    public abstract void RimBounds(double from, double to, Span<double> bounds);

    /// <summary>The ranges of the two terms of the first column, in a part that is real.</summary>
    public abstract (Interval First, Interval Second) SignRanges(
        Interval x, double piece, int part = Generator.Expansion.DerivativeParts.Equation);

    /// <summary>For each term, a bound on the stretch itself, and if it is wanted one on its change there.</summary>
    public abstract void Ranges(double from, double to, Span<double> bounds, Span<double> spreads = default);

    /// <summary>
    /// The two numbers of each column in one of the <see cref="Generator.Expansion.DerivativeParts"/>.
    /// </summary>
    public void At(int part, Break x, Span<Complex> results)
    {
        var terms = new Complex<Wide<Scalar>>[2 * Columns.Length];
        Precise(part, x.Place, terms);
        for (int row = 0; row < terms.Length; row++)
        {
            results[row] = terms[row].Narrow();
        }
    }

    /// <summary>The same in double-double, at a point that may lie nearer to a pole than any double.</summary>
    public abstract void Precise(int part, Wide<Scalar> x, Span<Complex<Wide<Scalar>>> results);

    /// <summary>
    /// a in double-double, or with <paramref name="isEffective"/> the A = a − ε²(γ² + γ') of the waves.
    /// </summary>
    public abstract Complex<Wide<Scalar>> Precise(Wide<Scalar> x, bool isEffective = false);

    public abstract BreakSide Side(Break x);

    public abstract Complex Damping(double x);

    /// <inheritdoc cref="AdiabaticWave.At"/>
    public abstract AdiabaticWave Wave(double x);

    /// <summary>Whether balls show that a and γ have no singularity, and meet no cut, between two points.</summary>
    public abstract bool IsSmooth(double from, double to);

    /// <summary>The switches that bear on the chosen piece.</summary>
    public abstract IEnumerable<int> ActiveSwitches();

    /// <summary>A switch and its derivative by x.</summary>
    public abstract (double Value, double Slope) Switch(int index, Wide<Scalar> x);

    /// <summary>The rounding of a switch in double, in roundoffs.</summary>
    protected abstract double SwitchRounding(int index, double x);

    /// <summary>
    /// How far from its root a switch of that slope may be decided either way in double. Near 0 the terms of
    /// x − c − 2.7 are far larger than x.
    /// </summary>
    public double Blur(int index, double x, double slope) =>
        Together * Lanes.Roundoff * SwitchRounding(index, x) / Math.Abs(slope);

    /// <summary>Chooses the piece at a delta, and returns the switches that vanish there.</summary>
    public List<Crossing> CrossingsAt(double x)
    {
        List<Crossing> crossings = [];
        SelectPiece(x);
        FindCrossings(new(x), 4 * Lanes.Roundoff * Math.Abs(x), 0, crossings);
        return crossings;
    }

    /// <summary>Adds the switches of the chosen piece that pass a level within a distance of a point.</summary>
    /// <param name="x">The point.</param>
    /// <param name="distance">The distance.</param>
    /// <param name="mostBlur">The most that a switch's own <see cref="Blur"/> may add to it.</param>
    /// <param name="crossings">Receives them.</param>
    public abstract void FindCrossings(Break x, double distance, double mostBlur, List<Crossing> crossings);
}
