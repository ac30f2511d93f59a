using Wkb.Generator.Algebra;

namespace Wkb.Interpreter;

/// <summary>What an <see cref="Operation"/> computes from its operands a, b and c.</summary>
internal enum Instruction : byte
{
    Copy,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Square,

    /// <summary>a·b + c.</summary>
    ProductPlus,

    /// <summary>a·b − c.</summary>
    ProductMinus,

    /// <summary>c − a·b.</summary>
    MinusProduct,

    /// <summary>a² + b.</summary>
    SquarePlus,

    /// <summary>a² − b.</summary>
    SquareMinus,

    /// <summary>b − a².</summary>
    MinusSquare,

    /// <summary>The value that the floor numbered <see cref="Operation.C"/> has on the piece.</summary>
    Floor,

    /// <summary><see cref="Operation.Function"/> of a, or of a and b.</summary>
    Call,
}

/// <summary>One step of a routine. An operand n ≥ 0 is a register, and ~n is the routine's constant n.</summary>
internal readonly record struct Operation(Instruction Instruction, int Result, int A, int B = 0, int C = 0)
{
    /// <summary>What a call computes. A sine or a sinh also puts its cosine or cosh into the register C.</summary>
    public Op Function { get; init; }

    /// <summary>The exponent of a power if it is known to be whole, and otherwise NaN.</summary>
    public double Known { get; init; }
}

/// <summary>A number that a routine starts from.</summary>
/// <param name="Place">Its place among the constants.</param>
/// <param name="Value">The nearest double, or the real part.</param>
/// <param name="Rest">What that leaves over, or the imaginary part.</param>
/// <param name="IsComplex">Which of the two.</param>
internal readonly record struct Literal(int Place, double Value, double Rest = 0, bool IsComplex = false);
