using System.Numerics;

namespace Wkb.Solver;

/// <summary>
/// A Frobenius series τ^(root·exponent)·Σ c_n·τⁿ, with τ = 1 where the solver takes over and 0 at the end.
/// </summary>
/// <param name="Exponent">The power of s.</param>
/// <param name="Coefficients">The c_n.</param>
/// <param name="Root">τ is that root of s.</param>
internal readonly record struct PowerSeries(Complex Exponent, Complex[] Coefficients, int Root)
{
    /// <summary>The series is summed only where its terms fall fast, so this many are ample.</summary>
    private const int MostTerms = 64;

    /// <summary>Terms below this share of the sum's first are left out.</summary>
    private const double Negligible = 1e-19;

    /// <summary>
    /// A divisor this small is a resonance. Where the series is used, its dividend vanishes there too.
    /// </summary>
    private const double Resonant = 1e-9;

    /// <summary>
    /// Solves θ²y + B·θy + Q·y = 0 with c_0 = 1: (n/root)(n/root + gap)·c_n = −Σ (Q_j + B_j·(exponent + (n −
    /// j)/root))·c_(n−j).
    /// </summary>
    /// <param name="exponent">One root of the indicial equation.</param>
    /// <param name="gap">That root less the other.</param>
    /// <param name="b">The coefficients of B in τ.</param>
    /// <param name="q">Those of Q.</param>
    /// <param name="root">τ is that root of s.</param>
    public static PowerSeries Solve(
        Complex exponent, Complex gap, ReadOnlySpan<Complex> b, ReadOnlySpan<Complex> q, int root)
    {
        Span<Complex> c = stackalloc Complex[MostTerms];
        c[0] = 1;
        double largest = 0;
        int count = 1;
        for (int n = 1; n < MostTerms && n < count + b.Length; n++)
        {
            Complex sum = 0;
            for (int j = Math.Min(n, b.Length - 1); j >= 1; j--)
            {
                sum += (q[j] + (b[j] * (exponent + ((double)(n - j) / root)))) * c[n - j];
            }

            double power = (double)n / root;
            c[n] = Size(power + gap) < Resonant ? 0 : -sum / (power * (power + gap));
            largest = Math.Max(largest, Size(c[n]));
            count = Size(c[n]) > Negligible * largest ? n + 1 : count;
        }

        return new(exponent, c[..count].ToArray(), root);
    }

    /// <summary>
    /// ∫W·p·y·z·ds/s² from the end to τ = 1, over p/s there. It solves θZ + B·Z = W·y·z, and so has a series too.
    /// </summary>
    public static Complex Overlap(in PowerSeries y, in PowerSeries z, ReadOnlySpan<Complex> b, ReadOnlySpan<Complex> w)
    {
        int length = Math.Min(Math.Max(y.Coefficients.Length, z.Coefficients.Length) + FitPart.Points, MostTerms);
        Span<Complex> product = stackalloc Complex[length], terms = stackalloc Complex[length];
        Complex total = 0;
        for (int n = 0; n < length; n++)
        {
            product[n] = 0;
            for (int j = Math.Max(0, n - z.Coefficients.Length + 1); j <= Math.Min(n, y.Coefficients.Length - 1); j++)
            {
                product[n] += y.Coefficients[j] * z.Coefficients[n - j];
            }

            Complex sum = w[0] * product[n];
            for (int j = Math.Min(n, w.Length - 1); j >= 1; j--)
            {
                sum += (w[j] * product[n - j]) - (b[j] * terms[n - j]);
            }

            Complex divisor = y.Exponent + z.Exponent + b[0] + ((double)n / y.Root);
            terms[n] = sum == 0 || (n > 0 && Size(divisor) < Resonant) ? 0 : sum / divisor;
            total += terms[n];
        }

        return total;
    }

    /// <summary>
    /// The changes of Σc_n and of Σc_n·(exponent + n/root) by those of the c_n, and the size of their terms.
    /// </summary>
    /// <param name="equation">The equation that this series solves.</param>
    /// <param name="b">The changes of the coefficients of B.</param>
    /// <param name="q">Those of Q, as many.</param>
    /// <param name="exponent">That of the exponent.</param>
    public (Complex Value, Complex Slope, double Terms) Change(
        PowerEquation equation, ReadOnlySpan<Complex> b, ReadOnlySpan<Complex> q, Complex exponent)
    {
        Span<Complex> changes = stackalloc Complex[MostTerms];
        changes[0] = 0;
        (Complex value, Complex slope, double terms) = (0, 0, 0);
        for (int n = 1; n < MostTerms; n++)
        {
            double power = (double)n / Root;
            Complex sum = n < Coefficients.Length ? power * ((2 * exponent) + b[0]) * Coefficients[n] : 0;
            double size = Size(sum);
            for (int j = 1; j <= n; j++)
            {
                Complex own = Exponent + ((double)(n - j) / Root), c = Coefficients.ElementAtOrDefault(n - j);
                Complex term = j < b.Length ? (q[j] + (b[j] * own)) * c : 0;
                if (j < equation.B.Length)
                {
                    term += (equation.B[j] * exponent * c) + ((equation.Q[j] + (equation.B[j] * own)) * changes[n - j]);
                }

                (sum, size) = (sum + term, size + Size(term));
            }

            Complex inverse = Size(power + equation.Gap) < Resonant ? 0 : -1 / (power * (power + equation.Gap));
            changes[n] = sum * inverse;
            (value, slope) = (value + changes[n], slope + (changes[n] * (Exponent + power)));
            terms += size * Size(inverse) * (1 + power);
        }

        return (value, slope, terms);
    }

    /// <summary>y and θy, apart from the power.</summary>
    public (Complex Value, Complex Slope) Sum(double tau)
    {
        (Complex value, Complex slope) = (0, 0);
        for (int n = Coefficients.Length - 1; n >= 0; n--)
        {
            value = (value * tau) + Coefficients[n];
            slope = (slope * tau) + (Coefficients[n] * ((double)n / Root));
        }

        return (value, (Exponent * value) + slope);
    }

    private static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);
}
