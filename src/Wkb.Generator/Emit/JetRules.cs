using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Generator.Emit;

/// <summary>How to compute one node's jet. In the statements, {0} is the result, then come the spare jets, the inputs and the scalars.</summary>
/// <param name="Statements">Format strings. One that starts with a dot calls the runtime's Jet class.</param>
/// <param name="Inputs">The nodes whose jets it reads.</param>
/// <param name="Scalars">The nodes whose values it reads, once for each mention.</param>
/// <param name="Spares">The further jets that it writes: each is some node's, or null for scratch.</param>
/// <param name="InPlace">The statements to use if the result may overwrite the first input.</param>
internal sealed record JetRule(string[] Statements, Node[] Inputs, Node[]? Scalars = null, Node?[]? Spares = null, string[]? InPlace = null);

/// <summary>Chooses the runtime's recurrence for each node.</summary>
internal sealed class JetRules(Graph graph, KernelFields fields, Node root)
{
    /// <summary>Polynomials up to this degree are written out coefficient by coefficient, with no loop.</summary>
    private const int ShortDegree = 4;

    private readonly TaylorSeries polynomials = new(
        graph, Node.Reach([root], node => node.Operands).Where(node => !node.IsCondition && node.Degree <= ShortDegree).Append(graph.X));

    private readonly Dictionary<Node, JetRule> rules = [];

    public JetRule this[Node node] => rules.TryGetValue(node, out JetRule? rule) ? rule : rules[node] = Choose(node);

    private JetRule Choose(Node w)
    {
        if (w.Degree <= ShortDegree)
        {
            return Polynomial(w);
        }

        if (Derivatives.SaturatingPower(graph, w) is (Node function, Node p))
        {
            return new(
                [$".Growth<T>({Raise(w, $"T.{function.Op}({{2}}[0])", "{5}")}, {{2}}, {{4}}, {{3}}, {{0}}, {{1}});"],
                [function.A, Derivatives.LogarithmicSlope(graph, function)],
                w.Op == Op.Cbrt ? [p] : [p, p],
                [null]);
        }

        return w.Op switch
        {
            Op.Add or Op.Subtract => Sum(w),
            Op.Negate => Scale(w.A, graph.Constant(-1)),
            Op.Multiply => Product(w.A, w.B),
            Op.Divide => Quotient(w.A, w.B),
            Op.Select => new([".Copy<T>({3} ? {1} : {2}, {0});"], [w.A, w.B], [w.C]),
            Op.Power or Op.Pow or Op.Cbrt => Power(w),
            Op.Exp => new([".Exp<T>({1}, {0});"], [w.A]),
            Op.Sin or Op.Sinh => new([$".{w.Op}{w.Partner?.Op}<T>({{2}}, {{0}}, {{1}});"], [w.A], Spares: [w.Partner]),
            Op.Cos or Op.Cosh => new([$".{w.Partner?.Op}{w.Op}<T>({{2}}, {{1}}, {{0}});"], [w.A], Spares: [w.Partner]),
            Op.Tanh => new([".Tanh<T>({2}, {0}, {1});"], [w.A], Spares: [graph.Power(graph.Call(Op.Sech, w.A), 2)]),
            Op.Tan or Op.Logistic => new([$".{w.Op}<T>({{2}}, {{0}}, {{1}});"], [w.A], Spares: [null]),
            Op.Sech => new([".Growth<T>(T.Sech({2}[0]), {2}, T.From(-1), {3}, {0}, {1});"], [w.A, graph.Call(Op.Tanh, w.A)], Spares: [null]),
            Op.ExpMinusOne or Op.Softplus or Op.Erf or Op.Erfc when Derivatives.Of(graph, w) is (_, Node slope) =>
                new([$".Integral<T>(T.{w.Op}({{1}}[0]), {{1}}, {{2}}, {{0}});"], [w.A, slope]),
            _ => new([$".Inverse<T>(T.{w.Op}({{1}}[0]), {{1}}, {{2}}, {{0}});"], [w.A, Derivatives.InverseSlope(graph, w)]),
        };
    }

