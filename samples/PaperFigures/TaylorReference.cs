using Wkb;
using State = (Wkb.WkbComplex<Wkb.DoubleDouble> Value, Wkb.WkbComplex<Wkb.DoubleDouble> Derivative);

namespace PaperFigures;

/// <summary>
/// The true solution to about 28 digits, by Taylor steps that resolve every oscillation. It owes nothing to WKB.
/// </summary>
internal static class TaylorReference
{
    /// <summary>
    /// A step spans about a radian at most, and a tenth of the distance to any pole, so later terms are below 1e-32.
    /// </summary>
    private const int Terms = 36;

    private const double LongestStep = 0.02;

    /// <summary>Writes the Taylor coefficients of a at x into an array of zeros.</summary>
    public delegate void Jet(DoubleDouble x, DoubleDouble[] coefficients);

    /// <summary>The state at each of the rising points, given that at the first.</summary>
    public static State[] Solve(Jet jet, DoubleDouble epsilon, State state, DoubleDouble[] xs)
    {
        var states = new State[xs.Length];
        DoubleDouble x = xs[0];
        for (int j = 0; j < xs.Length; j++)
        {
            while (x < xs[j])
            {
                var a = new DoubleDouble[Terms];
                jet(x, a);
                double step = Math.Min(
                    LongestStep, epsilon.High / Math.Sqrt(a[0].High + (LongestStep * Math.Abs(a[1].High))));
                DoubleDouble next = DoubleDouble.Min(x + step, xs[j]);
                (state, x) = (Step(a, epsilon, state, next - x), next);
            }

            states[j] = state;
        }

        return states;
    }

    private static State Step(DoubleDouble[] a, DoubleDouble epsilon, State state, DoubleDouble h)
    {
        (DoubleDouble real, DoubleDouble realSlope) = Step(a, epsilon, state.Value.Real, state.Derivative.Real, h);
        (DoubleDouble imaginary, DoubleDouble imaginarySlope) =
            Step(a, epsilon, state.Value.Imaginary, state.Derivative.Imaginary, h);
        return (new(real, imaginary), new(realSlope, imaginarySlope));
    }

    /// <summary>ε²·(k + 1)(k + 2)·y_(k+2) = −Σ a_j·y_(k−j).</summary>
    private static (DoubleDouble Value, DoubleDouble Slope) Step(
        DoubleDouble[] a, DoubleDouble epsilon, DoubleDouble value, DoubleDouble slope, DoubleDouble h)
    {
        var y = new DoubleDouble[Terms];
        (y[0], y[1]) = (value, slope);
        for (int k = 0; k + 2 < Terms; k++)
        {
            DoubleDouble sum = 0;
            for (int j = 0; j <= k; j++)
            {
                sum += a[j] * y[k - j];
            }

            y[k + 2] = -sum / (epsilon * epsilon * ((k + 1) * (k + 2)));
        }

        (value, slope) = (0, 0);
        for (int k = Terms - 1; k >= 0; k--)
        {
            (value, slope) = ((value * h) + y[k], (slope * h) + value);
        }

        return (value, slope);
    }
}
