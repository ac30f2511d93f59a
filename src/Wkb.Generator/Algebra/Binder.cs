using Wkb.Generator.Formulas;

namespace Wkb.Generator.Algebra;

/// <summary>Turns syntax into nodes, and refuses what reads well but has no value.</summary>
internal sealed partial class Binder(Graph graph, string variable, IEnumerable<Parameter> members)
{
    private readonly Dictionary<string, Parameter> parameters = members.ToDictionary(member => member.Name);
    private string text = "";

    /// <summary>Inside a branch that constants rule out, as in n > 0 ? 1/n : 0, nothing need have a value.</summary>
    private bool unreachable;

    /// <summary>The members named so far, in order.</summary>
    public List<Parameter> Used { get; } = [];

    /// <summary>What to report, unless the equation turns out complex: a constant such as sqrt(-1) in the last formula.</summary>
    public FormulaException? IfReal { get; private set; }

    /// <exception cref="FormulaException">The text is not a formula, or has no value.</exception>
    public Node Bind(string formula)
    {
        (text, IfReal) = (formula, null);
        Syntax syntax = Parser.Parse(formula, new Names(variable, parameters.Keys));
        return InRange(Value(syntax), syntax.Extent);
    }

    /// <summary>A number that no larger product goes on from, and so is ready to be saturated.</summary>
    private Node Value(Syntax syntax) => Saturation.Apply(graph, Factor(syntax));

    private Node Factor(Syntax syntax) => Checked(syntax.Extent, syntax switch
    {
        Syntax.Number number => InRange(graph.Constant(Rational.OfDecimal(number.Digits, number.Exponent)), number.Extent),
        Syntax.Name name => Name(name),
        Syntax.Constant { Value: NamedConstant.I } => graph.ImaginaryUnit,
        Syntax.Constant { Value: NamedConstant.E } => graph.Constant(Irrationals.E),
        Syntax.Constant constant => graph.Constant(Irrationals.Pi * (constant.Value == NamedConstant.Tau ? 2 : 1)),
        Syntax.Negation negation => graph.Negate(Factor(negation.Operand)),
        Syntax.Sum sum => Sum(sum),
        Syntax.Product product => Product(product),
        Syntax.Power power => Power(Factor(power.Base), Value(power.Exponent), power.Extent),
        Syntax.Call call => Call(call),
        Syntax.Choice choice => Choice(choice),
        _ => throw new FormulaException(
            Fault.BadCondition, syntax.Extent, $"A condition is not a number. Write {Quote(syntax.Extent)} ? p : q, with the value p where it holds and q elsewhere."),
    });

    private Node Name(Syntax.Name name)
    {
        if (name.Text == variable)
        {
            return graph.X;
        }

        Parameter parameter = parameters[name.Text];
        if (parameter.Objection is not null)
        {
            throw new FormulaException(Fault.BadMember, name.Extent, parameter.Objection);
        }

        if (!Used.Contains(parameter))
        {
            Used.Add(parameter);
        }

        return parameter.Constant is Rational value ? graph.Constant(value) : graph.Parameter(parameter);
    }

    private Node Sum(Syntax.Sum sum)
    {
        Node total = Value(sum.First);
        foreach ((Token sign, Syntax operand) in sum.Rest)
        {
            Node term = Value(operand);
            total = Checked(sum.Extent.To(operand.Extent), sign.Kind == TokenKind.Plus ? graph.Add(total, term) : graph.Subtract(total, term));
        }

        return total;
    }

    private Node Product(Syntax.Product product)
    {
        Node total = Factor(product.First);
        foreach ((Token mark, Syntax operand) in product.Rest)
        {
            Node factor = Factor(operand);
            total = Checked(product.Extent.To(operand.Extent), mark.Kind == TokenKind.Times ? graph.Multiply(total, factor) : Divide(total, factor, mark.Extent.To(operand.Extent)));
        }

        return total;
    }

    private Node Divide(Node a, Node b, Extent extent) =>
        b == graph.Zero ? Refuse(Fault.Undefined, extent, "This is a division by zero. Change the divisor.")
        : b.Op == Op.Exp ? graph.Multiply(a, graph.Call(Op.Exp, graph.Negate(b.A)))
        : b.Op == Op.Pow && b.A.HasExponential ? graph.Multiply(a, Power(b.A, graph.Negate(b.B), extent))
        : graph.Divide(a, b);

