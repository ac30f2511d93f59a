using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>y and y' at a vector of points, both to be multiplied by exp(<see cref="LogScale"/>).</summary>
internal unsafe struct PanelValue<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public TLanes X;
    public Complex<TLanes> Value;
    public TLanes LogScale;
    public Complex<TLanes> Derivative;

    /// <summary>Room for a <see cref="WkbPanelValue{T, TLanes}"/>.</summary>
    public InlineArray3<Complex<TLanes>> Scratch;

    /// <summary>
    /// Dense output: fills in the solution at points of one panel. The derivative is set only on request.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Fill(scoped in Mesh mesh, in Panel panel, PanelValue<TLanes>* points, int count, bool derivative)
    {
        if (panel.Is(PanelTraits.Complex))
        {
            Fill<Complex<TLanes>>(mesh, panel, points, points + count, derivative);
        }
        else
        {
            Fill<TLanes>(mesh, panel, points, points + count, derivative);
        }
    }

    /// <summary>
    /// Multiplies the scale in. Its two halves are applied in turn, so a zero stays zero and nothing overflows early.
    /// </summary>
    [MethodImpl(NoInlining)]
    public void Unscale(bool derivative)
    {
        TLanes half = TLanes.Exp(TLanes.Min(TLanes.From(0.5) * LogScale, TLanes.From(709)));
        Value = Complex<TLanes>.Scale(Complex<TLanes>.Scale(Value, half), half);
        Derivative = derivative ? Complex<TLanes>.Scale(Complex<TLanes>.Scale(Derivative, half), half) : default;
        LogScale = default;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Fill<T>(
        scoped in Mesh mesh, in Panel panel, PanelValue<TLanes>* points, PanelValue<TLanes>* end, bool derivative)
        where T : unmanaged, IField<T, TLanes>
    {
        if (!panel.Is(PanelTraits.Wkb | PanelTraits.Critical))
        {
            for (PanelValue<TLanes>* point = points; point < end; point++)
            {
                if (panel.Is(PanelTraits.Junction))
                {
                    point->BehindJunction(panel);
                }
                else
                {
                    point->OnTaylorStep<T>(ref mesh.Data[panel.Offset], panel, derivative);
                }
            }
        }
        else if (panel.HasDampedEnds)
        {
            DampedValue<T, TLanes>.Fill(mesh, panel, points, end, derivative);
        }
        else
        {
            WkbPanelValue<T, TLanes>.Fill(ref mesh.Data[panel.Offset], panel, default, points, end, derivative);
        }
    }

    /// <summary>The only point of a junction is its end.</summary>
    [MethodImpl(NoInlining)]
    private void BehindJunction(in Panel panel)
    {
        Value = ComplexOps<Complex<TLanes>, TLanes>.From(
            (panel.M11 * panel.Start.Value) + (panel.M12 * panel.Start.Derivative));
        Derivative = ComplexOps<Complex<TLanes>, TLanes>.From(
            (panel.M21 * panel.Start.Value) + (panel.M22 * panel.Start.Derivative));
        LogScale = TLanes.From(panel.Start.LogScale + panel.Growth);
    }

    /// <summary>
    /// Row n holds the coefficients of tⁿ in the two solutions that start from (1, 0) and from (0, 1).
    /// </summary>
    [MethodImpl(NoInlining)]
    private void OnTaylorStep<T>(ref double data, in Panel panel, bool derivative)
        where T : unmanaged, IField<T, TLanes>
    {
        TLanes t = StepVariable(panel, X, out TLanes scale);
        nint stride = panel.Stride, part = T.IsComplex ? 2 * stride : stride;
        T first = default, second = default, firstSlope = default, secondSlope = default;
        T variable = T.FromParts(t, default);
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

        Superpose(first, panel.Start.Value, second, panel.Start.Derivative, out Value);
        Superpose(
            T.Scale(firstSlope, scale),
            panel.Start.Value,
            T.Scale(secondSlope, scale),
            panel.Start.Derivative,
            out Derivative);
        LogScale = TLanes.From(panel.Start.LogScale);
    }

    /// <summary>t = (x − centre)/half-width. The empty step of an empty interval has a half-width of 1.</summary>
    [MethodImpl(AggressiveInlining)]
    private static TLanes StepVariable(in Panel panel, TLanes x, out TLanes scale)
    {
        double half = 0.5 * (panel.To - panel.From);
        scale = TLanes.From(half == 0 ? 1 : 1 / half);
        return (x - TLanes.From(panel.From + half)) * scale;
    }

    /// <summary>
    /// first·α + second·β. It is written part by part, since the JIT copies a pair of vectors through the stack.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Superpose<T>(
        T first, Complex<Scalar> alpha, T second, Complex<Scalar> beta, out Complex<TLanes> sum)
        where T : unmanaged, IField<T, TLanes>
    {
        Unsafe.SkipInit(out sum);
        ref TLanes parts = ref Unsafe.As<Complex<TLanes>, TLanes>(ref sum);
        parts = TLanes.MultiplyAdd(
            T.Real(first), TLanes.From(alpha.Re.Value), T.Real(second) * TLanes.From(beta.Re.Value));
        Unsafe.Add(ref parts, 1) = TLanes.MultiplyAdd(
            T.Real(first), TLanes.From(alpha.Im.Value), T.Real(second) * TLanes.From(beta.Im.Value));
        if (T.IsComplex)
        {
            parts -= TLanes.MultiplyAdd(
                T.Imaginary(first), TLanes.From(alpha.Im.Value), T.Imaginary(second) * TLanes.From(beta.Im.Value));
            Unsafe.Add(ref parts, 1) += TLanes.MultiplyAdd(
                T.Imaginary(first), TLanes.From(alpha.Re.Value), T.Imaginary(second) * TLanes.From(beta.Re.Value));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static T Broadcast<T>(ref double real, nint distance)
        where T : unmanaged, IField<T, TLanes> =>
        T.FromParts(TLanes.From(real), T.IsComplex ? TLanes.From(Unsafe.Add(ref real, distance)) : default);
}
