using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

// A piece that is no short polynomial. Since a is linear in E, a Taylor step that is accepted at both ends of the
// window is safe between them, and its b is a blend of those two.
internal unsafe ref partial struct ChainLayer<TKernel, TLanes, T, TScalar>
{
    /// <summary>
    /// So many blocks in a row may fail. More means a singular point, which the marcher knows how to cross.
    /// </summary>
    private const int MostAttempts = 24;

    /// <summary>Steps of fewer doubles than this have met such a point too.</summary>
    private const double Narrowest = 1024;

    /// <summary>Each round crosses at least one step or shortens the next attempt, and both are counted.</summary>
    [MethodImpl(NoInlining)]
    private bool CoverSmooth(in Break start, in Break end)
    {
        var control = new StepControl(Math.Abs(end.X - start.X));
        Limit(ref control, start.X);
        int attempts = 0;
        for (double x = start.X; x != end.X;)
        {
            _pass.Cancellation.ThrowIfCancellationRequested();
            double resolution = Stretch.Resolution(x);
            if (++attempts > MostAttempts || _chain.IsFull
                || Math.Min(control.Width, control.Reach) < Narrowest * resolution)
            {
                return false;
            }

            StepPlan plan = control.Plan(x, end.X, TLanes.Count, resolution);
            StepControl forLow = control;
            int good = Record(1, plan, ref control);
            int goodLow = good == 0 ? 0 : Record(-1, plan, ref forLow);
            if (goodLow < good || (goodLow == good && good > 0 && forLow.Width < control.Width))
            {
                (good, control) = (goodLow, forLow);
            }

            for (int lane = 0; lane < good; lane++)
            {
                double right = Lanes.At(ref _records[1].Steps.Right, lane);
                Blend(lane, x == start.X ? start : new(x), right == end.X ? end : new(right));
                (x, attempts) = (right, 0);
            }
        }

        return start.X != end.X;
    }

    /// <summary>Makes the first steps about as short as the wave at x needs them.</summary>
    private void Limit(ref StepControl control, double x)
    {
        double size = 0;
        for (int t = -1; t <= 1; t += 2)
        {
            _kernel.Energy = _window.Energy(t);
            size = Math.Max(size, TScalar.Abs(_kernel.Coefficient(TScalar.From(x))));
        }

        control.Limit(_pass.Epsilon / Math.Sqrt(size));
    }

    private int Record(int t, in StepPlan plan, ref StepControl control)
    {
        _kernel.Energy = _window.Energy(t);
        return TaylorStepper<TKernel, TLanes, T, TScalar>.Record(
            ref _kernel, _pass, plan, ref control, ref _records[t > 0 ? 1 : 0]);
    }

    [MethodImpl(NoInlining)]
    private void Blend(int lane, in Break start, in Break end)
    {
        ref StepRecord<T, TLanes> low = ref _records[0], high = ref _records[1];
        int count = Math.Max(low.B.Count, high.B.Count), ofF = 1;
        double ofFactor = 0;
        for (int n = 0; n < count; n++)
        {
            (TScalar lower, TScalar upper) = (low.B.At<TScalar>(n, lane), high.B.At<TScalar>(n, lane));
            _b[n] = TScalar.Scale(upper + lower, new(0.5));
            _f[n] = TScalar.Scale(upper - lower, new(0.5));
            double size = ComplexOps<TScalar, Scalar>.Bound(_f[n]);
            ofF = size > 0 ? n + 1 : ofF;
            ofFactor += size;
        }

        for (int n = 0; n < high.G.Count; n++)
        {
            _g[n] = high.G.At<TScalar>(n, lane);
        }

        double laid = Lanes.At(ref high.Steps.Half, lane), half = 0.5 * Width(start, end);
        double offset = Offset(start, end, Lanes.At(ref high.Steps.Centre, lane)) / laid;
        double error = Math.Max(low.B.Error(lane), high.B.Error(lane)) + (WindowRoundings * Lanes.Roundoff * ofFactor);
        var facts = new StepFacts(half, offset, (half - laid) / laid, error, _kernel.IsDamped ? high.G.Error(lane) : 0);
        _chain.AddPolynomial<TScalar>(_b[..count], _f[..ofF], _g[..high.G.Count], facts);
    }
}
