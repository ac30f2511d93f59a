namespace Wkb.Generator.Algebra;

internal enum Op
{
    // Leaves. An input is an argument of the generated method, and a test is a condition on one.
    Constant,
    ImaginaryUnit,
    Variable,
    Parameter,
    Input,
    Test,

    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,

    /// <summary>A to the constant power Value. B is the same number, spelled with products, Sqrt or Pow.</summary>
    Power,

    /// <summary>A to the power B. Where B depends on x, C is B·ln A, which only derivatives use.</summary>
    Pow,

    // Each of these has the name of the method of IKernelNumber that computes it, alone or with its partner.
    Sqrt,
    Cbrt,
    Exp,
    ExpMinusOne,
    Log,
    LogOnePlus,
    Softplus,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Erf,
    Erfc,
    Sech,
    Logistic,

    /// <summary>A where the condition C holds, and B elsewhere.</summary>
    Select,

    /// <summary>⌊A⌋, which is a constant on each piece.</summary>
    Floor,

    /// <summary>The number of the piece of the function Parameter that holds A.</summary>
    Locate,

    /// <summary>The derivative of order Value, at A, of the piece that B has located.</summary>
    Apply,

    /// <summary>Dirac's δ(A). <see cref="DeltaTerm"/> takes it out of a formula before anything is computed.</summary>
    Delta,

    // Conditions.
    True,
    Less,
    LessOrEqual,
    Not,
    And,
    Or,
}

/// <summary>
/// One operation in a <see cref="Graph"/>. Equal expressions are the same node, and operands have smaller ids.
/// </summary>
internal sealed class Node
{
    /// <summary>The <see cref="Degree"/> of what is not a polynomial, or is one too long to gain from it.</summary>
    public const int Unbounded = 1000;

    /// <summary>Arithmetic on so many bits of a constant takes about as long as a visit to a node.</summary>
    private const int BitsPerSize = 64;

    private readonly Node? a, b, c;
    private readonly Rational? value;
    private readonly Parameter? parameter;

    public Node(int id, Op op, Node? a, Node? b, Node? c, object? content)
    {
        (Id, Op, this.a, this.b, this.c) = (id, op, a, b, c);
        (value, parameter, Text) = (content as Rational, content as Parameter, content as string ?? "");
        Operands = a is null ? [] : b is null ? [a] : c is null ? [a, b] : [a, b, c];
        Varies = op == Op.Variable || Operands.Any(operand => operand.Varies);
        IsComplex = op == Op.ImaginaryUnit || parameter?.Kind == ParameterKind.Complex
            || Operands.Any(operand => operand.IsComplex);
        int degree = Math.Max(a?.Degree ?? 0, b?.Degree ?? 0);
        Degree = op switch
        {
            Op.Variable => 1,
            Op.Floor or Op.Locate => 0,
            Op.Multiply => Math.Min(A.Degree + B.Degree, Unbounded),
            Op.Divide => B.Degree == 0 ? A.Degree : Unbounded,
            (>= Op.Pow and <= Op.Logistic) or Op.Apply or Op.Delta when degree > 0 => Unbounded,
            _ => degree,
        };
        HasExponential = op is Op.Exp or Op.Sinh or Op.Cosh or Op.Sech ? Degree > 0 && !IsComplex
            : op is >= Op.Add and <= Op.Power && Operands.Any(operand => operand.HasExponential);
        Size = op is Op.Multiply or Op.Divide or Op.Negate or Op.Power || HasExponential
            ? Math.Min(1 + A.Size + (op == Op.Power ? 0 : b?.Size ?? 0), int.MaxValue / 4)
            : 1 + ((value?.Bits ?? 0) / BitsPerSize);
        HasEnergy = parameter?.IsEnergy == true || Operands.Any(operand => operand.HasEnergy);
        MovesWithEnergy = HasEnergy
            && (((IsDecision || op == Op.Delta) && degree > 0) || Operands.Any(operand => operand.MovesWithEnergy));
        HasDelta = op == Op.Delta || Operands.Any(operand => operand.HasDelta);
        MisusesDelta = HasDelta && (Operands.Any(operand => operand.MisusesDelta) || !IsLinearInDeltas());
    }

    public int Id { get; }

    public Op Op { get; }

    public Node A => a ?? throw Missing();

    public Node B => b ?? throw Missing();

    public Node C => c ?? throw Missing();

    public Node[] Operands { get; }

