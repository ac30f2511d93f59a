using System.Buffers;

namespace Wkb.Solver;

/// <summary>What a <see cref="StepChain"/> is laid for.</summary>
/// <param name="Window">The energies.</param>
/// <param name="Unit">A typical wavenumber, and a power of two. The steps take (y, y'/Unit).</param>
/// <param name="MostSteps">With more steps than this, none are laid.</param>
/// <param name="CountsZeros">Whether the steps should be short enough to count the zeros of a solution.</param>
/// <param name="Stops">Points at which a step should end, in order from the start.</param>
internal readonly record struct StepRequest(
    EnergyWindow Window, double Unit, double MostSteps, bool CountsZeros, double[] Stops);

/// <summary>The local wavenumber on a step at any energy: √|Base + t·Factor|, but at least a floor.</summary>
internal readonly record struct StepWavenumber(double Base, double Factor, double Floor)
{
    public double At(double t) => Math.Max(Floor, Math.Sqrt(Math.Abs(Base + (t * Factor))));
}

/// <summary>
/// Steps along a stretch that serve every energy of a window. The formula was expanded and checked when they were laid,
/// so crossing one takes a few dozen operations for a vector of energies. It is immutable until it is disposed.
/// </summary>
internal sealed class StepChain(SharedStep[] steps, int count, double[] coefficients) : IDisposable
{
    public ReadOnlySpan<SharedStep> Steps => steps.AsSpan(0, count);

    /// <summary>
    /// The polynomials: for each power of t the four entries row by row, each <see cref="Stride"/> after the one
    /// before. In a complex chain an entry's imaginary part lies half a stride behind its real part.
    /// </summary>
    public ReadOnlySpan<double> Coefficients => coefficients;

    public required int Stride { get; init; }

    public required bool IsComplex { get; init; }

    /// <summary>For each stop, how many steps lie before it, and how far from their end it is.</summary>
    public required (int Steps, double Distance)[] Stops { get; init; }

    /// <summary>Whether a real solution has at most one zero on each step.</summary>
    public required bool CountsZeros { get; init; }

    /// <summary>Whether no step is a polynomial, so that no error depends on the width of the window.</summary>
    public required bool IsFlat { get; init; }

    /// <summary>The sum of the steps' errors.</summary>
    public required double Error { get; init; }

    /// <summary>The part of that which comes from rounding inside the formula.</summary>
    public required double Noise { get; init; }

    /// <summary>∫|k| dx, roughly, with the largest |k| in the window.</summary>
    public required double Phase { get; init; }

    /// <summary>The largest wavenumber.</summary>
    public required double Fastest { get; init; }

    /// <summary>The wavenumbers of the first step and of the last.</summary>
    public required (StepWavenumber Start, StepWavenumber End) Wavenumbers { get; init; }

    /// <summary>Gives the memory back. A chain that is not disposed is only garbage.</summary>
    public void Dispose()
    {
        ArrayPool<SharedStep>.Shared.Return(steps);
        ArrayPool<double>.Shared.Return(coefficients);
        (steps, count, coefficients) = ([], 0, []);
    }
}
