using Wkb.Arithmetic;
using Wkb.Chebyshev;

namespace Wkb.Solver;

/// <summary>
/// The part of ∫F·u² on a WKB panel that oscillates or grows, where F is the weight. Let v = (u' + zu)/q, and σ = 1,
/// or −1 if the panel is growing. Then Q·u² = I + D, where I = Q(u² + σv²)/2 is constant, and D = Q(u² − σv²)/2 and
/// S = Quv obey dD/dt = 2Q·S and dS/dt = −2σQ·D. So ∫F·D/Q is, by parts, a series of boundary terms:
/// Σ (−σ)ʲ·σ·(h_(2j+1)·D − h_2j·S), with h_0 = F/2Q² and h_(n+1) = h_n'/2Q.
/// </summary>
internal readonly struct BoundaryTerms
{
    /// <summary>The most terms. Later ones would show only the noise in the series of Q.</summary>
    private const int MostTerms = 12;

    private readonly double _difference;
    private readonly double _product;
    private readonly double _rate;
    private readonly double _drift;
    private readonly double _sigma;

    /// <param name="state">u and u'.</param>
    /// <param name="rate">Q, with either sign.</param>
    /// <param name="z">(dQ/dt)/2Q.</param>
    /// <param name="half">dx/dt.</param>
    /// <param name="sigma">σ.</param>
    public BoundaryTerms(RealState state, double rate, double z, double half, double sigma)
    {
        double q = Math.Abs(rate), u = state.Value, v = ((half * state.Slope) + (z * u)) / q;
        (_rate, _drift, _sigma) = (q, z, sigma);
        Constant = 0.5 * q * ((u * u) + (sigma * v * v));
        _difference = 0.5 * q * ((u * u) - (sigma * v * v));
        _product = q * u * v;
        Size = 0.5 * q * ((u * u) + (v * v));
    }

    /// <summary>I.</summary>
    public double Constant { get; }

    /// <summary>A bound on I, D and S. On a growing panel I cancels, least where this is least.</summary>
    public double Size { get; }

    /// <summary>Sums pairs of terms up to the smallest.</summary>
    /// <param name="rate">Q on the panel.</param>
    /// <param name="weight">F.</param>
    /// <param name="t">The point.</param>
    /// <param name="state">u and u' there.</param>
    /// <param name="half">dx/dt.</param>
    /// <param name="sigma">σ.</param>
    /// <param name="tolerance">The size of a pair that ends the sum.</param>
    /// <param name="point">I, D and S there.</param>
    /// <param name="smallest">The size of the last pair.</param>
    public static double Sum(
        scoped in PanelRate rate,
        in PanelWeight weight,
        double t,
        RealState state,
        double half,
        double sigma,
        double tolerance,
        out BoundaryTerms point,
        out double smallest)
    {
        // Row n + 1 of the table holds the Taylor coefficients of h_n, and row 0 those of F/Q.
        Span<Scalar> series = rate.Unfold(stackalloc Scalar[PanelGrid.Size]);
        Span<double> q = stackalloc double[MostTerms], f = stackalloc double[MostTerms];
        Span<double> table = stackalloc double[(MostTerms + 1) * MostTerms];
        weight.Jet(t, f);
        double sum = 0, sign = sigma, factorial = 1;
        (point, smallest) = (default, double.PositiveInfinity);
        for (int order = 0; order < MostTerms && !(smallest <= tolerance); factorial *= ++order)
        {
            q[order] = ChebyshevSeries.Evaluate<Scalar>(series, new(t)).Value / factorial;
            ChebyshevSeries.Differentiate<Scalar>(series, series);
            Divide(f[order], q, table, order);
            Divide(0.5 * table[order], q, table[MostTerms..], order);
            for (int n = 1, j = order - 1; j >= 0; n++, j--)
            {
                Divide(0.5 * (j + 1) * table[(n * MostTerms) + j + 1], q, table[((n + 1) * MostTerms)..], j);
            }

            if (order == 1)
            {
                point = new(state, q[0], 0.5 * q[1] / q[0], half, sigma);
            }

            if (order % 2 == 0)
            {
                continue;
            }

            // A weight that has a zero here makes the first pairs small, but not the later ones.
            double even = table[order * MostTerms], odd = table[(order + 1) * MostTerms];
            double size = (Math.Abs(even) + Math.Abs(odd) + Later(f, order, q[0])) * point.Size;
            if (size > smallest)
            {
                break;
            }

            sum += sign * ((odd * point._difference) - (even * point._product));
            (sign, smallest) = (-sigma * sign, size);
        }

        return sum;
    }

    /// <summary>The terms with h_0 and h_1 = (F'/4 − zF)/Q³.</summary>
    public double FirstPair(in PanelWeight weight, double t)
    {
        Span<double> f = [1, 0];
        if (!weight.IsOne)
        {
            weight.Jet(t, f);
        }

        double odd = ((0.25 * f[1]) - (_drift * f[0])) / _rate;
        return _sigma * ((odd * _difference) - (0.5 * f[0] * _product)) / (_rate * _rate);
    }

    /// <summary>What the weight's later Taylor coefficients add to the h_n: about n!·F_n/(2Q)ⁿ, over 2Q².</summary>
    private static double Later(ReadOnlySpan<double> f, int order, double q)
    {
        double sum = 0, factor = 0.5 / (q * q);
        for (int n = 1; n < f.Length; n++)
        {
            factor *= 0.5 * n / q;
            sum += n > order ? factor * Math.Abs(f[n]) : 0;
        }

        return sum;
    }

    /// <summary>Coefficient j of a quotient by Q, from that of the dividend.</summary>
    private static void Divide(double dividend, ReadOnlySpan<double> q, Span<double> quotient, int j)
    {
        for (int i = 1; i <= j; i++)
        {
            dividend -= q[i] * quotient[j - i];
        }

        quotient[j] = dividend / q[0];
    }
}
