namespace Wkb.Arithmetic;

/// <summary>erf and erfc for real numbers of any precision, with no branch.</summary>
/// <remarks>
/// The rounding of x² costs erfc a relative error of x² roundings, which is half of what that of x does.
/// </remarks>
internal static class ErrorFunction
{
    /// <summary>2/√π, the slope of erf at 0.</summary>
    public const double Slope = 1.1283791670955126;

    /// <summary>Below this, erf comes from its Taylor series. Above it, 1 − erfc does not cancel.</summary>
    private const double Small = 0.5;

    /// <summary>Beyond this, erfc has underflowed.</summary>
    private const double Saturated = 28;

    /// <summary>The x that the map t = (x − K)/(x + K) takes to 0. The series is about shortest for this one.</summary>
    private const double K = 4;

    /// <summary>How many coefficients of each table exceed 1e-17, which is all that double needs.</summary>
    private const int PlainTaylorTerms = 12, PlainChebyshevTerms = 25;

    /// <summary>2/√π·(−1)ᵏ/(k!·(2k + 1)), each as its nearest double and what that leaves over.</summary>
    private static ReadOnlySpan<double> Taylor =>
    [
        1.1283791670955126, 1.533545961316588e-17, -0.37612638903183754, 1.3391897206030649e-17,
        0.11283791670955126, -4.017569161809194e-18, -0.026866170645131252, 4.6092880729453e-19,
        0.005223977625442188, -8.962504586282528e-20, -0.0008548327023450853, 5.0148896786169737e-20,
        0.00012055332981789664, 6.480246840070509e-21, -1.492565035840625e-05, -6.248427055364001e-22,
        1.6462114365889248e-06, -1.0547266132407653e-22, -1.6365844691234924e-07, 1.5075323135139275e-24,
        1.4807192815879218e-08, -3.254656350443331e-25, -1.2290555301717928e-09, 9.976105519856072e-26,
        9.422759064650411e-11, -2.8231273253303265e-27, -6.7113668551641105e-12, 1.0441838553137576e-28,
        4.4632242632864775e-13, -1.415652238799887e-29, -2.7835162072109215e-14, 1.4189660114017355e-30,
        1.6342614095367152e-15, -1.159587670993415e-32, -9.063970842808673e-17, 3.004743561097066e-33,
        4.763348040515068e-18, -1.856680962530252e-34, -2.3784598852774293e-19, -1.5875374697145176e-35,
        1.131218725924631e-20, 7.245880865990418e-38,
    ];

    /// <summary>
    /// The Chebyshev coefficients in t of (1 + 2x)·exp(x²)·erfc x, likewise, from 90 points in 70 digits.
    /// </summary>
    private static ReadOnlySpan<double> Chebyshev =>
    [
        1.1774832005374487, -5.6466378867754156e-18, -0.007260796620301901, 4.2852111074864805e-19,
        -0.081265123236185, -1.0780136054631036e-18, 0.06009212804122225, 5.625168156502398e-19,
        -0.02875393558027666, 1.0835756909945082e-18, 0.01059566336347286, 6.083620874974669e-19,
        -0.003136927294554264, -1.5424087095267906e-19, 0.0007456494372536184, -2.923447265523715e-20,
        -0.0001369696503010054, -1.0343727874308681e-20, 1.7183861600300937e-05, 3.237140086997576e-22,
        -7.158364623450346e-07, -3.70864944504588e-23, -2.4261399442449534e-07, 1.511100589062073e-23,
        5.5765709395703566e-08, -1.5052527996100158e-24, -2.1057869513809494e-09, -1.0651579265323876e-25,
        -1.1717889351884957e-09, 1.53408418241248e-26, 1.9098355172456688e-10, 1.7674845479713966e-27,
        1.408871764208813e-11, -4.910216107352566e-28, -6.901108320480815e-12, 1.9857481918756247e-28,
        9.167958364111294e-14, -4.327930203767511e-30, 2.1454508286554553e-13, 4.872788014907587e-30,
        -1.4716575027010623e-14, -8.792605737604985e-31, -6.668675118770408e-15, 3.167726928158336e-31,
        7.504598509880083e-16, -4.3267001436828124e-32, 2.22009300666632e-16, 7.177727097329184e-33,
        -3.1704898956330886e-17, -2.8397562710611585e-33, -8.193570309884333e-18, 5.977771226324702e-34,
        1.2459819733129574e-18, 6.281041608133234e-35, 3.3664022738726354e-19, 5.495512857108936e-36,
        -4.617063915866112e-20, -2.0191871769836e-37, -1.507203522672506e-20, 1.405627978927307e-36,
        1.5426972288837288e-21, 8.022106966365764e-38, 7.103920557777178e-22, 2.4374859885583646e-38,
        -3.8932393979640364e-23, -1.1615855718416078e-39, -3.396753315608252e-23, -1.0227488029664174e-39,
        -4.019097366910733e-26, -1.988221346184995e-42, 1.5868440271310204e-24, 4.850394546796047e-41,
        1.0591170756660511e-25, -5.412674231445355e-42, -6.915276500165425e-26, -3.55172343210536e-42,
        -1.0490819080437718e-26, 6.08553087066392e-43, 2.5862128409755506e-27, -1.4068303719966838e-43,
        7.551472548234152e-28, 1.7567627296242428e-44, -6.307050654240244e-29, 3.740812414515672e-45,
        -4.534732308019211e-29, -5.007850549347108e-46, -1.2913564552479433e-30, -4.696730102150206e-47,
        2.281117869380198e-30, 1.1724040186545437e-46, 3.228505561140609e-31, -1.3810807838273557e-47,
        -8.744033967411132e-32, 2.7163439217484026e-48, -2.833783054286517e-32, 9.137467562566714e-49,
        1.3773587233274231e-33, 1.3812626930670778e-50, 1.780831253886948e-33, 1.0355421398202318e-49,
    ];

