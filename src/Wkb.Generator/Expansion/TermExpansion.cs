using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>One term as IKernel.Term returns it, with S_n' in closed form where that is short.</summary>
internal sealed record Term(int Order, Node Value, string? ClosedForm);

/// <summary>The WKB terms of one equation, as far as they are worth writing out.</summary>
/// <param name="Terms">
/// Those that do not vanish identically, from A onwards. The solver sums only the even ones. With damping the odd ones
/// are left out, so that their room goes to higher orders.
/// </param>
/// <param name="Order">The even order reached.</param>
/// <param name="Terminates">Whether all later terms vanish.</param>
/// <param name="Legend">What the symbols in the closed forms stand for.</param>
internal sealed record TermExpansion(
    IReadOnlyList<Term> Terms, int Order, bool Terminates, IReadOnlyList<string> Legend)
{
    /// <summary>
    /// Up to here a larger file is worth its cost: a panel that needs a term which is not written out must make jets.
    /// </summary>
    public const int EssentialOrder = 8;

    /// <summary>Order n has as many monomials as n has partitions: 77 at order 12, and 1,575 at order 24.</summary>
    private const int GeneralOrder = Monomial.Variables;

    /// <summary>With only b_1 and b_2, order n has n/2 + 1 monomials.</summary>
    private const int QuadraticOrder = 16;

    /// <summary>
    /// A collapsed order costs two multiplications. Few panels gain from more, since the series diverges.
    /// </summary>
    private const int CollapsedOrder = 24;

    /// <summary>
    /// The estimated characters of code at which expanding stops, past the essential order and before it.
    /// </summary>
    private const int Budget = 38_000, EssentialBudget = 80_000;

    /// <summary>About what a node, and the two halves of an inexact constant, take in a generated file.</summary>
    private const int NodeCharacters = 22, ConstantCharacters = 36;

    /// <summary>Expands A = a − ε²(γ² + γ'), which is what y = u·exp(−∫γ) leaves of the damped equation.</summary>
    public static TermExpansion Of(Graph graph, StandardForm form, string variable)
    {
        Node epsilonSquared = graph.Input(Inputs.EpsilonSquared), a = form.Coefficient, damping = form.Damping;
        Dictionary<Node, KnownSlope> slopes =
            KnownSlope.Useful(form.Slopes, a, roots => new TaylorSeries(graph, roots).Nodes);
        if (damping != graph.Zero)
        {
            KnownSlope slope = new(damping, new(graph, [damping], slopes));
            Node shift = graph.Add(graph.Power(damping, 2), slope.Value.ToNode(graph));
            a = graph.Subtract(a, graph.Multiply(epsilonSquared, shift));
            slopes = new(slopes) { [slope.Value.Node] = slope };
        }

        // Two derivatives take about six times the code of the formula.
        List<Term> terms = [new(0, a, null)];
        if (a.Degree == 0 || !Fits(terms, EssentialBudget / 6))
        {
            return new(terms, 0, a.Degree == 0, []);
        }

        TermBuilder builder = new(graph, a, epsilonSquared, slopes);
        ClosedForms forms = new(graph, builder, a, variable);
        bool terminates = builder.Recurrence[2].Count == 0;
        int most = builder.Collapses ? CollapsedOrder : builder.Degree <= 2 ? QuadraticOrder : GeneralOrder, order = 0;
        for (; order < most; order += 2)
        {
            List<Term> pair = [];
            for (int n = order + 1; n <= order + 2; n++)
            {
                if (builder.Build(n) is Node value && (n % 2 == 0 || damping == graph.Zero))
                {
                    pair.Add(new(n, value, forms.Of(n)));
                }
            }

            if (!Fits([.. terms, .. pair], order < EssentialOrder ? EssentialBudget : Budget))
            {
                break;
            }

            terms.AddRange(pair);
            if (terminates)
            {
                break;
            }
        }

        return new(terms, order, terminates, terms.Any(term => term.ClosedForm is not null) ? forms.Legend : []);
    }

    /// <summary>The expansion without its last two orders.</summary>
    public TermExpansion Shortened() =>
        new([.. Terms.Where(term => term.Order <= Order - 2)], Order - 2, false, Legend);

    /// <summary>Whether the terms' code is within a budget, with every constant a normal double.</summary>
    private static bool Fits(List<Term> terms, int budget)
    {
        List<Node> nodes = Node.Reach(terms.Select(term => term.Value), node => node.Operands);
        int characters = nodes.Sum(
            node => node.IsConstant
                ? (node.Value.Denominator.IsPowerOfTwo && node.Value.Bits < 53 ? 0 : ConstantCharacters)
                : NodeCharacters);
        return characters <= budget
            && !nodes.Any(
                node => node.IsConstant && node.Id > terms[0].Value.Id && Math.Abs(node.Value.Magnitude) > 900);
    }
}
