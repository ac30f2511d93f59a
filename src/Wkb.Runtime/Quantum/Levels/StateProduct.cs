using System.Numerics;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>ψφw of two bound states, or what takes its place where the formulas of the first name the energy.</summary>
internal sealed class StateProduct(JoinedSolution state, JoinedSolution other, (double First, double Second) energies)
{
    private readonly EnergyWeights? _weights = state.Equation.Source is null ? null : new();
    private readonly AtEnergy _left = new(state.Equation, energies.First);
    private readonly AtEnergy _right = new(other.Equation, energies.Second);

    /// <summary>At the nodes of a cell, which lies on one piece.</summary>
    public void Fill(double from, double to, ReadOnlySpan<double> xs, Span<double> products)
    {
        if (_weights is null)
        {
            Products.Fill(state, other, from, to, xs, products);
            return;
        }

        int count = xs.Length;
        Span<double> first = stackalloc double[2 * count], second = stackalloc double[2 * count];
        Span<Complex> ofValues = stackalloc Complex[count], ofSlopes = stackalloc Complex[count];
        state.Fill(xs, first[..count], first[count..]);
        other.Fill(xs, second[..count], second[count..]);
        _weights.Fill(_left, _right, xs, Breaks.Inside(from, to), ofValues, ofSlopes);
        for (int j = 0; j < count; j++)
        {
            (double values, double slopes) = (first[j] * second[j], first[count + j] * second[count + j]);
            products[j] = values == 0 && slopes == 0 ? 0 : (ofValues[j].Real * values) + (ofSlopes[j].Real * slopes);
        }
    }

    /// <summary>At one point.</summary>
    public double At(double x)
    {
        if (_weights is null)
        {
            return Products.At(state, other, x);
        }

        double product = 0;
        Fill(x, x, [x], new(ref product));
        return product;
    }

    /// <summary>What deltas whose strength depends on the energy add to the integral with f.</summary>
    public double AtDeltas(Func<double, double> function, Support support) =>
        _weights?.AtDeltas(_left, _right, support.Low, support.High)
            .Where(delta => delta.Weight != 0)
            .Sum(delta => delta.Weight.Real * Plain(delta.X) * function(delta.X))
        ?? 0;

    private double Plain(double x) => state.At(x, Quantity.Value).Real * other.At(x, Quantity.Value).Real;
}
