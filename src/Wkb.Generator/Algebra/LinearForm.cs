namespace Wkb.Generator.Algebra;

/// <summary>
/// A node read as a sum of constants times other nodes, in which like terms cancel: (n + 1) − n is 1.
/// </summary>
internal sealed class LinearForm
{
    /// <summary>A longer sum is taken whole, since a form is rebuilt for each term of V and w that it meets.</summary>
    private const int MostTerms = 16;

    private readonly List<(Node Node, Rational Weight)> terms = [];

    private LinearForm(IEnumerable<(Node Node, Rational Weight)> parts)
    {
        foreach (var group in parts.GroupBy(part => part.Node))
        {
            Rational weight = group.Aggregate(Rational.Zero, (sum, part) => (sum + part.Weight).Shortened());
            if (!weight.IsZero)
            {
                terms.Add((group.Key, weight));
            }
        }
    }

    public static LinearForm Zero { get; } = new([]);

    public bool IsZero => terms.Count == 0;

    public static LinearForm operator +(LinearForm a, LinearForm b) => new(a.terms.Concat(b.terms));

    public static LinearForm operator *(Rational factor, LinearForm a) =>
        new(a.terms.Select(term => (term.Node, factor * term.Weight)));

    /// <summary>A constant is not multiplied into a sum, so that 1e7·(x − c) keeps its digits.</summary>
    public static LinearForm Of(Graph graph, Node sum)
    {
        List<(Node Node, int Sign)> summands = [.. Summands(sum).Take(MostTerms + 1)];
        return summands.Count > MostTerms ? new([(sum, 1)]) : new(summands.Select(term => term.Node switch
        {
            { IsConstant: true } constant => (graph.One, term.Sign * constant.Value),
            { Op: Op.Multiply, A.IsConstant: true } product => (product.B, term.Sign * product.A.Value),
            var other => (other, (Rational)term.Sign),
        }));
    }

    /// <summary>The terms of a sum as they were written, in order.</summary>
    public static IEnumerable<(Node Node, int Sign)> Summands(Node sum)
    {
        Stack<(Node, int)> pending = new([(sum, 1)]);
        while (pending.Count > 0)
        {
            (Node node, int sign) = pending.Pop();
            if (node.Op is Op.Add or Op.Subtract)
            {
                pending.Push((node.B, node.Op == Op.Add ? sign : -sign));
                pending.Push((node.A, sign));
            }
            else if (node.Op == Op.Negate)
            {
                pending.Push((node.A, -sign));
            }
            else
            {
                yield return (node, sign);
            }
        }
    }

    public Node Build(Graph graph) =>
        terms.Aggregate(graph.Zero, (sum, term) => graph.Add(sum, graph.Multiply(term.Weight, term.Node)));
}
