using Wkb.Generator.Formulas;

namespace Wkb.Generator.Algebra;

/// <summary>Turns syntax into nodes, and refuses what reads well but has no value.</summary>
internal sealed partial class Binder(
    Graph graph, string variable, IEnumerable<Parameter> members, IEnumerable<string> methods)
{
    private readonly Dictionary<string, Parameter> parameters = members.ToDictionary(member => member.Name);
    private readonly Dictionary<string, Node> definitions = [];
    private string text = "";

    /// <summary>Inside a branch that constants rule out, as in n > 0 ? 1/n : 0, nothing need have a value.</summary>
    private bool unreachable;

    private bool allowsDelta;

    /// <summary>The members named so far, in order.</summary>
    public List<Parameter> Used { get; } = [];

    /// <summary>
    /// What to report, unless the equation turns out complex: a constant such as sqrt(-1) in the last formula.
    /// </summary>
    public FormulaException? IfReal { get; private set; }

    /// <summary>Each plain e in the last formula that is not raised to a power of the variable.</summary>
    public List<Extent> LoneEs { get; } = [];

    /// <exception cref="FormulaException">The text is not a formula, or has no value.</exception>
    public Node Bind(string formula, Role role = Role.Formula)
    {
        allowsDelta = role == Role.Formula;
        (text, IfReal, unreachable) = (formula, null, false);
        definitions.Clear();
        LoneEs.Clear();
        Names names =
            new(variable, parameters.Values.Select(member => (member.Name, member.Objection))) { Methods = methods };
        names.Functions.UnionWith(parameters.Values
            .Where(member => member.Kind == ParameterKind.Function && member.Name != variable)
            .Select(member => member.Name));
        Syntax syntax = Parser.Parse(formula, names);
        if (syntax is Syntax.Definitions preamble)
        {
            foreach ((string name, Syntax value) in preamble.Values)
            {
                definitions[name] = value is Syntax.Comparison or Syntax.Junction ? Condition(value) : Factor(value);
            }

            syntax = preamble.Result;
        }

        return InRange(Value(syntax), syntax.Extent);
    }

    /// <summary>A number that no larger product goes on from, and so is ready to be saturated.</summary>
    private Node Value(Syntax syntax) => Saturation.Apply(graph, Factor(syntax));

    private Node Factor(Syntax syntax) => Checked(syntax.Extent, syntax switch
    {
        Syntax.Number number =>
            InRange(graph.Constant(Rational.OfDecimal(number.Digits, number.Exponent)), number.Extent),
        Syntax.Name name when DefinedCondition(name) is null => Name(name),
        Syntax.Constant { Value: NamedConstant.I } => graph.ImaginaryUnit,
        Syntax.Constant { Value: NamedConstant.E } => E(syntax),
        Syntax.Constant constant => graph.Constant(Irrationals.Pi * (constant.Value == NamedConstant.Tau ? 2 : 1)),
        Syntax.Negation negation => graph.Negate(Factor(negation.Operand)),
        Syntax.Sum sum => Sum(sum),
        Syntax.Product product => Product(product),
        Syntax.Power power => Power(power.Base, power.Exponent, power.Extent),
        Syntax.Call call => Call(call),
        Syntax.MemberCall call => MemberCall(call),
        Syntax.Choice choice => Choice(choice),
        _ => throw new FormulaException(
            Fault.BadCondition,
            syntax.Extent,
            "A condition is not a number. "
            + $"Write {Quote(syntax.Extent)} ? p : q, with the value p where it holds and q elsewhere."),
    });

    private Node Name(Syntax.Name name)
    {
        if (name.Text == variable)
        {
            return graph.X;
        }

        if (definitions.TryGetValue(name.Text, out Node? value))
        {
            return value;
        }

        Parameter parameter = Use(name.Text);
        return parameter.Constant is Rational constant ? graph.Constant(constant) : graph.Parameter(parameter);
    }

    private Parameter Use(string name)
    {
        Parameter parameter = parameters[name];
        if (!Used.Contains(parameter))
        {
            Used.Add(parameter);
        }

        return parameter;
    }

    private bool IsPlainE(Syntax syntax) =>
        syntax is Syntax.Constant
        && Characters.Plain(text[syntax.Extent.Start..syntax.Extent.End]).TrimEnd('\0') == "e";

    private Node E(Syntax syntax)
    {
        LoneEs.AddRange(IsPlainE(syntax) ? [syntax.Extent] : []);
        return graph.Constant(Irrationals.E);
    }

    private Node Sum(Syntax.Sum sum)
    {
        Node total = Value(sum.First);
        foreach ((Token sign, Syntax operand) in sum.Rest)
        {
            Node term = Value(operand);
            total = Checked(
                sum.Extent.To(operand.Extent),
                sign.Kind == TokenKind.Plus ? graph.Add(total, term) : graph.Subtract(total, term));
        }

        return total;
    }

    private Node Product(Syntax.Product product)
    {
        Node total = Factor(product.First);
        foreach ((Token mark, Syntax operand) in product.Rest)
        {
            Node factor = Factor(operand);
            total = Checked(
                product.Extent.To(operand.Extent),
                mark.Kind == TokenKind.Times
                    ? graph.Multiply(total, factor)
                    : Divide(total, factor, mark.Extent.To(operand.Extent)));
        }

        return total;
    }

    private Node Divide(Node a, Node b, Extent extent) =>
        b == graph.Zero ? Refuse(Fault.Undefined, extent, "This is a division by zero. Change the divisor.")
        : b.Op == Op.Exp ? graph.Multiply(a, graph.Call(Op.Exp, graph.Negate(b.A)))
        : b.Op == Op.Pow && b.A.HasExponential ? graph.Multiply(a, Power(b.A, graph.Negate(b.B), extent))
        : graph.Divide(a, b);

    private Node Power(Syntax root, Syntax exponent, Extent extent)
    {
        (Node a, Node p) = (Factor(root), Value(exponent));
        if (p.Varies)
        {
            LoneEs.Remove(root.Extent);
        }

        return Power(a, p, extent);
    }

    private Node Power(Node a, Node p, Extent extent)
    {
        if (!p.IsConstant)
        {
            // An exponent written with a minus sign is taken to be negative, which puts a in a denominator.
            bool inverts = a.HasExponential && !a.IsComplex && !p.IsComplex
                && graph.MayRewrite(p) && Factors.Of(p).Coefficient.Sign < 0
                && Saturation.Apply(graph, graph.Reciprocal(a)) != graph.Reciprocal(a);
            return inverts
                ? Saturation.Power(graph, graph.Reciprocal(a), graph.Negate(p))
                : Saturation.Power(graph, a, p);
        }

        Node power = PerfectPowers.Power(graph, a, InRange(p, extent).Value);
        if (!a.IsConstant || power.IsConstant)
        {
            return power;
        }

        return a == graph.Zero
            ? Refuse(Fault.Undefined, extent, "A negative power of zero is a division by zero. Change the base.")
            : a.Value.Sign < 0 && !p.Value.IsInteger ? NotReal(power, extent)
            : TooLong(extent);
    }

    /// <summary>
    /// Holds a constant to the limit on its digits, and any that meets a variable to the range of a double.
    /// </summary>
    private Node Checked(Extent extent, Node node)
    {
        RequireLinearInDeltas(extent, node);
        RequireFixedBreaks(extent, node);
        foreach (Node operand in (node.Op == Op.Negate ? node.A : node).Operands)
        {
            InRange(operand, extent);
        }

        return node.IsConstant && node.Value.Bits > Limits.ExactBits ? TooLong(extent) : node;
    }

    private Node InRange(Node node, Extent extent) => !node.IsConstant || node.Value.IsInRange ? node
        : Refuse(
            Fault.Limit,
            extent,
            $"A constant in '{Quote(extent)}' is too {(node.Value.Magnitude > 0 ? "large" : "small")} for a double. "
            + "Rescale the problem.");

    private Node TooLong(Extent extent) => Refuse(
        Fault.Limit,
        extent,
        $"The exact value of '{Quote(extent)}' is too large to compute: it takes more than 4,096 bits. "
        + "Write a rounded value instead.");

    private Node NotReal(Node node, Extent extent)
    {
        IfReal ??= unreachable
            ? null
            : new(
                Fault.Undefined,
                extent,
                $"'{Quote(extent)}' is not a real number. "
                + "Use i to make the formula complex, or cbrt for the real cube root.");
        return node;
    }

    private Node Refuse(Fault fault, Extent extent, string message) =>
        unreachable ? graph.One : throw new FormulaException(fault, extent, message);

    private string Quote(Extent extent) => Advice.Quote(text[extent.Start..extent.End]);
}
