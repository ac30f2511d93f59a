using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>The derivative of each function, in a form that does not cancel where the function is flat.</summary>
internal static class Derivatives
{
    /// <summary>The u and the g with w' = g·u', or null where w is arithmetic or an ordinary power.</summary>
    public static (Node Argument, Node Slope)? Of(Graph graph, Node w)
    {
        if (SaturatingPower(graph, w) is (Node function, Node p))
        {
            return (function.A, graph.Multiply(p, graph.Multiply(w, LogarithmicSlope(graph, function))));
        }

        if (w.Op == Op.Pow && w.B.Degree > 0)
        {
            return (w.C, w);
        }

        Node? slope = w.Op switch
        {
            Op.Exp => w,
            Op.Sin or Op.Sinh or Op.Cosh => w.Partner,
            Op.Cos => graph.Negate(graph.Call(Op.Sin, w.A)),
            Op.Tan => graph.Add(graph.One, graph.Power(w, 2)),
            Op.Tanh => graph.Power(graph.Call(Op.Sech, w.A), 2),
            Op.Sech or Op.Logistic => graph.Multiply(w, LogarithmicSlope(graph, w)),
            Op.ExpMinusOne => graph.Call(Op.Exp, w.A),
            Op.Softplus => graph.Call(Op.Logistic, w.A),
            Op.Erf or Op.Erfc => graph.Multiply(
                w.Op == Op.Erf ? Irrationals.ErfSlope : -Irrationals.ErfSlope,
                graph.Call(Op.Exp, graph.Negate(graph.Power(w.A, 2)))),
            Op.Log or Op.LogOnePlus or Op.Asin or Op.Acos or Op.Atan or Op.Asinh =>
                graph.Reciprocal(InverseSlope(graph, w)),
            _ => null,
        };
        return slope is null ? null : (w.A, slope);
    }

    /// <summary>tanh u, where w is sech² u.</summary>
    public static Node? TanhOf(Graph graph, Node w) =>
        w.Op == Op.Power && w.Value == 2 && w.A.Op == Op.Sech ? graph.Call(Op.Tanh, w.A.A) : null;

    /// <summary>du/dw, for an inverse function w of u.</summary>
    public static Node InverseSlope(Graph graph, Node w)
    {
        Node Cosine() =>
            graph.Power(graph.Multiply(graph.Subtract(graph.One, w.A), graph.Add(graph.One, w.A)), Rational.Half);

        return w.Op switch
        {
            Op.Log => w.A,
            Op.LogOnePlus => graph.Add(graph.One, w.A),
            Op.Asinh => graph.Power(graph.Add(graph.One, graph.Power(w.A, 2)), Rational.Half),
            Op.Atan => graph.Add(graph.One, graph.Power(w.A, 2)),
            Op.Asin => Cosine(),
            _ => graph.Negate(Cosine()),
        };
    }

    /// <summary>The exponent, where w is a fixed power of its first operand.</summary>
    public static Node? Exponent(Graph graph, Node w) => w.Op switch
    {
        Op.Power => graph.Constant(w.Value),
        Op.Cbrt => graph.Constant(Rational.Of(1, 3)),
        Op.Pow when w.B.Degree == 0 => w.B,
        _ => null,
    };

    /// <summary>
    /// The parts of a power of L or sech that the usual recurrence would divide by, though they underflow.
    /// </summary>
    public static (Node Function, Node Exponent)? SaturatingPower(Graph graph, Node w) =>
        Exponent(graph, w) is Node p && w.A.Op is Op.Logistic or Op.Sech
            && !(p.IsConstant && Graph.IsMultipliedOut(p.Value))
            ? (w.A, p)
            : null;

    /// <summary>f'/f: L(−u) for L(u), and −tanh u for sech u.</summary>
    public static Node LogarithmicSlope(Graph graph, Node f) =>
        f.Op == Op.Logistic ? graph.Call(Op.Logistic, graph.Negate(f.A)) : graph.Negate(graph.Call(Op.Tanh, f.A));
}
