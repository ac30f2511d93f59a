namespace Wkb.Generator.Algebra;

/// <summary>
/// Builds expressions without duplicates. It folds constants and moves signs, and does nothing else that would
/// change a formula's rounding or its domain: sums stay as they were written.
/// </summary>
internal sealed partial class Graph
{
    /// <summary>The total <see cref="Node.Size"/> that may be rewritten. It takes about a tenth of a second.</summary>
    private const int MostRewritten = 40_000;

    /// <summary>A node of this size is always rewritten, since a formula's length bounds their number.</summary>
    private const int SmallSize = 24;

    private readonly Dictionary<(Op, Node?, Node?, Node?, object?), Node> nodes = [];
    private readonly CancellationToken cancellation;
    private int rewritten;

    /// <param name="cancellation">Stops all work on the graph, since all of it makes nodes.</param>
    public Graph(CancellationToken cancellation = default)
    {
        this.cancellation = cancellation;
        True = Intern(Op.True);
        X = Intern(Op.Variable);
        Zero = Constant(0);
        One = Constant(1);
    }

    public Node X { get; }

    public Node Zero { get; }

    public Node One { get; }

    public Node ImaginaryUnit => Intern(Op.ImaginaryUnit);

    public int Count => nodes.Count;

    /// <summary>
    /// Whether there is time left to rewrite a node. Nests and definitions can ask for the same large product to be
    /// rewritten again and again. Left as it is, it has the same value wherever it does not overflow.
    /// </summary>
    public bool MayRewrite(Node node)
    {
        bool affordable = node.Size <= MostRewritten - rewritten;
        rewritten += affordable && node.Size > SmallSize ? node.Size : 0;
        return affordable || node.Size <= SmallSize;
    }

    public Node Constant(Rational value) => Intern(Op.Constant, content: value);

    public Node Parameter(Parameter parameter) => Intern(Op.Parameter, content: parameter);

    public Node Input(string name) => Intern(Op.Input, content: name);

    /// <summary>a + b.</summary>
    /// <param name="a">The first term.</param>
    /// <param name="b">The second term.</param>
    /// <param name="fuse">Whether to fuse a product even where that could spoil an exact zero.</param>
    public Node Add(Node a, Node b, bool fuse = false) =>
        a.IsConstant && b.IsConstant ? Constant(a.Value + b.Value)
        : a == Zero ? b
        : b == Zero ? a
        : b.Op == Op.Negate ? Subtract(a, b.A, fuse)
        : a.Op == Op.Negate ? Subtract(b, a.A, fuse)
        : Sum(Op.Add, a, b, fuse);

    public Node Subtract(Node a, Node b, bool fuse = false) =>
        a.IsConstant && b.IsConstant ? Constant(a.Value - b.Value)
        : a == Zero ? Negate(b)
        : b == Zero ? a
        : b.Op == Op.Negate ? Add(a, b.A, fuse)
        : Sum(Op.Subtract, a, b, fuse);

    public Node Negate(Node a) =>
        a.IsConstant ? Constant(-a.Value)
        : a.Op == Op.Negate ? a.A
        : a.Op == Op.Multiply && a.A.IsConstant ? Intern(Op.Multiply, Constant(-a.A.Value), a.B)
        : Intern(Op.Negate, a);

    /// <summary>a·b. A constant factor always becomes the first operand.</summary>
    public Node Multiply(Node a, Node b) =>
        a.IsConstant ? Multiply(a.Value, b)
        : b.IsConstant ? Multiply(b.Value, a)
        : a.Op == Op.Negate ? Negate(Multiply(a.A, b))
        : b.Op == Op.Negate ? Negate(Multiply(a, b.A))
        : a.Id <= b.Id ? Intern(Op.Multiply, a, b) : Intern(Op.Multiply, b, a);

