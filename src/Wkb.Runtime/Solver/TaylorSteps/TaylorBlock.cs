using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>The thresholds of <see cref="TaylorBlock{TKernel, TLanes, T}"/>.</summary>
internal static class TaylorBlock
{
    /// <summary>1.5ⁿ/n! is below roundoff from n = 22, which leaves a little for a coefficient that varies.</summary>
    public const int MaxDegree = 25;

    public const int JetLength = MaxDegree - 1;

    /// <summary>
    /// The largest |A|·(half-width/ε)². A step then has at most 3 radians, so a real solution has at most one zero
    /// on it, and its terms cancel by no more than e^1.5.
    /// </summary>
    public const double LargestSize = 2.25;
}

/// <summary>A block of Taylor steps, each expanded about its centre in t = (x − centre)/half-width.</summary>
internal unsafe struct TaylorBlock<TKernel, TLanes, T>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
{
    private const int JetLength = TaylorBlock.JetLength;

    private TLanes _left, _right, _centre, _half;

    /// <summary>−(half-width/ε)², which turns A into b.</summary>
    private TLanes _scale;

    /// <summary>Σ|b_n|.</summary>
    private TLanes _size;

    /// <summary>The coefficients of b, and behind them the rest of the scratch space.</summary>
    private T* _b;

    private int _count;

    private readonly T* Solutions => _b + JetLength;

    private readonly T* Work => Solutions + (2 * (TaylorBlock.MaxDegree + 1));

    /// <summary>Adds as many of the steps as meet the budget, from the first on, and tells the control how they went.</summary>
    /// <returns>Where the steps reach, which is the start if there are none.</returns>
    [MethodImpl(NoInlining)]
    public static double TryAdd(ref TKernel kernel, ref Pass pass, in StepPlan plan, ref StepControl control)
    {
        Unsafe.SkipInit(out TaylorBlock<TKernel, TLanes, T> block);
        block.Expand(ref kernel, pass, plan);
        int good = Leading(TLanes.LessMask(block._size, TLanes.From(TaylorBlock.LargestSize * 1.0001)), plan.Count);
        if (good == 0)
        {
            double size = Lanes.At(ref block._size, 0);
            control.Shrink(plan, size < 100 ? 0.9 * Math.Sqrt(TaylorBlock.LargestSize / size) : 0.125);
            return plan.From;
        }

        // An error in the slope is measured by the wavenumber, which here is far below 1/half-width if the size is small.
        TLanes one = TLanes.From(1), low = TLanes.Max(TLanes.From(pass.LowestWavenumber) * TLanes.Abs(block._half), TLanes.Sqrt(block._size));
        TLanes weight = one / TLanes.Min(one, low), unseen = block.Compare(ref kernel, pass, out TLanes noise) + block.DropNegligible(weight, pass.StepBudget);
        int degree = TaylorSolutions<T, TLanes>.Expand(block._b, block._count, block._size, weight, pass.StepBudget, (1u << good) - 1, block.Solutions, (TLanes*)block.Work, out TLanes error);
        error = TLanes.MultiplyAdd(unseen, weight, error);
        TaylorDamping<TKernel, TLanes, T> damping = default;
        TLanes excess = kernel.IsDamped ? error + damping.Expand(ref kernel, pass, block._centre, block._half, block.Work) : error;
        good = Leading(TLanes.LessMask(excess, TLanes.From(2 * pass.StepBudget)), good);
        if (good == 0)
        {
            double first = Lanes.At(ref excess, 0);
            control.Shrink(plan, first < 1 ? Math.Clamp(0.85 * Math.Pow(pass.StepBudget / first, 1.0 / JetLength), 0.25, 0.8) : 0.25);
            return plan.From;
        }

        block.Keep(ref pass, good, degree, error, weight, noise, kernel.IsDamped);
        if (kernel.IsDamped)
        {
            damping.Keep(ref kernel, ref pass, good);
        }

        int later = Math.Min(good, plan.Count - 1), earlier = Math.Max(later - 2, 0);
        control.Follow(
            block.PossibleWidth(earlier, ref excess, degree, pass),
            block.PossibleWidth(later, ref excess, degree, pass),
            Math.Abs(Lanes.At(ref block._centre, later) - Lanes.At(ref block._centre, earlier)),
            failed: later == good);
        control.VariesFast = block.VariesFast(good - 1, pass.Budget);
        return Lanes.At(ref block._right, good - 1);
    }

