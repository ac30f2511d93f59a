using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>
/// A coefficient read as C·Pᵖ or C·exp(P), with C free of x. The terms need only the derivatives of P, which are
/// fewer and cheaper than those of the whole. Any coefficient has the form P¹ at worst.
/// </summary>
/// <param name="Source">P.</param>
/// <param name="Exponent">p, or null for an exponential.</param>
/// <param name="Constant">C, where it is a plain number and the coefficient is exactly C·Pᵖ with a whole p.</param>
internal sealed record CoefficientForm(Node Source, Rational? Exponent, Rational? Constant = null)
{
    public static CoefficientForm Of(Graph graph, Node a)
    {
        Factors factors = Factors.Of(a);
        List<(Node Base, int Exponent)> varying = [.. factors.Powers.Where(power => power.Base.Degree > 0)];
        if (varying.All(power => power.Base.Op == Op.Exp))
        {
            return new(
                varying.Aggregate(
                    graph.Zero, (sum, power) => graph.Add(sum, graph.Multiply(power.Exponent, power.Base.A))),
                null);
        }

        if (varying is [var only] && Derivatives.Exponent(graph, only.Base) is { IsConstant: true } root)
        {
            return new(only.Base.A, root.Value.Shortened() * only.Exponent);
        }

        // x²·(1 − x)² is the square of one polynomial.
        int sign = Math.Sign(varying[0].Exponent);
        int common = sign
            * (int)varying.Select(power => (Rational)Math.Abs(power.Exponent)).Aggregate(Rational.CommonUnit).Numerator;
        if (common == 1 || (varying.Count > 1
            && !varying.All(power => power.Base.Degree < Node.Unbounded && Math.Sign(power.Exponent) == sign)))
        {
            return new(a, 1);
        }

        Node source = new Factors(1, [.. varying.Select(power => (power.Base, power.Exponent / common))]).Build(graph);
        return new(source, common, varying.Count == factors.Powers.Count ? factors.Coefficient : null);
    }
}
