using System.Buffers;
using System.Numerics;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>One integral over some energies.</summary>
/// <param name="Value">The integral.</param>
/// <param name="Size">That of the integrand's absolute value.</param>
/// <param name="Error">The error that a finer grid would remove.</param>
/// <param name="Noise">The error of the states, which it would not.</param>
internal readonly record struct Integral(double Value, double Size, double Error, double Noise)
{
    public static Integral operator +(Integral x, Integral y) => new(x.Value + y.Value, x.Size + y.Size, x.Error + y.Error, x.Noise + y.Noise);
}

/// <summary>The integrals over one range of energies: the charge at each point, and last the current.</summary>
internal sealed class EnergyPanel
{
    private const int Size = EnergyRule.Size;

    /// <summary>A hidden step of π leaves a tail of about 0.3 in the phase. Many steps at once leave as much, at random.</summary>
    private const double SmoothPhase = 0.01;

    /// <summary>The share of the tolerance that a state may spend. The charge has twice its error, and more next to a wall.</summary>
    private const double StateShare = 1.0 / 64;

    /// <summary>f·|dE/dt| at the nodes.</summary>
    private readonly double[] _weights = new double[Size];

    /// <summary>The largest |f|.</summary>
    private readonly double _occupation;

    /// <summary>Samples the distribution.</summary>
    /// <exception cref="WkbException">It is not finite.</exception>
    public EnergyPanel(EnergyRange range, Func<double, double> distribution)
    {
        Range = range;
        for (int j = 0; j < Size; j++)
        {
            double energy = range.Energy(EnergyRule.Node(j)), f = Occupation(distribution, energy);
            (_weights[j], _occupation) = (f * range.Jacobian(energy), Math.Max(_occupation, Math.Abs(f)));
        }
    }

    public EnergyRange Range { get; }

    public Integral[] Integrals { get; private set; } = [];

    /// <summary>Whether the phase jumps between two nodes.</summary>
    public bool HidesResonance { get; private set; }

    /// <summary>f(E).</summary>
    /// <exception cref="WkbException">It is not finite.</exception>
    public static double Occupation(Func<double, double> distribution, double energy)
    {
        double f = distribution(energy);
        return double.IsFinite(f) ? f : throw new WkbException($"The distribution is {f} at the energy {energy}. It must be finite from V at the injecting end up to maxEnergy.", energy);
    }

    /// <summary>Solves at each node, and sums.</summary>
    public void Integrate<TKernel>(Scatterer<TKernel> device, double[] xs, double tolerance)
        where TKernel : struct, IPotentialKernel
    {
        Integrals = new Integral[xs.Length + 1];
        if (_occupation == 0)
        {
            return;
        }

        // Row i holds integrand i at the nodes.
        double[] rows = ArrayPool<double>.Shared.Rent(Integrals.Length * Size);
        Complex[] waves = ArrayPool<Complex>.Shared.Rent(2 * xs.Length);
        Span<double> phases = stackalloc double[Size];
        double fastest = 0, speed = 0;
        for (int j = 0; j < Size; j++)
        {
            double energy = Range.Energy(EnergyRule.Node(j));
            Amplitudes amplitudes = device.Attempt(energy, StateShare * tolerance, Pass.DefaultBudget);
            phases[j] = device.TransmittedPhase(amplitudes);
            if (!device.IsReal && j > 0)
            {
                phases[j] = phases[j - 1] + Math.IEEERemainder(phases[j] - phases[j - 1], 2 * Math.PI);
            }

            // ε·Im(ψ*ψ') at the far lead is ∓εk·T, with the k of the injecting lead.
            double error = Math.Min(amplitudes.Estimate, 1), incoming = device.Speed(energy);
            double flux = incoming * amplitudes.Transmission;
            Add(rows, xs.Length, j, -device.Direction * flux, 2 * error * flux);
            device.Normalise(amplitudes);
            AddCharges(device.Mesh, xs, waves, rows, j, error);
            (fastest, speed) = (Math.Max(fastest, LargestWavenumber(device.Mesh)), Math.Max(speed, incoming));
        }

        Finish(rows, phases, device.Epsilon * fastest, speed);
        ArrayPool<double>.Shared.Return(rows);
        ArrayPool<Complex>.Shared.Return(waves);
    }

    private static double LargestWavenumber(scoped in Mesh mesh)
    {
        double largest = 0;
        foreach (ref Panel panel in mesh.Panels)
        {
            largest = Math.Max(largest, Math.Max(mesh.Wavenumber(panel, atEnd: false), mesh.Wavenumber(panel, atEnd: true)));
        }

        return largest;
    }

    private void AddCharges(scoped in Mesh mesh, double[] xs, Complex[] waves, double[] rows, int node, double error)
    {
        Span<Complex> values = waves.AsSpan(0, xs.Length), slopes = waves.AsSpan(xs.Length, xs.Length);
        Evaluator.Fill(mesh, xs, values, slopes);
        for (int i = 0; i < xs.Length; i++)
        {
            double square = mesh.Square(xs[i], values[i], slopes[i], error, out double off);
            Add(rows, i, node, square, off);
        }
    }

    private void Add(double[] rows, int row, int node, double value, double error)
    {
        double weighted = _weights[node] * value, weight = EnergyRule.Weight(node);
        rows[(row * Size) + node] = weighted;
        Integrals[row] += new Integral(weight * weighted, weight * Math.Abs(weighted), 0, weight * Math.Abs(_weights[node]) * error);
    }

    /// <param name="rows">The integrands.</param>
    /// <param name="phases">The transmitted phase.</param>
    /// <param name="inside">The largest εk in the device.</param>
    /// <param name="speed">The largest εk in the injecting lead.</param>
    private void Finish(double[] rows, ReadOnlySpan<double> phases, double inside, double speed)
    {
        // A state u that leaks out holds a charge of at most 4π·ε²k·f·|u|², however slowly it leaks, and |u|² is
        // below the largest wavenumber. Its current is bounded by T ≤ 1.
        HidesResonance = !(EnergyRule.Tail(phases) <= SmoothPhase);
        double states = 1 + (Math.Abs(phases[^1] - phases[0]) / Math.PI);
        double hiddenCharge = 4 * Math.PI * speed * inside * _occupation * states, hiddenCurrent = speed * _occupation * Range.Width;
        for (int i = 0; i < Integrals.Length; i++)
        {
            // Each node is off by up to half the spacing of doubles, which moves the sum by that times the variation.
            ReadOnlySpan<double> row = rows.AsSpan(i * Size, Size);
            double variation = 0;
            for (int j = 1; j < Size; j++)
            {
                variation += Math.Abs(row[j] - row[j - 1]);
            }

            double hidden = !HidesResonance ? 0 : i < Integrals.Length - 1 ? hiddenCharge : hiddenCurrent;
            Integrals[i] += new Integral(0, 0, EnergyRule.Tail(row) + hidden, variation * Range.Resolution / Range.Width);
        }
    }
}
