using Wkb.Generator.Algebra;

namespace Wkb.Generator.Expansion;

/// <summary>
/// An equation as the solver takes it, ε²(y'' + 2γy') + ay = 0. A potential's −ε²(pψ')' + Vψ = Ewψ has
/// a = (Ew − V)/p and γ = p'/2p.
/// </summary>
/// <param name="Coefficient">a.</param>
/// <param name="Damping">γ, which may be zero.</param>
/// <param name="Potential">V, or zero.</param>
/// <param name="EnergyFactor">w/p.</param>
/// <param name="Stiffness">p over exp(<paramref name="StiffnessExponent"/>).</param>
/// <param name="StiffnessExponent">The arguments of p's exponential factors.</param>
/// <param name="HasStiffness">Whether p is given.</param>
/// <param name="HasWeight">Whether w is given.</param>
internal sealed record StandardForm(
    Node Coefficient,
    Node Damping,
    Node Potential,
    Node EnergyFactor,
    Node Stiffness,
    Node StiffnessExponent,
    bool HasStiffness,
    bool HasWeight)
{
    /// <summary>The derivatives of p's factors that γ is made of.</summary>
    public IReadOnlyList<KnownSlope> Slopes { get; private init; } = [];

    /// <summary>The deltas of a, which <see cref="Coefficient"/> leaves out.</summary>
    public IReadOnlyList<DeltaTerm> Deltas { get; private init; } = [];

    /// <summary>All that a kernel computes, and so all that its pieces must cover.</summary>
    public IReadOnlyList<Node> Roots =>
    [
        Coefficient, Damping, Potential, EnergyFactor, Stiffness, StiffnessExponent,
        .. Deltas.SelectMany(delta => (Node[])[delta.Strength, delta.Argument]),
    ];

    /// <summary>p, if it is given.</summary>
    public static PowerProduct? StiffnessOf(Equation equation) =>
        equation[Role.Mass] is Node mass ? PowerProduct.Of(equation.Graph, mass).Reciprocal()
        : equation[Role.Stiffness] is Node stiffness ? PowerProduct.Of(equation.Graph, stiffness)
        : null;

    public static StandardForm Of(Equation equation, bool isPotential)
    {
        Graph graph = equation.Graph;
        (Node formula, Node zero, Node one) = (equation.Formula, graph.Zero, graph.One);
        if (!isPotential)
        {
            return new(formula, equation[Role.Damping] ?? zero, zero, one, one, zero, false, false)
            {
                Deltas = equation.Deltas,
            };
        }

        List<DeltaTerm> Deltas(Func<Node, Node> overStiffness) =>
            [.. equation.Deltas.Select(delta => delta with { Strength = graph.Negate(overStiffness(delta.Strength)) })];

        Node energy = graph.Input(Inputs.Energy), weight = equation[Role.Weight] ?? one;
        bool hasWeight = equation[Role.Weight] is not null;
        Node given = formula;
        if (weight.HasEnergy && equation.Energy is Parameter name)
        {
            (weight, formula) = new EnergyTangent(graph, graph.Parameter(name)).Of(weight, formula);
        }

        PowerProduct? p = StiffnessOf(equation);
        if (p is null)
        {
            Node a = graph.Subtract(graph.Multiply(energy, weight), formula);
            return new(a, zero, given, weight, one, zero, false, hasWeight) { Deltas = Deltas(term => term) };
        }

        StiffnessFactors factors = new(graph, p);
        (Node factor, Node exponent) = factors.Split();
        Node coefficient = factors.Coefficient(energy, weight, formula);
        return new(coefficient, factors.Damping(), given, factors.Divide(weight), factor, exponent, true, hasWeight)
        {
            Slopes = factors.Slopes,
            Deltas = Deltas(factors.Divide),
        };
    }
}
