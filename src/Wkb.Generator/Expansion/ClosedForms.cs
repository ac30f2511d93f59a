using System.Globalization;
using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>Writes S_n' as the paper does, for the comments of a generated file.</summary>
internal sealed class ClosedForms
{
    private const int MostMonomials = 5;

    private readonly TermBuilder builder;

    /// <summary>P', where it is a plain number: then the b_k need not appear.</summary>
    private readonly Rational? slope;

    /// <summary>The name of A where it is P itself.</summary>
    private readonly string? line;

    public ClosedForms(Graph graph, TermBuilder builder, Node a, string variable)
    {
        this.builder = builder;
        CoefficientForm form = builder.Form;
        slope = builder.Degree == 1
            && builder.Series[form.Source, 1] is { Factor: { IsExact: true, Bits: <= 10 } } first
            && first.Node == graph.One
            ? first.Factor
            : null;
        line = a == graph.X ? variable : form.Source == a ? "A" : null;
        Legend =
        [
            .. form.Source == a
                ? []
                : (string[])[
                    form.Exponent is null
                        ? "A is a constant times exp(P)."
                        : $"A is a constant times P^({Short(form.Exponent)}).",
                ],
            .. slope is not null
                ? []
                : (string[])[
                    $"bk is the k-th derivative of {line ?? "P"}, divided by "
                    + $"k!{(form.Exponent is null ? "" : $" and by {line ?? "P"}")}.",
                ],
        ];
    }

    public IReadOnlyList<string> Legend { get; }

    /// <summary>S_n' = i^(1−n)·p_n·A^((1−n)/2), or null where that is long.</summary>
    public string? Of(int n)
    {
        Polynomial polynomial = builder.Recurrence[n];
        if (polynomial.Count > MostMonomials
            || polynomial.Terms.Any(term => !term.Coefficient.IsExact || term.Coefficient.Bits > 160))
        {
            return null;
        }

        string unit = n == 1 ? "" : $"i^({Short(1 - n)})·", root = n == 1 ? "" : $"·A^({Rational.Of(1 - n, 2)})";
        if (slope is not null)
        {
            string powers = builder.Form.Exponent is null ? root
                : line is not null ? $"·{line}^({Rational.Of(1 - (3 * n), 2)})"
                : $"·P^({Short(-n)}){root}";
            return $"S_{n}' = {unit}({polynomial.Terms.Single().Coefficient * slope.Power(n)}){powers}";
        }

        string sum = string.Join(" + ", polynomial.Terms.Select(term => term.Coefficient + Product(term.Monomial)))
            .Replace("+ -", "- ");
        return $"S_{n}' = {unit}({sum}){root}";
    }

    private static string Short(Rational value) =>
        value.Bits <= 32 ? value.ToString() : value.ToDouble().ToString("G6", CultureInfo.InvariantCulture);

    private static string Product(Monomial monomial) => string.Concat(
        Enumerable.Range(0, Monomial.Variables)
            .Where(k => monomial[k] > 0)
            .Select(k => $"·b{k + 1}" + (monomial[k] > 1 ? $"^{monomial[k]}" : "")));
}
