using Wkb.Generator.Algebra;

namespace Wkb.Interpreter;

/// <summary>What an <see cref="Operation"/> computes from its operands a, b and c.</summary>
internal enum Instruction : byte
{
    Multiply,

    /// <summary>a·b + c.</summary>
    ProductPlus,
    Add,
    Subtract,
    Divide,
    Negate,
    Square,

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

    /// <summary>The value that a floor has on the piece. Its number is the index of b.</summary>
    Floor,

    /// <summary>A WkbFunction at a. The index of b says where its piece is found, and that of c which it is.</summary>
    Apply,

    /// <summary><see cref="Operation.Function"/> of a, or of a and b.</summary>
    Call,
}

/// <summary>The places that hold a routine's numbers.</summary>
internal enum Space : byte
{
    Registers,
    Constants,

    /// <summary>x, where the caller has it.</summary>
    Variable,

    /// <summary>Where the caller wants the result, if there is only one.</summary>
    Output,
}

/// <summary>Where a number lies.</summary>
internal readonly record struct Operand(int Index, Space Space = Space.Registers);

/// <summary>One step of a routine. Operands that it lacks are register 0.</summary>
internal readonly record struct Operation(Operand Result, Operand A, Operand B, Operand C, Instruction Instruction)
{
    /// <summary>Whether c is the result of the operation before, a product or a sum of products.</summary>
    public bool AddsToLast { get; init; }

    /// <summary>Whether the next operation adds to the result, and nothing else reads it.</summary>
    public bool IsPartialSum { get; init; }

    /// <summary>What a call computes. A sine or a sinh also puts its cosine or cosh into c.</summary>
    public Op Function { get; init; }

    /// <summary>The order of a function's derivative.</summary>
    public byte Order { get; init; }

    /// <summary>The place of a power's exponent among a binding's numbers, if it may be whole.</summary>
    public int? Whole { get; init; }

    public bool IsProduct => Instruction <= Instruction.ProductPlus;
}
