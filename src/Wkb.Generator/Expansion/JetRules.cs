using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>
/// The recurrences of the runtime's Jet class. Each writes w, and perhaps a second jet, from the jets u and v and the
/// scalar s. <see cref="JetCall.Function"/> is f.
/// </summary>
internal enum Recurrence
{
    /// <summary>One coefficient of w is s.</summary>
    Set,

    /// <summary>w = u where the condition s holds, and v elsewhere.</summary>
    Choose,
    Copy,
    AddScalar,
    SubtractScalar,
    AddScaled,
    Scale,

    /// <summary>w = s·du/dt, but for its last coefficient.</summary>
    Differentiate,
    Square,
    Multiply,
    Divide,
    Sqrt,
    Exp,

    /// <summary>w = eᵘ, whose value is v to the power of the third operand.</summary>
    Pow,

    /// <summary>w = uˢ.</summary>
    Power,
    Cbrt,
    SinCos,
    SinhCosh,
    Tan,
    Tanh,
    Logistic,

    /// <summary>w = f(u)ˢ, where v is f'/f.</summary>
    PowerOfBounded,

    /// <summary>w = sech u, where v is tanh u.</summary>
    Sech,

    /// <summary>w = f(u), where v is 1/f'.</summary>
    Inverse,

    /// <summary>w = f(u), where v is f'.</summary>
    Integral,

    /// <summary>w = f(u) for the WkbFunction of <see cref="JetCall.Applied"/>.</summary>
    Apply,
}

/// <summary>One call of a recurrence.</summary>
/// <param name="Recurrence">Which.</param>
/// <param name="Operands">u, v and so on, as places among the rule's inputs.</param>
/// <param name="Scalar">s.</param>
/// <param name="Function">f.</param>
/// <param name="Index">The coefficient to set.</param>
/// <param name="Swapped">Whether the rule's own node is the second of the two jets written, as a cosine is.</param>
internal sealed record JetCall(
    Recurrence Recurrence,
    int[] Operands,
    Node? Scalar = null,
    Op Function = default,
    int Index = 0,
    bool Swapped = false)
{
    /// <summary>The node that applies a WkbFunction.</summary>
    public Node? Applied { get; init; }
}

/// <summary>How to compute one node's jet.</summary>
/// <param name="Calls">The calls, in order.</param>
/// <param name="Inputs">The nodes whose jets they read.</param>
internal sealed record JetRule(JetCall[] Calls, params Node[] Inputs)
{
    /// <summary>Whether a second jet is written, be it only as scratch space.</summary>
    public bool WritesTwo { get; init; }

    /// <summary>The node whose jet that is, if any.</summary>
    public Node? Second { get; init; }

    /// <summary>Whether the result may overwrite the first input.</summary>
    public bool WorksInPlace { get; init; }
}

/// <summary>Chooses the runtime's recurrence for each node.</summary>
internal sealed class JetRules(Graph graph, IReadOnlyList<Node> roots, Dictionary<Node, KnownSlope> slopes)
{
    /// <summary>Polynomials up to this degree are written out coefficient by coefficient, with no loop.</summary>
    private const int ShortDegree = 4;

    private readonly TaylorSeries polynomials = new(
        graph,
        Node.Reach(roots, node => node.Operands)
            .Where(node => !node.IsCondition && node.Degree <= ShortDegree)
            .Append(graph.X));

    private readonly Dictionary<Node, JetRule> rules = [];

    public JetRule this[Node node] => rules.TryGetValue(node, out JetRule? rule) ? rule : rules[node] = Choose(node);

    /// <summary>The rules for a and γ.</summary>
    public static JetRules ForDamping(Graph graph, StandardForm form) => new(
        graph,
        [form.Coefficient, form.Damping],
        KnownSlope.Useful(form.Slopes, form.Coefficient, nodes => new JetRules(graph, nodes, []).Needs(nodes)));

    /// <summary>The nodes whose jets these need, depth first, and they themselves.</summary>
    public List<Node> Needs(IEnumerable<Node> nodes) =>
        [.. nodes.SelectMany(root => Node.DepthFirst(root, node => this[node].Inputs)).Distinct()];

    private static JetRule One(
        Recurrence recurrence, Node[] inputs, Node? scalar = null, Op function = default, bool swapped = false) =>
        new([new(recurrence, [.. Enumerable.Range(0, inputs.Length)], scalar, function, Swapped: swapped)], inputs);

    private static JetRule Overwriting(Recurrence recurrence, Node[] inputs, Node? scalar = null) =>
        One(recurrence, inputs, scalar) with { WorksInPlace = true };

    private static JetRule Pair(Recurrence recurrence, Node u, Node? second, bool swapped = false) =>
        One(recurrence, [u], swapped: swapped) with { WritesTwo = true, Second = second };

    private static JetRule Product(Node u, Node v) =>
        u.Degree > v.Degree ? Product(v, u)
        : u.Degree == 0 ? Overwriting(Recurrence.Scale, [v], u)
        : u == v ? Overwriting(Recurrence.Square, [u])
        : Overwriting(Recurrence.Multiply, [v, u]);

