using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Expansion;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>A state's own equation, which has its energy in the formulas, and that energy.</summary>
internal readonly record struct AtEnergy(Equation Equation, double Energy);

/// <summary>
/// The weights in the product of two states at the energies a and b: Δ(Ew − V)/ΔE of ψφ, and −ε²·Δp/ΔE of ψ'φ', with
/// the formulas of the first. Differences are taken in double-double. Where that leaves too few digits, the formulas'
/// own derivatives stand for them. Without the energy in the formulas the weights are w and 0.
/// </summary>
internal sealed class EnergyWeights
{
    /// <summary>A difference below this share of its terms has fewer digits than a double.</summary>
    private const double Cancels = 1e-16;

    private readonly Dictionary<AtEnergy, Samples> _known = [];
    private readonly Dictionary<AtEnergy, Equation> _frozen = [];

    /// <summary>The two weights at the nodes of a cell.</summary>
    /// <exception cref="WkbException">A table in the energy does not reach the second state.</exception>
    public void Fill(
        AtEnergy left,
        AtEnergy right,
        ReadOnlySpan<double> xs,
        double piece,
        Span<Complex> ofValues,
        Span<Complex> ofSlopes)
    {
        (Samples low, Samples high) = Both(left, right);
        low.Move(xs, piece);
        high.Move(xs, piece);
        double step = high.Energy - low.Energy, epsilonSquared = left.Equation.Epsilon * left.Equation.Epsilon;
        Complex? Slope(Number first, Number second) => Difference(first, second, step, left.Equation);
        for (int j = 0; j < xs.Length; j++)
        {
            ofValues[j] = Slope(low.Kinetic[j], high.Kinetic[j]) ?? low.Slopes(j, xs[j], piece).Kinetic;
            ofSlopes[j] = -epsilonSquared
                * (Slope(low.Stiffness[j], high.Stiffness[j]) ?? low.Slopes(j, xs[j], piece).Stiffness);
        }
    }

    /// <summary>The weight of ψφ at each delta between two points whose strength depends on the energy.</summary>
    public IEnumerable<(double X, Complex Weight)> AtDeltas(AtEnergy left, AtEnergy right, double from, double to)
    {
        if (left.Equation.Source is null)
        {
            yield break;
        }

        (Samples low, Samples high) = Both(left, right);
        foreach (double x in left.Equation.Deltas.Select(delta => delta.X).Distinct().Where(x => x > from && x < to))
        {
            Number Strength(Equation at) => at.DeltaStrength(x) * Whole(at.Stiffness(x, x));
            double step = high.Energy - low.Energy;
            Complex? weight = Difference(Strength(low.Equation), Strength(high.Equation), step, left.Equation);
            yield return (x, weight ?? low.OfDelta(x));
        }
    }

    /// <summary>
    /// The quotient of two differences, or null if it has lost its digits and a derivative is at hand.
    /// </summary>
    private static Complex? Difference(Number first, Number second, double step, Equation equation)
    {
        double change = (second - first).Size();
        bool isLost = equation.Source is not null && change > 0 && change < Cancels * first.Size();
        return step == 0 || isLost ? null : (second - first).Narrow() / step;
    }

    private static Number Whole(in StiffnessValue p) =>
        p.Exponent.Narrow() == 0 ? p.Factor : p.Factor * Number.Exp(p.Exponent);

    private (Samples Low, Samples High) Both(AtEnergy left, AtEnergy right)
    {
        if (left.Equation.Source is not { } source)
        {
            return (At(left with { Energy = 0 }), At(left with { Energy = 1 }));
        }

        if (right.Equation.Source == source)
        {
            return (At(left), At(right));
        }

        if (!_frozen.TryGetValue(new(source, right.Energy), out Equation? frozen))
        {
            frozen = source.IsInTables(right.Energy) ? source.At(right.Energy) : throw WkbException.AtEnergy(
                WkbFailure.NotFinite,
                $"The product of two states needs the formulas of the first at the energy {right.Energy:G10} of the "
                + $"second, and a table in them ends before it. Extend the table, or swap the states.",
                right.Energy);
            _frozen.Add(new(source, right.Energy), frozen);
        }

        return (At(left), At(new(frozen, right.Energy)));
    }

    private Samples At(AtEnergy state)
    {
        if (!_known.TryGetValue(state, out Samples? samples))
        {
            _known.Add(state, samples = new(state.Equation, state.Energy));
        }

        return samples;
    }

    /// <summary>Ew − V and p at one energy, on the cell that was asked for last.</summary>
    private sealed class Samples(Equation frozen, double energy)
    {
        private readonly Complex[] _terms = new Complex[2];
        private (double First, double Last) _cell = (double.NaN, double.NaN);

        public Equation Equation => frozen;

        public double Energy => energy;

        public Number[] Kinetic { get; } = new Number[CellRule.Size];

        public Number[] Stiffness { get; } = new Number[CellRule.Size];

        private FormulaDerivatives ByEnergy => field ??= frozen.ByEnergy(energy);

        public void Move(ReadOnlySpan<double> xs, double piece)
        {
            if (_cell.First == xs[0] && _cell.Last == xs[^1])
            {
                return;
            }

            _cell = (xs[0], xs[^1]);
            for (int j = 0; j < xs.Length; j++)
            {
                StiffnessValue p = frozen.Stiffness(new Break(xs[j]), piece);
                (Number offset, Number factor) = frozen.Coefficient(xs[j], piece, p);
                Stiffness[j] = Whole(p);
                Kinetic[j] = Stiffness[j] * (offset + (factor * Number.From(energy)));
            }
        }

        /// <summary>∂(Ew − V)/∂E and ∂p/∂E at a node.</summary>
        public (Complex Kinetic, Complex Stiffness) Slopes(int node, double x, double piece)
        {
            ByEnergy.SelectPiece(piece);
            ByEnergy.At(DerivativeParts.Equation, new(x), _terms);
            return (_terms[0] * Stiffness[node].Narrow(), _terms[1] * Stiffness[node].Narrow());
        }

        /// <summary>The derivative of the strength of the deltas of Ew − V at a point.</summary>
        public Complex OfDelta(double x)
        {
            Complex sum = 0;
            foreach (Crossing crossing in ByEnergy.CrossingsAt(x))
            {
                ByEnergy.At(DerivativeParts.FirstSwitch + crossing.Index, new(x), _terms);
                sum += _terms[1] == 0 ? 0 : _terms[1] / Math.Abs(crossing.Slope);
            }

            return sum * Whole(frozen.Stiffness(x, x)).Narrow();
        }
    }
}