    [MethodImpl(NoInlining)]
    public static T Erf<T>(in T x)
        where T : unmanaged, IReal<T>
    {
        T size = T.Abs(x), square = x * x, sum = default;
        for (int k = (T.IsExtended ? Taylor.Length / 2 : PlainTaylorTerms) - 1; k >= 0; k--)
        {
            sum = T.MultiplyAdd(sum, square, T.From(Taylor[2 * k], Taylor[(2 * k) + 1]));
        }

        T large = T.From(1) - Tail(size);
        return T.IfLess(size, T.From(Small), x * sum, T.IfLess(x, default, -large, large));
    }

    [MethodImpl(NoInlining)]
    public static T Erfc<T>(in T x)
        where T : unmanaged, IReal<T>
    {
        T tail = Tail(T.Abs(x));
        return T.IfLess(x, default, T.From(2) - tail, tail);
    }

    /// <summary>
    /// erf(x + iy) − erf x = 2i/√π·exp(−x²)·∫ exp(t² − 2ixt) dt from 0 to y. The sum of exp(nt − n²/4)/2√π over all
    /// whole n is exp(t²) to 2e-17, and each of its terms integrates in closed form.
    /// </summary>
    public static Complex<Scalar> Rise(Complex<Scalar> z)
    {
        (double x, double y) = (z.Re, z.Im);
        Complex<Scalar> sum = default;

        // The terms peak at n = 2y, and fall by 1e-18 within 13 more. Past the saturation, they have overflowed.
        int last = y == 0 ? -1 : 13 + (int)(2 * Math.Min(Math.Abs(y), Saturated));
        for (int n = -last; n <= last && last > 0; n++)
        {
            var rate = Complex<Scalar>.FromComplex(n, -2 * x);
            Complex<Scalar> integral = n == 0 && x == 0
                ? Complex<Scalar>.From(y)
                : Complex<Scalar>.ExpMinusOne(rate.Times(y)) / rate;
            sum += integral.Times(Math.Exp(-(x * x) - (0.25 * n * n)) / Math.PI);
        }

        return Complex<Scalar>.TimesI(sum);
    }

    /// <summary>
    /// The same in double-double, by the Taylor series about x: the slope g = 2/√π·exp(−z²) has g' = −2z·g. It is NaN
    /// where that series would cancel, unless its whole sum has underflowed.
    /// </summary>
    public static Complex<Wide<Scalar>> Rise(Complex<Wide<Scalar>> z)
    {
        // With |y| ≤ 1 and |2xy| ≤ 2 the terms never exceed the sum by much, and this many reach 1e-33.
        const int Terms = 64;
        const double Negligible = 1e-34;
        static double Size(Complex<Wide<Scalar>> term) => Math.Abs(term.Re.High) + Math.Abs(term.Im.High);

        (double x, double y) = (z.Re.High, z.Im.High);
        if (y == 0 || (x * x) - (y * y) > Saturated * Saturated)
        {
            return default;
        }

        if (Math.Abs(y) > 1 || Math.Abs(x * y) > 1)
        {
            return Complex<Wide<Scalar>>.From(double.NaN);
        }

        var step = new Complex<Wide<Scalar>>(default, z.Im);
        Complex<Wide<Scalar>> first = Complex<Wide<Scalar>>.Scale(step, -(z.Re + z.Re));
        Complex<Wide<Scalar>> second = -(step * step) - (step * step);
        Complex<Wide<Scalar>> sum = default, before = default, term = Complex<Wide<Scalar>>.From(1);
        for (int n = 1; n <= Terms && Size(term) + Size(before) > Negligible; n++)
        {
            Wide<Scalar> inverse = Wide<Scalar>.From(1) / Wide<Scalar>.From(n);
            sum += Complex<Wide<Scalar>>.Scale(term, inverse);
            (before, term) = (term, Complex<Wide<Scalar>>.Scale((first * term) + (second * before), inverse));
        }

        Wide<Scalar> slope = Wide<Scalar>.From(Taylor[0], Taylor[1]) * Wide<Scalar>.Exp(-(z.Re * z.Re));
        return Complex<Wide<Scalar>>.Scale(sum * step, slope);
    }

    /// <summary>erfc x for x ≥ 0, by Clenshaw's recurrence.</summary>
    [MethodImpl(NoInlining)]
    private static T Tail<T>(in T size)
        where T : unmanaged, IReal<T>
    {
        T x = T.IfLess(T.From(Saturated), size, T.From(Saturated), size);
        T t = (x - T.From(K)) / (x + T.From(K)), twice = t + t, next = default, afterNext = default;
        for (int k = (T.IsExtended ? Chebyshev.Length / 2 : PlainChebyshevTerms) - 1; k > 0; k--)
        {
            T coefficient = T.From(Chebyshev[2 * k], Chebyshev[(2 * k) + 1]);
            (next, afterNext) = (T.MultiplyAdd(twice, next, coefficient - afterNext), next);
        }

        T sum = T.From(Chebyshev[0], Chebyshev[1]) + T.MultiplyAdd(t, next, -afterNext);
        return T.Exp(-(x * x)) * (sum / T.MultiplyAdd(T.From(2), x, T.From(1)));
    }
}
