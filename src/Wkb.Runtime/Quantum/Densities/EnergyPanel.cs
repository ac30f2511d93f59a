using System.Runtime.Intrinsics;

namespace Wkb.Quantum;

/// <summary>One integral over some energies.</summary>
/// <param name="Value">The integral.</param>
/// <param name="Size">That of the integrand's absolute value.</param>
/// <param name="Error">The error that a finer grid would remove.</param>
/// <param name="Noise">The error of the states, which it would not.</param>
internal readonly record struct Integral(double Value, double Size, double Error, double Noise)
{
    public static Integral operator +(Integral x, Integral y) =>
        new(x.Value + y.Value, x.Size + y.Size, x.Error + y.Error, x.Noise + y.Noise);
}

/// <summary>The integrals over one range of energies: the charge at each point, and last the current.</summary>
internal sealed class EnergyPanel
{
    private const int Size = EnergyRule.Size;

    /// <summary>
    /// The share of the tolerance that states from a table may spend. Half of it is left for all noise.
    /// </summary>
    private const double TableShare = 0.25;

    /// <summary>
    /// The rest of 1/(E·lnⁿE) is n/(n − 1) times that of the power with its slope. This covers n ≥ 4/3.
    /// </summary>
    private const double SlowMargin = 4;

    private readonly double[] _energies = new double[Size];

    /// <summary>f·|dE/dt| at the nodes.</summary>
    private readonly double[] _weights = new double[Size];

    /// <summary>The largest |f|.</summary>
    private readonly double _occupation;

    /// <summary>The error of the integral of f alone, where the last coefficients understate it.</summary>
    private readonly double _roughness;

    /// <summary>Samples the distribution.</summary>
    /// <exception cref="WkbException">It is not finite.</exception>
    public EnergyPanel(EnergyRange range, Func<double, double> distribution)
    {
        for (int j = 0; j < Size; j++)
        {
            double energy = range.Energy(EnergyRule.Node(j)), f = Occupation(distribution, energy);
            _energies[j] = energy;
            _weights[j] = f * range.Jacobian(energy);
            _occupation = Math.Max(_occupation, Math.Abs(f));
        }

        (Range, _roughness) = Roughness.Of(range, distribution, _weights);
    }

    public EnergyRange Range { get; }

    public Integral[] Integrals { get; private set; } = [];

    /// <summary>Whether a resonance may lie unseen between two nodes.</summary>
    public bool HidesResonance { get; private set; }

    /// <summary>f(E).</summary>
    /// <exception cref="WkbException">It is not finite.</exception>
    public static double Occupation(Func<double, double> distribution, double energy)
    {
        double f = distribution(energy);
        return double.IsFinite(f)
            ? f
            : throw WkbException.AtEnergy(
                WkbFailure.NotFinite,
                $"The distribution is {f} at the energy {energy}. "
                + $"It must be finite from V at the injecting end up to maxEnergy.",
                energy);
    }

    /// <summary>Finds the state at each node, from the tables if they are good enough here, and sums.</summary>
    public void Integrate(
        Scatterer original, TabulatedStates? tables, double[] xs, double tolerance, DispersiveDensities? dispersion)
    {
        Integrals = new Integral[xs.Length + 1];
        if (_occupation == 0)
        {
            return;
        }

        using var states = new PanelStates(xs.Length);
        if (tables?.TryFill(_energies, states) != true || !Sum(states, TableShare * tolerance))
        {
            using var device = new Scatterer(original);
            states.Solve(device, _energies, xs, tolerance, dispersion);
            Sum(states, tolerance);
        }
    }

    /// <summary>Sets the integrals, and says whether the errors of the states are within this share of each.</summary>
    private bool Sum(PanelStates states, double allowed)
    {
        // A state u that leaks out holds a charge of at most 4π·ε²k·f·|u|², however slowly it leaks, and |u|² is
        // below the largest wavenumber. Its current is bounded by T ≤ 1.
        // Across a pole of the formulas t has a zero, which turns its phase as a resonance would.
        HidesResonance = states.HidesResonance && !Range.HoldsPole;
        double hiddenCharge = 4 * Math.PI * states.Speed * states.Fastest * _occupation * states.MostResonances;
        double hiddenCurrent = states.Speed * _occupation * Range.Width, blur = Range.Resolution / Range.Width;
        bool isQuiet = true;
        for (int i = 0; i < Integrals.Length; i++)
        {
            double rough = _roughness == 0 ? 0 : _roughness * Roughness.Largest(states.Values(i));
            Integral sum = Weigh(states.Values(i), states.Errors(i));
            isQuiet &= sum.Noise <= allowed * Math.Max(sum.Size, DensityQuadrature.Negligible);

            // A node's energy is rounded, which moves the sum by that times the variation.
            double hidden = !HidesResonance ? 0 : i < Integrals.Length - 1 ? hiddenCharge : hiddenCurrent;
            ReadOnlySpan<double> row = states.Values(i);
            double error = EnergyRule.Tail(row) + hidden + rough + (Range.Low == 0 ? AtThreshold(row) : 0);
            Integrals[i] =
                sum + new Integral(0, 0, error, EnergyRule.Variation(row) * blur);
        }

        return isQuiet;
    }

    /// <summary>
    /// The error of the energies between the threshold and the nearest one at which a state is found. The rule takes
    /// the integrand for constant there, and it goes as s^β or hides a change.
    /// </summary>
    private double AtThreshold(ReadOnlySpan<double> row)
    {
        (int first, int step) = EnergyRule.Node(0) < 0 ? (0, 1) : (Size - 1, -1);
        int next = first + step;
        double s = Math.Sqrt(Math.Abs(_energies[first] - Range.Threshold));
        while (Math.Abs(_energies[next] - Range.Threshold) < 2 * s * s && next != Size - 1 - first)
        {
            next += step;
        }

        // The integral of s^β is 1/(1 + β) of that of a constant. A step below s, as in s²/(s² + h²), takes πh/2 and
        // shows as a change of (h/s)².
        double change = Math.Abs(row[next] / row[first]);
        double power = 2 * Math.Log(change) / Math.Log(Math.Abs(_energies[next] - Range.Threshold) / (s * s));
        double share = Math.Max(
            SlowMargin * Math.Abs(power) / Math.Max(1 + power, 1e-3), Math.Min(1, 2 * Math.Sqrt(Math.Abs(change - 1))));
        return (double.IsFinite(share) ? share : 1) * Math.Abs(row[first]) * 2 * s / Range.High;
    }

    /// <summary>Turns a row into the integrand in t, and sums it with its errors.</summary>
    private Integral Weigh(Span<double> row, ReadOnlySpan<double> errors)
    {
        Vector256<double> value = default, size = default, noise = default;
        for (int j = 0; j < Size; j += Vector256<double>.Count)
        {
            Vector256<double> factor = Vector256.Create(_weights, j);
            Vector256<double> weight = Vector256.Create(EnergyRule.Weights[j..]);
            Vector256<double> weighted = factor * Vector256.Create<double>(row[j..]);
            weighted.CopyTo(row[j..]);
            value += weight * weighted;
            size += weight * Vector256.Abs(weighted);
            noise += weight * Vector256.Abs(factor) * Vector256.Create(errors[j..]);
        }

        return new(Vector256.Sum(value), Vector256.Sum(size), 0, Vector256.Sum(noise));
    }
}
