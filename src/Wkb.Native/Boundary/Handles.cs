using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Wkb.Native;

/// <summary>The objects that callers hold. No number is given twice, so a stale handle finds nothing.</summary>
internal static class Handles
{
    private static readonly ConcurrentDictionary<ulong, object> s_objects = new();
    private static ulong s_last;

    public static int Count => s_objects.Count;

    public static ulong Add(object target)
    {
        ulong handle = Interlocked.Increment(ref s_last);
        s_objects[handle] = target;
        return handle;
    }

    public static T Get<T>(ulong handle, [CallerArgumentExpression(nameof(handle))] string name = "")
        where T : class =>
        s_objects.TryGetValue(handle, out object? target) ? target as T ?? throw WrongKind(name) : throw Stale(name);

    public static void Free(ulong handle)
    {
        if (handle != 0 && !s_objects.TryRemove(handle, out _))
        {
            throw Stale(nameof(handle));
        }
    }

    public static MisuseException WrongKind(string name) =>
        new(Status.BadHandle, "The handle is of a kind that this call does not take.", name);

    private static MisuseException Stale(string name) =>
        new(Status.BadHandle, "The handle has been freed, or was never made.", name);
}
