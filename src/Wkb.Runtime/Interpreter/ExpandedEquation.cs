using System.Collections.Concurrent;
using Wkb.Generator.Algebra;
using Wkb.Generator.Expansion;
using Wkb.Generator.Formulas;

namespace Wkb.Interpreter;

/// <summary>The piece at one point, and the values of the floors there.</summary>
internal sealed record Choice(ulong Bits, Piece Piece, double[] Floors);

/// <summary>All the mathematics of one equation, as nodes. After the constructor nothing adds to the graph.</summary>
internal sealed class ExpandedEquation
{
    /// <summary>
    /// Pieces are forgotten once their routines could hold this many operations, which is about 100 MB.
    /// </summary>
    private const int MostKeptOperations = 1 << 21;

    /// <summary>
    /// 2 to this power choices are kept. It is tuned: few devices have more pieces than a tenth of that.
    /// </summary>
    private const int ChoiceBits = 8;

    private readonly Choice?[] _choices = new Choice?[1 << ChoiceBits];
    private readonly ConcurrentDictionary<string, Piece> _pieces = [];
    private readonly ConcurrentDictionary<string, Piece>.AlternateLookup<ReadOnlySpan<char>> _lookup;
    private readonly int _mostPieces;
    private int _piecesMade;

    public ExpandedEquation(
        Equation equation, bool isPotential, string variable, IReadOnlyDictionary<string, double> parameters)
    {
        Graph graph = equation.Graph;
        Form = StandardForm.Of(equation, isPotential);
        Pieces pieces = new(graph, Form.Roots);
        Decisions = new(pieces, parameters);
        Switches = pieces.Switches;
        SharedSwitches = new Routine?[Switches.Count];
        LoneEs = equation.LoneEs;
        IsComplex = equation.IsComplex;
        IsDamped = Form.Damping != graph.Zero;

        TermExpansion expansion = TermExpansion.Of(graph, Form, variable);
        Node TermOf(int order) => expansion.Terms.FirstOrDefault(term => term.Order == order)?.Value ?? graph.Zero;
        (Order, Terminates) = (expansion.Order, expansion.Terminates);
        EvenTerms = [.. Enumerable.Range(0, (Order / 2) + 1).Select(half => TermOf(2 * half))];
        OddTerms = [.. Enumerable.Range(0, Order / 2).Select(half => TermOf((2 * half) + 1))];

        CoefficientJet = new(graph, Form.Coefficient);
        DampedJets = new(graph, Form);
        EnergyFactorJet = new(graph, Form.EnergyFactor);
        JetWorkSize = Math.Max(CoefficientJet.Slots, Math.Max(DampedJets.Slots, EnergyFactorJet.Slots));

        _lookup = _pieces.GetAlternateLookup<ReadOnlySpan<char>>();
        _mostPieces = Math.Max(MostKeptOperations / graph.Count, 1);
        FirstPiece = PieceWith(new string('\0', Decisions.ComparisonCount));
        NoFloors = new double[Decisions.FloorCount];
        TermWorkSize = Decisions.ComparisonCount == 0
            ? FirstPiece.EvenTerms.RegisterCount
            : RoutineBuilder.MostRegisters(EvenTerms);
    }

    public StandardForm Form { get; }

    public Decisions Decisions { get; }

    public IReadOnlyList<Switch> Switches { get; }

    /// <summary>The routines of those switches that are the same on every piece, once they are known.</summary>
    public Routine?[] SharedSwitches { get; }

    public IReadOnlyList<(Extent Extent, Role Role)> LoneEs { get; }

    public bool IsComplex { get; }

    public bool IsDamped { get; }

    public int Order { get; }

    public bool Terminates { get; }

    /// <summary>The terms of orders 0, 2, 4 and so on.</summary>
    public Node[] EvenTerms { get; }

    public Node[] OddTerms { get; }

    public int TermWorkSize { get; }

    public JetPlan CoefficientJet { get; }

    public JetPlan DampedJets { get; }

    public JetPlan EnergyFactorJet { get; }

    public int JetWorkSize { get; }

    /// <summary>What a kernel has until it chooses: every comparison fails, and every floor is 0.</summary>
    public Piece FirstPiece { get; }

    public double[] NoFloors { get; }

    public bool HasPieces => Decisions.ComparisonCount + Decisions.FloorCount > 0;

    /// <summary>
    /// The piece that holds x. A sweep asks for the same few points at each energy, so answers are kept.
    /// </summary>
    public Choice ChoiceAt(double x)
    {
        const ulong GoldenRatio = 0x9E3779B97F4A7C15;
        ulong bits = BitConverter.DoubleToUInt64Bits(x);
        ref Choice? kept = ref _choices[(bits * GoldenRatio) >> (64 - ChoiceBits)];
        return kept is Choice choice && choice.Bits == bits ? choice : kept = Choose(x);
    }

    [MethodImpl(NoInlining)]
    private Choice Choose(double x)
    {
        Unsafe.SkipInit(out Registers room);
        ReadOnlySpan<char> outcomes = Decisions.At(ref room, x, out ReadOnlySpan<double> floors);
        return new(BitConverter.DoubleToUInt64Bits(x), PieceWith(outcomes), floors.ToArray());
    }

    private Piece PieceWith(ReadOnlySpan<char> outcomes)
    {
        if (_lookup.TryGetValue(outcomes, out Piece? piece))
        {
            return piece;
        }

        if (Interlocked.Increment(ref _piecesMade) % _mostPieces == 0)
        {
            _pieces.Clear();
        }

        piece = new(this, outcomes.ToString());
        return _pieces.GetOrAdd(piece.Outcomes, piece);
    }
}
