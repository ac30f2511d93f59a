using Wkb.Arithmetic;

namespace Wkb.Interpreter;

/// <summary>Room on the stack for the registers of a routine at one point. It is declared, and never cleared.</summary>
[InlineArray(Bytes + Alignment)]
internal unsafe struct Registers
{
    /// <summary>The registers that hold inputs: ε² for a term or the unit for a jet, and E.</summary>
    public const int Scale = 0, Energy = 1, FirstFree = 2;

    /// <summary>Enough for a formula of one line in the number types that are run most.</summary>
    private const int Bytes = 1536;

    private const int Alignment = Lanes.MaxCount * sizeof(double);

    /// <summary>Serves the routines that need more. None calls another, so one block is enough for a thread.</summary>
    [ThreadStatic]
    private static byte[]? t_block;

    private byte _first;

    /// <summary>So many numbers, aligned for any vector. They last until the thread asks again.</summary>
    [MethodImpl(AggressiveInlining)]
    public T* Take<T>(int count)
        where T : unmanaged =>
        (T*)Lanes.Align(count <= Bytes / sizeof(T) ? Unsafe.AsPointer(ref _first) : Block(count * sizeof(T)));

    [MethodImpl(NoInlining)]
    private static void* Block(int bytes)
    {
        if (t_block is null || t_block.Length < bytes + Alignment)
        {
            t_block = GC.AllocateUninitializedArray<byte>((2 * bytes) + Alignment, pinned: true);
        }

        return Unsafe.AsPointer(ref t_block[0]);
    }
}
