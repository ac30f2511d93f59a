using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>Builds the scaled terms t_n = p_n·h^⌊n/2⌋, with h = ε²/A, for n = 1, 2, … in turn.</summary>
internal sealed class TermBuilder
{
    private readonly Graph graph;
    private readonly CoefficientForm form;
    private readonly Node epsilonSquared;
    private readonly Node h;
    private readonly List<ScaledNode> ratios = [];
    private readonly List<Node> powersOfH;

    /// <summary>t_2 without its constant, and its powers: what the terms are made of when they collapse.</summary>
    private readonly List<(Polynomial Polynomial, ScaledNode Value)> powersOfSecond;

    public TermBuilder(Graph graph, Node a, Node epsilonSquared, Dictionary<Node, KnownSlope> slopes)
    {
        (this.graph, this.epsilonSquared) = (graph, epsilonSquared);
        form = CoefficientForm.Of(graph, a);
        Series = new(graph, [form.Source], slopes);
        Recurrence = new(form);

        // One division serves both h and the b_k, wherever A is a whole power of P.
        h = form.Source == a ? graph.Multiply(epsilonSquared, graph.Reciprocal(a))
            : form is { Constant: Rational c, Exponent: Rational p }
                ? graph.Multiply(graph.Multiply(1 / c, epsilonSquared), graph.Power(form.Source, -p))
            : graph.Divide(epsilonSquared, a);
        powersOfH = [graph.One];
        powersOfSecond = [(Polynomial.Of(1), ScaledNode.Of(graph, graph.One))];
        Collapses = Degree <= 2 && Recurrence[4].RatioTo(Recurrence[2] * Recurrence[2]) is not null;
    }

    public CoefficientForm Form => form;

    public TaylorSeries Series { get; }

    public WkbRecurrence Recurrence { get; }

    /// <summary>The degree of P.</summary>
    public int Degree => form.Source.Degree;

    /// <summary>
    /// Whether the terms are powers of t_2, as for a power of a line, an exponential, or an inverse squared quadratic.
    /// </summary>
    public bool Collapses { get; }

    /// <summary>t_n, or null where it vanishes identically.</summary>
    public Node? Build(int n)
    {
        if (n <= Degree)
        {
            // Up to 2⁸ per derivative may wait in the coefficients, which moves t_12's nodes by 2⁹⁶ at most.
            ScaledNode derivative = Series[form.Source, n];
            ratios.Add(form.Exponent is null ? derivative.Within(graph, 8 * n)
                : derivative.Times(graph, ScaledNode.Of(graph, graph.Reciprocal(form.Source))).Within(graph, 8 * n));
        }

        Polynomial polynomial = Recurrence[n];
        Node term = polynomial.Count == 0 ? graph.Zero : (Collapses && n > 1 ? Collapsed(n) : null) ?? General(n);
        return term == graph.Zero ? null : term;
    }

    private Node General(int n)
    {
        while (powersOfH.Count <= n / 2)
        {
            powersOfH.Add(graph.Multiply(powersOfH[powersOfH.Count - 1], h));
        }

        Node value = Horner.Evaluate(graph, Recurrence[n], ratios);
        return value == graph.Zero ? value : graph.Multiply(value, powersOfH[n / 2]);
    }

    private Node? Collapsed(int n)
    {
        if (powersOfSecond.Count == 1)
        {
            Polynomial second = Recurrence[2] * Polynomial.Of(1 / Recurrence[2].Terms.First().Coefficient);
            powersOfSecond.Add((second, Second(second).Within(graph, 16)));
        }

        while (powersOfSecond.Count <= n / 2)
        {
            ((Polynomial last, ScaledNode value), (Polynomial second, ScaledNode factor)) =
                (powersOfSecond[powersOfSecond.Count - 1], powersOfSecond[1]);
            powersOfSecond.Add(
                (last * second,
                    new((value.Factor * factor.Factor).Shortened(), graph.Multiply(value.Node, factor.Node))));
        }

        (Polynomial power, ScaledNode powerValue) = powersOfSecond[n / 2];
        return n % 2 == 0
            ? Recurrence[n].RatioTo(power) is Rational even ? powerValue.Times(even).ToNode(graph) : null
            : Recurrence[n].RatioTo(power * Polynomial.Of(1, Monomial.Of(0))) is Rational odd
                ? powerValue.Times(odd).Times(graph, ratios[0]).ToNode(graph)
            : null;
    }

    /// <summary>h times a polynomial in b_1 and b_2.</summary>
    private ScaledNode Second(Polynomial second)
    {
        if (Degree == 2 && form.Exponent == -2 && Discriminant() is Node discriminant)
        {
            // b_1² − 4b_2 cancels far from the roots of P, but it is the discriminant over P².
            return form.Constant is Rational c
                ? ScaledNode.Of(graph, discriminant).Times(1 / c).Times(graph, ScaledNode.Of(graph, epsilonSquared))
                : ScaledNode.Of(graph, discriminant).Times(
                    graph, ScaledNode.Of(graph, graph.Multiply(h, graph.Power(form.Source, -2))));
        }

        Node value = Horner.Evaluate(graph, second, ratios);
        ScaledNode scaled = value.Op == Op.Multiply && value.A.IsConstant
            ? new(value.A.Value, value.B)
            : ScaledNode.Of(graph, value);
        return scaled.Times(graph, ScaledNode.Of(graph, h));
    }

    /// <summary>P'² − 4P·P_2 at x = 0, if it is a plain number or a single product, so that it cannot cancel.</summary>
    private Node? Discriminant()
    {
        Node[] at = [.. Enumerable.Range(0, 3).Select(k => AtZero(Series[form.Source, k].ToNode(graph)))];
        Node discriminant = graph.Subtract(graph.Power(at[1], 2), graph.Multiply(4, graph.Multiply(at[0], at[2])));
        return discriminant.IsConstant || at[1] == graph.Zero ? discriminant : null;
    }

    /// <summary>A polynomial's value at x = 0.</summary>
    private Node AtZero(Node polynomial)
    {
        Dictionary<Node, Node> values = [];
        Node At(Node node) => node.Degree == 0 ? node : values[node];
        foreach (Node node in Node.Reach(
            [polynomial],
            node => node.Operands.Where(operand => operand.Degree > 0 && !operand.IsCondition)).Where(
                node => node.Degree > 0))
        {
            values[node] = node.Op switch
            {
                Op.Variable => graph.Zero,
                Op.Add => graph.Add(At(node.A), At(node.B)),
                Op.Subtract => graph.Subtract(At(node.A), At(node.B)),
                Op.Negate => graph.Negate(At(node.A)),
                Op.Select => graph.Select(node.C, At(node.A), At(node.B)),
                Op.Power => At(node.B),
                _ when At(node.A) == graph.Zero || (node.Op == Op.Multiply && At(node.B) == graph.Zero) => graph.Zero,
                Op.Multiply => graph.Multiply(At(node.A), At(node.B)),
                _ => graph.Divide(At(node.A), node.B),
            };
        }

        return At(polynomial);
    }
}
