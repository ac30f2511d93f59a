namespace Wkb.Native;

/// <summary>Cancels the calls that are using it, and all later ones. It does not reach those that have ended.</summary>
internal sealed class Token
{
    private readonly Lock _gate = new();
    private readonly List<CancellationTokenSource> _running = [];
    private bool _isCancelled;

    /// <exception cref="OperationCanceledException">It is cancelled already.</exception>
    public CancellationTokenSource Join()
    {
        lock (_gate)
        {
            if (_isCancelled)
            {
                throw new OperationCanceledException();
            }

            _running.Add(new());
            return _running[^1];
        }
    }

    public void Leave(CancellationTokenSource source)
    {
        lock (_gate)
        {
            _running.Remove(source);
        }
    }

    public void Cancel()
    {
        lock (_gate)
        {
            _isCancelled = true;
            _running.ForEach(source => source.Cancel());
        }
    }
}
