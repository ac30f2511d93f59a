namespace Wkb.Arithmetic;

/// <summary>
/// Reads and writes <typeparamref name="TReal"/>, which is <typeparamref name="TLanes"/> or its
/// <see cref="Wide{T}"/>, in arrays of doubles. The low halves lie a fixed distance behind the high ones.
/// </summary>
internal static class Planes<TReal, TLanes>
    where TReal : unmanaged, IReal<TReal>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public static bool IsWide
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(TReal) != typeof(TLanes);
    }

    [MethodImpl(AggressiveInlining)]
    public static TReal Load(ref double source, int distance) => typeof(TReal) == typeof(TLanes)
        ? Unsafe.As<double, TReal>(ref source)
        : Join(Lanes.Load<TLanes>(in source), Lanes.Load<TLanes>(in source, distance));

    [MethodImpl(AggressiveInlining)]
    public static TReal Broadcast(ref double source, int distance) => typeof(TReal) == typeof(TLanes)
        ? Unsafe.BitCast<TLanes, TReal>(TLanes.From(source))
        : TReal.From(source, Unsafe.Add(ref source, distance));

    [MethodImpl(AggressiveInlining)]
    public static void Store(TReal value, ref double target, int distance)
    {
        Lanes.Store(High(value), ref target);
        if (typeof(TReal) != typeof(TLanes))
        {
            Lanes.Store(Low(value), ref target, distance);
        }
    }

    /// <summary>Adds the factor times what <see cref="Load"/> would read at an offset from the source.</summary>
    [MethodImpl(AggressiveInlining)]
    public static unsafe void AddProduct(ref TReal sum, TReal factor, double* source, nint offset, int distance)
    {
        if (typeof(TReal) == typeof(TLanes))
        {
            TLanes.AddProduct(
                ref Unsafe.As<TReal, TLanes>(ref sum), Unsafe.BitCast<TReal, TLanes>(factor), source, offset);
        }
        else
        {
            sum = TReal.MultiplyAdd(Load(ref source[offset], distance), factor, sum);
        }
    }

    /// <summary>high + low, or high alone in double.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TReal Join(TLanes high, TLanes low) => typeof(TReal) == typeof(TLanes)
        ? Unsafe.BitCast<TLanes, TReal>(high)
        : Unsafe.BitCast<Wide<TLanes>, TReal>(new(high, low));

    [MethodImpl(AggressiveInlining)]
    public static TLanes High(TReal value) => typeof(TReal) == typeof(TLanes)
        ? Unsafe.BitCast<TReal, TLanes>(value)
        : Unsafe.BitCast<TReal, Wide<TLanes>>(value).High;

    [MethodImpl(AggressiveInlining)]
    public static TLanes Low(TReal value) =>
        typeof(TReal) == typeof(TLanes) ? default : Unsafe.BitCast<TReal, Wide<TLanes>>(value).Low;
}
