using System.Buffers;
using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The states at the nodes of one range of energies. Row i holds |ψ|² at point i, and the last row the current.
/// </summary>
internal sealed class PanelStates(int points) : IDisposable
{
    private const int Size = EnergyRule.Size;

    /// <summary>
    /// A hidden step of π leaves a tail of about 0.3 in the phase. Many steps at once leave as much, at random.
    /// </summary>
    private const double SmoothPhase = 0.01;

    /// <summary>
    /// The share of the tolerance that a state may spend. The charge has twice its error, and more next to a wall.
    /// </summary>
    private const double StateShare = 1.0 / 64;

    private readonly double[] _numbers = ArrayPool<double>.Shared.Rent(2 * (points + 1) * Size);

    /// <summary>Whether a resonance may lie unseen between two nodes.</summary>
    public bool HidesResonance { get; set; }

    /// <summary>A bound on how many do.</summary>
    public double MostResonances { get; set; }

    /// <summary>The largest εk in the device.</summary>
    public double Fastest { get; set; }

    /// <summary>The largest εk in the injecting lead.</summary>
    public double Speed { get; set; }

    /// <summary>
    /// Whether the incoming amplitude A may have a zero between the nodes. ln|A| and the phase are the two parts of
    /// ln A, so a zero leaves the same tail in both, and this one needs no count of turns.
    /// </summary>
    /// <param name="logs">ln|A| at the nodes.</param>
    /// <param name="speeds">εk in the injecting lead. At its threshold either A or k·A is smooth.</param>
    public static bool HidesZero(ReadOnlySpan<double> logs, ReadOnlySpan<double> speeds)
    {
        if (EnergyRule.Tail(logs) <= SmoothPhase)
        {
            return false;
        }

        Span<double> withSpeed = stackalloc double[Size];
        for (int j = 0; j < Size; j++)
        {
            withSpeed[j] = logs[j] + Math.Log(speeds[j]);
        }

        return !(EnergyRule.Tail(withSpeed) <= SmoothPhase);
    }

    public Span<double> Values(int row) => _numbers.AsSpan(2 * row * Size, Size);

    public Span<double> Errors(int row) => _numbers.AsSpan(((2 * row) + 1) * Size, Size);

    public void Dispose() => ArrayPool<double>.Shared.Return(_numbers);

    /// <summary>Solves at each energy by itself, on a device of its own if the formulas name the energy.</summary>
    public void Solve(
        Scatterer device, ReadOnlySpan<double> energies, double[] xs, double tolerance,
        DispersiveDensities? dispersion)
    {
        Complex[] waves = ArrayPool<Complex>.Shared.Rent(2 * xs.Length);
        Span<double> phases = stackalloc double[Size], logs = stackalloc double[Size], speeds = stackalloc double[Size];
        (Fastest, Speed) = (0, 0);
        for (int j = 0; j < Size; j++)
        {
            using Scatterer? own = dispersion?.Open(energies[j]);
            device = own ?? device;
            Amplitudes amplitudes = device.Attempt(energies[j], StateShare * tolerance, Effort.UsualBudget);
            phases[j] = device.TransmittedPhase(amplitudes);
            if (!device.IsReal && j > 0)
            {
                phases[j] = phases[j - 1] + Math.IEEERemainder(phases[j] - phases[j - 1], 2 * Math.PI);
            }

            double error = Math.Min(amplitudes.Estimate, 1);
            logs[j] = Math.Log(amplitudes.Incoming.Magnitude) + amplitudes.LogScale;
            speeds[j] = device.Speed(energies[j]);
            SetCurrent(j, device.Direction, speeds[j], amplitudes.Transmission, error);
            device.Normalise(amplitudes);
            if (ExactScale.IsRounded(amplitudes.LogScale))
            {
                RequireCounted(device.Mesh, xs);
            }

            SetCharges(device.Mesh, xs, waves, j, error);
            Fastest = Math.Max(Fastest, device.Epsilon * device.Mesh.LargestWavenumber());
        }

        // The phase of a complex device is known only up to whole turns, which is what a pair of resonances makes.
        HidesResonance = !(EnergyRule.Tail(phases) <= SmoothPhase) || (!device.IsReal && HidesZero(logs, speeds));
        MostResonances = 1 + (Math.Abs(phases[^1] - phases[0]) / Math.PI);
        ArrayPool<Complex>.Shared.Return(waves);
    }

    /// <summary>ε·Im(ψ*ψ') at the far lead is ∓εk·T, with the k of the injecting lead.</summary>
    public void SetCurrent(int node, double direction, double speed, double transmission, double error)
    {
        double flux = speed * transmission;
        Values(points)[node] = -direction * flux;
        Errors(points)[node] = 2 * error * flux;
        Speed = Math.Max(Speed, speed);
    }

    /// <exception cref="WkbException">A point at which ψ has not underflowed has no exact scale.</exception>
    private static void RequireCounted(scoped in Mesh mesh, ReadOnlySpan<double> xs)
    {
        foreach (double x in xs)
        {
            State state = Evaluator.Scaled(mesh, x);
            if (ExactScale.Doubt(mesh, x, state) is > 0 and var doubt && state.LogScale + doubt > -End.UnderflowDepth)
            {
                throw new WkbException(
                    WkbFailure.BeyondDoubles,
                    $"x = {x:G10} lies in a barrier of more e-folds than doubles count. Make the barrier thinner.",
                    x);
            }
        }
    }

    private void SetCharges(scoped in Mesh mesh, double[] xs, Complex[] waves, int node, double error)
    {
        Span<Complex> values = waves.AsSpan(0, xs.Length), slopes = waves.AsSpan(xs.Length, xs.Length);
        Evaluator.Fill(mesh, xs, values, slopes);
        for (int i = 0; i < xs.Length; i++)
        {
            Values(i)[node] = mesh.Square(xs[i], values[i], slopes[i], error, out Errors(i)[node]);
        }
    }
}
