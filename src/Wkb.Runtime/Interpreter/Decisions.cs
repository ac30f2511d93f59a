using Wkb.CompilerServices;
using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Interpreter;

/// <summary>
/// Settles a formula's comparisons and floors in plain double, as generated code does. Those on parameters alone are
/// settled once; the others choose the piece. A condition is 1 where it holds and 0 elsewhere.
/// </summary>
internal sealed unsafe class Decisions
{
    private readonly IReadOnlyDictionary<string, double> _parameters;

    /// <summary>Each node's place in <see cref="_start"/>.</summary>
    private readonly Dictionary<Node, int> _places = [];

    /// <summary>The values of the nodes that do not depend on x, and room for the others.</summary>
    private readonly double[] _start;

    private readonly Step[] _steps;
    private readonly int[] _comparisons, _floors;

    /// <summary>The number of each decision on x, among the comparisons or among the floors.</summary>
    private readonly Dictionary<Node, int> _numbers = [];

    private readonly Dictionary<Node, double> _wholeExponents = [];

    public Decisions(Pieces pieces, IReadOnlyDictionary<string, double> parameters)
    {
        _parameters = parameters;
        IEnumerable<Node> roots = pieces.Decisions.Select(pieces.Outcome).Concat(pieces.Exponents);
        List<Node> nodes = Node.Reach(roots.Select(root => root.Computed), node => node.ComputedOperands);
        nodes.ForEach(node => _places.Add(node, _places.Count));
        _start = new double[nodes.Count];
        _steps = [.. nodes.Where(node => node.Varies).Select(StepFor)];
        Run([.. nodes.Where(node => !node.Varies).Select(StepFor)], double.NaN, _start);
        _comparisons = Number(pieces, isComparison: true);
        _floors = Number(pieces, isComparison: false);
        foreach (Node exponent in pieces.Exponents)
        {
            if (Pieces.ParametersOf(exponent).All(node => double.IsInteger(Settled(node))))
            {
                _wholeExponents.Add(exponent, Settled(exponent));
            }
        }
    }

    public int ComparisonCount => _comparisons.Length;

    public int FloorCount => _floors.Length;

    public double ValueOf(Parameter parameter) => _parameters[parameter.Name];

    /// <summary>The outcome of a decision that does not depend on x.</summary>
    public double Settled(Node node) => _start[_places[node]];

    /// <summary>Where <see cref="At"/> puts the outcome of a decision that does.</summary>
    public int NumberOf(Node decision) => _numbers[decision];

    /// <summary>An exponent such as n + 1 if its parameters are whole, and otherwise NaN.</summary>
    public double WholeValue(Node exponent) => _wholeExponents.GetValueOrDefault(exponent, double.NaN);

    /// <summary>The outcomes at x.</summary>
    /// <param name="room">Where they are put.</param>
    /// <param name="x">The point.</param>
    /// <param name="floors">The value of each floor.</param>
    /// <returns>A character for each comparison, which is zero if it fails.</returns>
    public ReadOnlySpan<char> At(ref Registers room, double x, out ReadOnlySpan<double> floors)
    {
        double* values = room.Take<double>(_start.Length + FloorCount + ComparisonCount);
        _start.CopyTo(new Span<double>(values, _start.Length));
        Run(_steps, x, new(values, _start.Length));

        var heights = new Span<double>(values + _start.Length, FloorCount);
        for (int i = 0; i < heights.Length; i++)
        {
            heights[i] = values[_floors[i]];
        }

        var outcomes = new Span<char>(values + _start.Length + FloorCount, ComparisonCount);
        for (int i = 0; i < outcomes.Length; i++)
        {
            outcomes[i] = (char)values[_comparisons[i]];
        }

        floors = heights;
        return outcomes;
    }

    private static void Run(Step[] steps, double x, Span<double> values)
    {
        foreach (ref readonly Step step in steps.AsSpan())
        {
            double a = values[step.A], b = values[step.B];
            values[step.Result] = step.Op switch
            {
                Op.Constant => step.Number,
                Op.Variable => x,
                Op.Add => a + b,
                Op.Subtract => a - b,
                Op.Multiply => step.Number == 0 ? a * b : b / step.Number,
                Op.Divide => a / b,
                Op.Negate => -a,
                Op.Select => values[step.C] != 0 ? a : b,
                Op.Floor => Math.Floor(a),
                Op.True => 1,
                Op.Less => a < b ? 1 : 0,
                Op.LessOrEqual => a <= b ? 1 : 0,
                Op.Not => 1 - a,
                Op.And => a * b,
                Op.Or => a + b - (a * b),
                _ => Call(step.Op, a, b),
            };
        }
    }

    private static double Call(Op function, double a, double b) => function switch
    {
        Op.Pow => Math.Pow(a, b),
        Op.Sqrt => Math.Sqrt(a),
        Op.Cbrt => Math.Cbrt(a),
        Op.Exp => Math.Exp(a),
        Op.ExpMinusOne => OnDoubles.ExpMinusOne(a),
        Op.Log => Math.Log(a),
        Op.LogOnePlus => OnDoubles.LogOnePlus(a),
        Op.Softplus => OnDoubles.Softplus(a),
        Op.Sin => Math.Sin(a),
        Op.Cos => Math.Cos(a),
        Op.Tan => Math.Tan(a),
        Op.Asin => Math.Asin(a),
        Op.Acos => Math.Acos(a),
        Op.Atan => Math.Atan(a),
        Op.Sinh => Math.Sinh(a),
        Op.Cosh => Math.Cosh(a),
        Op.Tanh => Math.Tanh(a),
        Op.Asinh => Math.Asinh(a),
        Op.Erf => OnDoubles.Erf(a),
        Op.Erfc => OnDoubles.Erfc(a),
        Op.Sech => 1 / Math.Cosh(a),
        Op.Logistic => 1 / (1 + Math.Exp(-a)),
        _ => throw new System.Diagnostics.UnreachableException($"{function} cannot stand in a condition."),
    };

    private int[] Number(Pieces pieces, bool isComparison)
    {
        List<int> places = [];
        foreach (Node decision in pieces.Decisions.Where(node => node.Varies && node.IsComparison == isComparison))
        {
            _numbers.Add(decision, places.Count);
            places.Add(_places[pieces.Outcome(decision).Computed]);
        }

        return [.. places];
    }

    private Step StepFor(Node node)
    {
        IReadOnlyList<Node> operands = node.ComputedOperands;
        int Operand(int index) => index < operands.Count ? _places[operands[index]] : 0;

        double number = node.IsConstant ? node.Value.ToDouble()
            : node.Op == Op.Parameter ? ValueOf(node.Parameter)
            : node.ExactDivisor?.ToDouble() ?? 0;
        Op op = node.Op == Op.Parameter ? Op.Constant : node.Op;
        return new(op, _places[node], Operand(0), Operand(1), Operand(2), number);
    }

    /// <summary>One node. Its number is a constant's value, or a product's exact divisor if it has one.</summary>
    private readonly record struct Step(Op Op, int Result, int A, int B, int C, double Number);
}
