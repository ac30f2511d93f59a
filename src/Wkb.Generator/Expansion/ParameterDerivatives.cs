using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>
/// The parts of a kernel's derivatives. Each has two slots for each name, and leaves out those that are zero.
/// </summary>
internal static class DerivativeParts
{
    /// <summary>∂(Ew − V)/p and ∂p/p of a potential; ∂a and ∂γ of a coefficient.</summary>
    public const int Equation = 0;

    /// <summary>∂w/p, by which the first of those changes with the eigenvalue.</summary>
    public const int Weight = 1;

    /// <summary>A number that is not finite if the parameter sits on a jump or a kink of the piece.</summary>
    public const int Ties = 2;

    /// <summary>
    /// The derivatives of the two terms of <see cref="Equation"/> by their own name, if the formula can have a pole.
    /// They tell whether a name parts two equal exponents there in the second order.
    /// </summary>
    public const int Curvature = 3;

    /// <summary>
    /// From here on, one for each switch u: ∂u, and for a term c·δ(u) of pa the change of c/|u'| as it moves, times
    /// |u'|/p.
    /// </summary>
    public const int FirstSwitch = 4;
}

/// <summary>
/// The derivatives of an equation with respect to its real parameters, and to the energy if it has a name.
/// </summary>
internal sealed class ParameterDerivatives
{
    private readonly Equation equation;
    private readonly Graph graph;
    private readonly StandardForm form;
    private readonly StiffnessFactors? stiffness;
    private readonly bool isPotential;
    private readonly bool mayHavePole;
    private readonly Guards guards;
    private readonly PartialDerivative byX;

    /// <param name="equation">The equation.</param>
    /// <param name="form">Its standard form.</param>
    /// <param name="pieces">Its decisions and switches.</param>
    /// <param name="variables">What <see cref="VariablesOf"/> has returned.</param>
    /// <param name="isPotential">Whether the formula is V.</param>
    public ParameterDerivatives(
        Equation equation, StandardForm form, Pieces pieces, IReadOnlyList<Parameter> variables, bool isPotential)
    {
        (this.equation, graph, this.form, this.isPotential) = (equation, equation.Graph, form, isPotential);
        stiffness = StandardForm.StiffnessOf(equation) is PowerProduct p ? new(graph, p) : null;
        guards = new(graph, form.Roots, node => node.Operands, exact: true);
        byX = new(graph, graph.X);
        mayHavePole = Node.Reach(form.Roots, node => node.Operands).Any(MayBeSingular);
        Parts = [.. Enumerable.Range(0, DerivativeParts.FirstSwitch + pieces.Switches.Count).Select(_ => new Part())];
        for (int index = 0; index < variables.Count; index++)
        {
            PartialDerivative by = new(graph, graph.Parameter(variables[index]));
            AddEquation(by, index, variables[index].IsEnergy);
            Parts[DerivativeParts.Ties].Add(index, Ties(by, pieces), null);
            for (int place = 0; place < pieces.Switches.Count; place++)
            {
                Node? strength = place < equation.Deltas.Count ? Strength(by, equation.Deltas[place]) : null;
                Parts[DerivativeParts.FirstSwitch + place].Add(index, by.Of(pieces.Switches[place].Value), strength);
            }
        }
    }

    /// <summary>See <see cref="DerivativeParts"/>.</summary>
    public Part[] Parts { get; }

    /// <summary>The real parameters that can change, if they are asked for, and then the energy.</summary>
    public static List<Parameter> VariablesOf(Equation equation, bool withParameters) =>
    [
        .. equation.Parameters.Where(parameter => withParameters
            && parameter is { Constant: null, IsEnergy: false }
            && parameter.Kind is ParameterKind.Real or ParameterKind.DoubleDouble),
        .. equation.Energy is Parameter energy ? (Parameter[])[energy] : [],
    ];

    private static bool MayBeSingular(Node node) => node.Op switch
    {
        Op.Divide => node.B.Degree > 0,
        Op.Power => node.A.Degree > 0 && node.Value.Sign < 0,
        Op.Pow or Op.Tan => node.A.Degree > 0,
        Op.Tanh or Op.Sech or Op.Logistic => node.A.Degree > 0 && node.IsComplex,
        _ => false,
    };

    private void AddEquation(PartialDerivative by, int index, bool isEnergy)
    {
        if (!isPotential)
        {
            AddTerms(by, index, by.Of(form.Coefficient), by.Of(form.Damping));
            return;
        }

        Node? weight = OverStiffness(by.Of(equation[Role.Weight] ?? graph.One));
        Node? value = by.Subtract(by.Times(graph.Input(Inputs.Energy), weight), OverStiffness(by.Of(equation.Formula)));
        Node? ofEigenvalue = isEnergy ? OverStiffness(equation[Role.Weight] ?? graph.One) : null;
        Node? logarithm = by.Add(by.OfLogarithm(form.Stiffness), by.Of(form.StiffnessExponent));
        AddTerms(by, index, by.Add(value, ofEigenvalue), logarithm);
        Parts[DerivativeParts.Weight].Add(index, weight, null);
    }

    private void AddTerms(PartialDerivative by, int index, Node? first, Node? second)
    {
        Node? Again(Node? term) => term is null || !mayHavePole ? null : by.Of(term);
        Parts[DerivativeParts.Equation].Add(index, first, second);
        Parts[DerivativeParts.Curvature].Add(index, Again(first), Again(second));
    }

    private Node? OverStiffness(Node? f) => f is null || stiffness is null ? f : stiffness.Divide(f);

    /// <summary>Σ 1/margin, over the decisions that the parameter bears on and that are no breaks.</summary>
    private Node? Ties(PartialDerivative by, Pieces pieces)
    {
        Node? sum = null;
        foreach (Node decision in pieces.Decisions.Where(
            node => node.IsComparison ? node.A != node.B : node.Op == Op.Floor))
        {
            Node margin = graph.Subtract(decision.A, decision.IsComparison ? decision.B : decision);
            if (margin.Degree == 0 && by.Of(margin) is not null)
            {
                // An interval may also reach the next step of a floor.
                Node product = decision.IsComparison
                    ? margin
                    : graph.Multiply(margin, graph.Subtract(graph.One, margin));
                sum = by.Add(sum, graph.Select(guards[decision], graph.Reciprocal(product), graph.Zero));
            }
        }

        return sum;
    }

    /// <summary>∂c + c'·∂x₀ − c·∂u'/u', where the place moves by ∂x₀ = −∂u/u'.</summary>
    private Node? Strength(PartialDerivative by, DeltaTerm delta)
    {
        Node slope = byX.Of(delta.Argument) ?? graph.One;
        Node? moved = byX.Of(delta.Strength) is Node rise ? by.Times(rise, by.Of(delta.Argument)) : null;
        Node? loss = by.Add(moved, by.Times(delta.Strength, by.Of(slope)));
        Node? change = by.Subtract(by.Of(delta.Strength), loss is null ? null : graph.Divide(loss, slope));
        return isPotential ? by.Subtract(null, OverStiffness(change)) : change;
    }

    /// <summary>Some results, each with its slot.</summary>
    public sealed class Part
    {
        public List<int> Slots { get; } = [];

        public List<Node> Results { get; } = [];

        public void Add(int index, Node? first, Node? second)
        {
            Add(2 * index, first);
            Add((2 * index) + 1, second);
        }

        private void Add(int slot, Node? result)
        {
            if (result is not null)
            {
                Slots.Add(slot);
                Results.Add(result);
            }
        }
    }
}
