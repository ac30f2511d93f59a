using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>
/// The paper's recurrence, solved exactly. With S_n' = i^(1−n)·s_n and s_n = p_n·A^((1−n)/2), each p_n is a polynomial
/// in b_1, b_2, …, where b_k is the k-th Taylor coefficient of P, divided by P unless A is exp(P). A term that
/// vanishes for every P of the given degree is the zero polynomial.
/// </summary>
internal sealed class WkbRecurrence
{
    /// <summary>A longer exponent is rounded, since term n has its n-th power.</summary>
    private const int MostExactBits = 64;

    private readonly List<Polynomial> terms = [Polynomial.Of(1)];
    private readonly bool isExponential;
    private readonly int degree;

    /// <summary>s_0'/s_0 = A'/(2A), as a multiple of b_1.</summary>
    private readonly Rational growth;

    public WkbRecurrence(CoefficientForm form)
    {
        (isExponential, degree) = (form.Exponent is null, Math.Min(form.Source.Degree, Monomial.Variables));
        growth = ((form.Exponent ?? 1) / 2).Shortened(MostExactBits);
    }

    /// <summary>
    /// p_n, in which variable k − 1 is b_k. Beyond n = 12, P must be a polynomial of degree 12 at most.
    /// </summary>
    public Polynomial this[int n]
    {
        get
        {
            while (terms.Count <= n)
            {
                terms.Add(Next(terms.Count));
            }

            return terms[n];
        }
    }

    /// <summary>
    /// s_n = −(Σ s_j·s_(n−j) + s_(n−1)')/(2s_0) becomes p_n = −(Σ p_j·p_(n−j) + p_(n−1)' + (2 − n)·p_(n−1)·s_0'/s_0)/2.
    /// </summary>
    private Polynomial Next(int n)
    {
        Polynomial next = new();
        for (int j = 1; 2 * j <= n; j++)
        {
            next.AddProduct(2 * j == n ? -Rational.Half : -1, terms[j], terms[n - j]);
        }

        // b_k' = (k + 1)·b_(k+1), less b_1·b_k if it was divided by P.
        foreach ((Monomial monomial, Rational coefficient) in terms[n - 1].Terms)
        {
            Rational half = -Rational.Half * coefficient;
            int factors = 0;
            for (int k = 1; k <= degree; k++)
            {
                int exponent = monomial[k - 1];
                factors += exponent;
                if (exponent > 0 && k < degree)
                {
                    next.Add(half * (exponent * (k + 1)), monomial / Monomial.Of(k - 1) * Monomial.Of(k));
                }
            }

            next.Add(half * ((growth * (2 - n)) - (isExponential ? 0 : factors)), monomial * Monomial.Of(0));
        }

        return next;
    }
}
