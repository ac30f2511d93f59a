namespace Wkb.Generator.Algebra;

/// <summary>A node read as a constant times whole powers of other nodes. Nothing cancels: x/x has x twice.</summary>
internal sealed record Factors(Rational Coefficient, IReadOnlyList<(Node Base, int Exponent)> Powers)
{
    /// <summary>Higher powers are left whole, which keeps exponents and the coefficient small.</summary>
    private const int MostExponent = 64;

    public static Factors Of(Node product)
    {
        Rational coefficient = 1;
        List<(Node Base, int Exponent)> powers = [];
        Dictionary<(Node, bool), int> places = [];
        Stack<(Node, int)> pending = new([(product, 1)]);
        while (pending.Count > 0)
        {
            (Node node, int exponent) = pending.Pop();
            if (node.Op is Op.Multiply or Op.Divide)
            {
                pending.Push((node.B, node.Op == Op.Divide ? -exponent : exponent));
                pending.Push((node.A, exponent));
            }
            else if (node.Op == Op.Negate)
            {
                coefficient *= exponent % 2 == 0 ? 1 : -1;
                pending.Push((node.A, exponent));
            }
            else if (node.Op == Op.Power && node.Value.IsInteger && !((node.Value * exponent).Abs > MostExponent))
            {
                pending.Push((node.A, exponent * (int)node.Value.Numerator));
            }
            else if (node.IsConstant && !node.Value.IsZero
                && (coefficient * node.Value.Shortened().Power(exponent)).Shortened() is { IsInRange: true } merged)
            {
                coefficient = merged;
            }
            else if (places.TryGetValue((node, exponent > 0), out int place))
            {
                powers[place] = (node, powers[place].Exponent + exponent);
            }
            else
            {
                places.Add((node, exponent > 0), powers.Count);
                powers.Add((node, exponent));
            }
        }

        return new(coefficient, powers);
    }

    /// <summary>The product again, with one division at most.</summary>
    public Node Build(Graph graph)
    {
        Node Side(int sign) => Powers
            .Where(power => Math.Sign(power.Exponent) == sign)
            .Aggregate(
                graph.One, (product, power) => graph.Multiply(product, graph.Power(power.Base, sign * power.Exponent)));

        return graph.Divide(graph.Multiply(Coefficient, Side(1)), Side(-1));
    }
}
