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
    private static void OnWkbPanel<T>(ref double data, in Panel panel, TLanes x, bool derivative, out PanelValue<TLanes> result)
        where T : unmanaged, IField<T, TLanes>
    {
        ref WkbEnds ends = ref Unsafe.As<double, WkbEnds>(ref data);
        ref double rate = ref Unsafe.Add(ref data, WkbEnds.Size);
        ref double mean = ref Unsafe.Add(ref rate, T.IsComplex ? 2 * PanelGrid.Size : PanelGrid.Size);
        TLanes scale = TLanes.From(2 / (panel.To - panel.From)), distance = x - TLanes.From(panel.From), t = TLanes.MultiplyAdd(distance, scale, TLanes.From(-1));
        T low = default;
        T theta = panel.Is(PanelTraits.Extended) ? ExtendedPhase<T>(ref mean, panel, x, out low) : T.Scale(Sum<T>(ref mean, panel.Length, t), distance);
        T q = Sum<T>(ref rate, panel.Length, t), start = Mixed<T, TLanes>.From(ends.Q0), amplitude = T.Sqrt(start / q);
        Waves<T, TLanes>.Of(theta, low, panel.Is(PanelTraits.Growing), out Waves<T, TLanes> waves);

        // α = u₀ and β = (u₀' + z₀·u₀)/q₀.
        Complex<Scalar> lead = Complex<Scalar>.MultiplyAdd(ends.Z0, panel.Start.Value, panel.Start.Derivative);
        Complex<TLanes> alpha = Mixed<Complex<TLanes>, TLanes>.From(panel.Start.Value);
        Complex<TLanes> beta = Mixed<Complex<TLanes>, TLanes>.From(T.IsComplex ? lead / ends.Q0 : lead.Times(1 / ends.Q0.Re.Value));
        T even = waves.Even * amplitude, odd = waves.Odd * amplitude;
        result.Value = Mixed<T, TLanes>.Combine(even, alpha, odd, beta);
        result.LogScale = waves.Growth + TLanes.From(panel.Start.LogScale);
        result.Derivative = default;
        if (derivative)
        {
            T minusZ = T.Scale(Slope<T>(ref rate, panel.Length, t) / q, TLanes.From(-0.5) * scale);
            result.Derivative = Mixed<T, TLanes>.Combine(q, Mixed<T, TLanes>.Combine(panel.Is(PanelTraits.Growing) ? odd : -odd, alpha, even, beta), minusZ, result.Value);
        }
    }

    [MethodImpl(NoInlining)]
    private static T ExtendedPhase<T>(ref double mean, in Panel panel, TLanes x, out T low)
        where T : unmanaged, IField<T, TLanes>
    {
        TLanes minusFrom = TLanes.From(-panel.From);
        Wide<TLanes> distance = Wide<TLanes>.Sum(x, minusFrom), t = ((distance + distance) / Wide<TLanes>.Sum(TLanes.From(panel.To), minusFrom)) - Wide<TLanes>.From(1);
        Wide<TLanes> real = WideSum(ref mean, panel.Length, t) * distance;
        Wide<TLanes> imaginary = T.IsComplex ? WideSum(ref Unsafe.Add(ref mean, 2 * PanelGrid.Size), panel.Length, t) * distance : default;
        low = T.FromParts(real.Low, imaginary.Low);
        return T.FromParts(real.High, imaginary.High);
    }

    [MethodImpl(NoInlining)]
    private static Wide<TLanes> WideSum(ref double series, int length, Wide<TLanes> t) => FoldedSum<Wide<TLanes>, TLanes>.Value(ref series, length, t);

    /// <summary>Row n holds the coefficients of tⁿ in the two solutions that start from (1, 0) and from (0, 1).</summary>
    [MethodImpl(NoInlining)]
    private static void OnTaylorStep<T>(ref double data, in Panel panel, TLanes x, bool derivative, out PanelValue<TLanes> result)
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

        Complex<TLanes> value = Mixed<Complex<TLanes>, TLanes>.From(panel.Start.Value), slope = Mixed<Complex<TLanes>, TLanes>.From(panel.Start.Derivative);
        result.Value = Mixed<T, TLanes>.Combine(first, value, second, slope);
        result.Derivative = Mixed<T, TLanes>.Combine(T.Scale(firstSlope, scale), value, T.Scale(secondSlope, scale), slope);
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
    private static void Damp<T>(ref double data, in Panel panel, TLanes x, ref PanelValue<TLanes> result)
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

    [MethodImpl(AggressiveInlining)]
    private static T Broadcast<T>(ref double real, nint distance)
        where T : unmanaged, IField<T, TLanes> => T.FromParts(TLanes.From(real), T.IsComplex ? TLanes.From(Unsafe.Add(ref real, distance)) : default);

    [MethodImpl(AggressiveInlining)]
    private static T Sum<T>(ref double series, int length, TLanes t)
        where T : unmanaged, IField<T, TLanes> => T.FromParts(
            FoldedSum<TLanes, TLanes>.Value(ref series, length, t),
            T.IsComplex ? FoldedSum<TLanes, TLanes>.Value(ref Unsafe.Add(ref series, PanelGrid.Size), length, t) : default);

    [MethodImpl(AggressiveInlining)]
    private static T Slope<T>(ref double series, int length, TLanes t)
        where T : unmanaged, IField<T, TLanes> => T.FromParts(
            FoldedSum<TLanes, TLanes>.Slope(ref series, length, t),
            T.IsComplex ? FoldedSum<TLanes, TLanes>.Slope(ref Unsafe.Add(ref series, PanelGrid.Size), length, t) : default);
}
