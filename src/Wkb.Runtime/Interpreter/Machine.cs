using Wkb.CompilerServices;
using Wkb.Generator.Algebra;

namespace Wkb.Interpreter;

/// <summary>Whether a register holds one number or one for each of a panel's points. The JIT compiles each apart.</summary>
internal interface IBatch
{
    static abstract bool IsSingle { get; }
}

internal readonly struct OnePoint : IBatch
{
    public static bool IsSingle => true;
}

internal readonly struct ManyPoints : IBatch
{
    public static bool IsSingle => false;
}

/// <summary>
/// Runs operations in one number type. Each goes over all the points before the next is decoded, so on a panel the
/// decoding is shared. The calls are those of a generated kernel, and so are the bits.
/// </summary>
internal static unsafe class Machine<T>
    where T : unmanaged, IKernelNumber<T>
{
    /// <param name="operations">What to do, in order.</param>
    /// <param name="registers">Register n of point j is at n·count + j.</param>
    /// <param name="count">How many points there are, at least one.</param>
    /// <param name="constants">The routine's constants.</param>
    /// <param name="floors">The values of the floors on the piece.</param>
    [MethodImpl(NoInlining)]
    public static void Run<TBatch>(
        ReadOnlySpan<Operation> operations, T* registers, int count, T* constants, double[] floors)
        where TBatch : struct, IBatch
    {
        nint width = TBatch.IsSingle ? 1 : count;
        foreach (ref readonly Operation operation in operations)
        {
            var w = new Target<TBatch>(registers + (operation.Result * width), width);
            var a = new Source(operation.A, registers, width, constants);
            var b = new Source(operation.B, registers, width, constants);
            Source c;
            switch (operation.Instruction)
            {
                case Instruction.Copy:
                    do { *w.At = a.Next(); } while (w.Advance());
                    break;
                case Instruction.Add:
                    do { *w.At = a.Next() + b.Next(); } while (w.Advance());
                    break;
                case Instruction.Subtract:
                    do { *w.At = a.Next() - b.Next(); } while (w.Advance());
                    break;
                case Instruction.Multiply:
                    do { *w.At = a.Next() * b.Next(); } while (w.Advance());
                    break;
                case Instruction.Divide:
                    do { *w.At = a.Next() / b.Next(); } while (w.Advance());
                    break;
                case Instruction.Negate:
                    do { *w.At = -a.Next(); } while (w.Advance());
                    break;
                case Instruction.Square:
                    do { *w.At = T.Square(a.Next()); } while (w.Advance());
                    break;
                case Instruction.ProductPlus:
                    c = new Source(operation.C, registers, width, constants);
                    do { *w.At = T.MultiplyAdd(a.Next(), b.Next(), c.Next()); } while (w.Advance());
                    break;
                case Instruction.ProductMinus:
                    c = new Source(operation.C, registers, width, constants);
                    do { *w.At = T.MultiplyAdd(a.Next(), b.Next(), -c.Next()); } while (w.Advance());
                    break;
                case Instruction.MinusProduct:
                    c = new Source(operation.C, registers, width, constants);
                    do { *w.At = T.MultiplyAdd(-a.Next(), b.Next(), c.Next()); } while (w.Advance());
                    break;
                case Instruction.SquarePlus:
                    do { *w.At = T.AddSquare(b.Next(), a.Next()); } while (w.Advance());
                    break;
                case Instruction.SquareMinus:
                    do { *w.At = T.AddSquare(-b.Next(), a.Next()); } while (w.Advance());
                    break;
                case Instruction.MinusSquare:
                    do { *w.At = T.SubtractSquare(b.Next(), a.Next()); } while (w.Advance());
                    break;
                case Instruction.Floor:
                    do { *w.At = T.From(floors[operation.C]); } while (w.Advance());
                    break;
                default:
                    nint toSecond = (operation.C - operation.Result) * width;
                    do { Call(operation, a.Next(), b.Next(), w.At, w.At + toSecond); } while (w.Advance());
                    break;
            }
        }
    }

    /// <summary>A function of one argument, which neither has a partner nor is among those of <see cref="Call"/>.</summary>
    [MethodImpl(NoInlining)]
    public static T Apply(Op function, in T a) => function switch
    {
        Op.Cbrt => T.Cbrt(a),
        Op.ExpMinusOne => T.ExpMinusOne(a),
        Op.Log => T.Log(a),
        Op.LogOnePlus => T.LogOnePlus(a),
        Op.Softplus => T.Softplus(a),
        Op.Tan => T.Tan(a),
        Op.Asin => T.Asin(a),
        Op.Acos => T.Acos(a),
        Op.Atan => T.Atan(a),
        Op.Asinh => T.Asinh(a),
        Op.Erf => T.Erf(a),
        Op.Erfc => T.Erfc(a),
        Op.Tanh => T.Tanh(a),
        Op.Sech => T.Sech(a),
        Op.Logistic => T.Logistic(a),
        _ => throw new System.Diagnostics.UnreachableException($"{function} is no function of one argument."),
    };

    /// <summary>The functions lie apart from the arithmetic, and in two methods, since the JIT inlines only so much.</summary>
    [MethodImpl(NoInlining)]
    private static void Call(in Operation operation, in T a, in T b, T* w, T* second)
    {
        T odd, even;
        switch (operation.Function)
        {
            case Op.Sqrt:
                *w = T.Sqrt(a);
                return;
            case Op.Exp:
                *w = T.Exp(a);
                return;
            case Op.Pow:
                *w = Jet.Raise(a, b, operation.Known);
                return;
            case Op.Sin:
                T.SinCos(a, out odd, out even);
                break;
            case Op.Sinh:
                T.SinhCosh(a, out odd, out even);
                break;
            default:
                *w = Apply(operation.Function, a);
                return;
        }

        *w = odd;
        *second = even;
    }

    /// <summary>An operand, point after point. A constant stays where it is.</summary>
    private struct Source
    {
        private readonly nint _stride;
        private byte* _at;

        /// <summary>It has no branch, which would be as hard to predict as the formula is irregular.</summary>
        [MethodImpl(AggressiveInlining)]
        public Source(nint operand, T* registers, nint width, T* constants)
        {
            nint ifConstant = operand >> 31;
            nint register = (nint)(registers + (operand * width)), constant = (nint)(constants + ~operand);
            _at = (byte*)(register ^ ((register ^ constant) & ifConstant));
            _stride = sizeof(T) & ~ifConstant;
        }

        [MethodImpl(AggressiveInlining)]
        public ref T Next()
        {
            byte* at = _at;
            _at = at + _stride;
            return ref *(T*)at;
        }
    }

    /// <summary>The result, point after point.</summary>
    private struct Target<TBatch>(T* at, nint width)
        where TBatch : struct, IBatch
    {
        public T* At = at;

        private readonly T* _end = at + width;

        [MethodImpl(AggressiveInlining)]
        public bool Advance() => !TBatch.IsSingle && ++At < _end;
    }
}
