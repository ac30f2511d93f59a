using Number = Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>;
using Plane = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Series;

/// <summary>
/// φ_N = α·exp(Σ εⁿ⁻¹S_n⁻) + β·exp(Σ εⁿ⁻¹S_n⁺). The two exponents are conjugates: even terms give the phase, odd ones
/// the amplitude.
/// </summary>
internal sealed class PartialSum
{
    /// <summary>
    /// Terms underflow from 1e-292 on, so a larger power of ε could bring a lost term back into view.
    /// </summary>
    private const double LargestWeight = 1e260;

    private readonly SeriesTable _table;
    private readonly Number _epsilon;
    private readonly Number[][] _exponent;
    private readonly Number[][] _rate;

    public PartialSum(SeriesTable table, DoubleDouble epsilon, Plane value, Plane derivative, int order)
    {
        (_table, _epsilon, Order) = (table, epsilon.Wide, order);
        if (Math.Pow(epsilon.High, order) > LargestWeight)
        {
            const string Remedy = "Ask for a lower order, or move a constant factor between a(x) and epsilon^2.";
            throw new WkbException(
                WkbFailure.BeyondDoubles,
                $"epsilon^{order} is out of range. {Remedy}",
                table.Grid.From.High);
        }

        _exponent = [Sum(0, term => term.Integral), Sum(1, term => term.Integral)];
        _rate = [Sum(0, term => term.Derivative), Sum(1, term => term.Derivative)];

        // With r = Σ εⁿ⁻¹S_n⁺'(ξ), the initial values ask for α + β = φ(ξ) and α·r̄ + β·r = φ'(ξ).
        Number frequency = Sum(0, term => [term.Start])[0], growth = Sum(1, term => [term.Start])[0];
        Plane half = Plane.Scale(value, Number.From(0.5));
        Plane excess = Plane.TimesI(derivative - Plane.Scale(value, growth));
        Plane shift = Plane.Scale(excess, Number.From(0.5) / frequency);
        (Alpha, Beta) = (half + shift, half - shift);
    }

    public int Order { get; }

    public Plane Alpha { get; }

    public Plane Beta { get; }

    /// <summary>φ_N(x), which may not be finite.</summary>
    public Plane Value(Number x) => Combine(Plane.Exp(Evaluate(_exponent, x)));

    /// <summary>φ_N'(x), which may not be finite.</summary>
    public Plane Derivative(Number x) => Combine(Evaluate(_rate, x) * Plane.Exp(Evaluate(_exponent, x)));

    /// <summary>
    /// f_(N,ε) = −2εᴺ⁺¹S_0'·S_(N+1)' + Σ εⁿ⁺ᵏS_n'·S_k' over n, k ≤ N with n + k ≥ N + 2, on the + branch.
    /// </summary>
    public Plane Residual(Number x)
    {
        Plane[] terms =
        [
            .. _table
            .DerivativesAt(x, Order + 1)
            .Select((r, n) => SeriesTable.AsComplex(n, r * DoubleDouble.Pow(new(_epsilon), n).Wide)),
        ];
        Plane sum = Plane.From(-2) * terms[0] * terms[Order + 1], tail = default;
        for (int n = 2; n <= Order; n++)
        {
            tail += terms[Order + 2 - n];
            sum = Plane.MultiplyAdd(terms[n], tail, sum);
        }

        return sum;
    }

    private Plane Evaluate(Number[][] parts, Number x) =>
        new(_table.Grid.Evaluate(parts[1], x), _table.Grid.Evaluate(parts[0], x));

    private Plane Combine(Plane wave) => (Alpha * new Plane(wave.Re, -wave.Im)) + (Beta * wave);

    /// <summary>Σ εⁿ⁻¹·part(term n) over the n of one parity.</summary>
    private Number[] Sum(int parity, Func<SeriesTerm, Number[]> part)
    {
        var sum = new Number[part(_table.Terms[0]).Length];
        for (int n = Order - ((Order + parity) % 2); n >= 0; n -= 2)
        {
            Number[] term = part(_table.Terms[n]);
            for (int k = 0; k < sum.Length; k++)
            {
                sum[k] = Number.MultiplyAdd(sum[k] * _epsilon, _epsilon, term[k]);
            }
        }

        return parity == 0 ? Array.ConvertAll(sum, c => c / _epsilon) : sum;
    }
}
