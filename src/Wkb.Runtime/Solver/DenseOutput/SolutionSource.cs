using System.Numerics;

namespace Wkb.Solver;

/// <summary>The equation of a solution, which is kept if it has derivatives by its parameters.</summary>
internal abstract class SolutionSource
{
    /// <summary>The start that was named, or null for given values.</summary>
    public WkbStart? Start { get; init; }

    /// <summary>
    /// See <see cref="WkbSolution.Gradient"/>. The point lies in the interval, and the span is long enough.
    /// </summary>
    public abstract double Gradient(WkbSolution solution, double x, ReadOnlySpan<string> names, Span<Complex> results);

    /// <summary>The same equation, for given values.</summary>
    public abstract SolutionSource WithValues();
}
