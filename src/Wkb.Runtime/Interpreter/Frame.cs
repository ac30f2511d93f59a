using System.Runtime.InteropServices;

namespace Wkb.Interpreter;

/// <summary>How many points a register holds. The JIT compiles the machine for each width.</summary>
internal interface IWidth
{
    static abstract int Count { get; }
}

internal readonly struct OnePoint : IWidth
{
    public static int Count => 1;
}

/// <summary>A panel's 32 points are four vectors of the widest kind, and a multiple of eight of any other.</summary>
internal readonly struct FourPoints : IWidth
{
    public static int Count => 4;
}

internal readonly struct EightPoints : IWidth
{
    public static int Count => 8;
}

/// <summary>Where each <see cref="Space"/> begins, in their order.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Frame<T, TWidth>
    where T : unmanaged
    where TWidth : struct, IWidth
{
    public T* Registers, Constants, Variable, Output;

    /// <summary>It takes no branch, which would be as hard to predict as the formula is irregular.</summary>
    public readonly T* this[in Operand operand]
    {
        [MethodImpl(AggressiveInlining)]
        get => (T*)Unsafe.Add(ref Unsafe.As<Frame<T, TWidth>, nint>(ref Unsafe.AsRef(in this)), (nint)operand.Space)
            + ((nint)operand.Index * TWidth.Count);
    }
}