    /// <summary>The local wavenumber on steps with these sizes of b_0, b_1 and b_2; the later ones take over at a turning point.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static TLanes Wavenumber(TLanes b0, TLanes b1, TLanes b2, TLanes half, in Pass pass)
    {
        // The nearest power of two and one Newton step give a cube root to 10%.
        b1 += TLanes.From(1e-300);
        TLanes root = Lanes.PowerOfTwo(TLanes.Round(Lanes.Exponent(b1) * TLanes.From(1.0 / 3)));
        root = (root + root + (b1 / (root * root))) * TLanes.From(1.0 / 3);
        root = TLanes.IfLess(b1, TLanes.From(2e-300), default, root);
        return TLanes.Max(TLanes.From(pass.LowestWavenumber), TLanes.Max(root, TLanes.Sqrt(TLanes.Max(b0, TLanes.Sqrt(b2)))) / TLanes.Abs(half));
    }

    [MethodImpl(AggressiveInlining)]
    private static int Leading(uint mask, int most) => Math.Min(BitOperations.TrailingZeroCount(~mask), most);

    [MethodImpl(AggressiveInlining)]
    private double PossibleWidth(int lane, ref TLanes errors, int degree, in Pass pass) =>
        2 * Math.Abs(Lanes.At(ref _half, lane)) * StepControl.Room(Lanes.At(ref _size, lane), Lanes.At(ref errors, lane), degree, pass.StepBudget);

    /// <summary>Lays out the steps, and computes b on each. Spare lanes repeat the last step.</summary>
    [MethodImpl(NoInlining)]
    private void Expand(ref TKernel kernel, in Pass pass, in StepPlan plan)
    {
        int work = Math.Max(StepJets<TKernel, TLanes, T>.WorkSize(ref kernel), FormulaRounding<TKernel, TLanes, T>.WorkSize(ref kernel)) + TaylorBlock.MaxDegree + 1;
        _b = (T*)pass.Workspace.Scratch((JetLength + (2 * (TaylorBlock.MaxDegree + 1)) + work) * (sizeof(T) / sizeof(double)));

        // The lanes are set by selects. Stored singly, they would stall the load of the whole vector.
        double x = plan.From, width = plan.First;
        TLanes index = Lanes.Indices<TLanes>(), left = TLanes.From(x), right = TLanes.From(plan.To);
        for (int j = 1; j < plan.Count; j++, width *= plan.Growth)
        {
            TLanes edge = TLanes.From(x += width), lane = TLanes.From(j);
            left = TLanes.IfLess(index, lane, left, edge);
            right = TLanes.IfLess(TLanes.Abs(index + TLanes.From(1) - lane), TLanes.From(0.5), edge, right);
        }

        (_left, _right) = (left, right);
        _half = TLanes.From(0.5) * (right - left);
        _centre = left + _half;
        _count = StepJets<TKernel, TLanes, T>.Expand(ref kernel, pass, ofDamping: false, _centre, _half, _b, Work);

        // Declared after the call, which would otherwise keep the sum on the stack.
        TLanes unit = _half / TLanes.From(pass.Epsilon), scale = -(unit * unit), size = default;
        for (T* b = _b + _count - 1; b >= _b; b--)
        {
            T scaled = T.Scale(*b, scale);
            *b = scaled;
            size += T.Abs(scaled);
        }

        (_scale, _size) = (scale, size);
    }

