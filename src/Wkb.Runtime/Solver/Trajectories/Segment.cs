using System.Numerics;

namespace Wkb.Solver;

/// <summary>One stretch of a <see cref="JoinedSolution"/>: a solution, or a mixture of two.</summary>
/// <param name="Until">The last point that it serves.</param>
/// <param name="Wave">A solution that covers the stretch.</param>
internal readonly record struct Segment(double Until, WkbSolution Wave)
{
    /// <summary>A second solution, which runs the other way.</summary>
    public WkbSolution? Counterwave { get; init; }

    /// <summary>The factors of the two. A lone solution carries its own.</summary>
    public Mixture Mixture { get; init; }

    /// <summary>ψ and ψ' at a point of the stretch.</summary>
    public (Complex Value, Complex Slope) At(double x)
    {
        (Complex value, Complex slope) = Evaluator.Unscaled(Wave.Scaled(x));
        if (Counterwave is null)
        {
            return (value, slope);
        }

        (Complex otherValue, Complex otherSlope) = Evaluator.Unscaled(Counterwave.Scaled(x));
        return (Mixture.Of(value, otherValue), Mixture.Of(slope, otherSlope));
    }

    /// <summary>The same at a block of points. The span for derivatives may be empty.</summary>
    public void Fill(ReadOnlySpan<double> xs, Span<Complex> values, Span<Complex> derivatives)
    {
        Wave.Evaluate(xs, values, derivatives);
        if (Counterwave is null)
        {
            return;
        }

        Span<Complex> others = stackalloc Complex[xs.Length];
        Span<Complex> slopes = stackalloc Complex[derivatives.IsEmpty ? 0 : xs.Length];
        Counterwave.Evaluate(xs, others, slopes);
        Mixture.Mix(values, others);
        Mixture.Mix(derivatives, slopes);
    }
}

/// <summary>The amplitudes of two waves that run in opposite ways.</summary>
internal readonly record struct Mixture(Complex Forward, Complex Backward)
{
    /// <summary>Whether the sum is real but for rounding, which is then dropped.</summary>
    public bool IsReal { get; init; }

    public double Size => double.Hypot(Forward.Magnitude, Backward.Magnitude);

    public static Mixture operator *(Mixture mixture, Complex factor) =>
        new(mixture.Forward * factor, mixture.Backward * factor);

    [MethodImpl(AggressiveInlining)]
    public Complex Of(Complex forward, Complex backward)
    {
        Complex sum = (Forward * forward) + (Backward * backward);
        return IsReal ? sum.Real : sum;
    }

    /// <summary>Replaces values of the first wave by those of the sum.</summary>
    public void Mix(Span<Complex> forward, ReadOnlySpan<Complex> backward)
    {
        for (int j = 0; j < backward.Length; j++)
        {
            forward[j] = Of(forward[j], backward[j]);
        }
    }
}
