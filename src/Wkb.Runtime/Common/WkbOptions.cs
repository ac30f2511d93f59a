namespace Wkb;

/// <summary>Settings for one call. An instance is immutable, and may be shared.</summary>
public sealed record WkbOptions
{
    internal static readonly WkbOptions Default = new();

    /// <summary>
    /// The largest error to accept, between 0 and 1. It is met, or the call throws <see cref="WkbException"/>. With
    /// none, the error is at most 1e-12 plus what rounding in double forces, about 1e-15 per radian of phase.
    /// </summary>
    public double? Tolerance
    {
        get;
        init => field = value is null or (> 0 and < 1)
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(Tolerance), value, "Tolerance must lie between 0 and 1. Leave it unset for the default.");
    }

    /// <summary>
    /// The most panels that one solution may have, by default 100,000 and four for each break or piece.
    /// </summary>
    public int? MaxPanels
    {
        get;
        init => field = value is null or > 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(MaxPanels), value, "MaxPanels must be positive.");
    }

    /// <summary>Stops long work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>The most threads that a sweep over energies may use. The default, −1, is one for each core.</summary>
    public int MaxDegreeOfParallelism
    {
        get;
        init => field = value is -1 or > 0
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(MaxDegreeOfParallelism), value, "MaxDegreeOfParallelism must be positive, or -1 for all cores.");
    } = -1;

    /// <summary>Told what fraction of a sweep over energies is done, rising to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>If set, a solve from given values does nothing but hand its kernel to this.</summary>
    internal object? Receiver { get; init; }

    /// <summary>The same options for one item of a list, whose progress and threads are the list's own.</summary>
    internal WkbOptions Alone() => new()
    {
        Tolerance = Tolerance,
        MaxPanels = MaxPanels,
        CancellationToken = CancellationToken,
        MaxDegreeOfParallelism = 1,
    };
}