    /// <summary>
    /// Compares the jet with the formula at both ends and one point near an end. That shows what the jet's tail
    /// cannot: x³⁰ at 0, or a complex formula that crosses a branch cut.
    /// </summary>
    /// <returns>The difference in b, where it is more than rounding.</returns>
    [MethodImpl(NoInlining)]
    private readonly TLanes Compare(ref TKernel kernel, in Pass pass, out TLanes noise)
    {
        // Rounding is taken from three unevenly spaced points, since that of the argument vanishes where a is stationary.
        TLanes probe = TLanes.MultiplyAdd(_half, TLanes.From(0.93), _centre);
        Unsafe.SkipInit(out InlineArray3<Rounded<T, TLanes>> a);
        for (int j = 0; j < 3; j++)
        {
            a[j] = FormulaRounding<TKernel, TLanes, T>.At(ref kernel, j == 0 ? _left : j == 1 ? probe : TLanes.MultiplyAdd(_half, TLanes.From(-0.25), _centre), default, pass.Epsilon, Work);
        }

        TLanes bound = TLanes.Max(TLanes.Max(a[0].Error, a[1].Error), a[2].Error) * _scale * TLanes.From(-Lanes.Roundoff);
        noise = pass.Extended ? bound * TLanes.From(WkbPanelBuilder.WideGain) : bound;
        if (_count < JetLength)
        {
            return default;
        }

        T right = T.FromParts(_right, default);
        TLanes difference = Difference(_left, a[0].Value) + Difference(probe, a[1].Value)
            + Difference(_right, kernel.IsDamped ? Points.Term(ref kernel, 0, right, pass.Epsilon, ref *Work) : kernel.Coefficient(right));
        TLanes rounding = TLanes.From(12) * TLanes.MultiplyAdd(_size, TLanes.From(2 * Lanes.Roundoff), bound);
        noise = pass.Extended ? noise : TLanes.Max(noise, TLanes.From(0.125) * TLanes.Min(difference, rounding));
        return TLanes.IfLess(difference, rounding, default, difference);
    }

    [MethodImpl(AggressiveInlining)]
    private readonly TLanes Difference(TLanes x, T a) => ComplexOps<T, TLanes>.Bound(TaylorSolutions<T, TLanes>.Sum(_b, _count, (x - _centre) / _half) - T.Scale(a, _scale));

    /// <summary>Shortens the jet by what cannot matter, and returns the size of that.</summary>
    private TLanes DropNegligible(TLanes weight, double budget)
    {
        TLanes dropped = default, more;
        while (_count > 3 && Lanes.AllLess((more = dropped + ComplexOps<T, TLanes>.Bound(_b[_count - 1])) * weight, TLanes.From(0.25 * budget)))
        {
            (dropped, _count) = (more, _count - 1);
        }

        return dropped;
    }

    [MethodImpl(AggressiveInlining)]
    private readonly TLanes SizeOf(int n) => n < _count ? T.Abs(_b[n]) : default;

    /// <summary>
    /// Judges by the first correction, ε²·s_2/s_0 = (5b_1² − 8b_0·b_2)/32b_0³. Near a simple turning point that is
    /// 5/72 over the square of the phase from there, and the series needs about ½ ln(1/budget) radians: 15 by
    /// default, and 5 for a loose tolerance.
    /// </summary>
    private readonly bool VariesFast(int lane, double budget)
    {
        T b1 = _count > 1 ? _b[1] * _b[1] : default, b2 = _count > 2 ? _b[0] * _b[2] : default;
        TLanes b0 = SizeOf(0), cube = b0 * b0 * b0, correction = T.Abs(T.Scale(b1, TLanes.From(5.0 / 32)) - T.Scale(b2, TLanes.From(0.25)));
        return ((TLanes.LessMask(correction, cube * TLanes.From(budget > 1e-10 ? 3e-3 : 3e-4)) & TLanes.LessMask(T.Abs(b1), cube * TLanes.From(0.5))) >> lane & 1) == 0;
    }

