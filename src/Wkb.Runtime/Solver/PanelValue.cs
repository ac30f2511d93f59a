using Wkb.Arithmetic;
using Wkb.Chebyshev;

namespace Wkb.Solver;

/// <summary>y and y' in lanes, both to be multiplied by exp(<see cref="LogScale"/>).</summary>
internal struct PanelValue<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public Complex<TLanes> Value;
    public Complex<TLanes> Derivative;
    public TLanes LogScale;

    /// <summary>Dense output: the solution at points of one panel. The derivative is computed only on request.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void At(scoped in Mesh mesh, in Panel panel, TLanes x, bool derivative, out PanelValue<TLanes> result)
    {
        if (panel.Is(PanelTraits.Complex))
        {
            At<Complex<TLanes>>(mesh, panel, x, derivative, out result);
        }
        else
        {
            At<TLanes>(mesh, panel, x, derivative, out result);
        }
    }

    /// <summary>Multiplies the scale in. Its two halves are applied in turn, so a zero stays zero and nothing overflows early.</summary>
    [MethodImpl(NoInlining)]
    public void Unscale()
    {
        TLanes half = TLanes.Exp(TLanes.Min(TLanes.From(0.5) * LogScale, TLanes.From(709)));
        Value = Complex<TLanes>.Scale(Complex<TLanes>.Scale(Value, half), half);
        Derivative = Complex<TLanes>.Scale(Complex<TLanes>.Scale(Derivative, half), half);
        LogScale = default;
    }

    [MethodImpl(AggressiveInlining)]
    private static void At<T>(scoped in Mesh mesh, in Panel panel, TLanes x, bool derivative, out PanelValue<TLanes> result)
        where T : unmanaged, IField<T, TLanes>
    {
        if (panel.Is(PanelTraits.Wkb))
        {
            OnWkbPanel<T>(ref mesh.Data[panel.Offset], panel, x, derivative, out result);
        }
        else
        {
            OnTaylorStep<T>(ref mesh.Data[panel.Offset], panel, x, derivative, out result);
        }

        if (panel.Is(PanelTraits.Damped))
        {
            Damp<T>(ref mesh.Data[panel.DampingOffset], panel, x, ref result);
        }
    }

    [MethodImpl(NoInlining)]
    private static void OnWkbPanel<T>(ref double data, in Panel panel, in TLanes x, bool derivative, out PanelValue<TLanes> result)
        where T : unmanaged, IField<T, TLanes>
    {
        ref WkbEnds ends = ref Unsafe.As<double, WkbEnds>(ref data);
        ref double rate = ref Unsafe.Add(ref data, WkbEnds.Size);
        ref double mean = ref Unsafe.Add(ref rate, T.IsComplex ? 2 * PanelGrid.Size : PanelGrid.Size);
        TLanes scale = TLanes.From(2 / (panel.To - panel.From)), distance = x - TLanes.From(panel.From), t = TLanes.MultiplyAdd(distance, scale, TLanes.From(-1));
        T q, theta, low = default;
        if (T.IsComplex || panel.Is(PanelTraits.Extended))
        {
            q = Sum<T>(ref rate, panel.Length, t);
            (theta, low) = panel.Is(PanelTraits.Extended) ? ExtendedPhase<T>(ref mean, panel, x) : (T.Scale(Sum<T>(ref mean, panel.Length, t), distance), default);
        }
        else
        {
            q = T.FromParts(FoldedSum<TLanes, TLanes>.Values(ref rate, ref mean, panel.Length, t, out TLanes average), default);
            theta = T.FromParts(average * distance, default);
        }

        T amplitude = T.Sqrt(Mixed<T, TLanes>.From(ends.Q0) / q);
        TLanes growth = Waves<T, TLanes>.Of(theta, low, panel.Is(PanelTraits.Growing), out T even, out T odd);
        (even, odd) = (even * amplitude, odd * amplitude);

        // α = u₀ and β = (u₀' + z₀·u₀)/q₀.
        Complex<Scalar> alpha = panel.Start.Value, lead = Complex<Scalar>.MultiplyAdd(ends.Z0, alpha, panel.Start.Derivative);
        Complex<Scalar> beta = T.IsComplex ? lead / ends.Q0 : lead.Times(1 / ends.Q0.Re.Value);
        Superpose(even, alpha, odd, beta, out result.Value);
        result.LogScale = growth + TLanes.From(panel.Start.LogScale);
        result.Derivative = default;
        if (derivative)
        {
            T minusZ = T.Scale(Slope<T>(ref rate, panel.Length, t) / q, TLanes.From(-0.5) * scale);
            Superpose(T.MultiplyAdd(q, panel.Is(PanelTraits.Growing) ? odd : -odd, minusZ * even), alpha, T.MultiplyAdd(q, even, minusZ * odd), beta, out result.Derivative);
        }
    }

    [MethodImpl(NoInlining)]
    private static (T High, T Low) ExtendedPhase<T>(ref double mean, in Panel panel, TLanes x)
        where T : unmanaged, IField<T, TLanes>
    {
        TLanes minusFrom = TLanes.From(-panel.From);
        Wide<TLanes> distance = Wide<TLanes>.Sum(x, minusFrom), t = ((distance + distance) / Wide<TLanes>.Sum(TLanes.From(panel.To), minusFrom)) - Wide<TLanes>.From(1);
        Wide<TLanes> real = WideSum(ref mean, panel.Length, t) * distance;
        Wide<TLanes> imaginary = T.IsComplex ? WideSum(ref Unsafe.Add(ref mean, 2 * PanelGrid.Size), panel.Length, t) * distance : default;
        return (T.FromParts(real.High, imaginary.High), T.FromParts(real.Low, imaginary.Low));
    }

    [MethodImpl(NoInlining)]
    private static Wide<TLanes> WideSum(ref double series, int length, Wide<TLanes> t) => FoldedSum<Wide<TLanes>, TLanes>.Value(ref series, length, t);

    /// <summary>Row n holds the coefficients of tⁿ in the two solutions that start from (1, 0) and from (0, 1).</summary>
    [MethodImpl(NoInlining)]
    private static void OnTaylorStep<T>(ref double data, in Panel panel, in TLanes x, bool derivative, out PanelValue<TLanes> result)
        where T : unmanaged, IField<T, TLanes>
    {
        TLanes t = StepVariable(panel, x, out TLanes scale);
        nint stride = panel.Stride, part = T.IsComplex ? 2 * stride : stride;
        T first = default, second = default, firstSlope = default, secondSlope = default, variable = T.FromParts(t, default);
        for (nint row = (panel.Length - 1) * 2 * part; row >= 0; row -= 2 * part)
        {
            if (derivative)
            {
                firstSlope = T.MultiplyAdd(firstSlope, variable, first);
                secondSlope = T.MultiplyAdd(secondSlope, variable, second);
            }

            first = T.MultiplyAdd(first, variable, Broadcast<T>(ref Unsafe.Add(ref data, row), stride));
            second = T.MultiplyAdd(second, variable, Broadcast<T>(ref Unsafe.Add(ref data, row + part), stride));
        }

        Superpose(first, panel.Start.Value, second, panel.Start.Derivative, out result.Value);
        Superpose(T.Scale(firstSlope, scale), panel.Start.Value, T.Scale(secondSlope, scale), panel.Start.Derivative, out result.Derivative);
        result.LogScale = TLanes.From(panel.Start.LogScale);
    }

    /// <summary>t = (x − centre)/half-width. The empty step of an empty interval has a half-width of 1.</summary>
    [MethodImpl(AggressiveInlining)]
    private static TLanes StepVariable(in Panel panel, TLanes x, out TLanes scale)
    {
        double half = 0.5 * (panel.To - panel.From);
        scale = TLanes.From(half == 0 ? 1 : 1 / half);
        return (x - TLanes.From(panel.From + half)) * scale;
    }

    /// <summary>From u to y = u·exp(−∫γ).</summary>
    [MethodImpl(NoInlining)]
    private static void Damp<T>(ref double data, in Panel panel, in TLanes x, ref PanelValue<TLanes> result)
        where T : unmanaged, IField<T, TLanes>
    {
        int length = Unsafe.As<double, DampedEnds>(ref data).Length;
        ref double series = ref Unsafe.Add(ref data, DampedEnds.Size);
        T gamma = default, integral = default;
        if (panel.Is(PanelTraits.Wkb))
        {
            TLanes distance = x - TLanes.From(panel.From), t = TLanes.MultiplyAdd(distance, TLanes.From(2 / (panel.To - panel.From)), TLanes.From(-1));
            gamma = Sum<T>(ref series, length, t);
            integral = T.Scale(Sum<T>(ref Unsafe.Add(ref series, T.IsComplex ? 2 * PanelGrid.Size : PanelGrid.Size), length, t), distance);
        }
        else
        {
            TLanes t = StepVariable(panel, x, out TLanes scale);
            for (int n = length - 1; n >= 0; n--)
            {
                gamma = T.Scale(gamma, t) + integral;
                integral = T.Scale(integral, t) + Broadcast<T>(ref Unsafe.Add(ref series, 2 * n), 1);
            }

            gamma = T.Scale(gamma, scale);
        }

        T factor = T.Scale(T.Exp(T.FromParts(default, -T.Imaginary(integral))), Waves<T, TLanes>.SplitExp(-T.Real(integral), default, out TLanes whole));
        result.Derivative = Mixed<T, TLanes>.Combine(factor, result.Derivative, -(factor * gamma), result.Value);
        result.Value = Mixed<T, TLanes>.Times(factor, result.Value);
        result.LogScale += whole;
    }

    /// <summary>first·α + second·β. It is written part by part, since the JIT copies a pair of vectors through the stack.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Superpose<T>(T first, Complex<Scalar> alpha, T second, Complex<Scalar> beta, out Complex<TLanes> sum)
        where T : unmanaged, IField<T, TLanes>
    {
        Unsafe.SkipInit(out sum);
        ref TLanes parts = ref Unsafe.As<Complex<TLanes>, TLanes>(ref sum);
        parts = TLanes.MultiplyAdd(T.Real(first), TLanes.From(alpha.Re.Value), T.Real(second) * TLanes.From(beta.Re.Value));
        Unsafe.Add(ref parts, 1) = TLanes.MultiplyAdd(T.Real(first), TLanes.From(alpha.Im.Value), T.Real(second) * TLanes.From(beta.Im.Value));
        if (T.IsComplex)
        {
            parts -= TLanes.MultiplyAdd(T.Imaginary(first), TLanes.From(alpha.Im.Value), T.Imaginary(second) * TLanes.From(beta.Im.Value));
            Unsafe.Add(ref parts, 1) += TLanes.MultiplyAdd(T.Imaginary(first), TLanes.From(alpha.Re.Value), T.Imaginary(second) * TLanes.From(beta.Re.Value));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static T Broadcast<T>(ref double real, nint distance)
        where T : unmanaged, IField<T, TLanes> => T.FromParts(TLanes.From(real), T.IsComplex ? TLanes.From(Unsafe.Add(ref real, distance)) : default);

    [MethodImpl(NoInlining)]
    private static T Sum<T>(ref double series, int length, TLanes t)
        where T : unmanaged, IField<T, TLanes> => T.IsComplex
        ? T.FromParts(FoldedSum<TLanes, TLanes>.Values(ref series, ref Unsafe.Add(ref series, PanelGrid.Size), length, t, out TLanes imaginary), imaginary)
        : T.FromParts(FoldedSum<TLanes, TLanes>.Value(ref series, length, t), default);

    [MethodImpl(AggressiveInlining)]
    private static T Slope<T>(ref double series, int length, TLanes t)
        where T : unmanaged, IField<T, TLanes> => T.FromParts(
            FoldedSum<TLanes, TLanes>.Slope(ref series, length, t),
            T.IsComplex ? FoldedSum<TLanes, TLanes>.Slope(ref Unsafe.Add(ref series, PanelGrid.Size), length, t) : default);
}
