namespace Wkb.Generator.Algebra;

/// <summary>
/// A node read as c·exp(u)·Π baseᵉ, with exponents that are free of x. Unlike in <see cref="Factors"/>, powers of one
/// base merge, and so do exponentials: x^(n + 1)·e⁻ˣ over xⁿ·e⁻ˣ is x.
/// </summary>
internal sealed record PowerProduct(
    Rational Coefficient, LinearForm Argument, IReadOnlyList<(Node Base, LinearForm Exponent)> Powers)
{
    /// <summary>
    /// A product of more factors is taken whole, since each term of V and w is matched against them all.
    /// </summary>
    private const int MostFactors = 24;

    public static PowerProduct Of(Graph graph, Node product)
    {
        Factors factors = Factors.Of(product);
        if (factors.Powers.Count > MostFactors)
        {
            return new(1, LinearForm.Zero, [(product, LinearForm.Of(graph, graph.One))]);
        }

        LinearForm argument = LinearForm.Zero;
        List<(Node, LinearForm)> powers = [];
        foreach ((Node factor, int times) in factors.Powers)
        {
            if (factor.Op == Op.Exp)
            {
                argument += times * LinearForm.Of(graph, factor.A);
                continue;
            }

            (Node root, Node exponent) = factor.Op == Op.Power ? (factor.A, graph.Constant(factor.Value))
                : factor.Op == Op.Pow && factor.B.Degree == 0 ? (factor.A, factor.B)
                : (factor, graph.One);
            powers.Add((root, times * LinearForm.Of(graph, exponent)));
        }

        return new(factors.Coefficient, argument, Merged(powers));
    }

    public PowerProduct Reciprocal() =>
        new(1 / Coefficient, -1 * Argument, [.. Powers.Select(power => (power.Base, -1 * power.Exponent))]);

    public PowerProduct Times(PowerProduct other) => new(
        (Coefficient * other.Coefficient).Shortened(), Argument + other.Argument, Merged(Powers.Concat(other.Powers)));

    /// <summary>Whether anything that depends on x merges in the product of the two.</summary>
    public bool Shares(PowerProduct other) =>
        (!Argument.IsZero && !other.Argument.IsZero)
        || Powers.Any(mine => mine.Base.Varies && other.Powers.Any(theirs => Key(theirs.Base) == Key(mine.Base)));

    /// <summary>The product times another node, with one division at most.</summary>
    public Node Times(Graph graph, Node factor)
    {
        Node above = graph.Multiply(factor, graph.Call(Op.Exp, Argument.Build(graph))), below = graph.One;
        foreach ((Node root, LinearForm form) in Powers)
        {
            Node exponent = form.Build(graph);
            if (exponent.IsConstant && exponent.Value.Sign < 0)
            {
                below = graph.Multiply(below, graph.Power(root, -exponent.Value));
            }
            else
            {
                above = graph.Multiply(above, graph.Power(root, exponent));
            }
        }

        return Saturation.Apply(graph, graph.Divide(graph.Multiply(Coefficient, above), below));
    }

    public Node Build(Graph graph) => Times(graph, graph.One);

    /// <summary>1 + x and x + 1 are one base.</summary>
    private static (int, int) Key(Node node) =>
        node.Op == Op.Add ? (Math.Min(node.A.Id, node.B.Id), Math.Max(node.A.Id, node.B.Id)) : (node.Id, -1);

    private static List<(Node, LinearForm)> Merged(IEnumerable<(Node Base, LinearForm Exponent)> powers) =>
    [
        .. powers
            .GroupBy(power => Key(power.Base))
            .Select(
                group => (group.First().Base, Sum: group.Select(power => power.Exponent).Aggregate((a, b) => a + b)))
            .Where(power => !power.Sum.IsZero),
    ];
}
