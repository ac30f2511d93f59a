using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;
using Wkb.Generator.Formulas;

namespace Wkb.Interpreter;

/// <summary>
/// All the mathematics of one equation, as nodes, for any values of its parameters. After the constructor only
/// <see cref="Derivatives"/> adds to the graph.
/// </summary>
internal sealed class ExpandedEquation
{
    /// <summary>
    /// Pieces are forgotten once their routines could hold this many operations, which is about 100 MB.
    /// </summary>
    private const int MostKeptOperations = 1 << 21;

    /// <param name="equation">The equation.</param>
    /// <param name="isPotential">Whether its formula is V.</param>
    /// <param name="variable">The name of x.</param>
    /// <param name="keyOf">How the caller spells a parameter.</param>
    public ExpandedEquation(Equation equation, bool isPotential, string variable, Func<Parameter, string> keyOf)
    {
        Graph graph = equation.Graph;
        Form = StandardForm.Of(equation, isPotential);
        Pieces pieces = new(graph, Form);
        Parameters = equation.Parameters;
        Decisions = new(pieces, Parameters);
        Switches = pieces.Switches;
        FunctionPlaces =
            [.. Switches.Select(entry => entry.Function is { } function ? Decisions.PlaceOf(function) : (int?)null)];
        DeltaCount = Form.Deltas.Count;
        LoneEs = equation.LoneEs;
        IsComplex = equation.IsComplex;
        IsDamped = Form.Damping != graph.Zero;

        TermExpansion expansion = TermExpansion.Of(graph, Form, variable);
        Node TermOf(int order) => expansion.Terms.FirstOrDefault(term => term.Order == order)?.Value ?? graph.Zero;
        (Order, Terminates) = (expansion.Order, expansion.Terminates);
        EvenTerms = [.. Enumerable.Range(0, (Order / 2) + 1).Select(half => TermOf(2 * half))];
        OddTerms = [.. Enumerable.Range(0, Order / 2).Select(half => TermOf((2 * half) + 1))];
        MostTermRegisters = Decisions.HasBranches ? RoutineBuilder.MostRegisters(EvenTerms) : null;

        CoefficientJet = new(graph, Form.Coefficient);
        DampedJets = new(graph, Form);
        EnergyFactorJet = new(graph, Form.EnergyFactor);
        JetWorkSize = Math.Max(CoefficientJet.Slots, Math.Max(DampedJets.Slots, EnergyFactorJet.Slots));

        MostPieces = Math.Max(MostKeptOperations / graph.Count, 1);
        Derivatives = new(equation, Form, pieces, isPotential);
        DerivativeNames = [.. Derivatives.Variables.Select(keyOf)];
        EnergyName = equation.Energy?.Name;
        EnergyPlace = equation.DependsOnEnergy ? Decisions.PlaceOf(equation.Energy!) : null;
        HasPiecesInEnergy = pieces.DependOnEnergy;
        SharedPieces = new(this, null);
    }

    public StandardForm Form { get; }

    /// <summary>The numbers and the functions that the formulas name.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    public Decisions Decisions { get; }

    public IReadOnlyList<Switch> Switches { get; }

    /// <summary>For each switch that is the argument of a function, the place of that function.</summary>
    public int?[] FunctionPlaces { get; }

    public int DeltaCount { get; }

    public IReadOnlyList<(Extent Extent, Role Role)> LoneEs { get; }

    public bool IsComplex { get; }

    public bool IsDamped { get; }

    public int Order { get; }

    public bool Terminates { get; }

    /// <summary>The terms of orders 0, 2, 4 and so on.</summary>
    public Node[] EvenTerms { get; }

    public Node[] OddTerms { get; }

    /// <summary>A bound on the work space of the terms, if that depends on x.</summary>
    public int? MostTermRegisters { get; }

    public JetPlan CoefficientJet { get; }

    public JetPlan DampedJets { get; }

    public JetPlan EnergyFactorJet { get; }

    public int JetWorkSize { get; }

    public LazyDerivatives Derivatives { get; }

    public string[] DerivativeNames { get; }

    public string? EnergyName { get; }

    /// <summary>The place of the energy among the parameters, if a formula names it.</summary>
    public int? EnergyPlace { get; }

    public bool HasPiecesInEnergy { get; }

    /// <summary>How many pieces a <see cref="PieceSet"/> keeps.</summary>
    public int MostPieces { get; }

    public PieceSet SharedPieces { get; }
}