    /// <summary>Stores the first steps, with the solutions that start from (1, 0) and (0, 1) at each one's left end.</summary>
    [MethodImpl(NoInlining)]
    private void Keep(ref Pass pass, int steps, int degree, in TLanes truncation, in TLanes weight, in TLanes noise, bool damped)
    {
        // The Wronskian is 1, so the inverse at the left end needs no division.
        TaylorSolutions<T, TLanes>.At(Solutions, degree, (_left - _centre) / _half, out T l11, out T l12, out T l21, out T l22);
        TaylorSolutions<T, TLanes>.At(Solutions, degree, (_right - _centre) / _half, out T r11, out T r12, out T r21, out T r22);
        T i11 = l22, i21 = -l21, i12 = T.Scale(-l12, _half), i22 = T.Scale(l11, _half);
        int part = T.IsComplex ? 2 * steps : steps;
        ref double data = ref pass.Workspace.AddData((degree + 1) * 2 * part, out int offset);
        for (int n = 0; n <= degree; n++)
        {
            T first = Solutions[2 * n], second = Solutions[(2 * n) + 1];
            Put(T.MultiplyAdd(first, i11, second * i21), ref Unsafe.Add(ref data, 2 * n * part), steps);
            Put(T.MultiplyAdd(first, i12, second * i22), ref Unsafe.Add(ref data, ((2 * n) + 1) * part), steps);
        }

        TLanes perHalf = TLanes.From(1) / _half;
        T* matrix = Solutions;
        matrix[0] = T.MultiplyAdd(r11, i11, r12 * i21);
        matrix[1] = T.MultiplyAdd(r11, i12, r12 * i22);
        matrix[2] = T.Scale(T.MultiplyAdd(r21, i11, r22 * i21), perHalf);
        matrix[3] = T.Scale(T.MultiplyAdd(r21, i12, r22 * i22), perHalf);

        // Each end takes half of the step's error. Rounding grows with the size of the terms, from 2 to 5 roundoffs.
        TLanes rounding = TLanes.MultiplyAdd(_size, TLanes.From(1.3 * Lanes.Roundoff), TLanes.From(2 * Lanes.Roundoff));
        TLanes* columns = (TLanes*)(matrix + 4);
        TLanes share = truncation * TLanes.From(0.5);
        columns[0] = rounding + share + noise;
        columns[1] = ((rounding * _size) + (share / weight) + noise) * TLanes.Abs(perHalf) / columns[0];
        columns[2] = Wavenumber(SizeOf(0), SizeOf(1), SizeOf(2), _half, pass);
        columns[3] = TLanes.Sqrt(SizeOf(0));
        columns[4] = noise * weight;
        for (int j = 0; j < steps; j++)
        {
            ref Panel panel = ref pass.Workspace.AddPanel();
            (panel.From, panel.To, panel.Offset, panel.DampingOffset) = (Lanes.At(ref _left, j), Lanes.At(ref _right, j), offset + j, 0);
            panel.Traits = (T.IsComplex ? PanelTraits.Complex : 0) | (damped ? PanelTraits.Damped : 0);
            (panel.Order, panel.Length, panel.Stride, panel.Growth) = (0, (byte)(degree + 1), (byte)steps, 0);
            panel.M11 = ComplexOps.Lane<T, TLanes>(ref matrix[0], j);
            panel.M12 = ComplexOps.Lane<T, TLanes>(ref matrix[1], j);
            panel.M21 = ComplexOps.Lane<T, TLanes>(ref matrix[2], j);
            panel.M22 = ComplexOps.Lane<T, TLanes>(ref matrix[3], j);
            (panel.Error, panel.Pull, panel.Wavenumber) = (Lanes.At(ref columns[0], j), Lanes.At(ref columns[1], j), Lanes.At(ref columns[2], j));
            pass.Phase += 2 * Lanes.At(ref columns[3], j);
            pass.Noise += 2 * Lanes.At(ref columns[4], j);
        }
    }

    /// <summary>Stores whole vectors; each overwrites the spare lanes of the one before.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Put(T value, ref double target, int steps)
    {
        Lanes.Store(T.Real(value), ref target);
        if (T.IsComplex)
        {
            Lanes.Store(T.Imaginary(value), ref target, steps);
        }
    }
}
