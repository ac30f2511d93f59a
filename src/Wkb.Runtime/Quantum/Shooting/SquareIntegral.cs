using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Chebyshev;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// ∫u² over one panel, at a cost that does not grow with its phase. On a WKB panel let v = (u' + zu)/q, and σ = 1,
/// or −1 if it is growing. Then Q·u² = I + D, where I = Q(u² + σv²)/2 is constant, and D = Q(u² − σv²)/2 and S = Quv
/// obey dD/dt = 2Q·S and dS/dt = −2σQ·D. So ∫D/Q is, by parts, a series of boundary terms:
/// Σ (−σ)ʲ·σ·(h_(2j+1)·D − h_2j·S), with h_0 = 1/2Q² and h_(n+1) = h_n'/2Q.
/// </summary>
internal static class SquareIntegral
{
    /// <summary>The most boundary terms. Later ones would show only the noise in the series of Q.</summary>
    private const int MostTerms = 12;

    /// <summary>The radians in one stretch of <see cref="GaussRule.Fine"/>, with room for Q to vary.</summary>
    private const double StretchPhase = 7;

    /// <summary>The most stretches at one end. The terms shrink as n!/(twice the phase from a turning point)ⁿ, so a few suffice.</summary>
    private const int MostStretches = 48;

    /// <summary>The most parts for ∫dt/Q. A panel is accepted only if 32 points about resolve it.</summary>
    private const int MostParts = 32;

    /// <summary>To about five digits, from the solution at the ends. It overwrites the start of a Taylor step.</summary>
    public static double Rough(scoped in Mesh mesh, int index, RealState start, RealState end)
    {
        ref Panel panel = ref mesh.Panels[index];
        if (!panel.Is(PanelTraits.Wkb))
        {
            panel.Start = new() { Value = Complex<Scalar>.From(start.Value), Derivative = Complex<Scalar>.From(start.Slope) };
            return Direct(mesh, index, -1, 1, GaussRule.Rough);
        }

        ref WkbEnds ends = ref mesh.Ends(panel);
        double half = 0.5 * (panel.To - panel.From), sigma = Sigma(panel);
        var first = new Quadratics(start, ends.Q0.Re.Value * half, ends.Z0.Re.Value * half, half, sigma);
        var last = new Quadratics(end, ends.Q1.Re.Value * half, ends.Z1.Re.Value * half, half, sigma);
        double mean = (first.Size < last.Size ? first : last).Constant * new PanelRate(mesh, panel).InverseIntegral(-1, 1, GaussRule.Rough, 1);
        return Math.Abs(half) * (mean + last.FirstTerms - first.FirstTerms);
    }

    /// <summary>For the solution that the mesh holds, to an absolute tolerance.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="index">The panel.</param>
    /// <param name="end">The solution at the panel's end.</param>
    /// <param name="tolerance">What may be left out.</param>
    /// <param name="error">Grows by what was.</param>
    public static double Fine(scoped in Mesh mesh, int index, RealState end, double tolerance, ref double error)
    {
        ref Panel panel = ref mesh.Panels[index];
        if (!panel.Is(PanelTraits.Wkb))
        {
            return Direct(mesh, index, -1, 1, GaussRule.Fine);
        }

        var rate = new PanelRate(mesh, panel);
        double half = Math.Abs(0.5 * (panel.To - panel.From)), low = -1, high = 1, direct = 0, left = 0;
        RealState start = RealState.Of(panel.Start) * Math.Exp(panel.Start.LogScale);
        double lower = Approach(mesh, index, start, ref low, high, tolerance / half, ref direct, ref left, out Quadratics first);
        double upper = Approach(mesh, index, end, ref high, low, tolerance / half, ref direct, ref left, out Quadratics last);
        if (low == high)
        {
            return direct;
        }

        double constant = (first.Size < last.Size ? first : last).Constant, mean = constant * rate.InverseIntegral(low, high, GaussRule.Fine, 1), change;
        int parts = 1;
        do
        {
            change = (constant * rate.InverseIntegral(low, high, GaussRule.Fine, parts *= 2)) - mean;
            mean += change;
        }
        while (Math.Abs(change) > (tolerance / half) + (32 * Lanes.Roundoff * Math.Abs(mean)) && parts < MostParts);

        error += half * (left + Math.Abs(change));
        return direct + (half * (mean + upper - lower));
    }

    private static double Sigma(in Panel panel) => panel.Is(PanelTraits.Growing) ? -1 : 1;

    private static double Position(in Panel panel, double t) => t == 1 ? panel.To : Math.Clamp(
        panel.From + (0.5 * (1 + t) * (panel.To - panel.From)), Math.Min(panel.From, panel.To), Math.Max(panel.From, panel.To));

