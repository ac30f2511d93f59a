using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Expansion;

namespace Wkb.Solver;

/// <summary>What a name leaves as it is at an end where the solutions go as powers.</summary>
internal enum Held
{
    /// <summary>The factor of the power in the solution that the end selects, or else its condition.</summary>
    Amplitude,

    /// <summary>The flux of the wave that leaves, which is all that u holds.</summary>
    Flux,

    /// <summary>The fluxes of both waves.</summary>
    Fluxes,
}

/// <summary>
/// ε²·(v·∂(pu') − ∂u·pv') near an end at which the solutions go as powers, from the derivative of Frobenius's series.
/// That is Green's integral from there to the end where it converges. At a horizon it does not, and this is its
/// analytic continuation.
/// </summary>
internal sealed class PowerTail
{
    /// <summary>Terms that are fitted less well than this have no limit at the end.</summary>
    private const double Diverges = 1e-6;

    /// <summary>
    /// The growth of ∂p/p is read between two points: so many scales from the end, and nearer by that.
    /// </summary>
    private const double Near = 1e12, Nearer = 16;

    private readonly PowerEnd _end;
    private readonly Complex _energy;
    private readonly FormulaDerivatives _formula;
    private readonly TermFit _fit;
    private readonly PowerEquation _equation;

    /// <param name="end">The end.</param>
    /// <param name="energy">E.</param>
    /// <param name="formula">The terms.</param>
    /// <param name="inner">A point that the solver's series has reached. This one begins there, or nearer.</param>
    /// <param name="isSquare">Whether v is u, and that is the solution which the end selects.</param>
    public PowerTail(PowerEnd end, Complex energy, FormulaDerivatives formula, double inner, bool isSquare)
    {
        (_end, _energy, _formula) = (end, energy, formula);
        double ratio = Way.Ratio(inner), gap = end.Gap(energy).Real;
        formula.SelectPiece(Way.Piece(ratio));
        _fit = TermFit.Find(Way, formula, ratio, end.Root, end.IsRobin ? -gap : isSquare ? gap : 0);
        _equation = end.EquationAt(energy, _fit.Ratio, _fit.Root);
    }

    /// <summary>The point at which the terms are given.</summary>
    public double X => _fit.X;

    /// <summary>The error of the terms' series, as a share of their size.</summary>
    public double Doubt => _fit.Doubt;

    private Approach Way => _end.Way;

    /// <summary>dy/dx is θy over this.</summary>
    private double Offset => Way.IsInfinite ? -Way.Offset(_fit.Ratio) : Way.Offset(_fit.Ratio);

    /// <summary>
    /// Requires that no name moves the zero of p off the end. Where the exponents are at most 1 apart, the wall that is
    /// left there counts in the first order or before, and yet the integral may converge.
    /// </summary>
    public static void RequireFixed(PowerEnd end, FormulaDerivatives formula)
    {
        Approach way = end.Way;
        double ratio = Math.Min(Near, way.Horizon / Nearer);
        Complex[] far = new Complex[2 * formula.Columns.Length], near = new Complex[far.Length];
        formula.SelectPiece(way.Piece(ratio));
        formula.At(DerivativeParts.Equation, Break.At(way.PrecisePoint(ratio)), far);
        formula.At(DerivativeParts.Equation, Break.At(way.PrecisePoint(Nearer * ratio)), near);
        for (int row = 1; row < far.Length && formula.HasStiffness; row += 2)
        {
            if (near[row].Magnitude > Math.Sqrt(Nearer) * far[row].Magnitude)
            {
                throw GradientRefusals.NotSmooth(
                    formula.Names[formula.Columns[row / 2]],
                    "it moves a zero or a pole of p off the end, which stays. Scale x so that it does not move.",
                    way.X);
            }
        }
    }

    /// <summary>The term for each name.</summary>
    /// <param name="pair">u and v.</param>
    /// <param name="held">What is held.</param>
    /// <param name="fluxes">Receives ∂ ln of the flux of a wave of amplitude 1, unless the amplitude is held.</param>
    /// <exception cref="WkbException">The result does not depend smoothly on a name.</exception>
    public ComplexTally[] Terms(WavePair pair, Held held, out ComplexTally[] fluxes)
    {
        if (!(Doubt <= Diverges))
        {
            throw GradientRefusals.Diverges(Way.X);
        }

        _formula.SelectPiece(Way.Piece(_fit.Ratio));
        var terms = new Complex[2 * _formula.Columns.Length];
        _formula.At(DerivativeParts.Equation, new(X), terms);
        PairValue at = pair.At(X, _formula);
        Branch[] branches = Split(at, held);
        var sums = new ComplexTally[_formula.Columns.Length];
        fluxes = new ComplexTally[sums.Length];
        for (int column = 0; column < sums.Length; column++)
        {
            Complex ofStiffness = _formula.HasStiffness ? terms[(2 * column) + 1] : 0;
            sums[column] = Term(column, at, branches, ofStiffness, held, out fluxes[column]);
        }

        return sums;
    }

    /// <summary>u as a sum of the series that it holds.</summary>
    private Branch[] Split(in PairValue at, Held held)
    {
        (Branch first, Complex slope) = (new(_equation), at.USlope * Offset);
        if (held != Held.Fluxes && !_end.IsRobin)
        {
            return [first.Times(at.U / first.Value)];
        }

        var second = new Branch(_equation.Other);
        if (_end.IsRobin)
        {
            PowerSolution known = _end.Require(_energy).Series!;
            Complex weight = known.Weight * Complex.Exp(_equation.Exponent * Math.Log(known.Ratio / _fit.Ratio));
            (Complex y, Complex theta) = (second.Value + (weight * first.Value), second.Slope + (weight * first.Slope));
            Complex factor = y.Magnitude > theta.Magnitude ? at.U / y : slope / theta;
            return [first.Times(factor * weight), second.Times(factor)];
        }

        Complex wronskian = (first.Value * second.Slope) - (first.Slope * second.Value);
        double rate = Math.Max(first.Slope.Magnitude + second.Slope.Magnitude, 1);
        double size = ((rate * at.U.Magnitude) + slope.Magnitude) / wronskian.Magnitude;
        return
        [
            first.Times(((at.U * second.Slope) - (slope * second.Value)) / wronskian) with { Size = size },
            second.Times(((slope * first.Value) - (at.U * first.Slope)) / wronskian) with { Size = size },
        ];
    }

