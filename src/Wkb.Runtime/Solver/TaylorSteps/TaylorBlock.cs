using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// A block of Taylor steps, each expanded about its centre in t = (x − centre)/half-width, where y'' = b(t)·y +
/// g(t)·y'. Damping is not transformed away, so y' keeps its digits however large γ is.
/// </summary>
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
    /// A slope is not resolved below this share of the wavenumber, which bounds the work where a vanishes. Tuned.
    /// </summary>
    private const double SlowestShare = 1e-12;

    /// <summary>Jets that miss less than this share of the budget are not made longer. Tuned; it is counted.</summary>
    private const double UnseenShare = 1.0 / 16;

    private StepLayout<TLanes> _steps;

    /// <summary>The scratch space begins with the coefficients of b.</summary>
    private StepPolynomial<T, TLanes> _b;

    /// <summary>With no damping it has no coefficients.</summary>
    private StepPolynomial<T, TLanes> _g;

    /// <summary>See <see cref="TaylorLimits.LargestSize"/>.</summary>
    private TLanes _size;

    /// <summary>The length of jets that b and g take. The jet of γ has one place that is of no use.</summary>
    private readonly int UsedLength => Math.Max(_b.Count, _g.Count + 1);

    private readonly T* Solutions => _b.Coefficients + (2 * JetLength);

    private readonly T* Work => Solutions + SolutionsLength;

    /// <summary>
    /// Adds as many of the steps as meet the budget, from the first on, and tells the control how they went.
    /// </summary>
    /// <returns>Where the steps reach, which is the start if there are none.</returns>
    [MethodImpl(NoInlining)]
    public static double TryAdd(
        ref TKernel kernel, ref Pass pass, in StepPlan plan, ref StepControl control, Route? route)
    {
        Unsafe.SkipInit(out TaylorBlock<TKernel, TLanes, T> block);
        Unsafe.SkipInit(out TaylorStepError<TLanes> error);
        int good = block.Judge(ref kernel, pass, plan, ref control, ref error, out int degree);
        if (good == 0)
        {
            return plan.From;
        }

        if (!T.IsComplex && route is not null)
        {
            block.Note(pass, new(plan), good, ref error);
        }

        block.Keep(ref kernel, ref pass, good, degree, ref error);
        block.Advise(ref control, good, plan.Count, ref error.Truncation, degree, pass);
        control.VariesFast = block.VariesFast(good - 1, pass.Budget, kernel.IsDamped);
        return Lanes.At(ref block._steps.Right, good - 1);
    }

    /// <summary>The same, but the steps' coefficients are kept in place of panels.</summary>
    /// <returns>How many steps meet the budget.</returns>
    [MethodImpl(NoInlining)]
    public static int Record(
        ref TKernel kernel, in Pass pass, in StepPlan plan, ref StepControl control, ref StepRecord<T, TLanes> record)
    {
        Unsafe.SkipInit(out TaylorBlock<TKernel, TLanes, T> block);
        Unsafe.SkipInit(out TaylorStepError<TLanes> error);
        int good = block.Judge(ref kernel, pass, plan, ref control, ref error, out int degree);
        if (good > 0)
        {
            block.Advise(ref control, good, plan.Count, ref error.Truncation, degree, pass);
            record.Steps = block._steps;
            record.B.Copy(block._b, error.MissingOfB, error.RoundingOfB);
            record.G.Copy(block._g, error.MissingOfG, error.RoundingOfG);
        }

        return good;
    }

    [MethodImpl(AggressiveInlining)]
    private static int Leading(uint mask, int most) => Math.Min(BitOperations.TrailingZeroCount(~mask), most);

    /// <summary>Solves the steps, and returns how many meet the budget. If none does, it shrinks the control.</summary>
    [MethodImpl(AggressiveInlining)]
    private int Judge(
        ref TKernel kernel,
        in Pass pass,
        in StepPlan plan,
        ref StepControl control,
        ref TaylorStepError<TLanes> error,
        out int degree)
    {
        degree = 0;
        int good;
        for (int length = pass.Extended ? JetLength : control.JetLength; ; length = JetLength)
        {
            Expand(ref kernel, pass, plan, length);
            good = ShortSteps(plan.Count);
            if (good == 0)
            {
                control.ShrinkForSize(plan, Lanes.At(ref _size, 0));
                return 0;
            }

            // What do their series leave out: of the formula, of its jet, and of the solutions?
            if (CutJets(ref kernel, pass, length, ref error) || length == JetLength)
            {
                break;
            }
        }

        control.FollowJets(UsedLength);
        good = Solve(pass, good, kernel.IsDamped, ref error, out degree);
        if (good == 0)
        {
            control.ShrinkForError(plan, Lanes.At(ref error.Truncation, 0), pass.StepBudget);
        }

        return good;
    }

    /// <summary>How many of so many steps are short enough for their terms not to cancel.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly int ShortSteps(int steps) =>
        Leading(TLanes.LessMask(_size, TLanes.From(TaylorLimits.LargestSize * SizeSlack)), steps);

    /// <summary>Expands the solutions on so many steps, and returns how many of those meet the budget.</summary>
    [MethodImpl(AggressiveInlining)]
    private int Solve(in Pass pass, int steps, bool damped, ref TaylorStepError<TLanes> error, out int degree)
    {
        degree = TaylorSolutions<T, TLanes>.Expand(
            _b, _g, error.Weight, pass.StepBudget, (1u << steps) - 1, Solutions, (TLanes*)Work, out TLanes residual);
        error.SetTruncation(residual, damped);
        return Leading(TLanes.LessMask(error.Truncation, TLanes.From(2 * pass.StepBudget)), steps);
    }

    /// <summary>Lays out the steps, and finds room for their polynomials.</summary>
    [MethodImpl(AggressiveInlining)]
    private void LayOut(ref TKernel kernel, in Pass pass, in StepPlan plan)
    {
        int vectors = (2 * JetLength) + SolutionsLength + StepJets<TKernel, TLanes, T>.WorkSize(ref kernel);
        _b.Coefficients = (T*)pass.Workspace.Scratch(vectors * (sizeof(T) / sizeof(double)));
        _g.Coefficients = _b.Coefficients + JetLength;
        _g.Count = 0;
        _steps.Set(plan);
    }

    /// <summary>Lays out the steps, and computes up to so many coefficients of b and g on each.</summary>
    [MethodImpl(NoInlining)]
    private void Expand(ref TKernel kernel, in Pass pass, in StepPlan plan, int length)
    {
        LayOut(ref kernel, pass, plan);
        (int count, int dampingCount) =
            StepJets<TKernel, TLanes, T>.Expand(ref kernel, pass, _steps, length, _b.Coefficients, Work);
        TLanes unit = _steps.Half / TLanes.From(pass.Epsilon);
        _b.Scale(count, -(unit * unit));
        _size = _b.Size;
        if (kernel.IsDamped)
        {
            _g.Scale(Math.Min(dampingCount, length - 1), TLanes.From(-2) * _steps.Half);
            _size = TLanes.MultiplyAdd(_g.Size, TLanes.From(TaylorLimits.LargestRate), _size);
        }
    }

    /// <summary>Drops the negligible ends of b and g, and notes what they then miss of their formulas.</summary>
    /// <returns>Whether the jets are long enough: they end in what is negligible, and meet the formulas.</returns>
    [MethodImpl(NoInlining)]
    private bool CutJets(ref TKernel kernel, in Pass pass, int length, ref TaylorStepError<TLanes> error)
    {
        Unsafe.SkipInit(out StepProbes<T, TLanes> a);
        Unsafe.SkipInit(out StepProbes<T, TLanes> damping);
        StepProbes<T, TLanes>.Take(ref kernel, _steps, UsedLength == length, ref a, ref damping);
        if (pass.Extended && UsedLength == length)
        {
            StepProbes<T, TLanes>.Refine(ref kernel, _steps, ref a, ref damping);
        }

        error.Weight = SlopeWeight(pass);
        TLanes unseen = _b.Compare(a, pass, _steps, length, out error.RoundingOfB);
        error.MissingOfB = unseen + _b.DropNegligible(error.Weight, pass.StepBudget);
        unseen *= error.Weight;
        if (kernel.IsDamped)
        {
            TLanes unseenOfG = _g.Compare(damping, pass, _steps, length - 1, out error.RoundingOfG);
            error.MissingOfG = unseenOfG + _g.DropNegligible(TLanes.From(1), pass.StepBudget);
            unseen += unseenOfG;
        }

        return UsedLength < length && Lanes.AllLess(unseen, TLanes.From(UnseenShare * pass.StepBudget));
    }

    /// <summary>
    /// An error in the slope is measured by the wavenumber, which is far below 1/half-width if b is small.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private readonly TLanes SlopeWeight(in Pass pass)
    {
        TLanes radians = _steps.Radians(_b.Size, pass.LowestWavenumber);
        if (pass.Extended && _g.Count > 0)
        {
            // Under strong damping y'/y may be as small as b/g, and an error beside that may be amplified later.
            TLanes slow = TLanes.Max(
                _b.Size / (_g.Size + TLanes.From(double.Epsilon)), TLanes.From(SlowestShare) * radians);
            radians = TLanes.Min(radians, slow);
        }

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
            WidthOf(later),
            Math.Abs(Lanes.At(ref _steps.Centre, later) - Lanes.At(ref _steps.Centre, earlier)),
            failed: later == good);
    }

    [MethodImpl(AggressiveInlining)]
    private double PossibleWidth(int lane, ref TLanes errors, int degree, in Pass pass)
    {
        double size = Lanes.At(ref _size, lane);
        if (_g.Count > 0)
        {
            // The size at which an undamped step would have the same room: Σ|g| grows only as the width.
            double drag = 0.5 * Lanes.At(ref _g.Size, lane);
            double rate = drag + Math.Sqrt((drag * drag) + Lanes.At(ref _b.Size, lane));
            size = rate * rate;
        }

        return WidthOf(lane) * StepControl.Room(size, Lanes.At(ref errors, lane), degree, pass.StepBudget);
    }

    [MethodImpl(AggressiveInlining)]
    private double WidthOf(int lane) => 2 * Math.Abs(Lanes.At(ref _steps.Half, lane));

    /// <summary>
    /// Judges by the first correction, ε²·s_2/s_0 = (5b_1² − 8b_0·b_2)/32b_0³. Near a simple turning point that is
    /// 5/72 over the square of the phase from there, and the series needs about ½ ln(1/budget) radians: 15 by
    /// default, and 5 for a loose tolerance. Only the speed depends on this.
    /// </summary>
    [MethodImpl(NoInlining)]
    private readonly bool VariesFast(int lane, double budget, bool damped)
    {
        (T b0, T b1, T b2) = (_b.At(0), _b.At(1), _b.At(2));
        if (damped)
        {
            // The series sees b + g²/4 − g'/2.
            T half = T.From(0.5);
            (T g0, T g1, T g2) = (_g.At(0) * half, _g.At(1) * half, _g.At(2) * half);
            b0 += (g0 * g0) - g1;
            b1 += ((g0 * g1) - g2) * T.From(2);
            b2 += (g1 * g1) + (g0 * g2 * T.From(2)) - (_g.At(3) * T.From(1.5));
        }

        TLanes size = T.Abs(b0);
        TLanes cube = size * size * size;
        TLanes correction = T.Abs(T.Scale(b1 * b1, TLanes.From(5.0 / 32)) - T.Scale(b0 * b2, TLanes.From(0.25)));
        uint small = TLanes.LessMask(correction, cube * TLanes.From(budget > 1e-10 ? 3e-3 : 3e-4));
        uint gentle = TLanes.LessMask(T.Abs(b1 * b1), cube * TLanes.From(0.5));
        return ((small & gentle) >> lane & 1) == 0;
    }
}
