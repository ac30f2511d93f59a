using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>
/// The weights in the product of two states at the energies a and b: Δ(Ew − V)/ΔE of ψφ, and −ε²·Δp/ΔE of ψ'φ'. The
/// differences are taken in double-double. Where the formulas do not name the energy, they are w and 0.
/// </summary>
/// <param name="equation">The equation, at any energy.</param>
internal sealed class EnergyWeights(Equation equation)
{
    /// <summary>
    /// Energies nearer than this share are moved apart to it. A central difference is then exact to rounding, and
    /// double-double has as many digits to lose.
    /// </summary>
    private const double Apart = 1e-8;

    /// <summary>What stands for that share of an energy that is 0.</summary>
    private const double ApartFromZero = 1e-22;

    private readonly Dictionary<double, Samples> _known = [];

    /// <summary>The two weights at the nodes of a cell.</summary>
    public void Fill(
        double a, double b, ReadOnlySpan<double> xs, double piece, Span<Complex> ofValues, Span<Complex> ofSlopes)
    {
        (Samples low, Samples high) = Both(a, b);
        low.Move(xs, piece);
        high.Move(xs, piece);
        double step = high.Energy - low.Energy, epsilonSquared = equation.Epsilon * equation.Epsilon;
        for (int j = 0; j < xs.Length; j++)
        {
            ofValues[j] = (high.Kinetic[j] - low.Kinetic[j]).Narrow() / step;
            ofSlopes[j] = (high.Stiffness[j] - low.Stiffness[j]).Narrow() * (-epsilonSquared / step);
        }
    }

    /// <summary>The weight of ψφ at each delta between two points whose strength depends on the energy.</summary>
    public IEnumerable<(double X, Complex Weight)> AtDeltas(double a, double b, double from, double to)
    {
        if (equation.Source is null)
        {
            yield break;
        }

        (Samples low, Samples high) = Both(a, b);
        foreach (double x in equation.Deltas.Select(delta => delta.X).Distinct().Where(x => x > from && x < to))
        {
            Number Strength(Equation at) => at.DeltaStrength(x) * Whole(at.Stiffness(x, x));
            yield return (x, (Strength(high.Equation) - Strength(low.Equation)).Narrow() / (high.Energy - low.Energy));
        }
    }

    private static Number Whole(in StiffnessValue p) =>
        p.Exponent.Narrow() == 0 ? p.Factor : p.Factor * Number.Exp(p.Exponent);

    private (Samples Low, Samples High) Both(double a, double b)
    {
        double least = a == 0 && b == 0 ? ApartFromZero : Apart * Math.Max(Math.Abs(a), Math.Abs(b));
        double middle = 0.5 * (a + b);
        return Math.Abs(a - b) >= least ? (At(a), At(b)) : (At(middle - least), At(middle + least));
    }

    private Samples At(double energy)
    {
        if (!_known.TryGetValue(energy, out Samples? samples))
        {
            _known.Add(energy, samples = new((equation.Source ?? equation).At(energy), energy));
        }

        return samples;
    }

    /// <summary>Ew − V and p at one energy, on the cell that was asked for last.</summary>
    private sealed class Samples(Equation frozen, double energy)
    {
        private (double First, double Last) _cell = (double.NaN, double.NaN);

        public Equation Equation => frozen;

        public double Energy => energy;

        public Number[] Kinetic { get; } = new Number[CellRule.Size];

        public Number[] Stiffness { get; } = new Number[CellRule.Size];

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
    }
}