    private Node Power(Node a, Node p, Extent extent)
    {
        if (!p.IsConstant)
        {
            // An exponent written with a minus sign is taken to be negative, which puts a in a denominator.
            bool inverts = a.HasExponential && !a.IsComplex && !p.IsComplex && Factors.Of(p).Coefficient.Sign < 0 && Saturation.Apply(graph, graph.Reciprocal(a)) != graph.Reciprocal(a);
            return inverts ? Saturation.Power(graph, graph.Reciprocal(a), graph.Negate(p)) : Saturation.Power(graph, a, p);
        }

        Node power = PerfectPowers.Power(graph, a, InRange(p, extent).Value);
        if (!a.IsConstant || power.IsConstant)
        {
            return power;
        }

        return a == graph.Zero ? Refuse(Fault.Undefined, extent, "A negative power of zero is a division by zero. Change the base.")
            : a.Value.Sign < 0 && !p.Value.IsInteger ? NotReal(power, extent)
            : TooLong(extent);
    }

    private Node Call(Syntax.Call call)
    {
        IReadOnlyList<Syntax> arguments = call.Arguments;
        Node Of(Op function) => graph.Call(function, Value(arguments[0]));
        Node Logarithm(Node logOfBase) => Divide(Log(arguments[0], call.Extent), logOfBase, call.Extent);

        return call.Function switch
        {
            Function.Pow => Power(Factor(arguments[0]), Value(arguments[1]), call.Extent),
            Function.Sqrt => Power(Factor(arguments[0]), graph.Constant(Rational.Half), call.Extent),
            Function.Cbrt => PerfectPowers.CubeRoot(graph, Value(arguments[0])),
            Function.Log => Logarithm(arguments.Count == 1 ? graph.One : Log(arguments[1], call.Extent)),
            Function.Log10 => Logarithm(graph.Constant(Irrationals.Log(10))),
            Function.Log2 => Logarithm(graph.Constant(Irrationals.Log(2))),
            Function.Cot when Value(arguments[0]) is var u => Divide(graph.Call(Op.Cos, u), graph.Call(Op.Sin, u), call.Extent),
            Function.Sec => Divide(graph.One, Of(Op.Cos), call.Extent),
            Function.Csc => Divide(graph.One, Of(Op.Sin), call.Extent),
            Function.Coth => Divide(graph.One, Of(Op.Tanh), call.Extent),
            Function.Csch => Divide(graph.One, Of(Op.Sinh), call.Extent),
            Function.Asin or Function.Acos when Of(call.Function == Function.Asin ? Op.Asin : Op.Acos) is var angle =>
                !angle.IsConstant && angle.A.IsConstant && angle.A.Value.Abs > 1 ? NotReal(angle, call.Extent) : angle,
            Function.Abs => graph.Abs(Real(arguments[0])),
            Function.Min or Function.Max => Extreme([.. arguments.Select(Real)], call.Function == Function.Min),
            _ => Of((Op)Enum.Parse(typeof(Op), call.Function.ToString())),
        };
    }

    private Node Log(Syntax argument, Extent extent)
    {
        Node a = Value(argument), log = Saturation.Log(graph, a);
        return a == graph.Zero ? Refuse(Fault.Undefined, extent, "The logarithm of zero is infinite. Change the argument.")
            : a.IsConstant && a.Value.Sign < 0 ? NotReal(log, extent)
            : log;
    }

    /// <summary>Holds a constant to the limit on its digits, and any that meets a variable to the range of a double.</summary>
    private Node Checked(Extent extent, Node node)
    {
        foreach (Node operand in (node.Op == Op.Negate ? node.A : node).Operands)
        {
            InRange(operand, extent);
        }

        return node.IsConstant && node.Value.Bits > Limits.ExactBits ? TooLong(extent) : node;
    }

    private Node InRange(Node node, Extent extent) => !node.IsConstant || node.Value.IsInRange ? node
        : Refuse(Fault.Limit, extent, $"A constant in '{Quote(extent)}' is too {(node.Value.Magnitude > 0 ? "large" : "small")} for a double. Rescale the problem.");

    private Node TooLong(Extent extent) => Refuse(
        Fault.Limit, extent, $"The exact value of '{Quote(extent)}' is too large to compute: it takes more than 4,096 bits. Write a rounded value instead.");

    private Node NotReal(Node node, Extent extent)
    {
        IfReal ??= unreachable ? null : new(Fault.Undefined, extent, $"'{Quote(extent)}' is not a real number. Use i to make the formula complex, or cbrt for the real cube root.");
        return node;
    }

    private Node Refuse(Fault fault, Extent extent, string message) => unreachable ? graph.One : throw new FormulaException(fault, extent, message);

    private string Quote(Extent extent) => Advice.Quote(text[extent.Start..extent.End]);
}
