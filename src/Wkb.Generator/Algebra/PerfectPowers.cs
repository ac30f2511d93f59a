namespace Wkb.Generator.Algebra;

/// <summary>
/// Takes perfect powers out from under a root. √(x²) has no Taylor series at 0 and no bound on a disc around it,
/// but |x| is two smooth pieces.
/// </summary>
internal static class PerfectPowers
{
    /// <summary>aᵖ, with (fᵉ)ᵖ = |f|^(e·p) for each real factor f where e is even and e·p is whole.</summary>
    public static Node Power(Graph graph, Node a, Rational p)
    {
        if (a.Op == Op.Exp && (p.IsInteger || !a.IsComplex))
        {
            return graph.Call(Op.Exp, graph.Multiply(p, a.A));
        }

        return p.IsInteger ? graph.Power(a, p) : Extract(
            graph,
            a,
            exponent => exponent % 2 == 0 && (p * exponent).IsInteger,
            (factor, exponent) => graph.Power((p * exponent).IsEven ? factor : graph.Abs(factor), p * exponent),
            rest => graph.Power(rest, p));
    }

    /// <summary>∛a, which is odd, so that ∛(f³) = f.</summary>
    public static Node CubeRoot(Graph graph, Node a) => Extract(
        graph,
        a,
        exponent => exponent % 3 == 0,
        (factor, exponent) => graph.Power(factor, exponent / 3),
        rest => graph.Call(Op.Cbrt, rest));

    private static Node Extract(
        Graph graph, Node a, Func<int, bool> isPerfect, Func<Node, int, Node> rootOfFactor, Func<Node, Node> rootOfRest)
    {
        if (a.IsConstant || !graph.MayRewrite(a))
        {
            return rootOfRest(a);
        }

        Factors factors = Factors.Of(a);
        ILookup<bool, (Node Base, int Exponent)> parts = factors.Powers.ToLookup(
            power => power.Base.Degree > 0 && !power.Base.IsComplex && isPerfect(power.Exponent));
        return !parts[true].Any() ? rootOfRest(a) : parts[true].Aggregate(
            rootOfRest(new Factors(factors.Coefficient, [.. parts[false]]).Build(graph)),
            (product, power) => graph.Multiply(product, rootOfFactor(power.Base, power.Exponent)));
    }
}
