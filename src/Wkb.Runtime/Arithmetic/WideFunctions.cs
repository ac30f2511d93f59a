namespace Wkb.Arithmetic;

// The functions that IReal asks for, to a few units of 2⁻¹⁰⁶. None branches, and each has double's limits at 0 and ∞.
internal readonly partial struct Wide<T>
{
    /// <summary>Beyond this, eˣ is 0 or ∞.</summary>
    private const double Saturated = 800;

    /// <summary>1/k! for k = 0…29, each as its nearest double and what that leaves over.</summary>
    private static ReadOnlySpan<double> InverseFactorials =>
    [
        1, 0, 1, 0, 0.5, 0,
        0.16666666666666666, 9.25185853854297e-18, 0.041666666666666664, 2.3129646346357427e-18, 0.008333333333333333,
        1.1564823173178714e-19,
        0.001388888888888889, -5.300543954373577e-20, 0.0001984126984126984, 1.7209558293420705e-22,
        2.48015873015873e-05, 2.1511947866775882e-23,
        2.7557319223985893e-06, -1.858393274046472e-22, 2.755731922398589e-07, 2.3767714622250297e-23,
        2.505210838544172e-08, -1.448814070935912e-24,
        2.08767569878681e-09, -1.20734505911326e-25, 1.6059043836821613e-10, 1.2585294588752098e-26,
        1.1470745597729725e-11, 2.0655512752830745e-28,
        7.647163731819816e-13, 7.03872877733453e-30, 4.779477332387385e-14, 4.399205485834081e-31,
        2.8114572543455206e-15, 1.6508842730861433e-31,
        1.5619206968586225e-16, 1.1910679660273754e-32, 8.22063524662433e-18, 2.2141894119604265e-34,
        4.110317623312165e-19, 1.4412973378659527e-36,
        1.9572941063391263e-20, -1.3643503830087908e-36, 8.896791392450574e-22, -7.911402614872376e-38,
        3.868170170630684e-23, -8.843177655482344e-40,
        1.6117375710961184e-24, -3.6846573564509766e-41, 6.446950284384474e-26, -1.9330404233703465e-42,
        2.4795962632247976e-27, -1.2953730964765229e-43,
        9.183689863795546e-29, 1.4303150396787322e-45, 3.279889237069838e-30, 1.5117542744029879e-46,
        1.1309962886447716e-31, 1.0498015412959506e-47,
    ];

    public static Wide<T> Round(Wide<T> x)
    {
        // The low part decides a tie in the high part, and holds the fraction once the high part is whole.
        T whole = T.Round(x.High), rest = x.High - whole;
        T tie = T.IfLess(T.Abs(rest), T.From(0.5), default, T.IfLess(default, rest * x.Low, rest + rest, default));
        return Normalized(whole, T.Round(x.Low) + tie).OrIfNotFinite(whole);
    }

    public static Wide<T> Exp(Wide<T> x) => Grown(ExpExcess(ReduceByLn2(x, out T n)), n);

    public static Wide<T> ExpMinusOne(Wide<T> x)
    {
        // 2ⁿ·(1 + excess) − 1 = 2ⁿ·excess + (2ⁿ − 1). Past 2²⁰⁰ the 1 is lost, and 2ⁿ alone may overflow.
        Wide<T> excess = ExpExcess(ReduceByLn2(x, out T n));
        Wide<T> near = Scaled(excess, n) + Sum(Lanes.ScaleByPowerOfTwo(T.From(1), n), T.From(-1));
        return Select(n, T.From(200), near, Grown(excess, n));
    }

    public static Wide<T> Log(Wide<T> x)
    {
        // With x = 2ⁿ·m and g = ln m in double, ln m = g + ln(1 + d), where d = m·e⁻ᵍ − 1 is about 1e-16.
        T plain = T.Log(x.High), n = T.Round(plain * T.From(1 / WideConstants.Ln2));
        Wide<T> m = Scaled(x, -n);
        T guess = T.Log(m.High);
        Wide<T> d = MultiplyAdd(m, ExpExcess(new(-guess, default)), Sum(m.High - T.From(1), m.Low));
        Wide<T> log = Sum(guess, d.High);
        log = Normalized(log.High, log.Low + T.MultiplyAdd(d.High * T.From(-0.5), d.High, d.Low));
        return MultiplyAdd(new(n, default), From(WideConstants.Ln2, WideConstants.Ln2Low), log).OrIfNotFinite(plain);
    }

    public static Wide<T> PositivePow(Wide<T> x, Wide<T> y)
    {
        Wide<T> log = Log(x);
        return Exp((y * log).OrIfNotFinite(y.High * log.High));
    }

    /// <summary>
    /// The reduction is exact to about 1e-48·|x|. Beyond 1e31 the result is merely a point on the unit circle.
    /// </summary>
    public static void SinCos(Wide<T> x, out Wide<T> sin, out Wide<T> cos)
    {
        // One double cannot count the quarter turns past 2⁵³, so a second pass takes what the first left.
        Wide<T> r = ReduceByQuarterTurns(ReduceByQuarterTurns(x, out T many), out T few);
        r = Select(T.From(1), T.Abs(r.High), default, r);

        // For |r| ≤ π/4, terms past r¹⁶ are below 1e-16, and terms past r²⁸ below 1e-34.
        Wide<T> z = -(r * r), s = r * Taylor(z, first: 1, stride: 2, lastWide: 15, last: 27);
        Wide<T> c = Taylor(z, first: 0, stride: 2, lastWide: 16, last: 28);

        // With m quarter turns in −2…2, their cosine is 1 − |m| and their sine m·(2 − |m|).
        T m = ModuloFour(ModuloFour(many) + few), along = T.From(1) - T.Abs(m), across = T.MultiplyAdd(m, along, m);
        sin = new(T.MultiplyAdd(s.High, along, c.High * across), T.MultiplyAdd(s.Low, along, c.Low * across));
        cos = new((c.High * along) - (s.High * across), (c.Low * along) - (s.Low * across));
    }

    /// <summary>The same angle, less its whole turns. As in <see cref="SinCos"/>, that takes two passes.</summary>
    public static Wide<T> WithoutTurns(Wide<T> x) =>
        Times(4, ReduceByQuarterTurns(ReduceByQuarterTurns(Times(0.25, x), out _), out _));

    public static Wide<T> Atan(Wide<T> x)
    {
        // With g = atan x in double, tan(atan x − g) = (x·cos g − sin g)/(cos g + x·sin g), which is about 1e-16.
        T far = T.From(1e100), guess = T.Atan(x.High);
        x = Select(far, T.Abs(x.High), new(far * guess, default), x);
        SinCos(new(guess, default), out Wide<T> sin, out Wide<T> cos);
        return Normalized(guess, MultiplyAdd(x, cos, -sin).High / T.MultiplyAdd(x.High, sin.High, cos.High));
    }

    /// <summary>
    /// eʳ − 1 for |r| ≤ ½ ln 2, where terms past r¹³ are below 1e-16·r, and terms past r²³ below 1e-34·r.
    /// </summary>
    private static Wide<T> ExpExcess(Wide<T> r) => r * Taylor(r, first: 1, stride: 1, lastWide: 13, last: 23);

    /// <summary>2ⁿ·(1 + excess).</summary>
    private static Wide<T> Grown(Wide<T> excess, T n)
    {
        Wide<T> sum = Normalized(T.From(1), excess.High), power = Scaled(Normalized(sum.High, sum.Low + excess.Low), n);
        return power.OrIfNotFinite(power.High);
    }

    /// <summary>
    /// Σ zʲ/(first + stride·j)!, by Horner's rule with its rounding errors summed alongside. Terms past
    /// <paramref name="lastWide"/> need only double.
    /// </summary>
    private static Wide<T> Taylor(Wide<T> z, int first, int stride, int lastWide, int last)
    {
        ReadOnlySpan<double> table = InverseFactorials;
        T high = T.From(table[2 * last]), low = default;
        for (int k = last - stride; k > lastWide; k -= stride)
        {
            high = T.MultiplyAdd(high, z.High, T.From(table[2 * k]));
        }

        for (int k = lastWide; k >= first; k -= stride)
        {
            // Each coefficient outweighs the product, so two operations recover the error of their sum.
            T coefficient = T.From(table[2 * k]), product = high * z.High, sum = coefficient + product;
            T lost = T.MultiplyAdd(high, z.Low, Lanes.ProductError(high, z.High, product) + T.From(table[(2 * k) + 1]));
            low = T.MultiplyAdd(low, z.High, lost + (coefficient - sum + product));
            high = sum;
        }

        return Normalized(high, low);
    }

    private static Wide<T> ReduceByLn2(Wide<T> x, out T n)
    {
        T limit = T.From(Saturated);
        x = Select(limit, T.Abs(x.High), new(T.IfLess(x.High, default, -limit, limit), default), x);
        return Reduce(x, WideConstants.Ln2, WideConstants.Ln2Low, WideConstants.Ln2Lowest, out n);
    }

    private static Wide<T> ReduceByQuarterTurns(Wide<T> x, out T n) =>
        Reduce(x, Math.PI / 2, Angle.PiLow / 2, WideConstants.HalfPiLowest, out n);

    /// <summary>
    /// x − n·period for the nearest whole n, with the period given as three doubles (Cody and Waite).
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static Wide<T> Reduce(Wide<T> x, double period, double periodLow, double periodLowest, out T n)
    {
        T count = n = T.Round(x.High * T.From(1 / period));
        T first = count * T.From(period), second = count * T.From(periodLow);
        Wide<T> small = Sum(x.Low, -Lanes.ProductError(count, T.From(period), first));
        Wide<T> middle = Sum(small.High, -second);
        Wide<T> rest = Sum(x.High - first, middle.High);
        T smallest = T.MultiplyAdd(count, T.From(periodLowest), Lanes.ProductError(count, T.From(periodLow), second));
        return Normalized(rest.High, rest.Low + (middle.Low + small.Low - smallest));
    }

    [MethodImpl(AggressiveInlining)]
    private static T ModuloFour(T n) => T.MultiplyAdd(T.Round(n * T.From(0.25)), T.From(-4), n);

    [MethodImpl(AggressiveInlining)]
    private static Wide<T> Times(double powerOfTwo, Wide<T> x) =>
        new(x.High * T.From(powerOfTwo), x.Low * T.From(powerOfTwo));

    [MethodImpl(AggressiveInlining)]
    private static Wide<T> Scaled(Wide<T> x, T n) =>
        new(Lanes.ScaleByPowerOfTwo(x.High, n), Lanes.ScaleByPowerOfTwo(x.Low, n));
}
