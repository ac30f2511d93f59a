using Wkb.Generator.Formulas;

namespace Wkb.Generator.Algebra;

// Conditions, and what is defined by them.
internal sealed partial class Binder
{
    private Node Choice(Syntax.Choice choice)
    {
        bool outer = unreachable;
        List<(Node Condition, Node Value)> cases = [];
        foreach ((Syntax test, Syntax value) in choice.Cases)
        {
            Node condition = Condition(test);
            bool passed = unreachable;
            unreachable |= condition == graph.False;
            cases.Add((condition, InRange(Value(value), value.Extent)));
            unreachable = passed || condition == graph.True;
        }

        Node result = InRange(Value(choice.Otherwise), choice.Otherwise.Extent);
        unreachable = outer;
        for (int i = cases.Count - 1; i >= 0; i--)
        {
            result = graph.Select(cases[i].Condition, cases[i].Value, result);
        }

        return result;
    }

    private Node Condition(Syntax syntax) => syntax switch
    {
        Syntax.Comparison comparison => Comparison(comparison),
        Syntax.Junction junction => Junction(junction),
        Syntax.Name name when DefinedCondition(name) is Node condition => condition,
        _ => throw new FormulaException(
            Fault.BadCondition,
            syntax.Extent,
            $"A number is not a condition. Compare it, as in {Quote(syntax.Extent)} > 0."),
    };

    private Node? DefinedCondition(Syntax.Name name) =>
        definitions.TryGetValue(name.Text, out Node? node) && node.IsCondition ? node : null;

    private Node Comparison(Syntax.Comparison comparison)
    {
        Node all = graph.True, left = Real(comparison.First);
        foreach ((Token relation, Syntax operand) in comparison.Rest)
        {
            Node right = Real(operand);
            bool orEqual = relation.Text.Length == 2;
            all = graph.And(
                all,
                Checked(
                    comparison.Extent,
                    relation.Text[0] == '<' ? graph.Less(left, right, orEqual) : graph.Less(right, left, orEqual)));
            left = right;
        }

        return all;
    }

    private Node Junction(Syntax.Junction junction)
    {
        bool outer = unreachable;
        Node result = Condition(junction.First);
        foreach ((Token word, Syntax operand) in junction.Rest)
        {
            bool both = word.Kind == TokenKind.And;
            unreachable |= result == (both ? graph.False : graph.True);
            result = both ? graph.And(result, Condition(operand)) : graph.Or(result, Condition(operand));
        }

        unreachable = outer;
        return result;
    }

    /// <summary>A function that is made of pieces.</summary>
    private Node Piecewise(Syntax.Call call)
    {
        List<Node> values = [.. call.Arguments.Select(Real)];
        Node u = values[0], zero = graph.Zero;

        // NaN fails all three comparisons, and has no sign.
        Node BySign(Node below, Node at, Node above)
        {
            Node neither = graph.Select(graph.Less(u, zero, orEqual: true), at, graph.Divide(zero, zero));
            return graph.Select(graph.Less(u, zero), below, graph.Select(graph.Less(zero, u), above, neither));
        }

        return call.Function switch
        {
            Function.Abs => graph.Abs(u),
            Function.Sign => BySign(graph.Constant(-1), zero, graph.One),
            Function.Step => BySign(zero, graph.One, graph.One),
            Function.Heaviside => BySign(zero, values.Count > 1 ? values[1] : graph.Constant(Rational.Half), graph.One),
            Function.Floor => graph.Floor(u),
            Function.Ceil => graph.Negate(graph.Floor(graph.Negate(u))),
            Function.Mod => graph.Subtract(
                u, graph.Multiply(values[1], graph.Floor(Checked(call.Extent, Divide(u, values[1], call.Extent))))),
            _ => Extreme(values, call.Function == Function.Min),
        };
    }

    /// <summary>
    /// The least or greatest of some values, by a balanced tournament, which keeps the graph shallow.
    /// </summary>
    private Node Extreme(List<Node> values, bool least)
    {
        if (values.Count == 1)
        {
            return values[0];
        }

        int half = values.Count / 2;
        Node a = Extreme(values.GetRange(0, half), least);
        Node b = Extreme(values.GetRange(half, values.Count - half), least);
        return least ? graph.Select(graph.Less(a, b), a, b) : graph.Select(graph.Less(a, b), b, a);
    }

    private void RequireFixedBreaks(Extent extent, Node node)
    {
        if (node.MovesWithEnergy)
        {
            throw new FormulaException(
                Fault.BadCondition,
                extent,
                $"'{Quote(extent)}' has a break or a delta whose place depends on the energy. Keep the energy out of "
                + $"conditions on {Advice.Quote(variable)}, and out of the arguments of deltas and tables that "
                + $"hold it.");
        }
    }

    private Node Real(Syntax syntax)
    {
        Node value = InRange(Value(syntax), syntax.Extent);
        return !value.IsComplex ? value : throw new FormulaException(
            Fault.BadCondition,
            syntax.Extent,
            $"'{Quote(syntax.Extent)}' is complex, so it has no sign. "
            + "Give real arguments to comparisons, and to abs, min, max, sign, step, floor, ceil and mod.");
    }
}
