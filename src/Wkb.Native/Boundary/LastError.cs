using System.Text;

namespace Wkb.Native;

/// <summary><c>wkb_error</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Error
{
    public Status Status;
    public WkbFailure Kind;
    public int Position;
    public int Length;
    public double X;
    public double Energy;
    public byte* Message;
    public byte* Argument;
}

/// <summary>Why the last call on this thread that failed did so.</summary>
internal static unsafe class LastError
{
    [ThreadStatic]
    private static Exception? s_exception;

    /// <summary>The message and the argument, pinned for as long as the caller may read them.</summary>
    [ThreadStatic]
    private static byte[]? s_texts;

    /// <summary>It allocates nothing, and so cannot fail itself.</summary>
    public static Status Keep(Exception exception)
    {
        s_exception = exception;
        s_texts = null;
        return StatusOf(exception);
    }

    public static Error Describe()
    {
        Exception? exception = s_exception;
        var failure = exception as WkbException;
        var mistake = exception as WkbFormulaException;
        string argument = mistake?.ParamName ?? (exception as ArgumentException)?.ParamName ?? "";
        byte[] texts = s_texts ??= Pinned($"{argument}\0{MessageOf(exception, argument)}\0");
        byte* first = (byte*)Marshal.UnsafeAddrOfPinnedArrayElement(texts, 0);
        return new()
        {
            Status = StatusOf(exception),
            Kind = failure?.Kind ?? 0,
            Position = mistake?.Position ?? 0,
            Length = mistake?.Length ?? 0,
            X = failure?.X ?? double.NaN,
            Energy = failure?.Energy ?? double.NaN,
            Argument = first,
            Message = first + Array.IndexOf(texts, (byte)0) + 1,
        };
    }

    private static Status StatusOf(Exception? exception) => exception switch
    {
        null => Status.Ok,
        MisuseException misuse => misuse.Status,
        ArgumentException => Status.BadArgument,
        WkbFormulaException => Status.BadFormula,
        WkbException => Status.Unsolvable,
        OperationCanceledException => Status.Cancelled,
        OutOfMemoryException => Status.OutOfMemory,
        _ => Status.InternalError,
    };

    /// <summary>On one line, and without the argument's name, which .NET appends.</summary>
    private static string MessageOf(Exception? exception, string argument) => (exception?.Message ?? "")
        .Replace($" (Parameter '{argument}')", "", StringComparison.Ordinal)
        .ReplaceLineEndings(" ");

    private static byte[] Pinned(string text)
    {
        byte[] bytes = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text), pinned: true);
        Encoding.UTF8.GetBytes(text, bytes);
        return bytes;
    }
}
