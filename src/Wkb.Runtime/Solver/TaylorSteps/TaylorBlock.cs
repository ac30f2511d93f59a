using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>A block of Taylor steps, each expanded about its centre in t = (x − centre)/half-width, where u'' = b(t)·u.</summary>
internal unsafe partial struct TaylorBlock<TKernel, TLanes, T>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
{
    private const int JetLength = TaylorLimits.JetLength;

    private const int SolutionsLength = 2 * (TaylorLimits.MaxDegree + 1);

    /// <summary>A step that was planned at the largest size must not fail by a rounding.</summary>
    private const double SizeSlack = 1.0001;

    /// <summary>
    /// Where the formula is probed besides the ends. Any t would do but ±1 and 0: the rounding of the argument vanishes
    /// where a is stationary, so the points are unevenly spaced.
    /// </summary>
    private const double OuterProbe = 0.93, InnerProbe = -0.25;

    /// <summary>Jet and formula each round, at three points, so they may differ by six bounds. This allows twice that.</summary>
    private const double RoundingsApart = 12;

    /// <summary>The share of the budget for the jet's last coefficients. Tuned; what is dropped is counted.</summary>
    private const double DroppedShare = 0.25;

    private StepLayout<TLanes> _steps;

    /// <summary>−(half-width/ε)², which turns A into b.</summary>
    private TLanes _scale;

    /// <summary>Σ|b_n|.</summary>
    private TLanes _size;

    /// <summary>The coefficients of b, and behind them the rest of the scratch space.</summary>
    private T* _b;

    private int _count;

    private readonly T* Solutions => _b + JetLength;

    private readonly T* Work => Solutions + SolutionsLength;

    /// <summary>Adds as many of the steps as meet the budget, from the first on, and tells the control how they went.</summary>
    /// <returns>Where the steps reach, which is the start if there are none.</returns>
    [MethodImpl(NoInlining)]
    public static double TryAdd(ref TKernel kernel, ref Pass pass, in StepPlan plan, ref StepControl control)
    {
        // Which steps are short enough for their terms not to cancel?
        Unsafe.SkipInit(out TaylorBlock<TKernel, TLanes, T> block);
        block.Expand(ref kernel, pass, plan);
        int good = Leading(TLanes.LessMask(block._size, TLanes.From(TaylorLimits.LargestSize * SizeSlack)), plan.Count);
        if (good == 0)
        {
            control.ShrinkForSize(plan, Lanes.At(ref block._size, 0));
            return plan.From;
        }

        // What do their series leave out: of the formula, of the jet, and of the solutions?
        TLanes weight = block.SlopeWeight(pass);
        TLanes unseen = block.Compare(ref kernel, pass, out TLanes rounding);
        TLanes dropped = block.DropNegligible(weight, pass.StepBudget);
        int degree = TaylorSolutions<T, TLanes>.Expand(
            block._b, block._count, block._size, weight, pass.StepBudget, (1u << good) - 1, block.Solutions, (TLanes*)block.Work, out TLanes residual);
        TLanes truncation = TLanes.MultiplyAdd(unseen + dropped, weight, residual);
        TaylorDamping<TKernel, TLanes, T> damping = default;
        TLanes excess = kernel.IsDamped ? truncation + damping.Expand(ref kernel, pass, block._steps, block.Work) : truncation;
        good = Leading(TLanes.LessMask(excess, TLanes.From(2 * pass.StepBudget)), good);
        if (good == 0)
        {
            control.ShrinkForError(plan, Lanes.At(ref excess, 0), pass.StepBudget);
            return plan.From;
        }

        block.Keep(ref pass, good, degree, truncation, weight, rounding, kernel.IsDamped);
        if (kernel.IsDamped)
        {
            damping.Keep(ref kernel, ref pass, good);
        }

        block.Advise(ref control, good, plan.Count, ref excess, degree, pass);
        return Lanes.At(ref block._steps.Right, good - 1);
    }

    [MethodImpl(AggressiveInlining)]
    private static int Leading(uint mask, int most) => Math.Min(BitOperations.TrailingZeroCount(~mask), most);

    /// <summary>An error in the slope is measured by the wavenumber, which is far below 1/half-width if the size is small.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly TLanes SlopeWeight(in Pass pass)
    {
        TLanes radians = TLanes.Max(TLanes.From(pass.LowestWavenumber) * TLanes.Abs(_steps.Half), TLanes.Sqrt(_size));
        return TLanes.From(1) / TLanes.Min(TLanes.From(1), radians);
    }

    /// <summary>Tells the control how wide the last steps could have been.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Advise(ref StepControl control, int good, int planned, ref TLanes errors, int degree, in Pass pass)
    {
        int later = Math.Min(good, planned - 1);
        int earlier = Math.Max(later - 2, 0);
        control.Follow(
            PossibleWidth(earlier, ref errors, degree, pass),
            PossibleWidth(later, ref errors, degree, pass),
            Math.Abs(Lanes.At(ref _steps.Centre, later) - Lanes.At(ref _steps.Centre, earlier)),
            failed: later == good);
        control.VariesFast = VariesFast(good - 1, pass.Budget);
    }

    [MethodImpl(AggressiveInlining)]
    private double PossibleWidth(int lane, ref TLanes errors, int degree, in Pass pass) =>
        2 * Math.Abs(Lanes.At(ref _steps.Half, lane))
        * StepControl.Room(Lanes.At(ref _size, lane), Lanes.At(ref errors, lane), degree, pass.StepBudget);

