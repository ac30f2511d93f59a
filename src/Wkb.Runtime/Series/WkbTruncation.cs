using System.Numerics;
using Wkb.Series;
using Number = Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>;
using Plane = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb;

/// <summary>
/// φ_N = α·exp(Σ εⁿ⁻¹S_n⁻) + β·exp(Σ εⁿ⁻¹S_n⁺), with sums from 0 to N. An instance is immutable and thread-safe. Far
/// past the smallest term the sums overflow, and what depends on them throws <see cref="WkbException"/>.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="DoubleDouble"/>.</typeparam>
public sealed class WkbTruncation<T>
    where T : struct, INumber<T>
{
    private readonly SeriesTable _table;
    private readonly PartialSum _sum;
    private readonly double _epsilon;
    private readonly double _valueSize;
    private readonly double _derivativeSize;

    internal WkbTruncation(SeriesTable table, DoubleDouble epsilon, Plane value, Plane derivative, int order)
    {
        (_table, _sum) = (table, new PartialSum(table, epsilon, value, derivative, order));
        (_epsilon, _valueSize, _derivativeSize) = (epsilon.High, Precision.Size(value), Precision.Size(derivative));
    }

    /// <summary>N.</summary>
    public int Order => _sum.Order;

    /// <summary>α, the weight of the − branch.</summary>
    public WkbComplex<T> Alpha => At(_table.Grid.From, _ => _sum.Alpha);

    /// <summary>β, the weight of the + branch.</summary>
    public WkbComplex<T> Beta => At(_table.Grid.From, _ => _sum.Beta);

    /// <summary>φ_N(x).</summary>
    public WkbComplex<T> Value(T x) => At(Precision.Widen(x), _sum.Value);

    /// <summary>Plain φ_N'(x).</summary>
    public WkbComplex<T> Derivative(T x) => At(Precision.Widen(x), _sum.Derivative);

    /// <summary>f_(N,ε)(x) = (ε²u'' + a·u)/u for u = exp(Σ εⁿ⁻¹S_n⁺). The − branch has its conjugate.</summary>
    public WkbComplex<T> Residual(T x) => At(Precision.Widen(x), _sum.Residual);

    /// <summary>The largest |φ − φ_N| over the given points, or ∞ if φ_N overflows.</summary>
    /// <param name="xs">Points of the interval, at least one.</param>
    /// <param name="exact">φ at each.</param>
    public double Error(ReadOnlySpan<T> xs, ReadOnlySpan<WkbComplex<T>> exact)
    {
        if (xs.IsEmpty || exact.Length != xs.Length)
        {
            throw new ArgumentException(
                "exact must hold one value for each of xs, and xs at least one point.",
                xs.IsEmpty ? nameof(xs) : nameof(exact));
        }

        double largest = 0;
        for (int j = 0; j < xs.Length; j++)
        {
            Plane error = _sum.Value(_table.Grid.Inside(Precision.Widen(xs[j]), nameof(xs)))
                - Precision.Finite(exact[j], nameof(exact));
            largest = Math.Max(largest, double.MinNumber(Precision.Size(error), double.PositiveInfinity));
        }

        return largest;
    }

    /// <summary>
    /// The paper's bound on ‖φ − φ_N‖∞ for exact S_n, without its unknown constant C; ∞ where it overflows.
    /// </summary>
    public double ErrorBound(WkbGrowth growth) => Math.Exp(Bounds(growth).LogTruncation(Order));

    /// <summary>
    /// The paper's refined bound: <see cref="ErrorBound"/> plus the effect of each
    /// <see cref="WkbSeries{T}.QuadratureError"/>.
    /// </summary>
    public double ErrorBoundWithQuadrature(WkbGrowth growth)
    {
        double weights =
            double.MinNumber(Precision.Size(_sum.Alpha) + Precision.Size(_sum.Beta), double.PositiveInfinity);
        return ErrorBound(growth) + Bounds(growth).Quadrature(Order, weights, _table.QuadratureErrors);
    }

    /// <summary>The order, ε and the interval.</summary>
    public override string ToString()
    {
        (double from, double to) = ((double)_table.Grid.From, (double)_table.Grid.To);
        return InvariantText.Of($"WKB approximation of order {Order} at ε = {_epsilon} on [{from}, {to}]");
    }

    private ErrorBounds Bounds(WkbGrowth growth)
    {
        ArgumentNullException.ThrowIfNull(growth);
        return new(growth, _table.Grid.Length, _epsilon, _valueSize, _derivativeSize);
    }

    private WkbComplex<T> At(DoubleDouble x, Func<Number, Plane> function)
    {
        Plane result = function(_table.Grid.Inside(x));
        const string Remedy = "Cut it near SmallestTermOrder, or use Solve.";
        return double.IsFinite(Precision.Size(result))
            ? Precision.Narrow<T>(result)
            : throw new WkbException(
                WkbFailure.BeyondDoubles,
                $"The series cut at order {Order} overflows at x = {x.High:G6}. {Remedy}",
                x.High);
    }
}
