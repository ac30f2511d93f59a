using System.Numerics;
using Wkb.Arithmetic;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>A polynomial through values at the <see cref="Nodes"/>.</summary>
internal sealed class FitPart
{
    public const int Points = 16;

    /// <summary>The rounding of a sample that does not cancel.</summary>
    private const double Rounding = 1e-31;

    /// <summary>
    /// A tail below this share of the variation shows a power series. Above it, no coefficient is trusted.
    /// </summary>
    private const double Converged = 1e-10;

    /// <summary>
    /// Without a power series, the error is at least this many times the variation between the samples. That covers a
    /// remainder sᵅ down to α = 0.01, and one in 1/ln s.
    /// </summary>
    private const double Margin = 30;

    /// <summary>A term with a smaller power of σ than this is far below the error of any fit.</summary>
    private const double Vanishing = 1e-45;

    /// <summary>Chebyshev points of the first kind in σ, none of which is the end itself.</summary>
    private static readonly Wide<Scalar>[] s_nodes =
        [.. Enumerable.Range(0, Points).Select(j => Half(Cosine(1, j) + Wide<Scalar>.From(1)))];

    private static readonly Wide<Scalar>[][] s_transform = [.. Enumerable.Range(0, Points).Select(TransformRow)];

    private static readonly double[][] s_powers = ShiftedChebyshev();

    private readonly Number[] _values;
    private readonly double _noise;
    private Number[]? _powers;

    public FitPart(Number[] values)
    {
        _values = values;
        double variation = 0;
        foreach (Number value in values)
        {
            Size = Math.Max(Size, Magnitude(value));
            variation = Math.Max(variation, Magnitude(value - values[^1]));
        }

        double tail = Magnitude(Chebyshev(Points - 1)) + Magnitude(Chebyshev(Points - 2));
        _noise = tail + (Rounding * Size);
        IsSeries = tail <= (Converged * variation) + (Rounding * Size);
        Error = IsSeries ? Points * _noise : Margin * variation;

        // A high power that is not whole has a small tail too, but its leading coefficients are more than noise.
        if (tail <= Converged * variation && tail > Points * Rounding * Size)
        {
            _powers = ToPowers(out double dropped);
            Error += dropped;
        }
    }

    private FitPart(FitPart samples, double remainder, double decay)
    {
        (_values, _noise, Size) = (samples._values, samples._noise, samples.Size);
        (Error, Decay) = (Math.Max(samples.Error, 2 * remainder), decay);
    }

    /// <summary>The σ at which it takes its values.</summary>
    public static IReadOnlyList<Wide<Scalar>> Nodes => s_nodes;

    /// <summary>The largest value.</summary>
    public double Size { get; }

    public double Error { get; }

    /// <summary>Whether the samples are those of a power series. If not, only the constant is kept.</summary>
    public bool IsSeries { get; }

    /// <summary>The power of s as which what the fit leaves out falls, or null if that is as fast as σ.</summary>
    public double? Decay { get; }

    /// <summary>The limit at the end.</summary>
    public Number Constant => Powers[0];

    public Complex[] Coefficients => field ??= [.. Powers.Select(power => power.Narrow())];

    /// <summary>How many of the coefficients are left without the zeros at their end. It is at least 1.</summary>
    public int Length => field > 0 ? field : field = Math.Max(Array.FindLastIndex(Coefficients, c => c != 0) + 1, 1);

    private Number[] Powers => _powers ??= ToPowers(out _);

    /// <summary>
    /// The same part, where what is left beside its limit has that size, and falls as that power of s.
    /// </summary>
    public FitPart WithRemainder(double size, double decay) => new(this, size, decay);

    /// <summary>The polynomial's value, and the sum of the sizes of its terms.</summary>
    public Complex At(double sigma, out double terms)
    {
        (Complex sum, terms) = (0, 0);
        double power = 1;
        foreach (Complex coefficient in Coefficients.AsSpan(0, Length))
        {
            Complex term = coefficient * power;
            sum += term;
            terms += Math.Abs(term.Real) + Math.Abs(term.Imaginary);
            power *= sigma;
            if (power < Vanishing)
            {
                break;
            }
        }

        return sum;
    }

    private static Wide<Scalar> Half(Wide<Scalar> x) => x * Wide<Scalar>.From(0.5);

    /// <summary>T_k at point j.</summary>
    private static Wide<Scalar> Cosine(int k, int j)
    {
        Wide<Scalar> angle = Wide<Scalar>.From(Math.PI, 1.2246467991473532e-16)
            * Wide<Scalar>.From(k * ((2 * j) + 1) % (4 * Points) / (2.0 * Points));
        return Number.Exp(new(default, angle)).Re;
    }

    private static Wide<Scalar>[] TransformRow(int k) =>
        [.. Enumerable.Range(0, Points).Select(j => Cosine(k, j) * Wide<Scalar>.From((k == 0 ? 1.0 : 2.0) / Points))];

    /// <summary>The coefficients of T_k(2σ − 1) in powers of σ: whole numbers, which doubles hold exactly.</summary>
    private static double[][] ShiftedChebyshev()
    {
        double[][] rows = [.. Enumerable.Range(0, Points).Select(_ => new double[Points])];
        (rows[0][0], rows[1][0], rows[1][1]) = (1, -1, 2);
        for (int k = 2; k < Points; k++)
        {
            for (int n = 0; n <= k; n++)
            {
                rows[k][n] = (n > 0 ? 4 * rows[k - 1][n - 1] : 0) - (2 * rows[k - 1][n]) - rows[k - 2][n];
            }
        }

        return rows;
    }

    private static double Magnitude(Number z) => Math.Abs(z.Re.High) + Math.Abs(z.Im.High);

    private Number Chebyshev(int k)
    {
        Number sum = default;
        for (int j = 0; j < Points; j++)
        {
            sum += Number.Scale(_values[j], s_transform[k][j]);
        }

        return sum;
    }

    /// <summary>
    /// A coefficient that the noise explains is zero, so that an exponent of 0 or a W of s² is exactly that.
    /// </summary>
    private Number[] ToPowers(out double dropped)
    {
        var powers = new Number[Points];
        double[] noise = new double[Points];
        for (int k = 0; k < Points; k++)
        {
            Number coefficient = Chebyshev(k);
            for (int n = 0; n <= k && Magnitude(coefficient) > _noise; n++)
            {
                powers[n] += Number.Scale(coefficient, Wide<Scalar>.From(s_powers[k][n]));
            }

            for (int n = 0; n <= k; n++)
            {
                noise[n] += 2 * _noise * Math.Abs(s_powers[k][n]);
            }
        }

        if (!IsSeries)
        {
            Array.Clear(powers, 1, Points - 1);
        }

        noise[0] = Math.Max(noise[0], Error);
        dropped = 0;
        for (int n = 0; n < Points && Magnitude(powers[n]) <= noise[n]; n++)
        {
            dropped += Magnitude(powers[n]);
            powers[n] = default;
        }

        return powers;
    }
}
