using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// One of the two integrands of the <see cref="FluxBalance"/>, as F·|ψ|² + G·|ψ'|²: the norm's Re w·|ψ|², or the loss.
/// Its size is that of the envelope, to which the error of ψ is relative.
/// </summary>
internal readonly ref struct BalanceDensity(Equation equation, Mesh mesh, double energy, bool isLoss) : IDensity
{
    /// <summary>A cell is left out if ln p|ψ|² is below this at both of its ends: that of the least double.</summary>
    private const double Underflow = -745;

    /// <summary>A coefficient that is off by no more roundoffs than this is within the state's own estimate.</summary>
    private const double UsualRoundings = 32;

    /// <summary>The roundings in a product of two complex numbers, with room for its factors' own.</summary>
    private const double ProductRoundings = 8;

    /// <summary>The node at which the formula is tried for cancellation, clear of the middle and the edges.</summary>
    private const int TrialNode = 6;

    private readonly Mesh _mesh = mesh;

    public Tally Sample(double from, double to, scoped ReadOnlySpan<double> xs, scoped Span<double> values)
    {
        double piece = Breaks.Inside(from, to);
        double k = _mesh.LargestWavenumber(_mesh.Panels[_mesh.Locate(piece)]);
        if (IsNil(from, k) && IsNil(to, k))
        {
            values.Clear();
            return default;
        }

        Span<Complex> state = stackalloc Complex[xs.Length], slopes = stackalloc Complex[xs.Length];
        Span<double> sizes = stackalloc double[xs.Length], roundings = stackalloc double[xs.Length];
        Evaluator.Fill(_mesh, xs, state, slopes);
        bool precise = (equation.IsDamped && equation.IsComplex) || Cancels(xs[TrialNode], piece);
        for (int j = 0; j < xs.Length; j++)
        {
            Factors factors = FactorsAt(xs[j], piece, precise);
            double square = state[j].ToScalar().Norm(), steepness = slopes[j].ToScalar().Norm();
            values[j] = (factors.OfValue * square) + (factors.OfSlope * steepness);
            sizes[j] = (factors.Size + (Math.Abs(factors.OfSlope) * k * k)) * (square + (steepness / k / k));
            roundings[j] = factors.Rounding * square;
        }

        double width = to - from;
        return new(
            CellRule.Sum(values, width).Value, CellRule.Sum(sizes, width).Value, CellRule.Sum(roundings, width).Value);
    }

    public bool Hides(double from, double to, in Tally seen, double allowed) => false;

    private bool IsNil(double x, double k) =>
        (2 * Evaluator.Scaled(_mesh, x).LogSize(k)) + equation.Stiffness(x, x).Log < Underflow;

    /// <summary>
    /// Whether a part of V or w that the balance uses loses digits in double. It may then be off by the same share at
    /// every node, which no rule would show.
    /// </summary>
    private bool Cancels(double x, double piece)
    {
        if (!(equation.IsComplex || equation.HasFactor))
        {
            return false;
        }

        static bool Differ(double rough, double precise) =>
            Math.Abs(rough - precise) > UsualRoundings * Lanes.Roundoff * Math.Abs(precise);
        (_, Complex v, Complex w) = Coefficients(x, piece, precise: false);
        (_, Complex trueV, Complex trueW) = Coefficients(x, piece, precise: true);
        return Differ(v.Imaginary, trueV.Imaginary) || Differ(w.Real, trueW.Real)
            || Differ(w.Imaginary, trueW.Imaginary);
    }

    private Factors FactorsAt(double x, double piece, bool precise)
    {
        (Complex p, Complex v, Complex w) = Coefficients(x, piece, precise);
        if (!isLoss)
        {
            return new(w.Real, 0, Math.Abs(w.Real), 0);
        }

        // With a complex p, V and w are products, whose imaginary parts may cancel.
        double turn = Math.Abs(p.Imaginary) / p.Magnitude;
        return new(
            v.Imaginary - (energy * w.Imaginary),
            equation.Epsilon * equation.Epsilon * p.Imaginary,
            Math.Abs(v.Imaginary) + Math.Abs(energy * w.Imaginary),
            ProductRoundings * Lanes.Roundoff * turn * (v.Magnitude + (Math.Abs(energy) * w.Magnitude)));
    }

    private (Complex P, Complex V, Complex W) Coefficients(double x, double piece, bool precise)
    {
        // In double the offset holds what p adds to V, which is real unless the equation is complex and damped.
        PreciseSample sample = precise ? equation.Sample(Wide<Scalar>.From(x), piece) : default;
        (Complex offset, Complex factor) =
            precise ? (sample.Base.Narrow(), sample.Factor.Narrow()) : equation.Sample(x);
        Complex p = equation.HasStiffness ? equation.Stiffness(x, piece).Value : 1;
        return (p, -offset * p, factor * p);
    }

    /// <summary>F and G, the sum of the sizes of F's terms, and F's rounding.</summary>
    private readonly record struct Factors(double OfValue, double OfSlope, double Size, double Rounding);
}
