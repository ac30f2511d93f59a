using System.Numerics;
using Wkb.Arithmetic;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>
/// The equation next to a regular singular point, as θ²y + B·θy + (Q + E·W)·y = 0. Here s is the distance from a pole,
/// or 1/x, and θ = s·d/ds. B, Q and W are bounded, and are fitted by polynomials in σ = (s/reach)^(1/root). The samples
/// are taken in double-double, so that they can lie nearer to a pole than any double does.
/// </summary>
internal sealed class PowerFit
{
    private const int Points = 16;

    /// <summary>
    /// A fit this good ends the search. It leaves the exponent of −1/4x² right to 1e-13 even before it is rounded.
    /// </summary>
    private const double Exact = 1e-26;

    /// <summary>A fit this good ends it once nearer ones are worse, as they are for a formula that cancels.</summary>
    private const double Good = 1e-19;

    /// <summary>The rounding of a sample that does not cancel.</summary>
    private const double Rounding = 1e-31;

    /// <summary>
    /// A tail below this share of the variation shows a power series. Above it, no coefficient is trusted.
    /// </summary>
    private const double Converged = 1e-10;

    /// <summary>
    /// Without a power series, the error is this many times the variation between the samples. That covers a remainder
    /// sᵅ down to α = 0.01, and one in 1/ln s.
    /// </summary>
    private const double Margin = 30;

    /// <summary>Chebyshev points of the first kind in σ, none of which is the end itself.</summary>
    private static readonly Wide<Scalar>[] s_nodes =
        [.. Enumerable.Range(0, Points).Select(j => Half(Cosine(1, j) + Wide<Scalar>.From(1)))];

    private static readonly Wide<Scalar>[][] s_transform = [.. Enumerable.Range(0, Points).Select(TransformRow)];

    private static readonly double[][] s_powers = ShiftedChebyshev();

    private PowerFit(double ratio, int root, Part[] parts) =>
        (Ratio, Root, B, Q, W) = (ratio, root, parts[0], parts[1], parts[2]);

    /// <summary>The σ at which a <see cref="Part"/> takes its values.</summary>
    public static IReadOnlyList<Wide<Scalar>> Nodes => s_nodes;

    /// <summary>Where on the way σ = 1.</summary>
    public double Ratio { get; }

    public int Root { get; }

    public Part B { get; }

    public Part Q { get; }

    public Part W { get; }

    /// <summary>B, Q and W at a point that lies that far from the origin.</summary>
    public static void Sample(Approach way, Wide<Scalar> offset, double piece, Span<Number> values)
    {
        PreciseSample sample = way.Equation.Sample(way.Origin + offset, piece);
        Wide<Scalar> unit = offset / Wide<Scalar>.From(way.Equation.Epsilon);
        Number drag = Number.Scale(sample.Gamma, offset + offset) - Number.From(1);
        values[0] = way.IsInfinite ? -drag : drag;
        values[1] = Number.Scale(Number.Scale(sample.Base, unit), unit);
        values[2] = Number.Scale(Number.Scale(sample.Factor, unit), unit);
    }

    /// <summary>The farthest-reaching fit that is exact, or else the best.</summary>
    /// <param name="way">The way to the end.</param>
    /// <param name="first">The least ratio on the last piece.</param>
    /// <param name="forFlux">Whether errors count in py', as for a solution that is not the principal one.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static PowerFit Find(Approach way, double first, bool forFlux, CancellationToken cancellation)
    {
        PowerFit? best = null;
        (double least, double weightScale, int worse) = (double.PositiveInfinity, 0, 0);
        double step = 16;
        for (int tries = 0; ; tries++)
        {
            cancellation.ThrowIfCancellationRequested();
            double ratio = Math.Min(first, way.Horizon);
            double before = least;
            for (int root = 1; root <= 2 && least > Exact && (root == 1 || tries >= 2); root++)
            {
                PowerFit fit = At(way, ratio, root);
                weightScale = Math.Max(weightScale, double.IsFinite(fit.W.Size) ? fit.W.Size : 0);
                double error = ((fit.B.Error / (1 + fit.B.Size)) + (fit.Q.Error / (1 + fit.Q.Size)))
                    + (fit.W.Error / Math.Max(weightScale, double.Epsilon));
                error *= forFlux ? Math.Pow(ratio, Math.Max(-fit.B.Constant.Re.High, 0)) : 1;
                (best, least) = error < least || best is null
                    ? (fit, double.IsNaN(error) ? least : error)
                    : (best, least);
            }

            worse = least < before ? 0 : worse + 1;
            if (least <= Exact || (least <= Good && worse >= 2) || ratio == way.Horizon)
            {
                return best!;
            }

            // Past a few tries there is no power series, and only the remainder's own decay helps.
            step = tries < 4 ? step : Math.Min(step * step, 1e8);
            first *= step;
        }
    }

    private static PowerFit At(Approach way, double ratio, int root)
    {
        Span<Number> point = stackalloc Number[3];
        Number[][] values = [new Number[Points], new Number[Points], new Number[Points]];
        Wide<Scalar> reach = Wide<Scalar>.From(way.Offset(ratio));
        for (int j = 0; j < Points; j++)
        {
            Wide<Scalar> share = root == 1 ? s_nodes[j] : s_nodes[j] * s_nodes[j];
            Sample(way, way.IsInfinite ? reach / share : reach * share, way.Piece(ratio), point);
            (values[0][j], values[1][j], values[2][j]) = (point[0], point[1], point[2]);
        }

        return new(ratio, root, [new(values[0]), new(values[1]), new(values[2])]);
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

    /// <summary>A polynomial through values at the <see cref="Nodes"/>.</summary>
    internal sealed class Part
    {
        private readonly Number[] _values;
        private readonly double _noise;
        private Number[]? _powers;

        public Part(Number[] values)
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
            Error = tail <= (Converged * variation) + (Rounding * Size) ? Points * _noise : Margin * variation;

            // A high power that is not whole has a small tail too, but its leading coefficients are more than noise.
            if (tail <= Converged * variation && tail > Points * Rounding * Size)
            {
                _powers = ToPowers(out double dropped);
                Error += dropped;
            }
        }

        /// <summary>The largest value.</summary>
        public double Size { get; }

        public double Error { get; }

        /// <summary>The limit at the end.</summary>
        public Number Constant => Powers[0];

        public Complex[] Coefficients => field ??= [.. Powers.Select(power => power.Narrow())];

        private Number[] Powers => _powers ??= ToPowers(out _);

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
}