    /// <summary>The value of a constant, or the exponent of a power.</summary>
    public Rational Value => value ?? throw Missing();

    public Parameter Parameter => parameter ?? throw Missing();

    /// <summary>The C# of an input or a test.</summary>
    public string Text { get; }

    /// <summary>Whether it depends on x, even if only through the choice of a piece.</summary>
    public bool Varies { get; }

    /// <summary>A bound on its degree as a polynomial in x, on any one piece.</summary>
    public int Degree { get; }

    public bool IsComplex { get; }

    /// <summary>Whether arithmetic alone leads down to a real exp, sinh, cosh or sech of x.</summary>
    public bool HasExponential { get; }

    /// <summary>The cost of rewriting it: the size of its products and exponentials, written out as a tree.</summary>
    public int Size { get; }

    /// <summary>Whether it names the eigenvalue.</summary>
    public bool HasEnergy { get; }

    /// <summary>Whether it has a break or a delta whose place depends on the eigenvalue.</summary>
    public bool MovesWithEnergy { get; }

    public bool HasDelta { get; }

    /// <summary>Whether it has a delta anywhere but as a factor of a term, where it has no meaning.</summary>
    public bool MisusesDelta { get; }

    /// <summary>The cosine of a sine and so on: the other result of the same call.</summary>
    public Node? Partner { get; set; }

    /// <summary>Whether a sum or difference may take a product among its operands unrounded.</summary>
    public bool MayFuse { get; set; }

    public bool IsConstant => Op == Op.Constant;

    public bool IsLeaf => Operands.Length == 0;

    public bool IsCondition => Op is Op.Test or >= Op.True;

    public bool IsComparison => Op is Op.Less or Op.LessOrEqual;

    /// <summary>Whether it is settled in double when a piece is chosen.</summary>
    public bool IsDecision => IsComparison || Op is Op.Floor or Op.Locate;

    /// <summary>What its value is computed from.</summary>
    public IReadOnlyList<Node> ComputedOperands =>
        Op == Op.Pow ? [A.Computed, B.Computed] : [.. Operands.Select(operand => operand.Computed)];

    /// <summary>
    /// x/49 is 1 at x = 49, but x·(1/49) is not. So a decision divides by this number, if there is one.
    /// </summary>
    public Rational? ExactDivisor =>
        Op == Op.Multiply && A.IsConstant && !A.Value.IsDouble && (1 / A.Value).IsDouble ? 1 / A.Value : null;

    /// <summary>The node that does the computing, which for a power is its spelling.</summary>
    public Node Computed => Op == Op.Power ? B.Computed : this;

    /// <summary>
    /// The roots and all that they lead to, operands first. It does not recurse, since a long sum is a deep graph.
    /// </summary>
    public static List<Node> Reach(IEnumerable<Node> roots, Func<Node, IEnumerable<Node>> next)
    {
        HashSet<Node> seen = [];
        Stack<Node> pending = new(roots);
        while (pending.Count > 0)
        {
            Node node = pending.Pop();
            if (seen.Add(node))
            {
                foreach (Node operand in next(node))
                {
                    pending.Push(operand);
                }
            }
        }

        List<Node> nodes = [.. seen];
        nodes.Sort((first, second) => first.Id - second.Id);
        return nodes;
    }

    /// <summary>The root and all that it leads to, each straight after its last operand where that is new.</summary>
    public static List<Node> DepthFirst(Node root, Func<Node, IEnumerable<Node>> next)
    {
        List<Node> nodes = [];
        HashSet<Node> seen = [];
        Stack<(Node Node, bool Ready)> pending = new([(root, false)]);
        while (pending.Count > 0)
        {
            (Node node, bool ready) = pending.Pop();
            if (ready)
            {
                nodes.Add(node);
            }
            else if (seen.Add(node))
            {
                pending.Push((node, true));
                foreach (Node operand in next(node).Reverse())
                {
                    pending.Push((operand, false));
                }
            }
        }

        return nodes;
    }

    public override int GetHashCode() => Id;

    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    private bool IsLinearInDeltas() => Op switch
    {
        Op.Add or Op.Subtract or Op.Negate => true,
        Op.Multiply => !(A.HasDelta && B.HasDelta),
        Op.Divide => !B.HasDelta,
        Op.Select => !C.HasDelta,
        _ => !Operands.Any(operand => operand.HasDelta),
    };

    private InvalidOperationException Missing() => new($"A node for {Op} has no such part.");
}
