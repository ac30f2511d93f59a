using Wkb.Arithmetic;

namespace Wkb.Interpreter;

/// <summary>The memory in which routines run. A routine calls no other, so one block serves a thread.</summary>
internal static unsafe class Registers
{
    /// <summary>The registers that hold the inputs: x, then ε² for a term or the unit for a jet, then E.</summary>
    public const int X = 0, Scale = 1, Energy = 2, FirstFree = 3;

    /// <summary>Enough for a formula of one line in any number type.</summary>
    private const int LeastBytes = 8192;

    [ThreadStatic]
    private static byte[]? t_block;

    /// <summary>Room for so many numbers, aligned for any vector. It lasts until the thread asks again.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T* Take<T>(int count)
        where T : unmanaged
    {
        int bytes = (count * sizeof(T)) + (Lanes.MaxCount * sizeof(double));
        byte[]? block = t_block;
        if (block is null || block.Length < bytes)
        {
            block = Grow(bytes);
        }

        return (T*)Lanes.Align(Unsafe.AsPointer(ref block[0]));
    }

    [MethodImpl(NoInlining)]
    private static byte[] Grow(int bytes) =>
        t_block = GC.AllocateUninitializedArray<byte>(Math.Max(2 * bytes, LeastBytes), pinned: true);
}
