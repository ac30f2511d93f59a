namespace Wkb.Arithmetic;

/// <summary>Double-double numbers in lanes: each is the unevaluated sum of two doubles, with about 32 digits.</summary>
internal readonly partial struct Wide<T>(T high, T low) : IReal<Wide<T>>
    where T : unmanaged, ILanes<T>
{
    public readonly T High = high;
    public readonly T Low = low;

    public static bool IsExtended => true;

    [MethodImpl(AggressiveInlining)]
    public static Wide<T> operator +(Wide<T> x, Wide<T> y)
    {
        Wide<T> high = Sum(x.High, y.High), low = Sum(x.Low, y.Low);
        high = Normalized(high.High, high.Low + low.High);
        return Normalized(high.High, high.Low + low.Low);
    }

    [MethodImpl(AggressiveInlining)]
    public static Wide<T> operator -(Wide<T> x) => new(-x.High, -x.Low);

    [MethodImpl(AggressiveInlining)]
    public static Wide<T> operator -(Wide<T> x, Wide<T> y) => x + -y;

    [MethodImpl(AggressiveInlining)]
    public static Wide<T> operator *(Wide<T> x, Wide<T> y)
    {
        T product = x.High * y.High;
        return Normalized(
            product,
            T.MultiplyAdd(x.High, y.Low, T.MultiplyAdd(x.Low, y.High, Lanes.ProductError(x.High, y.High, product))));
    }

    public static Wide<T> operator /(Wide<T> x, Wide<T> y)
    {
        T quotient = x.High / y.High, back = quotient * y.High;
        T rest = x.High - back - Lanes.ProductError(quotient, y.High, back) + T.MultiplyAdd(-quotient, y.Low, x.Low);
        return Normalized(quotient, rest / y.High).OrIfNotFinite(quotient);
    }

    [MethodImpl(AggressiveInlining)]
    public static Wide<T> From(double value) => new(T.From(value), default);

    [MethodImpl(AggressiveInlining)]
    public static Wide<T> From(double high, double low) => new(T.From(high), T.From(low));

    /// <summary>x + y, exactly.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide<T> Sum(T x, T y)
    {
        T sum = x + y;
        return new(sum, Lanes.SumError(x, y, sum));
    }

    /// <summary>x·y + z, with an error relative to |x·y| + |z|.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide<T> MultiplyAdd(Wide<T> x, Wide<T> y, Wide<T> z)
    {
        T product = x.High * y.High, sum = product + z.High;
        T low = T.MultiplyAdd(x.High, y.Low, T.MultiplyAdd(x.Low, y.High, Lanes.ProductError(x.High, y.High, product)));
        return Normalized(sum, Lanes.SumError(product, z.High, sum) + (low + z.Low));
    }

    [MethodImpl(AggressiveInlining)]
    public static Wide<T> Abs(Wide<T> x) => new(T.Abs(x.High), T.IfLess(x.High, default, -x.Low, x.Low));

    [MethodImpl(AggressiveInlining)]
    public static Wide<T> IfLess(Wide<T> x, Wide<T> y, Wide<T> then, Wide<T> otherwise) =>
        Select(x.High - y.High + (x.Low - y.Low), default, then, otherwise);

    public static Wide<T> Sqrt(Wide<T> x)
    {
        T root = T.Sqrt(x.High), square = root * root;
        T rest = x.High - square - Lanes.ProductError(root, root, square) + x.Low;
        return Normalized(root, T.IfLess(default, root, rest / (root + root), default)).OrIfNotFinite(root);
    }

    /// <summary>
    /// This number, or <paramref name="plain"/> where it is not finite. The error term of an infinity is NaN, and
    /// +, − and × let it spread, for speed; the same operation on the high parts gives what double would.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public Wide<T> OrIfNotFinite(T plain) =>
        Select(T.Abs(High), T.From(double.PositiveInfinity), this, new(plain, default));

    [MethodImpl(AggressiveInlining)]
    private static Wide<T> Select(T x, T y, Wide<T> ifLess, Wide<T> otherwise) =>
        new(T.IfLess(x, y, ifLess.High, otherwise.High), T.IfLess(x, y, ifLess.Low, otherwise.Low));

    /// <summary>high + low for |high| ≥ |low|.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Wide<T> Normalized(T high, T low)
    {
        T sum = high + low;
        return new(sum, low - (sum - high));
    }
}
