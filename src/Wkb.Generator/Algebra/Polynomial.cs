namespace Wkb.Generator.Algebra;

/// <summary>A product of powers of up to twelve variables, each below 32, packed five bits apiece.</summary>
internal readonly record struct Monomial(ulong Bits)
{
    public const int Variables = 12;

    public int this[int variable] => (int)(Bits >> (5 * variable)) & 31;

    public static Monomial operator *(Monomial a, Monomial b) => new(a.Bits + b.Bits);

    public static Monomial operator /(Monomial a, Monomial b) => new(a.Bits - b.Bits);

    public static Monomial Of(int variable, int exponent = 1) => new((ulong)exponent << (5 * variable));
}

/// <summary>A polynomial in several variables with exact coefficients, built up term by term.</summary>
internal sealed class Polynomial
{
    private readonly Dictionary<Monomial, Rational> terms = [];

    public int Count => terms.Count;

    /// <summary>The non-zero terms, in a fixed order.</summary>
    public IEnumerable<(Monomial Monomial, Rational Coefficient)> Terms =>
        terms.OrderBy(term => term.Key.Bits).Select(term => (term.Key, term.Value));

    public static Polynomial operator *(Polynomial a, Polynomial b) => new Polynomial().AddProduct(1, a, b);

    public static Polynomial Of(Rational coefficient, Monomial monomial = default) =>
        new Polynomial().Add(coefficient, monomial);

    public Polynomial Add(Rational coefficient, Monomial monomial)
    {
        Rational sum = terms.TryGetValue(monomial, out Rational? old) ? old + coefficient : coefficient;
        if (sum.IsZero)
        {
            terms.Remove(monomial);
        }
        else
        {
            terms[monomial] = sum;
        }

        return this;
    }

    public Polynomial AddProduct(Rational weight, Polynomial a, Polynomial b)
    {
        foreach (KeyValuePair<Monomial, Rational> left in a.terms)
        {
            Rational factor = weight * left.Value;
            foreach (KeyValuePair<Monomial, Rational> right in b.terms)
            {
                Add(factor * right.Value, left.Key * right.Key);
            }
        }

        return this;
    }

    /// <summary>The constant c with this = c·other, if there is one and neither is zero.</summary>
    public Rational? RatioTo(Polynomial other)
    {
        if (Count == 0 || Count != other.Count || !terms.Keys.All(other.terms.ContainsKey))
        {
            return null;
        }

        List<Rational> ratios = [.. terms.Select(term => term.Value / other.terms[term.Key]).Distinct()];
        return ratios.Count == 1 ? ratios[0] : null;
    }
}
