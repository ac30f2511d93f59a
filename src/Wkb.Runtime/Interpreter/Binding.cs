using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Interpreter;

/// <summary>The piece at one point, and the values of the floors there.</summary>
internal sealed record Choice(ulong Bits, Piece Piece, double[] Floors);

/// <summary>An equation with values for its parameters and functions. Making one reads and expands nothing.</summary>
internal sealed class Binding
{
    /// <summary>
    /// 2 to this power choices are kept. It is tuned: few devices have more pieces than a tenth of that.
    /// </summary>
    private const int ChoiceBits = 8;

    private readonly PieceSet _pieces;
    private Choice?[]? _choices;

    /// <param name="equation">The equation.</param>
    /// <param name="numbers">The parameters, and room for the rest of <see cref="Decisions.NumberCount"/>.</param>
    /// <param name="functions">The functions, at the places of their parameters.</param>
    public Binding(ExpandedEquation equation, double[] numbers, WkbFunction?[] functions)
    {
        (Equation, Numbers, Functions) = (equation, numbers, functions);
        (string outcomes, double[] floors) = equation.Decisions.Settle(numbers, functions);
        _pieces = new(equation, this);
        FirstPiece = _pieces.Create(outcomes);
        FirstState = new(0, floors, this);
        TermWorkSize = equation.MostTermRegisters ?? FirstPiece.EvenTerms.RegisterCount;
    }

    public ExpandedEquation Equation { get; }

    /// <summary>See <see cref="Decisions"/>.</summary>
    public double[] Numbers { get; }

    public WkbFunction?[] Functions { get; }

    /// <summary>What a kernel has until it chooses: every comparison on x fails, and every floor of x is 0.</summary>
    public Piece FirstPiece { get; }

    public KernelState FirstState { get; }

    public int TermWorkSize { get; }

    /// <summary>The energy in the formulas. <see cref="Numbers"/> has its real part.</summary>
    public FrozenEnergy Frozen { get; private init; }

    /// <summary>The same parameters, with another energy in the formulas.</summary>
    public Binding At(FrozenEnergy energy)
    {
        double[] numbers = new double[Numbers.Length];
        Numbers.AsSpan(0, Equation.Parameters.Count).CopyTo(numbers);
        numbers[Equation.EnergyPlace!.Value] = energy.Real;
        return new(Equation, numbers, Functions) { Frozen = energy };
    }

    /// <summary>
    /// The piece that holds x. A sweep asks for the same few points at each energy, so answers are kept.
    /// </summary>
    public Choice ChoiceAt(double x)
    {
        const ulong GoldenRatio = 0x9E3779B97F4A7C15;
        ulong bits = BitConverter.DoubleToUInt64Bits(x);
        ref Choice? kept = ref (_choices ??= new Choice?[1 << ChoiceBits])[(bits * GoldenRatio) >> (64 - ChoiceBits)];
        return kept is Choice choice && choice.Bits == bits ? choice : kept = Choose(x);
    }

    /// <summary>The same in double-double.</summary>
    public Choice ChoiceAt(Wide<Scalar> x) =>
        new(0, PieceWith(Equation.Decisions.At(this, x, out double[] floors)), floors);

    [MethodImpl(NoInlining)]
    private Choice Choose(double x)
    {
        Unsafe.SkipInit(out Registers room);
        ReadOnlySpan<char> outcomes = Equation.Decisions.At(ref room, this, x, out double[] floors);
        return new(BitConverter.DoubleToUInt64Bits(x), PieceWith(outcomes), floors);
    }

    private Piece PieceWith(ReadOnlySpan<char> outcomes) =>
        outcomes.SequenceEqual(FirstPiece.Outcomes) ? FirstPiece : _pieces.With(outcomes);
}
