namespace Wkb.Native;

/// <summary><c>wkb_options</c>. A member that is 0 has its default.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Options
{
    public double Tolerance;
    public int MaxPanels;
    public int MaxThreads;
    public ulong Token;
    public delegate* unmanaged<double, void*, void> Progress;
    public void* Context;
}

/// <summary>One call's options, and its use of the caller's token and callbacks.</summary>
/// <remarks>
/// A result keeps its options, and may compute more with them later. So each call has a cancellation of its own, and
/// is cut off from the caller's token and progress function when it ends.
/// </remarks>
internal sealed unsafe class Call : IProgress<double>
{
    private readonly Options _given;
    private readonly CancellationToken _cancellation;
    private bool _hasEnded;

    private Call(Options given, CancellationToken cancellation)
    {
        _given = given;
        _cancellation = cancellation;
        Options = new()
        {
            Tolerance = given.Tolerance == 0 ? null : given.Tolerance,
            MaxPanels = given.MaxPanels == 0 ? null : given.MaxPanels,
            MaxDegreeOfParallelism = given.MaxThreads == 0 ? -1 : given.MaxThreads,
            CancellationToken = cancellation,
            Progress = given.Progress is null ? null : this,
        };
    }

    public WkbOptions Options { get; }

    public static T Run<T>(Options* options, Func<Call, T> work)
    {
        Options given = options is null ? default : *options;
        Token? token = given.Token == 0 ? null : Handles.Get<Token>(given.Token, "token");
        CancellationTokenSource? source = token?.Join();
        CancellationToken cancellation = source?.Token ?? default;
        Call? call = null;
        T result;
        try
        {
            call = new(given, cancellation);
            result = work(call);
        }
        finally
        {
            call?._hasEnded = true;
            token?.Leave(source!);
        }

        // The work may have ended before it saw the token. Its result would then fail at its next use.
        cancellation.ThrowIfCancellationRequested();
        return result;
    }

    /// <summary>The caller's function. What it returns once the token is cancelled is never used.</summary>
    public Func<double, double> Function(delegate* unmanaged<double, void*, double> function, void* context)
    {
        if (function is null)
        {
            throw new ArgumentNullException(nameof(function));
        }

        return x =>
        {
            double value = function(x, context);
            _cancellation.ThrowIfCancellationRequested();
            return value;
        };
    }

    public void Report(double value)
    {
        lock (Options)
        {
            if (!_hasEnded && !_cancellation.IsCancellationRequested)
            {
                _given.Progress(value, _given.Context);
            }
        }
    }
}
