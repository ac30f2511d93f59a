using System.ComponentModel;
using System.Runtime.InteropServices;

namespace Wkb.CompilerServices;

/// <summary>The numbers that a kernel's methods pass to each other. No index is checked.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Slots<T>
    where T : unmanaged
{
    private readonly ref T _first;

    /// <summary>The slots of a span.</summary>
    [MethodImpl(AggressiveInlining)]
    public Slots(Span<T> space) => _first = ref MemoryMarshal.GetReference(space);

    [MethodImpl(AggressiveInlining)]
    internal Slots(ref T first) => _first = ref first;

    /// <summary>One of them.</summary>
    public ref T this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref Unsafe.Add(ref _first, index);
    }
}
