namespace Wkb.Generator.Algebra;

/// <summary>
/// The difference of two polynomials in x whose highest terms are the same, without those. Far out, (x − a)² and
/// (x − b)² are one double, and no interval tells them apart.
/// </summary>
internal sealed class PolynomialDifference
{
    /// <summary>A higher degree, or a deeper formula, is left as it is.</summary>
    private const int MostDegree = 8, MostDepth = 12;

    private readonly Graph graph;

    /// <summary>The point about which both are expanded, so that those far from 0 keep their digits.</summary>
    private Node centre;

    private PolynomialDifference(Graph graph) => (this.graph, centre) = (graph, graph.Zero);

    /// <summary>a − b, or null if they are no such pair.</summary>
    public static Node? Of(Graph graph, Node a, Node b) =>
        a != b && a.Degree == b.Degree && a.Degree is >= 2 and <= MostDegree
            ? new PolynomialDifference(graph).Between(a, b)
            : null;

    private Node? Between(Node a, Node b)
    {
        Node? power = Node.Reach([a], node => node.Operands).Find(node => node.Op == Op.Power && node.A.Degree == 1);
        if (power is not null && Terms(power.A, 0) is [{ } offset, { IsConstant: true, Value.IsZero: false } slope])
        {
            centre = graph.Negate(graph.Divide(offset, slope));
        }

        if (Terms(a, 0) is not { } first || Terms(b, 0) is not { } second
            || first.Length != second.Length || first[first.Length - 1] != second[second.Length - 1])
        {
            return null;
        }

        Node distance = graph.Subtract(graph.X, centre);
        Node? sum = null;
        for (int n = first.Length - 2; n >= 0; n--)
        {
            sum = Add(sum is null ? null : graph.Multiply(sum, distance), Subtract(first[n], second[n]));
        }

        return sum;
    }

    /// <summary>
    /// The coefficients of the powers of x − centre, with null for 0. It is null for any other formula.
    /// </summary>
    private Node?[]? Terms(Node node, int depth)
    {
        if (!node.Varies || node == graph.X)
        {
            return node.Varies ? [centre == graph.Zero ? null : centre, graph.One] : [node];
        }

        bool isWholePower =
            node is { Op: Op.Power, Value: { IsInteger: true, Sign: > 0 }, A.Degree: > 0, Degree: <= MostDegree };
        if (depth == MostDepth || !(isWholePower || node.Op is >= Op.Add and <= Op.Negate)
            || Terms(node.A, depth + 1) is not { } first)
        {
            return null;
        }

        if (isWholePower)
        {
            return Enumerable.Repeat(first, node.Degree / node.A.Degree).Aggregate((Node?[])[graph.One], Product);
        }

        Node?[]? second = node.Op == Op.Negate ? [] : Terms(node.B, depth + 1);
        return second is null ? null : node.Op switch
        {
            Op.Add => Combine(first, second, Add),
            Op.Subtract => Combine(first, second, Subtract),
            Op.Negate => Combine(second, first, Subtract),
            Op.Multiply => Product(first, second),
            _ => node.B.Varies ? null : [.. first.Select(term => term is null ? null : graph.Divide(term, node.B))],
        };
    }

    private static Node?[] Combine(Node?[] first, Node?[] second, Func<Node?, Node?, Node?> join) =>
    [
        .. Enumerable.Range(0, Math.Max(first.Length, second.Length))
            .Select(n => join(first.ElementAtOrDefault(n), second.ElementAtOrDefault(n))),
    ];

    private Node?[] Product(Node?[] first, Node?[] second)
    {
        var terms = new Node?[first.Length + second.Length - 1];
        for (int i = 0; i < first.Length; i++)
        {
            for (int j = 0; j < second.Length; j++)
            {
                if (first[i] is { } left && second[j] is { } right)
                {
                    terms[i + j] = Add(terms[i + j], graph.Multiply(left, right));
                }
            }
        }

        return terms;
    }

    private Node? Add(Node? a, Node? b) => a is null ? b : b is null ? a : graph.Add(a, b);

    private Node? Subtract(Node? a, Node? b) => a == b ? null : b is null ? a : graph.Subtract(a ?? graph.Zero, b);
}