    private JetRule Polynomial(Node w)
    {
        // Nodes made for a slope, such as 1 + u², are not among those that the formula's series knows.
        TaylorSeries series = polynomials.Has(w) ? polynomials : new(graph, [w]);
        Node unit = graph.Input(Inputs.Unit);
        IEnumerable<int> orders = Enumerable.Range(0, w.Degree + 1);
        return new(
            [.. orders.Select(k => k == 0 ? "{0}[0] = {1};" : $".Set({{0}}, {k}, {{{k + 1}}});")],
            [],
            [.. orders.Select(k => k == 0 ? w : series[w, k].Times(graph, ScaledNode.Of(graph, graph.Power(unit, k))).ToNode(graph))]);
    }

    private static JetRule Sum(Node w)
    {
        // The longer operand comes first, so that the shorter one is added into it.
        bool swap = w.B.Degree > w.A.Degree, subtracts = w.Op == Op.Subtract;
        (Node longer, Node shorter) = swap ? (w.B, w.A) : (w.A, w.B);
        string add = shorter.Degree == 0 ? $"{{0}}[0] {(subtracts && !swap ? "-" : "+")}= {{2}};" : $".AddScaled<T>(T.From({(subtracts && !swap ? "-1" : "1")}), {{2}}, {{0}});";
        string[] negate = [".Scale<T>(T.From(-1), {1}, {0});", add];
        return new(
            subtracts && swap ? negate : [".Copy<T>({1}, {0});", add],
            shorter.Degree == 0 ? [longer] : [longer, shorter],
            shorter.Degree == 0 ? [shorter] : [],
            InPlace: subtracts && swap ? negate : [add]);
    }

    private static JetRule Overwriting(string statement, Node[] inputs, params Node[] scalars) => new([statement], inputs, scalars, InPlace: [statement]);

    private static JetRule Scale(Node u, Node factor) => Overwriting(".Scale<T>({2}, {1}, {0});", [u], factor);

    private static JetRule Product(Node u, Node v) =>
        u.Degree > v.Degree ? Product(v, u)
        : u.Degree == 0 ? Scale(v, u)
        : u == v ? Overwriting(".Square<T>({1}, {0});", [u])
        : Overwriting(".Multiply<T>({2}, {1}, {0});", [v, u]);

    private JetRule Quotient(Node u, Node v)
    {
        if (v.Degree == 0)
        {
            return Scale(u, graph.Reciprocal(v));
        }

        // Dividing by a multiple root amplifies rounding by a power of the order. The power's own recurrence does not.
        if (v.Op == Op.Power && v.Value.IsInteger && v.Value.Sign > 0 && u.Degree < Node.Unbounded && v.A.Degree < Node.Unbounded)
        {
            return Product(u, graph.Power(v.A, -v.Value));
        }

        return Overwriting(".Divide<T>({1}, {2}, {0});", [u, v]);
    }

    private JetRule Power(Node w)
    {
        if (Derivatives.Exponent(graph, w) is not Node p)
        {
            return new([".Exp<T>(T.Pow({2}[0], {3}[0]), {1}, {0});"], [w.C, w.A, w.B]);
        }

        if (p.IsConstant && p.Value == 2 && w.A.Op == Op.Sech)
        {
            return new([".Tanh<T>({2}, {1}, {0});"], [w.A.A], Spares: [graph.Call(Op.Tanh, w.A.A)]);
        }

        return p.IsConstant && Graph.IsMultipliedOut(p.Value) ? Choose(w.B)
            : p.IsConstant && p.Value == -1 ? Quotient(graph.One, w.A)
            : p.IsConstant && p.Value == Rational.Half && w.A.Degree > ShortDegree ? Overwriting(".Sqrt<T>({1}, {0});", [w.A])
            : w.Op == Op.Cbrt ? new([".Power<T>(T.Cbrt({1}[0]), {1}, {2}, {0});"], [w.A], [p])
            : new([$".Power<T>({{1}}, {{2}}, {Known(p)}, {{0}});"], [w.A], [p]);
    }

    private string Raise(Node power, string value, string exponent) =>
        Derivatives.Exponent(graph, power) is Node p && power.Op != Op.Cbrt ? $"{GenericDialect.Jet}.Raise({value}, {exponent}, {Known(p)})" : $"T.Cbrt({value})";

    /// <summary>The exponent as a double, where that is exact.</summary>
    private string Known(Node p) => p.IsConstant && p.Value.IsDouble ? Literals.Double(p.Value) : fields.WholeValue(p) ?? "double.NaN";
}