    private JetRule Choose(Node w)
    {
        if (w.Degree <= ShortDegree)
        {
            return Polynomial(w);
        }

        if (slopes.TryGetValue(w, out KnownSlope? known))
        {
            Node factor = graph.Divide(graph.Constant(1 / known.Value.Factor), graph.Input(Inputs.Unit));
            return One(Recurrence.Differentiate, [known.Function], factor);
        }

        if (Derivatives.SaturatingPower(graph, w) is (Node function, Node p))
        {
            Node[] inputs = [function.A, Derivatives.LogarithmicSlope(graph, function)];
            return One(Recurrence.PowerOfBounded, inputs, p, function.Op) with { WritesTwo = true };
        }

        return w.Op switch
        {
            Op.Add or Op.Subtract => Sum(w),
            Op.Negate => Product(graph.Constant(-1), w.A),
            Op.Multiply => Product(w.A, w.B),
            Op.Divide => Quotient(w.A, w.B),
            Op.Select => One(Recurrence.Choose, [w.A, w.B], w.C),
            Op.Power or Op.Pow or Op.Cbrt => Power(w),
            Op.Exp => One(Recurrence.Exp, [w.A]),
            Op.Apply => new([new(Recurrence.Apply, [0]) { Applied = w }], w.A),
            Op.Sin or Op.Cos => Pair(Recurrence.SinCos, w.A, w.Partner, swapped: w.Op == Op.Cos),
            Op.Sinh or Op.Cosh => Pair(Recurrence.SinhCosh, w.A, w.Partner, swapped: w.Op == Op.Cosh),
            Op.Tanh => Pair(Recurrence.Tanh, w.A, graph.Power(graph.Call(Op.Sech, w.A), 2)),
            Op.Tan => Pair(Recurrence.Tan, w.A, null),
            Op.Logistic => Pair(Recurrence.Logistic, w.A, null),
            Op.Sech => One(Recurrence.Sech, [w.A, graph.Call(Op.Tanh, w.A)]) with { WritesTwo = true },
            Op.ExpMinusOne or Op.Softplus or Op.Erf or Op.Erfc when Derivatives.Of(graph, w) is (_, Node slope) =>
                One(Recurrence.Integral, [w.A, slope], function: w.Op),
            _ => One(Recurrence.Inverse, [w.A, Derivatives.InverseSlope(graph, w)], function: w.Op),
        };
    }

    private JetRule Polynomial(Node w)
    {
        // Nodes made for a slope, such as 1 + u², are not among those that the formula's series knows.
        TaylorSeries series = polynomials.Include(w);
        Node unit = graph.Input(Inputs.Unit);
        Node Coefficient(int k) =>
            k == 0 ? w : series[w, k].Times(graph, ScaledNode.Of(graph, graph.Power(unit, k))).ToNode(graph);

        return new(
            [
                .. Enumerable.Range(0, w.Degree + 1).Select(
                    k => new JetCall(Recurrence.Set, [], Coefficient(k), Index: k)),
            ]);
    }

    private JetRule Sum(Node w)
    {
        // The longer operand comes first, so that the shorter one is added into it.
        bool swap = w.B.Degree > w.A.Degree, subtracts = w.Op == Op.Subtract;
        (Node longer, Node shorter) = swap ? (w.B, w.A) : (w.A, w.B);
        JetCall start = subtracts && swap ? new(Recurrence.Scale, [0], graph.Constant(-1)) : new(Recurrence.Copy, [0]);
        JetRule rule = shorter.Degree == 0
            ? new(
                [start, new(subtracts && !swap ? Recurrence.SubtractScalar : Recurrence.AddScalar, [], shorter)],
                longer)
            : new(
                [start, new(Recurrence.AddScaled, [1], graph.Constant(subtracts && !swap ? -1 : 1))], longer, shorter);
        return rule with { WorksInPlace = true };
    }

    private JetRule Quotient(Node u, Node v)
    {
        if (v.Degree == 0)
        {
            return Overwriting(Recurrence.Scale, [u], graph.Reciprocal(v));
        }

        // Dividing by a multiple root amplifies rounding by a power of the order. The power's own recurrence does not.
        if (v.Op == Op.Power && v.Value.IsInteger && v.Value.Sign > 0 && u.Degree < Node.Unbounded
            && v.A.Degree < Node.Unbounded)
        {
            return Product(u, graph.Power(v.A, -v.Value));
        }

        return Overwriting(Recurrence.Divide, [u, v]);
    }

    private JetRule Power(Node w)
    {
        if (Derivatives.Exponent(graph, w) is not Node p)
        {
            return One(Recurrence.Pow, [w.C, w.A, w.B]);
        }

        if (Derivatives.TanhOf(graph, w) is Node tanh)
        {
            return Pair(Recurrence.Tanh, w.A.A, tanh, swapped: true);
        }

        return p.IsConstant && Graph.IsMultipliedOut(p.Value) ? Choose(w.B)
            : p.IsConstant && p.Value == -1 ? Quotient(graph.One, w.A)
            : p.IsConstant && p.Value == Rational.Half && w.A.Degree > ShortDegree ? Overwriting(Recurrence.Sqrt, [w.A])
            : One(w.Op == Op.Cbrt ? Recurrence.Cbrt : Recurrence.Power, [w.A], p);
    }
}
