using Wkb.Arithmetic;
using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;

namespace Wkb.Interpreter;

/// <summary>
/// Settles a formula's comparisons, floors and pieces of functions, as generated code does. Those on parameters alone
/// are settled once for each <see cref="Binding"/>; the others choose the piece.
/// </summary>
/// <remarks>
/// The numbers of a binding are its parameters, then one for each node here, and then each exponent that is whole.
/// </remarks>
internal sealed unsafe class Decisions
{
    private readonly Dictionary<Parameter, int> _parameters;

    /// <summary>Each node's place among the numbers.</summary>
    private readonly Dictionary<Node, int> _places = [];

    private readonly DecisionStep[] _settling, _choosing;
    private readonly int[] _comparisons, _floors;

    /// <summary>The number of each decision, among the comparisons or among the floors.</summary>
    private readonly Dictionary<Node, int> _numbers = [];

    /// <summary>For each exponent such as n + 1, its place and those of its parameters.</summary>
    private readonly (int Place, int[] Parameters)[] _exponents;

    private readonly Dictionary<Node, int> _wholePlaces = [];

    public Decisions(Pieces pieces, IReadOnlyList<Parameter> parameters)
    {
        _parameters = parameters.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        IEnumerable<Node> roots = pieces.Decisions.Select(pieces.Outcome).Concat(pieces.Exponents);
        List<Node> nodes = Node.Reach(roots.Select(root => root.Computed), node => node.ComputedOperands);
        nodes.ForEach(node => _places.Add(node, parameters.Count + _places.Count));
        _settling = [.. nodes.Where(node => !node.Varies).Select(StepFor)];
        _choosing = [.. nodes.Where(node => node.Varies).Select(StepFor)];
        _comparisons = Number(pieces, isComparison: true);
        _floors = Number(pieces, isComparison: false);
        _exponents =
        [
            .. pieces.Exponents.Select(exponent => (
                _places[exponent.Computed], Pieces.ParametersOf(exponent).Select(node => _places[node]).ToArray())),
        ];
        NumberCount = parameters.Count + nodes.Count;
        foreach (Node exponent in pieces.Exponents)
        {
            _wholePlaces.Add(exponent, NumberCount++);
        }

        HasPieces = pieces.Decisions.Any(decision => decision.Varies);
        HasBranches = pieces.Decisions.Any(decision => decision.Varies && decision.IsComparison);
    }

    public int NumberCount { get; }

    /// <summary>Whether any decision depends on x.</summary>
    public bool HasPieces { get; }

    /// <summary>Whether any comparison does.</summary>
    public bool HasBranches { get; }

    /// <summary>The place of a parameter among a binding's numbers, or of a function among its functions.</summary>
    public int PlaceOf(Parameter parameter) => _parameters[parameter];

    /// <summary>The place of a decision that does not depend on x.</summary>
    public int PlaceOf(Node node) => _places[node];

    /// <summary>Where the outcome of a decision is, among those that are returned.</summary>
    public int NumberOf(Node decision) => _numbers[decision];

    /// <summary>The place that holds an exponent if its parameters are whole, and else NaN.</summary>
    public int? PlaceOfWhole(Node exponent) => _wholePlaces.TryGetValue(exponent, out int place) ? place : null;

    /// <summary>Fills in what follows from the parameters alone. Every decision on x is left at 0.</summary>
    public (string Outcomes, double[] Floors) Settle(Span<double> numbers, WkbFunction?[] functions)
    {
        DecisionStep.Run(_settling, double.NaN, numbers, functions);
        int next = NumberCount - _exponents.Length;
        foreach ((int place, int[] parameters) in _exponents)
        {
            bool isWhole = true;
            foreach (int parameter in parameters)
            {
                isWhole &= double.IsInteger(numbers[parameter]);
            }

            numbers[next++] = isWhole ? numbers[place] : double.NaN;
        }

        return (Outcomes(numbers, new char[_comparisons.Length]).ToString(), Floors(numbers));
    }

    /// <summary>The outcomes at x.</summary>
    /// <param name="room">Where they are put.</param>
    /// <param name="binding">The parameters.</param>
    /// <param name="x">The point.</param>
    /// <param name="floors">The value of each floor, and the piece of each function.</param>
    /// <returns>A character for each comparison, which is zero if it fails.</returns>
    public ReadOnlySpan<char> At(ref Registers room, Binding binding, double x, out double[] floors)
    {
        double* first = room.Take<double>(NumberCount + _comparisons.Length);
        var numbers = new Span<double>(first, NumberCount);
        binding.Numbers.CopyTo(numbers);
        DecisionStep.Run(_choosing, x, numbers, binding.Functions);
        floors = Floors(numbers);
        return Outcomes(numbers, new(first + NumberCount, _comparisons.Length));
    }

    /// <summary>The same in double-double.</summary>
    public ReadOnlySpan<char> At(Binding binding, Wide<Scalar> x, out double[] floors)
    {
        Wide<Scalar>[] numbers = Array.ConvertAll(binding.Numbers, Wide<Scalar>.From);
        DecisionStep.Run(_settling.Where(step => !step.IsDecision).Concat(_choosing), x, numbers, binding.Functions);
        double[] nearest = Array.ConvertAll(numbers, number => number.High.Value);
        floors = Floors(nearest);
        return Outcomes(nearest, new char[_comparisons.Length]);
    }

    private double[] Floors(ReadOnlySpan<double> numbers)
    {
        double[] floors = _floors.Length == 0 ? [] : new double[_floors.Length];
        for (int i = 0; i < floors.Length; i++)
        {
            floors[i] = numbers[_floors[i]];
        }

        return floors;
    }

    private Span<char> Outcomes(scoped ReadOnlySpan<double> numbers, Span<char> outcomes)
    {
        for (int i = 0; i < outcomes.Length; i++)
        {
            outcomes[i] = (char)numbers[_comparisons[i]];
        }

        return outcomes;
    }

    private int[] Number(Pieces pieces, bool isComparison)
    {
        List<int> places = [];
        foreach (Node decision in pieces.Decisions.Where(node => node.IsComparison == isComparison))
        {
            _numbers.Add(decision, places.Count);
            places.Add(_places[pieces.Outcome(decision).Computed]);
        }

        return [.. places];
    }

    private DecisionStep StepFor(Node node)
    {
        IReadOnlyList<Node> operands = node.ComputedOperands;
        int Operand(int index) => index < operands.Count ? _places[operands[index]] : 0;
        var step = new DecisionStep(node.Op, _places[node], Operand(0), Operand(1), Operand(2));
        return node.Op switch
        {
            Op.Constant when node.Value.ToDoubleDouble() is var (high, low) => step with { Number = high, Rest = low },
            Op.Parameter => step with { A = PlaceOf(node.Parameter) },
            Op.Locate => step with { C = PlaceOf(node.Parameter) },
            Op.Apply => step with { C = PlaceOf(node.B.Parameter), Number = node.Value.ToDouble() },
            _ => step with { Number = node.ExactDivisor?.ToDouble() ?? 0 },
        };
    }
}
