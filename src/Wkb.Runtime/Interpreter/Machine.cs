using Wkb.CompilerServices;
using Wkb.Generator.Algebra;

namespace Wkb.Interpreter;

/// <summary>
/// Runs operations. Each goes over all the points of its registers, which share the cost of decoding it.
/// </summary>
internal static unsafe class Machine<T, TWidth>
    where T : unmanaged, IKernelNumber<T>
    where TWidth : struct, IWidth
{
    /// <param name="operations">What to do, in order.</param>
    /// <param name="frame">Where the numbers are.</param>
    /// <param name="state">The piece and the parameters.</param>
    [MethodImpl(NoInlining)]
    public static void Run(ReadOnlySpan<Operation> operations, in Frame<T, TWidth> frame, in KernelState state)
    {
        for (int i = 0; (uint)i < (uint)operations.Length; i++)
        {
            ref readonly Operation operation = ref operations[i];
            if (TWidth.Count > 1 && operation.IsProduct)
            {
                i += Products<T, TWidth>.Run(operations[i..], frame) - 1;
                continue;
            }

            T* w = frame[operation.Result], a = frame[operation.A], b = frame[operation.B];
            switch (operation.Instruction)
            {
                case Instruction.Add:
                    Arithmetic<Operators<T>.Add>(w, a, b, null);
                    break;
                case Instruction.Subtract:
                    Arithmetic<Operators<T>.Subtract>(w, a, b, null);
                    break;
                case Instruction.Multiply:
                    Arithmetic<Operators<T>.Multiply>(w, a, b, null);
                    break;
                case Instruction.Divide:
                    Arithmetic<Operators<T>.Divide>(w, a, b, null);
                    break;
                case Instruction.Negate:
                    Arithmetic<Operators<T>.Negate>(w, a, b, null);
                    break;
                case Instruction.Square:
                    Arithmetic<Operators<T>.Square>(w, a, b, null);
                    break;
                case Instruction.ProductPlus:
                    Arithmetic<Operators<T>.ProductPlus>(w, a, b, frame[operation.C]);
                    break;
                case Instruction.ProductMinus:
                    Arithmetic<Operators<T>.ProductMinus>(w, a, b, frame[operation.C]);
                    break;
                case Instruction.MinusProduct:
                    Arithmetic<Operators<T>.MinusProduct>(w, a, b, frame[operation.C]);
                    break;
                case Instruction.SquarePlus:
                    Arithmetic<Operators<T>.SquarePlus>(w, a, b, null);
                    break;
                case Instruction.SquareMinus:
                    Arithmetic<Operators<T>.SquareMinus>(w, a, b, null);
                    break;
                case Instruction.MinusSquare:
                    Arithmetic<Operators<T>.MinusSquare>(w, a, b, null);
                    break;
                case Instruction.Floor:
                    Fill(w, T.From(state.Floors[operation.B.Index]));
                    break;
                case Instruction.Apply:
                    Apply(operation, w, a, state);
                    break;
                default:
                    Call(operation, w, a, b, frame[operation.C], state);
                    break;
            }
        }
    }

    /// <summary>Gives every point of a register one value.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Fill(T* w, T value)
    {
        for (nint j = 0; j < TWidth.Count; j++)
        {
            w[j] = value;
        }
    }

    /// <summary>Copies one register.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Copy(T* source, T* target) => Arithmetic<Operators<T>.Copy>(target, source, null, null);

    [MethodImpl(AggressiveInlining)]
    private static void Arithmetic<TOperator>(T* w, T* a, T* b, T* c)
        where TOperator : struct, Operators<T>.IOperator
    {
        if (TWidth.Count == 1)
        {
            TOperator.Apply(w, a, b, c);
        }
        else
        {
            Unrolled<TOperator>(w, a, b, c);
        }
    }

    /// <summary>A loop would take twice the instructions. It is a call, since the JIT inlines only so much.</summary>
    [MethodImpl(NoInlining)]
    private static void Unrolled<TOperator>(T* w, T* a, T* b, T* c)
        where TOperator : struct, Operators<T>.IOperator
    {
        Four<TOperator>(w, a, b, c, 0);
        if (TWidth.Count == 8)
        {
            Four<TOperator>(w, a, b, c, 4);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Four<TOperator>(T* w, T* a, T* b, T* c, int j)
        where TOperator : struct, Operators<T>.IOperator
    {
        TOperator.Apply(w + j, a + j, b + j, c + j);
        TOperator.Apply(w + j + 1, a + j + 1, b + j + 1, c + j + 1);
        TOperator.Apply(w + j + 2, a + j + 2, b + j + 2, c + j + 2);
        TOperator.Apply(w + j + 3, a + j + 3, b + j + 3, c + j + 3);
    }

    [MethodImpl(NoInlining)]
    private static void Apply(in Operation operation, T* w, T* a, in KernelState state)
    {
        WkbFunction function = state.Binding.Functions[operation.C.Index]!;
        for (nint j = 0; j < TWidth.Count; j++)
        {
            w[j] = Functions.At(function, state.Floors[operation.B.Index], operation.Order, a[j]);
        }
    }

    [MethodImpl(NoInlining)]
    private static void Call(in Operation operation, T* w, T* a, T* b, T* c, in KernelState state)
    {
        switch (operation.Function)
        {
            case Op.Sqrt:
                Loop<Operators<T>.Sqrt>(w, a, c);
                break;
            case Op.Exp:
                Loop<Operators<T>.Exp>(w, a, c);
                break;
            case Op.Log:
                Loop<Operators<T>.Log>(w, a, c);
                break;
            case Op.Tanh:
                Loop<Operators<T>.Tanh>(w, a, c);
                break;
            case Op.Sech:
                Loop<Operators<T>.Sech>(w, a, c);
                break;
            case Op.Logistic:
                Loop<Operators<T>.Logistic>(w, a, c);
                break;
            case Op.Sin:
                Loop<Operators<T>.SinCos>(w, a, c);
                break;
            case Op.Sinh:
                Loop<Operators<T>.SinhCosh>(w, a, c);
                break;
            default:
                CallRare(operation, w, a, b, state);
                break;
        }
    }

    [MethodImpl(NoInlining)]
    private static void Loop<TOperator>(T* w, T* a, T* second)
        where TOperator : struct, Operators<T>.IOperator
    {
        for (nint j = 0; j < TWidth.Count; j++)
        {
            TOperator.Apply(w + j, a + j, null, second + j);
        }
    }

    [MethodImpl(NoInlining)]
    private static void CallRare(in Operation operation, T* w, T* a, T* b, in KernelState state)
    {
        for (nint j = 0; j < TWidth.Count; j++)
        {
            w[j] = operation.Function == Op.Pow
                ? Jet.Raise(a[j], b[j], operation.Whole is int whole ? state.Binding.Numbers[whole] : double.NaN)
                : Operators<T>.Call(operation.Function, a[j]);
        }
    }
}
