using System.Runtime.CompilerServices;

namespace Wkb.Native;

/// <summary>The caller's pointers as spans and strings, checked as far as that can be done.</summary>
internal static unsafe class Memory
{
    public static ref T One<T>(T* pointer, [CallerArgumentExpression(nameof(pointer))] string name = "")
        where T : unmanaged => ref In(pointer, 1, name)[0];

    public static Span<T> In<T>(T* first, nuint count, [CallerArgumentExpression(nameof(first))] string name = "")
        where T : unmanaged
    {
        if (count > (nuint)Array.MaxLength)
        {
            throw new ArgumentException($"A list may have at most {Array.MaxLength} entries.", name);
        }

        return first is null && count > 0 ? throw new ArgumentNullException(name) : new(first, (int)count);
    }

    /// <summary>The part of a buffer that receives <paramref name="count"/> results.</summary>
    public static Span<T> Out<T>(
        T* first, nuint capacity, nuint count, [CallerArgumentExpression(nameof(first))] string name = "")
        where T : unmanaged => capacity >= count
        ? In(first, count, name)
        : throw new MisuseException(Status.ShortBuffer, $"It has room for {capacity}, and needs {count}.", name);

    /// <summary>The same, but empty if the buffer is null.</summary>
    public static Span<T> Optional<T>(
        T* first, nuint capacity, nuint count, [CallerArgumentExpression(nameof(first))] string name = "")
        where T : unmanaged => first is null ? [] : Out(first, capacity, count, name);

    public static string? OptionalText(byte* text) => Marshal.PtrToStringUTF8((nint)text);

    public static string Text(byte* text, string name) => OptionalText(text) ?? throw new ArgumentNullException(name);

    public static string[] Names(nint* names, nuint count) =>
        Array.ConvertAll(In(names, count).ToArray(), name => Text((byte*)name, nameof(names)));
}
