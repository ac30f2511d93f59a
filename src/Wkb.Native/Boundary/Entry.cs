namespace Wkb.Native;

/// <summary>The frame of every exported function: it turns each exception into a status.</summary>
internal static unsafe class Entry
{
    public static Status Run(Action work)
    {
        try
        {
            work();
            return Status.Ok;
        }
        catch (Exception exception)
        {
            return LastError.Keep(exception);
        }
    }

    /// <summary>For a call that gives a number, such as its error estimate.</summary>
    public static Status Give<T>(T* result, Func<T> work)
        where T : unmanaged => Run(() => Memory.One(result) = work());

    public static Status Give<T>(Options* options, T* result, Func<Call, T> work)
        where T : unmanaged => Give(result, () => Call.Run(options, work));

    /// <summary>For a call that gives a new handle, which is 0 if it fails.</summary>
    public static Status Make(ulong* result, Func<object> work) => Run(() =>
    {
        Memory.One(result) = 0;
        *result = Handles.Add(work());
    });

    public static Status Make(Options* options, ulong* result, Func<Call, object> work) =>
        Make(result, () => Call.Run(options, work));
}