    /// <summary>Lays out the steps, and computes b on each.</summary>
    [MethodImpl(NoInlining)]
    private void Expand(ref TKernel kernel, in Pass pass, in StepPlan plan)
    {
        int work = Math.Max(
            StepJets<TKernel, TLanes, T>.WorkSize(ref kernel), FormulaRounding<TKernel, TLanes, T>.WorkSize(ref kernel));
        int vectors = JetLength + SolutionsLength + work + TaylorLimits.MaxDegree + 1;
        _b = (T*)pass.Workspace.Scratch(vectors * (sizeof(T) / sizeof(double)));
        _steps.Set(plan);
        _count = StepJets<TKernel, TLanes, T>.Expand(ref kernel, pass, ofDamping: false, _steps.Centre, _steps.Half, _b, Work);

        // Declared after the call, which would otherwise keep the sum on the stack.
        TLanes unit = _steps.Half / TLanes.From(pass.Epsilon);
        TLanes scale = -(unit * unit);
        TLanes size = default;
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
    /// cannot, such as x³⁰ at 0.
    /// </summary>
    /// <param name="kernel">The equation.</param>
    /// <param name="pass">The pass.</param>
    /// <param name="rounding">The rounding of b.</param>
    /// <returns>The difference in b, where it is more than rounding.</returns>
    [MethodImpl(NoInlining)]
    private readonly TLanes Compare(ref TKernel kernel, in Pass pass, out TLanes rounding)
    {
        TLanes probe = _steps.At(OuterProbe);
        Unsafe.SkipInit(out InlineArray3<Rounded<T, TLanes>> a);
        for (int j = 0; j < 3; j++)
        {
            TLanes x = j == 0 ? _steps.Left : j == 1 ? probe : _steps.At(InnerProbe);
            a[j] = FormulaRounding<TKernel, TLanes, T>.At(ref kernel, x, default, pass.Epsilon, Work);
        }

        TLanes bound = TLanes.Max(TLanes.Max(a[0].Error, a[1].Error), a[2].Error) * _scale * TLanes.From(-Lanes.Roundoff);
        rounding = pass.Extended ? bound * TLanes.From(Pass.WideGain) : bound;
        if (_count < JetLength)
        {
            return default;
        }

        T right = T.FromParts(_steps.Right, default);
        right = kernel.IsDamped ? Points.Term(ref kernel, 0, right, pass.Epsilon, ref *Work) : kernel.Coefficient(right);
        TLanes difference = Difference(_steps.Left, a[0].Value) + Difference(probe, a[1].Value) + Difference(_steps.Right, right);
        TLanes explained = TLanes.From(RoundingsApart) * TLanes.MultiplyAdd(_size, TLanes.From(2 * Lanes.Roundoff), bound);

        // What passes for rounding counts as such. The mean of b sees about an eighth of the sum of three differences.
        rounding = pass.Extended ? rounding : TLanes.Max(rounding, TLanes.From(0.125) * TLanes.Min(difference, explained));
        return TLanes.IfLess(difference, explained, default, difference);
    }

    [MethodImpl(AggressiveInlining)]
    private readonly TLanes Difference(TLanes x, T a) =>
        ComplexOps<T, TLanes>.Bound(TaylorSolutions<T, TLanes>.Sum(_b, _count, _steps.Variable(x)) - T.Scale(a, _scale));

    /// <summary>Shortens the jet by what cannot matter, and returns the size of that. The wavenumber needs three coefficients.</summary>
    private TLanes DropNegligible(TLanes weight, double budget)
    {
        TLanes dropped = default;
        for (; _count > 3; _count--)
        {
            TLanes more = dropped + ComplexOps<T, TLanes>.Bound(_b[_count - 1]);
            if (!Lanes.AllLess(more * weight, TLanes.From(DroppedShare * budget)))
            {
                break;
            }

            dropped = more;
        }

        return dropped;
    }

    [MethodImpl(AggressiveInlining)]
    private readonly TLanes SizeOf(int n) => n < _count ? T.Abs(_b[n]) : default;

    /// <summary>
    /// Judges by the first correction, ε²·s_2/s_0 = (5b_1² − 8b_0·b_2)/32b_0³. Near a simple turning point that is
    /// 5/72 over the square of the phase from there, and the series needs about ½ ln(1/budget) radians: 15 by
    /// default, and 5 for a loose tolerance. Only the speed depends on this.
    /// </summary>
    private readonly bool VariesFast(int lane, double budget)
    {
        T b1 = _count > 1 ? _b[1] * _b[1] : default;
        T b2 = _count > 2 ? _b[0] * _b[2] : default;
        TLanes b0 = SizeOf(0);
        TLanes cube = b0 * b0 * b0;
        TLanes correction = T.Abs(T.Scale(b1, TLanes.From(5.0 / 32)) - T.Scale(b2, TLanes.From(0.25)));
        uint small = TLanes.LessMask(correction, cube * TLanes.From(budget > 1e-10 ? 3e-3 : 3e-4));
        uint gentle = TLanes.LessMask(T.Abs(b1), cube * TLanes.From(0.5));
        return ((small & gentle) >> lane & 1) == 0;
    }
}
