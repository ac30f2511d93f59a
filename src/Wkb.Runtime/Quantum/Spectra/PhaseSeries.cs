using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.Chebyshev;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// A <see cref="WavePhase"/> Θ across a range of energies. With v = 1/√(E − floor), the product f = Θ·v is nearly
/// constant, and is held as a Chebyshev series in v.
/// </summary>
internal sealed class PhaseSeries
{
    /// <summary>The roundings of the transform and of the sum, beside the size of f.</summary>
    private const double Roundings = 24;

    /// <summary>The roundings between a v and its energy, beside E − floor, and between Θ·v and f.</summary>
    private const double VariableRoundings = 4;

    /// <summary>
    /// The largest |v·f'/f|. Below 1, Θ rises with E, and v = f(v)/Θ is a contraction by that factor.
    /// </summary>
    private const double MostContraction = 0.5;

    /// <summary>Enough steps of the slowest contraction to reach rounding.</summary>
    private const int MostSteps = 60;

    private readonly double _floor;

    /// <summary>The range of v, which is laid out as energies are.</summary>
    private readonly EnergyWindow _range;
    private Scalar[] _series = [];
    private double _error, _contraction;

    /// <param name="floor">An energy below the range, from which Θ² rises in about a straight line.</param>
    /// <param name="low">The lowest energy.</param>
    /// <param name="high">The highest.</param>
    public PhaseSeries(double floor, double low, double high)
    {
        _floor = floor;
        _range = EnergyWindow.Covering(Variable(high), Variable(low));
    }

    /// <summary>The energy at a t from −1 to 1. It falls as t rises.</summary>
    public double Energy(double t) => EnergyOf(_range.Energy(t));

    /// <summary>Takes Θ at the nodes' energies, and says whether the series has converged.</summary>
    public bool TryFit(EnergyNodes grid, ReadOnlySpan<WavePhase> phases)
    {
        Span<Vector256<double>> values = stackalloc Vector256<double>[grid.Count];
        Span<Vector256<double>> coefficients = stackalloc Vector256<double>[grid.Count];
        double noise = 0;
        for (int j = 0; j < grid.Count; j++)
        {
            double v = Variable(Energy(grid[j]));
            values[j] = Vector256.Create(phases[j].Value * v);
            noise = Math.Max(noise, v * (phases[j].Error + (VariableRoundings * Lanes.Roundoff * phases[j].Value)));
        }

        grid.Interpolate(values, coefficients);
        _series = new Scalar[grid.Count];
        double tail = 0, slope = 0, least = coefficients[0][0];
        for (int k = 0; k < grid.Count; k++)
        {
            double size = Math.Abs(coefficients[k][0]);
            _series[k] = new(coefficients[k][0]);
            tail += k >= grid.Count - EnergyNodes.TailLength ? size : 0;
            least -= k > 0 ? size : 0;

            // |T_k'| ≤ k².
            slope += k * k * size;
        }

        // A node's energy is rounded, which moves its t.
        double blur = _range.Blur * (VariableRoundings + (Math.Abs(_floor) / (Energy(1) - _floor)));
        noise += blur * slope;
        _error = (EnergyNodes.Lebesgue * noise) + tail + (blur * slope)
            + (Roundings * Lanes.Roundoff * _series[0].Value);
        _contraction = slope / _range.Half * _range.Energy(1) / least;
        return tail <= EnergyNodes.NoisyTail * noise && least > 0 && _contraction <= MostContraction;
    }

    /// <summary>
    /// The energy at which Θ has that value, and a bound on its error; or null if it is out of range.
    /// </summary>
    /// <param name="phase">The value.</param>
    /// <param name="product">A guess for f there, such as the last one found. It receives f.</param>
    public (double Energy, double Error)? Invert(double phase, ref double product)
    {
        double step = double.PositiveInfinity;
        for (int i = 0; i < MostSteps && !(step * _contraction <= Lanes.Roundoff * product); i++)
        {
            double t = ((product / phase) - _range.Centre) / _range.Half;
            double next = ChebyshevSeries.Evaluate<Scalar>(_series, new(Math.Clamp(t, -1, 1))).Value;
            (step, product) = (Math.Abs(next - product), next);
        }

        // A contraction's fixed point is within κ/(1 − κ) of its last step, and is moved by an error over 1 − κ.
        double relative = ((step * _contraction) + _error) / (1 - _contraction) / product;
        double energy = EnergyOf(product / phase), kinetic = energy - _floor;
        double error = (2 * kinetic * (relative + (VariableRoundings * Lanes.Roundoff)))
            + (Lanes.Roundoff * Math.Abs(energy));
        return energy - error > Energy(1) && energy + error < Energy(-1) ? (energy, error) : null;
    }

    private double Variable(double energy) => 1 / Math.Sqrt(energy - _floor);

    private double EnergyOf(double v) => _floor + (1 / (v * v));
}