    public Node Multiply(Rational factor, Node a) =>
        a.IsConstant ? Constant(factor * a.Value)
        : factor.IsOne ? a
        : (-factor).IsOne ? Negate(a)
        : factor.IsZero && a.IsLeaf && !a.IsComplex ? Zero
        : a.Op == Op.Negate ? Multiply(-factor, a.A)
        : a.Op == Op.Multiply && a.A.IsConstant && factor * a.A.Value is { IsInRange: true } both
            ? Multiply(both.Shortened(), a.B)
        : Intern(Op.Multiply, Constant(factor), a);

    public Node Divide(Node a, Node b) =>
        b.IsConstant && b != Zero ? Multiply(1 / b.Value, a)
        : a.Op == Op.Negate ? Negate(Divide(a.A, b))
        : b.Op == Op.Negate ? Negate(Divide(a, b.A))
        : Intern(Op.Divide, a, b);

    /// <summary>A function of one argument, from <see cref="Op.Cbrt"/> to <see cref="Op.Logistic"/>.</summary>
    public Node Call(Op function, Node a)
    {
        if (a.IsConstant && Fold(function, a.Value) is Rational value)
        {
            return Constant(value);
        }

        if (function is Op.Sin or Op.Cos or Op.Sinh or Op.Cosh)
        {
            bool circular = function is Op.Sin or Op.Cos;
            Node odd = Intern(circular ? Op.Sin : Op.Sinh, a), even = Intern(circular ? Op.Cos : Op.Cosh, a);
            (odd.Partner, even.Partner) = (even, odd);
        }

        return Intern(function, a);
    }

    /// <summary>A WkbFunction at a point.</summary>
    public Node Apply(Parameter function, Node a) =>
        Intern(Op.Apply, a, Intern(Op.Locate, a, content: function), content: Rational.Zero);

    /// <summary>The next derivative of the same function, at the same point.</summary>
    public Node Differentiate(Node applied) => Intern(Op.Apply, applied.A, applied.B, content: applied.Value + 1);

    public Node Delta(Node a) => Intern(Op.Delta, a);

    private static Rational? Fold(Op function, Rational x) => function switch
    {
        Op.Sin or Op.Tan or Op.Asin or Op.Atan or Op.Sinh or Op.Tanh or Op.Cbrt when x.IsZero => Rational.Zero,
        Op.ExpMinusOne or Op.LogOnePlus or Op.Asinh or Op.Erf when x.IsZero => Rational.Zero,
        Op.Cos or Op.Cosh or Op.Sech or Op.Erfc when x.IsZero => Rational.One,
        Op.Exp when x.Abs < 700 => Irrationals.Exp(x),
        Op.Log when x.Sign > 0 => Irrationals.Log(x),
        Op.Cbrt => x.Sign * Irrationals.Power(x.Abs, Rational.Of(1, 3)),
        _ => null,
    };

    /// <summary>
    /// R² − x² at x = R, and 1 − x/10 at x = 10, are zero only if each product is rounded. Fused, they can come out
    /// negative, and a square root of them NaN. So a formula's own sums fuse only a lone product of exact factors.
    /// </summary>
    private Node Sum(Op op, Node a, Node b, bool fuse)
    {
        static bool IsProduct(Node node) => node.Computed.Op == Op.Multiply;
        static bool IsRounded(Node node) =>
            IsProduct(node) && node.Computed.A.IsConstant && !node.Computed.A.Value.IsDouble;

        int count = Count;
        Node sum = Intern(op, a, b);
        if (Count > count)
        {
            sum.MayFuse =
                fuse || !((op == Op.Subtract && IsProduct(a) && IsProduct(b)) || IsRounded(a) || IsRounded(b));
        }

        return sum;
    }

    private Node Intern(Op op, Node? a = null, Node? b = null, Node? c = null, object? content = null)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!nodes.TryGetValue((op, a, b, c, content), out Node? node))
        {
            nodes.Add((op, a, b, c, content), node = new(nodes.Count, op, a, b, c, content));
        }

        return node;
    }
}