    private ComplexTally Term(
        int column, in PairValue at, Branch[] branches, Complex ofStiffness, Held held, out ComplexTally flux)
    {
        (Complex[] b, Complex[] q, double bError, double qError) = _fit.Of(column);
        ComplexTally ofExponent = OfExponent(column, b[0], q), ofGap = (ofExponent * 2) + Exactly(b[0]);
        double log = Math.Log(Way.Distance(_fit.Ratio));
        flux = default;
        if (held != Held.Amplitude || _end.IsRobin)
        {
            // p/s is a constant times exp(∫B·ds/s), and the flux is that constant times the gap.
            flux = (ofGap * (1 / _equation.Gap)) + Exactly(ofStiffness) + Exactly(-b[0] * log);
            for (int n = 1; n < b.Length; n++)
            {
                flux += Exactly(-b[n] * _fit.Root / n);
            }
        }

        double rate = Math.Max(_equation.Exponent.Magnitude, 1), size = 0;
        (Complex v, Complex slope) = (at.V, at.VSlope * Offset);
        double envelope = v.Magnitude + (slope.Magnitude / rate);
        Complex sum = 0;
        for (int i = 0; i < branches.Length; i++)
        {
            Branch y = branches[i];
            ComplexTally own = i == 0 ? ofExponent : _end.IsRobin ? default : ofExponent + (ofGap * -1);
            ComplexTally scale = (own * log) + (flux * (!_end.IsRobin ? -0.5 : i == 0 ? -1 : 0));
            (Complex value, Complex theta, double terms) = y.Series.Change(y.Equation, b, q, own.Value);
            value += scale.Value * y.Value;
            theta += (scale.Value * y.Slope) + (own.Value * y.Value) + (ofStiffness * y.Slope);
            sum += y.Factor * ((v * theta) - (value * slope));
            double changes = (2 * rate * (terms + scale.Size)) + own.Size + (ofStiffness * y.Slope).Magnitude;
            size += y.Size * envelope * changes;
        }

        double fitted = Gain(ofExponent.Size > 0) * (qError + (rate * bError));
        double doubt = _equation.Gap == 0 ? 0 : 4 * _equation.ExponentError / _equation.Gap.Magnitude;
        flux = flux.Plus((fitted * (held == Held.Amplitude ? 0 : 1 + (1 / _equation.Gap.Magnitude)))
            + ((doubt + (8 * Lanes.Roundoff)) * flux.Size));
        var term = new ComplexTally(sum, size, (doubt * size) + (fitted * rate * envelope * branches.Sum(y => y.Size)));
        return term * (_formula.Epsilon * _formula.Epsilon * at.Weight / Offset);
    }

    /// <summary>∂ν, from the indicial equation.</summary>
    private ComplexTally OfExponent(int column, Complex b, Complex[] q)
    {
        Complex gap = _equation.Gap;
        ComplexTally drive = Exactly(q[0]) + Exactly(b * _equation.Exponent);
        if (_end.IsRobin && q.Where((term, n) => term != 0 && n <= gap.Real * _fit.Root).Any())
        {
            // With that term ψ and pψ' have no limits.
            throw GradientRefusals.Diverges(Way.X);
        }

        if (gap != 0)
        {
            return drive * (-1 / gap);
        }

        EqualExponents.RequireTogether(Way, _formula, column, _equation.B[0], b, drive);
        return Exactly(-0.5 * b);
    }

    /// <summary>
    /// By how much an error δ·sᵅ of ∂Q can grow in ∂y/y. It is divided by α·(α + gap), where α is a power of the
    /// series, or else is at least 1/ln s, since δ has become small. At α = 0 it is multiplied by ln s/gap.
    /// </summary>
    private double Gain(bool movesExponent)
    {
        double log = 1 + Math.Abs(Math.Log(Way.Distance(_fit.Ratio))) + Math.Abs(Math.Log(_fit.Ratio));
        Complex gap = _equation.Gap;
        double nearest = (gap + (Math.Max(Math.Round(-gap.Real * _fit.Root), 1) / _fit.Root)).Magnitude;
        double first = movesExponent && gap != 0 ? 1 / gap.Magnitude : Math.Min(1 / gap.Magnitude, log);
        return log * Math.Max(Math.Max(first, 1 / nearest), 1);
    }

    private static ComplexTally Exactly(Complex value) => new(value, value.Magnitude, 0);

    /// <summary>One series, as a part of u.</summary>
    private sealed record Branch
    {
        public Branch(PowerEquation equation)
        {
            (Equation, Series) = (equation, equation.Solution);
            (Value, Slope) = Series.Sum(1);
        }

        public PowerEquation Equation { get; }

        public PowerSeries Series { get; }

        public Complex Value { get; }

        /// <summary>θy.</summary>
        public Complex Slope { get; }

        public Complex Factor { get; private init; }

        /// <summary>The size to which the error of that factor is relative.</summary>
        public double Size { get; init; }

        public Branch Times(Complex factor) => this with { Factor = factor, Size = factor.Magnitude };
    }
}
