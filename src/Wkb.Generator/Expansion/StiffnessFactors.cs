using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>
/// p, factor by factor. What it shares with w and V is cancelled before anything is computed, so that
/// p = w = exp(−x²) gives a = E and γ = −x, also where p underflows.
/// </summary>
internal sealed class StiffnessFactors(Graph graph, PowerProduct stiffness)
{
    /// <summary>How many sums and pieces are looked into. The rest are taken whole, which is as correct.</summary>
    private const int MostOpened = 64;

    /// <summary>
    /// How many terms may share a factor with p. Each gets a quotient of its own, with p's other factors.
    /// </summary>
    private const int MostMatched = 64;

    private readonly PowerProduct reciprocal = stiffness.Reciprocal();
    private readonly TaylorSeries series = new(graph, []) { LowersPowers = true };
    private int opened, matched;

    /// <summary>The factors f for which <see cref="Damping"/> has taken f'/f as it stands.</summary>
    public List<KnownSlope> Slopes { get; } = [];

    /// <summary>f/p.</summary>
    public Node Divide(Node f)
    {
        (opened, matched) = (0, 0);
        return Cancelled(f) ?? reciprocal.Times(graph, f);
    }

    /// <summary>(E·w − V)/p. The terms in which nothing cancels stay together, and so keep their digits.</summary>
    public Node Coefficient(Node energy, Node weight, Node potential)
    {
        (opened, matched) = (0, 0);
        Node? factor = Cancelled(weight);
        (Node? cancelled, Node rest) = Separate(potential);
        Node together = graph.Subtract(factor is null ? graph.Multiply(energy, weight) : graph.Zero, rest);
        Node apart =
            graph.Subtract(factor is null ? graph.Zero : graph.Multiply(energy, factor), cancelled ?? graph.Zero);
        return graph.Add(apart, Plain(together));
    }

    /// <summary>γ = p'/2p.</summary>
    public Node Damping()
    {
        opened = 0;
        return graph.Multiply(Rational.Half, LogarithmicSlope(stiffness));
    }

    /// <summary>p as factor·exp(exponent).</summary>
    public (Node Factor, Node Exponent) Split()
    {
        opened = 0;
        return Split(stiffness);
    }

    private bool MayOpen() => opened++ < MostOpened;

    private Node Plain(Node f) => f == graph.Zero ? f : reciprocal.Times(graph, f);

    /// <summary>f/p, or null if nothing cancels in it.</summary>
    private Node? Cancelled(Node f)
    {
        PowerProduct product = PowerProduct.Of(graph, f);
        if (product.Shares(reciprocal) && matched++ < MostMatched)
        {
            return product.Times(reciprocal).Build(graph);
        }

        if (f.Degree == 0 || !MayOpen())
        {
            return null;
        }

        if (f.Op == Op.Select)
        {
            (Node? then, Node? otherwise) = (Cancelled(f.A), Cancelled(f.B));
            return (then ?? otherwise) is null ? null : graph.Select(f.C, then ?? Plain(f.A), otherwise ?? Plain(f.B));
        }

        if (f.Op is Op.Add or Op.Subtract)
        {
            return Separate(f) is (Node cancelled, Node rest) ? graph.Add(cancelled, Plain(rest)) : null;
        }

        foreach ((Node factor, LinearForm exponent) in product.Powers)
        {
            bool opens = factor.Op is Op.Add or Op.Subtract or Op.Select && exponent.Build(graph) == graph.One;
            if (opens && Cancelled(factor) is Node quotient)
            {
                PowerProduct others =
                    product with { Powers = [.. product.Powers.Where(power => power.Base != factor)] };
                return others.Times(graph, quotient);
            }
        }

        return null;
    }

    /// <summary>The terms of a sum in which something cancels, over p; and the other terms.</summary>
    private (Node? Cancelled, Node Others) Separate(Node sum)
    {
        if (sum.Op is Op.Add or Op.Subtract && PowerProduct.Of(graph, sum).Shares(reciprocal))
        {
            return (PowerProduct.Of(graph, sum).Times(reciprocal).Build(graph), graph.Zero);
        }

        (Node? cancelled, Node rest) = (null, graph.Zero);
        foreach ((Node term, int sign) in LinearForm.Summands(sum))
        {
            if (Cancelled(term) is Node quotient)
            {
                cancelled = graph.Add(cancelled ?? graph.Zero, graph.Multiply(sign, quotient));
            }
            else
            {
                rest = graph.Add(rest, graph.Multiply(sign, term));
            }
        }

        return (cancelled, cancelled is null ? sum : rest);
    }

    private Node Slope(Node f) => series.Include(f)[f, 1].ToNode(graph);

    private Node LogarithmicSlope(PowerProduct product) => product.Powers
        .Where(power => power.Base.Degree > 0)
        .Select(power => graph.Multiply(power.Exponent.Build(graph), LogarithmicSlope(power.Base)))
        .Aggregate(Slope(product.Argument.Build(graph)), (sum, term) => graph.Add(sum, term));

    private Node LogarithmicSlope(Node f)
    {
        Node OfProduct(Node product) => LogarithmicSlope(PowerProduct.Of(graph, product));

        return f.Op switch
        {
            Op.Select when MayOpen() => graph.Select(f.C, OfProduct(f.A), OfProduct(f.B)),
            Op.Multiply or Op.Divide or Op.Negate or Op.Exp when MayOpen() => OfProduct(f),
            Op.Sech or Op.Logistic => graph.Multiply(Slope(f.A), Derivatives.LogarithmicSlope(graph, f)),
            Op.Cosh => graph.Multiply(Slope(f.A), graph.Call(Op.Tanh, f.A)),
            Op.Sinh => graph.Divide(Slope(f.A), graph.Call(Op.Tanh, f.A)),
            _ => Quotient(f),
        };
    }

    private Node Quotient(Node f)
    {
        Node plain = graph.Divide(Slope(f), f), saturating = Saturation.Apply(graph, plain);
        Slopes.AddRange(saturating == plain ? [new(f, series)] : []);
        return saturating;
    }

    private (Node Factor, Node Exponent) Split(PowerProduct product)
    {
        Node exponent = product.Argument.Build(graph);
        List<(Node, LinearForm)> powers = [];
        foreach ((Node factor, LinearForm power) in product.Powers)
        {
            Node rest = factor;
            if (factor.Op == Op.Select && !factor.IsComplex && MayOpen())
            {
                var then = Split(PowerProduct.Of(graph, factor.A));
                var otherwise = Split(PowerProduct.Of(graph, factor.B));
                if (graph.Select(factor.C, then.Exponent, otherwise.Exponent) is var inner && inner != graph.Zero)
                {
                    rest = graph.Select(factor.C, then.Factor, otherwise.Factor);
                    exponent = graph.Add(exponent, graph.Multiply(power.Build(graph), inner));
                }
            }

            powers.Add((rest, power));
        }

        return (new PowerProduct(product.Coefficient, LinearForm.Zero, powers).Build(graph), exponent);
    }
}
