using System.Text;

namespace Wkb.Native;

/// <summary>Errors, handles, tokens and lists. Every export is documented in wkb.h.</summary>
internal static unsafe class General
{
    [UnmanagedCallersOnly(EntryPoint = "wkb_last_error")]
    public static Status Explain(Error* result) => Entry.Give(result, LastError.Describe);

    [UnmanagedCallersOnly(EntryPoint = "wkb_free")]
    public static Status Free(ulong handle) => Entry.Run(() => Handles.Free(handle));

    [UnmanagedCallersOnly(EntryPoint = "wkb_live_handles")]
    public static Status LiveHandles(nuint* result) => Entry.Give(result, () => (nuint)Handles.Count);

    [UnmanagedCallersOnly(EntryPoint = "wkb_describe")]
    public static Status Describe(ulong handle, byte* text, nuint capacity, nuint* size) => Entry.Run(() =>
    {
        byte[] bytes = Encoding.UTF8.GetBytes($"{Handles.Get<object>(handle)}\0");
        Memory.One(size) = (nuint)bytes.Length;
        bytes.CopyTo(Memory.Out(text, capacity, *size));
    });

    [UnmanagedCallersOnly(EntryPoint = "wkb_token_new")]
    public static Status NewToken(ulong* result) => Entry.Make(result, () => new Token());

    [UnmanagedCallersOnly(EntryPoint = "wkb_cancel")]
    public static Status Cancel(ulong token) => Entry.Run(() => Handles.Get<Token>(token).Cancel());

    [UnmanagedCallersOnly(EntryPoint = "wkb_list_count")]
    public static Status Count(ulong list, nuint* result) =>
        Entry.Give(result, () => (nuint)Handles.Get<object[]>(list).Length);

    [UnmanagedCallersOnly(EntryPoint = "wkb_list_item")]
    public static Status Item(ulong list, nuint index, ulong* result) => Entry.Make(result, () =>
    {
        object[] items = Handles.Get<object[]>(list);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, (nuint)items.Length);
        return items[index];
    });
}
