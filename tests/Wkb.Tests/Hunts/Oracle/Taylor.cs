using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>A power series, cut after <paramref name="limit"/> terms. Those past the end of the array are 0.</summary>
internal sealed class Taylor(Number[] terms, int limit)
{
    private readonly int _limit = limit;

    public int Length => terms.Length;

    public Taylor RealPart => Map(z => z.Re);

    public Number this[int n] => n < terms.Length ? terms[n] : default;

    public static implicit operator Taylor(Number constant) => new([constant], 1);

    public static implicit operator Taylor(Real constant) => (Number)constant;

    public static implicit operator Taylor(double constant) => (Number)constant;

    public static implicit operator Taylor(int constant) => (Number)constant;

    public static Taylor operator -(Taylor u) => Build(u.Length, u._limit, (n, _) => -u[n]);

    public static Taylor operator +(Taylor u, Taylor v) =>
        Build(Math.Max(u.Length, v.Length), Limit(u, v), (n, _) => u[n] + v[n]);

    public static Taylor operator -(Taylor u, Taylor v) =>
        Build(Math.Max(u.Length, v.Length), Limit(u, v), (n, _) => u[n] - v[n]);

    public static Taylor operator *(Taylor u, Taylor v) => u.IsZero || v.IsZero
        ? 0
        : Build(u.Length + v.Length - 1, Limit(u, v), (n, _) => u.Convolve(v.Terms, n));

    public static Taylor operator /(Taylor u, Taylor v)
    {
        Number inverse = 1 / v[0];
        int length = v.Length == 1 || u.IsZero ? u.Length : int.MaxValue;
        return Build(length, Limit(u, v), (n, q) => (u[n] - v.Convolve(q, n)) * inverse);
    }

    private bool IsZero => Length == 1 && terms[0] == default;

    private Number[] Terms => terms;

    /// <summary>x = centre + radius·t, as a series in t.</summary>
    public static Taylor Variable(Real centre, Real radius, int limit) => new([centre, radius], limit);

    public static Taylor Exp(Taylor u)
    {
        Taylor slope = Build(u.Length, u._limit, (n, _) => u[n] * n);
        return u.Function((n, e) => n == 0 ? Number.Exp(u[0]) : slope.Convolve(e, n) / n);
    }

    public static Taylor Log(Taylor u)
    {
        Taylor slope = Build(u.Length, u._limit, (n, _) => u[n] * n) / u;
        return u.Function((n, _) => n == 0 ? Number.Log(u[0]) : slope[n] / n);
    }

    public static Taylor Pow(Taylor u, Taylor power)
    {
        if (power.Length > 1 || !power[0].IsReal || !Real.IsInteger(power[0].Re) || power[0].Size > 16)
        {
            return Exp(power * Log(u));
        }

        Taylor product = Enumerable.Repeat(u, (int)power[0].Size).Aggregate((Taylor)1, (p, q) => p * q);
        return power[0].Re.High < 0 ? 1 / product : product;
    }

    /// <summary>Of a series with real terms.</summary>
    public static Taylor Cos(Taylor u) => Exp(Number.I * u).Map(z => z.Re);

    /// <summary>Of a series with real terms.</summary>
    public static Taylor Sin(Taylor u) => Exp(Number.I * u).Map(z => z.Im);

    public static Taylor Tanh(Taylor u) => u[0].Re.High < 0 ? -Tanh(-u) : (2 / (1 + Exp(-2 * u))) - 1;

    /// <summary>Σ this[j]·other[n − j].</summary>
    public Number Convolve(Number[] other, int n)
    {
        Number sum = default;
        for (int j = Math.Max(0, n - other.Length + 1); j <= n && j < terms.Length; j++)
        {
            sum += terms[j] * other[n - j];
        }

        return sum;
    }

    public Number At(Number t)
    {
        Number sum = default;
        for (int n = terms.Length - 1; n >= 0; n--)
        {
            sum = (sum * t) + terms[n];
        }

        return sum;
    }

    /// <summary>The integral from −1 to 1.</summary>
    public Number Integral() =>
        Enumerable.Range(0, (Length + 1) / 2).Aggregate((Number)0, (sum, n) =>
            sum + (2 * terms[2 * n] / ((2 * n) + 1)));

    /// <summary>A bound on the modulus of the terms from this one on, where |t| ≤ 1.</summary>
    public double Bound(int first = 0) => terms.Skip(first).Sum(z => z.Size);

    private static int Limit(Taylor u, Taylor v) => Math.Max(u._limit, v._limit);

    /// <summary>Each term from its order and the array so far, in which that term is still 0.</summary>
    private static Taylor Build(int length, int limit, Func<int, Number[], Number> term)
    {
        var terms = new Number[Math.Min(length, limit)];
        for (int n = 0; n < terms.Length; n++)
        {
            terms[n] = term(n, terms);
        }

        return new(terms, limit);
    }

    private Taylor Function(Func<int, Number[], Number> term) => Build(Length == 1 ? 1 : _limit, _limit, term);

    private Taylor Map(Func<Number, Number> part) => Build(Length, _limit, (n, _) => part(terms[n]));
}
