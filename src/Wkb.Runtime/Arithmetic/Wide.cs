namespace Wkb.Arithmetic;

/// <summary>Double-double numbers in lanes: each is the unevaluated sum of two doubles, with about 32 digits.</summary>
internal readonly partial struct Wide<T>(T high, T low) : IReal<Wide<T>>
    where T : unmanaged, ILanes<T>
{
    public readonly T High = high;
    public readonly T Low = low;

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
        return Normalized(product, T.MultiplyAdd(x.High, y.Low, T.MultiplyAdd(x.Low, y.High, Lanes.ProductError(x.High, y.High, product))));
    }

    public static Wide<T> operator /(Wide<T> x, Wide<T> y)
    {
        T quotient = x.High / y.High, back = quotient * y.High;
        T rest = x.High - back - Lanes.ProductError(quotient, y.High, back) + T.MultiplyAdd(-quotient, y.Low, x.Low);
        return Normalized(quotient, rest / y.High);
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
    public static Wide<T> IfLess(Wide<T> x, Wide<T> y, Wide<T> then, Wide<T> otherwise)
    {
        T gap = x.High - y.High + (x.Low - y.Low);
        return new(T.IfLess(gap, default, then.High, otherwise.High), T.IfLess(gap, default, then.Low, otherwise.Low));
    }

    public static Wide<T> Sqrt(Wide<T> x)
    {
        T root = T.Sqrt(x.High), square = root * root;
        T rest = x.High - square - Lanes.ProductError(root, root, square) + x.Low;
        return Normalized(root, T.IfLess(default, root, rest / (root + root), default));
    }

    // The transcendental functions follow.
    public static Wide<T> Round(Wide<T> x) => throw new NotImplementedException();

    public static Wide<T> Exp(Wide<T> x) => throw new NotImplementedException();

    public static Wide<T> ExpMinusOne(Wide<T> x) => throw new NotImplementedException();

    public static Wide<T> Log(Wide<T> x) => throw new NotImplementedException();

    public static Wide<T> Atan(Wide<T> x) => throw new NotImplementedException();

    public static void SinCos(Wide<T> x, out Wide<T> sin, out Wide<T> cos) => throw new NotImplementedException();

    /// <summary>high + low for |high| ≥ |low|.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Wide<T> Normalized(T high, T low)
    {
        T sum = high + low;
        return new(sum, low - (sum - high));
    }
}
