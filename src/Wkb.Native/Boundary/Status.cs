namespace Wkb.Native;

/// <summary><c>wkb_status</c>.</summary>
internal enum Status
{
    Ok = 0,
    BadArgument = 1,
    BadFormula = 2,
    Unsolvable = 3,
    Cancelled = 4,
    BadHandle = 5,
    ShortBuffer = 6,
    OutOfMemory = 7,
    InternalError = 8,
}

/// <summary>A mistake that only a caller from C can make.</summary>
internal sealed class MisuseException(Status status, string message, string argument)
    : ArgumentException(message, argument)
{
    public Status Status => status;
}