    /// <summary>Moves t inwards, integrating directly, until the boundary terms converge there, and returns their sum.</summary>
    private static double Approach(scoped in Mesh mesh, int index, RealState state, ref double t, double limit, double tolerance, ref double direct, ref double error, out Quadratics point)
    {
        ref Panel panel = ref mesh.Panels[index];
        var rate = new PanelRate(mesh, panel);
        point = default;
        for (int stretches = 0; t != limit;)
        {
            double sum = BoundaryTerms(rate, t, state, 0.5 * (panel.To - panel.From), Sigma(panel), tolerance, out point, out double last);
            if (last <= tolerance || stretches >= MostStretches)
            {
                error += last;
                return sum;
            }

            for (int stop = stretches + 4; stretches < stop && t != limit; stretches++)
            {
                double step = Math.Min(StretchPhase / rate.At(t), 0.5), next = Toward(t, limit, step);
                next = Toward(t, limit, Math.Min(step, StretchPhase / rate.At(next)));
                direct += Direct(mesh, index, t, next, GaussRule.Fine);
                t = next;
            }

            double x = Position(panel, t);
            state = new(Evaluator.At(mesh, x, Quantity.Value).Real, Evaluator.At(mesh, x, Quantity.Derivative).Real);
        }

        return 0;
    }

    private static double Toward(double t, double limit, double step) => step >= Math.Abs(limit - t) ? limit : t + Math.CopySign(step, limit - t);

    /// <summary>Sums pairs of terms up to the smallest. Row n + 1 of the table holds the Taylor coefficients of h_n, and row 0 those of 1/Q.</summary>
    private static double BoundaryTerms(scoped in PanelRate rate, double t, RealState state, double half, double sigma, double tolerance, out Quadratics point, out double smallest)
    {
        Span<Scalar> series = rate.Unfold(stackalloc Scalar[PanelGrid.Size]);
        Span<double> q = stackalloc double[MostTerms], table = stackalloc double[(MostTerms + 1) * MostTerms];
        double sum = 0, sign = sigma, factorial = 1;
        (point, smallest) = (default, double.PositiveInfinity);
        for (int order = 0; order < MostTerms && !(smallest <= tolerance); factorial *= ++order)
        {
            q[order] = ChebyshevSeries.Evaluate<Scalar>(series, new(t)).Value / factorial;
            ChebyshevSeries.Differentiate<Scalar>(series, series);
            Divide(order == 0 ? 1 : 0, q, table, order);
            Divide(0.5 * table[order], q, table[MostTerms..], order);
            for (int n = 1, j = order - 1; j >= 0; n++, j--)
            {
                Divide(0.5 * (j + 1) * table[(n * MostTerms) + j + 1], q, table[((n + 1) * MostTerms)..], j);
            }

            if (order == 1)
            {
                point = new(state, q[0], 0.5 * q[1] / q[0], half, sigma);
            }

            if (order % 2 == 1)
            {
                double even = table[order * MostTerms], odd = table[(order + 1) * MostTerms], size = (Math.Abs(even) + Math.Abs(odd)) * point.Size;
                if (size > smallest)
                {
                    break;
                }

                sum += sign * ((odd * point.Difference) - (even * point.Product));
                (sign, smallest) = (-sigma * sign, size);
            }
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

    /// <summary>∫u²·|dx| between two values of t, by one rule.</summary>
    private static double Direct(scoped in Mesh mesh, int index, double from, double to, GaussRule rule)
    {
        ref Panel panel = ref mesh.Panels[index];
        Span<double> xs = stackalloc double[GaussRule.LargestSize];
        Span<Complex> values = stackalloc Complex[GaussRule.LargestSize];
        double start = Position(panel, from), length = Position(panel, to) - start, sum = 0;
        double[] nodes = rule.Nodes, weights = rule.Weights;
        for (int j = 0; j < nodes.Length; j++)
        {
            xs[j] = start + (nodes[j] * length);
        }

        Evaluator.Fill(new Mesh(mesh.Panels.Slice(index, 1), mesh.Data), xs[..nodes.Length], values, default);
        for (int j = 0; j < nodes.Length; j++)
        {
            sum += weights[j] * values[j].Real * values[j].Real;
        }

        return sum * Math.Abs(length);
    }

    /// <summary>I, D and S at a point.</summary>
    private readonly struct Quadratics
    {
        /// <param name="state">u and u'.</param>
        /// <param name="rate">Q, with either sign.</param>
        /// <param name="z">(dQ/dt)/2Q.</param>
        /// <param name="half">dx/dt.</param>
        /// <param name="sigma">σ.</param>
        public Quadratics(RealState state, double rate, double z, double half, double sigma)
        {
            double q = Math.Abs(rate), u = state.Value, v = ((half * state.Slope) + (z * u)) / q;
            (Constant, Difference, Product) = (0.5 * q * ((u * u) + (sigma * v * v)), 0.5 * q * ((u * u) - (sigma * v * v)), q * u * v);
            Size = 0.5 * q * ((u * u) + (v * v));
            FirstTerms = -sigma * ((z / q * Difference) + (0.5 * Product)) / (q * q);
        }

        public double Constant { get; }

        public double Difference { get; }

        public double Product { get; }

        /// <summary>A bound on all three. On a growing panel I cancels, least where this is least.</summary>
        public double Size { get; }

        /// <summary>The boundary terms with h_0 and h_1 = −z/Q³.</summary>
        public double FirstTerms { get; }
    }
}
