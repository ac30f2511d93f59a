using System.Numerics;
using Wkb.Series;

namespace Wkb;

/// <summary>
/// The terms of the WKB series exp(Σ εⁿ⁻¹S_n) for ε²y'' + a(x)y = 0 on one interval, as Arnold, Klein, Körner and
/// Melenk compute them: S_n' at Chebyshev nodes, and S_n by Clenshaw–Curtis quadrature. The terms do not depend on ε.
/// An instance is immutable and thread-safe.
/// </summary>
/// <remarks>
/// Terms are those of the + branch, S_0' = i√a. Even ones are imaginary and odd ones real; the − branch has their
/// conjugates. A norm is the largest size at the nodes.
/// </remarks>
/// <typeparam name="T"><see cref="double"/> or <see cref="DoubleDouble"/>.</typeparam>
public sealed class WkbSeries<T>
    where T : struct, INumber<T>
{
    private readonly SeriesTable _table;

    internal WkbSeries(SeriesTable table) => _table = table;

    /// <summary>ξ, where every S_n is zero and the initial values hold.</summary>
    public T From => T.CreateChecked(_table.Grid.From);

    /// <summary>η, the other end.</summary>
    public T To => T.CreateChecked(_table.Grid.To);

    /// <summary>M: there are M + 1 nodes.</summary>
    public int Degree => _table.Grid.Degree;

    /// <summary>The highest n.</summary>
    public int MaxOrder => _table.MaxOrder;

    /// <summary>S_n(x), with the error of the quadrature.</summary>
    public WkbComplex<T> Term(int n, T x) =>
        Precision.Narrow<T>(
            SeriesTable.AsComplex(
                n,
                _table.Grid.Evaluate(
                    _table.Terms[Known(n)].Integral, _table.Grid.Inside(Precision.Widen(x), nameof(x)))));

    /// <summary>S_n'(x). With exact differentiation it is computed at x, and does not depend on the degree.</summary>
    public WkbComplex<T> TermDerivative(int n, T x) =>
        Precision.Narrow<T>(
            SeriesTable.AsComplex(
                n, _table.DerivativesAt(_table.Grid.Inside(Precision.Widen(x), nameof(x)), Known(n))[n]));

    /// <summary>‖S_n‖∞.</summary>
    public double TermNorm(int n) => _table.Terms[Known(n)].Norm;

    /// <summary>‖S_n'‖∞.</summary>
    public double TermDerivativeNorm(int n) => _table.Terms[Known(n)].DerivativeNorm;

    /// <summary>
    /// e_n, the largest error of <see cref="Term"/> at the nodes, whatever its cause. It is measured against exact
    /// derivatives on a finer grid, so the first call costs about as much as the series did.
    /// </summary>
    public double QuadratureError(int n) => _table.QuadratureErrors[Known(n)];

    /// <summary>
    /// An estimate of the largest rounding error in S_n' from exact derivatives, found by computing it twice. A term
    /// that is less than 30 times this cannot be told from zero, and is taken as zero.
    /// </summary>
    public double RoundingError(int n) => _table.Exact.RoundingErrors[Known(n)];

    /// <summary>φ_N, the series cut after the term N and fitted to initial values.</summary>
    /// <param name="epsilon">ε.</param>
    /// <param name="value">y at <see cref="From"/>.</param>
    /// <param name="derivative">Plain y' at <see cref="From"/>. The paper's φ₁ is ε times this.</param>
    /// <param name="order">N.</param>
    public WkbTruncation<T> Truncate(T epsilon, WkbComplex<T> value, WkbComplex<T> derivative, int order) =>
        new(_table, Precision.Epsilon(epsilon), Precision.Finite(value), Precision.Finite(derivative), Known(order));

    /// <summary>
    /// N_heu, the order before the smallest term: the N up to <see cref="MaxOrder"/> that minimises εᴺ‖S_(N+1)‖∞.
    /// </summary>
    /// <remarks>A term that vanishes identically is judged by the one after it.</remarks>
    public int SmallestTermOrder(T epsilon) => _table.SmallestTermOrder(Precision.Epsilon(epsilon).High);

    /// <summary>
    /// N_opt, the N up to <see cref="MaxOrder"/> for which <see cref="WkbTruncation{T}.Error"/> is least.
    /// </summary>
    /// <param name="epsilon">ε.</param>
    /// <param name="value">y at <see cref="From"/>.</param>
    /// <param name="derivative">Plain y' at <see cref="From"/>.</param>
    /// <param name="xs">Points of the interval.</param>
    /// <param name="exact">The true solution at each.</param>
    public int OptimalOrder(
        T epsilon, WkbComplex<T> value, WkbComplex<T> derivative, ReadOnlySpan<T> xs, ReadOnlySpan<WkbComplex<T>> exact)
    {
        var errors = new double[MaxOrder + 1];
        for (int order = 0; order <= MaxOrder; order++)
        {
            errors[order] = Truncate(epsilon, value, derivative, order).Error(xs, exact);
        }

        return Array.IndexOf(errors, errors.Min());
    }

    /// <summary>
    /// N̂_opt, the N up to <see cref="MaxOrder"/> for which <see cref="WkbTruncation{T}.ErrorBound"/> is least.
    /// </summary>
    /// <param name="epsilon">ε.</param>
    /// <param name="value">y at <see cref="From"/>.</param>
    /// <param name="derivative">Plain y' at <see cref="From"/>.</param>
    /// <param name="growth">The constants of the bound.</param>
    public int PredictedOptimalOrder(T epsilon, WkbComplex<T> value, WkbComplex<T> derivative, WkbGrowth growth)
    {
        ArgumentNullException.ThrowIfNull(growth);
        var bounds = new ErrorBounds(
            growth,
            _table.Grid.Length,
            Precision.Epsilon(epsilon).High,
            Precision.Size(Precision.Finite(value)),
            Precision.Size(Precision.Finite(derivative)));
        return Enumerable.Range(0, MaxOrder + 1).MinBy(bounds.LogTruncation);
    }

    /// <summary>
    /// K₂ from its definition: e/(2e − 1)·‖1/a‖·‖√a‖/δ, with norms on the complex points within δ of the interval,
    /// minimised over the δ ≤ 1 for which a is holomorphic and has no zero there.
    /// </summary>
    public WkbGrowth ProvenGrowth() => GrowthConstants.Proven(_table.Formula, _table.Grid);

    /// <summary>
    /// K₂ fitted to the terms, by a straight line through ln(‖S_n'‖∞/nⁿ). It describes them, but bounds nothing.
    /// </summary>
    /// <exception cref="WkbException">Fewer than two terms past S_0 differ from zero.</exception>
    public WkbGrowth FittedGrowth() => GrowthConstants.Fitted(_table);

    /// <summary>The highest order, the interval and the degree.</summary>
    public override string ToString()
    {
        (double from, double to) = ((double)_table.Grid.From, (double)_table.Grid.To);
        return InvariantText.Of($"WKB series to order {MaxOrder} on [{from}, {to}], of degree {Degree}");
    }

    private int Known(int n, [CallerArgumentExpression(nameof(n))] string name = "") =>
        n >= 0 && n <= MaxOrder
            ? n
            : throw new ArgumentOutOfRangeException(
                name, n, $"{name} must lie between 0 and this series' maxOrder, {MaxOrder}.");
}
