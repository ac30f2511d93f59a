using Wkb.Generator.Formulas;

namespace Wkb.Generator.Algebra;

// The functions of the language, each as one operation of the graph or spelled with others.
internal sealed partial class Binder
{
    private Node Call(Syntax.Call call)
    {
        IReadOnlyList<Syntax> arguments = call.Arguments;
        Node Of(Op function) => graph.Call(function, Value(arguments[0]));
        Node Logarithm(Node logOfBase) => Divide(Log(Value(arguments[0]), call.Extent), logOfBase, call.Extent);

        return call.Function switch
        {
            Function.Pow => Power(arguments[0], arguments[1], call.Extent),
            Function.Sqrt => Power(Factor(arguments[0]), graph.Constant(Rational.Half), call.Extent),
            Function.Cbrt => PerfectPowers.CubeRoot(graph, Value(arguments[0])),
            Function.Exp => Of(Op.Exp),
            Function.Expm1 => Of(Op.ExpMinusOne),
            Function.Log => Logarithm(
                arguments.Count == 1 || IsPlainE(arguments[1]) ? graph.One : Log(Value(arguments[1]), call.Extent)),
            Function.Log10 => Logarithm(graph.Constant(Irrationals.Log(10))),
            Function.Log2 => Logarithm(graph.Constant(Irrationals.Log(2))),
            Function.Log1p => LogOnePlus(Value(arguments[0]), call.Extent),
            Function.Sin => Of(Op.Sin),
            Function.Cos => Of(Op.Cos),
            Function.Tan => Of(Op.Tan),
            Function.Cot when Value(arguments[0]) is var u =>
                Divide(graph.Call(Op.Cos, u), graph.Call(Op.Sin, u), call.Extent),
            Function.Sec => Divide(graph.One, Of(Op.Cos), call.Extent),
            Function.Csc => Divide(graph.One, Of(Op.Sin), call.Extent),
            Function.Asin or Function.Acos when Of(call.Function == Function.Asin ? Op.Asin : Op.Acos) is var angle =>
                !angle.IsConstant && angle.A.IsConstant && angle.A.Value.Abs > 1 ? NotReal(angle, call.Extent) : angle,
            Function.Atan => Of(Op.Atan),
            Function.Sinh => Of(Op.Sinh),
            Function.Cosh => Of(Op.Cosh),
            Function.Tanh => Of(Op.Tanh),
            Function.Coth => Divide(graph.One, Of(Op.Tanh), call.Extent),
            Function.Sech => Of(Op.Sech),
            Function.Csch => Divide(graph.One, Of(Op.Sinh), call.Extent),
            Function.Asinh => Of(Op.Asinh),
            Function.Acosh => Acosh(Value(arguments[0]), call.Extent),
            Function.Atanh => Atanh(Value(arguments[0]), call.Extent),
            Function.Erf or Function.Erfc =>
                graph.Call(call.Function == Function.Erf ? Op.Erf : Op.Erfc, RealArgument(arguments[0])),
            Function.Delta => Delta(call),
            _ => Piecewise(call),
        };
    }

    private Node MemberCall(Syntax.MemberCall call)
    {
        Parameter function = Use(call.Member);
        Node argument = Value(call.Argument);
        return !argument.IsComplex ? graph.Apply(function, argument) : throw new FormulaException(
            Fault.BadCall,
            call.Argument.Extent,
            $"'{Quote(call.Argument.Extent)}' is complex, and the function {Advice.Quote(call.Member)} takes a real "
            + "argument. For complex values, add i times a second function.");
    }

    private Node Delta(Syntax.Call call)
    {
        Node u = Value(call.Arguments[0]);
        bool hasPieces = Node.Reach([u], node => node.Operands).Any(node => node.IsDecision && node.Varies);
        string? fault = !allowsDelta
            ? "A delta can be a term of the potential or of the coefficient, but not of p, w or the damping."
            : u.Degree != 1 || u.IsComplex || hasPieces
            ? $"The argument of a delta must be real and linear in {Advice.Quote(variable)}, without pieces. "
                + $"Write a term such as delta({Advice.Quote(variable)} - c) for each place."
            : null;
        return fault is null ? graph.Delta(u) : throw new FormulaException(Fault.BadCall, call.Extent, fault);
    }

    private void RequireLinearInDeltas(Extent extent, Node node)
    {
        if (node.MisusesDelta)
        {
            throw new FormulaException(
                Fault.BadCall,
                extent,
                $"'{Quote(extent)}' has no meaning: a delta cannot be multiplied by another, divided by, compared, "
                + "or put into a function or a power. Write it as a factor of a term of its own.");
        }
    }

    private Node Log(Node a, Extent extent)
    {
        Node log = Saturation.Log(graph, a);
        return a == graph.Zero
            ? Refuse(Fault.Undefined, extent, "The logarithm of zero is infinite. Change the argument.")
            : a.IsConstant && a.Value.Sign < 0 ? NotReal(log, extent)
            : log;
    }

    private Node LogOnePlus(Node u, Extent extent) =>
        u.IsConstant ? Log(graph.Add(graph.One, u), extent)
        : u.Op == Op.Exp && !u.IsComplex ? graph.Call(Op.Softplus, u.A)
        : graph.Call(Op.LogOnePlus, u);

    /// <summary>2·arsinh √((u − 1)/2), which has the principal branch and does not cancel near 1.</summary>
    private Node Acosh(Node u, Extent extent)
    {
        Node root =
            Power(graph.Multiply(Rational.Half, graph.Subtract(u, graph.One)), graph.Constant(Rational.Half), extent);
        return graph.Multiply(2, graph.Call(Op.Asinh, root));
    }

    /// <summary>(ln(1 + u) − ln(1 − u))/2. The two terms have opposite signs, so nothing cancels.</summary>
    private Node Atanh(Node u, Extent extent) =>
        graph.Multiply(Rational.Half, graph.Subtract(LogOnePlus(u, extent), LogOnePlus(graph.Negate(u), extent)));

    private Node RealArgument(Syntax syntax)
    {
        Node value = Value(syntax);
        return !value.IsComplex ? value : throw new FormulaException(
            Fault.BadCall,
            syntax.Extent,
            $"'{Quote(syntax.Extent)}' is complex, and erf and erfc take real arguments. "
            + "Use SampledPotential.FromComplexFunction.");
    }
}
