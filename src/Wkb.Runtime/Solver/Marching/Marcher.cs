using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>Covers a pass's interval with panels, in the widest accelerated lanes.</summary>
internal static class Marcher
{
    /// <summary>Builds the mesh, where the call cannot go on without it.</summary>
    /// <exception cref="WkbException">The panels cannot reach the end.</exception>
    [MethodImpl(AggressiveInlining)]
    public static void Build<TKernel>(ref TKernel kernel, ref Pass pass)
        where TKernel : struct, IKernel => WkbException.ThrowIfAny(TryBuild(ref kernel, ref pass));

    /// <summary>Builds the mesh, or returns why the panels cannot reach the end.</summary>
    [MethodImpl(AggressiveInlining)]
    public static WkbException? TryBuild<TKernel>(ref TKernel kernel, ref Pass pass)
        where TKernel : struct, IKernel
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Build<TKernel, Lanes512>(ref kernel, ref pass);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Build<TKernel, Lanes256>(ref kernel, ref pass);
        }
        else
        {
            Build<TKernel, Lanes128>(ref kernel, ref pass);
        }

        return pass.Failure;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Build<TKernel, TLanes>(ref TKernel kernel, ref Pass pass)
        where TKernel : struct, IKernel
        where TLanes : unmanaged, ILanes<TLanes>
    {
        if (kernel.IsComplex)
        {
            Marcher<TKernel, TLanes, Complex<TLanes>, Complex<Scalar>>.Build(ref kernel, ref pass);
        }
        else
        {
            Marcher<TKernel, TLanes, TLanes, Scalar>.Build(ref kernel, ref pass);
        }
    }
}

/// <summary>Walks along each piece, with WKB panels wherever the series converges and Taylor steps elsewhere.</summary>
/// <typeparam name="TKernel">The equation.</typeparam>
/// <typeparam name="TLanes">The vector width.</typeparam>
/// <typeparam name="T">Those lanes, real or complex as the equation is.</typeparam>
/// <typeparam name="TScalar">One such lane.</typeparam>
internal static partial class Marcher<TKernel, TLanes, T, TScalar>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TScalar : unmanaged, IField<TScalar, Scalar>
{
    /// <summary>
    /// After the series has failed, it is left alone for twice as many Taylor steps each time, up to this many. Tuned.
    /// </summary>
    private const int LongestWait = 24;

    /// <summary>How many attempts at a first panel begin with a glance at √A. Tuned.</summary>
    private const int Glances = 3;

    /// <summary>
    /// With damping a panel costs as much as Taylor steps over this many times the least phase, so a panel that failed
    /// is not shortened below that. Tuned.
    /// </summary>
    private const double DampedWorth = 5;

    /// <summary>After a piece that is no thin constant layer, only every so many are tried as one. Tuned.</summary>
    private const int FlatPatience = 3;

    public static void Build(ref TKernel kernel, ref Pass pass)
    {
        pass.Workspace.Clear();
        pass.Failure = null;
        pass.Phase = pass.Noise = 0;
        pass.JetLength = StepControl.FirstJetLength;
        if (pass.From == pass.To)
        {
            Bridge<TKernel, TScalar>.Empty(ref kernel, ref pass);
            return;
        }

        ReadOnlySpan<Break> breaks = CollectionsMarshal.AsSpan(pass.Workspace.Breaks);
        (double x, bool mayBeFlat) = (pass.From, false);
        for (int i = 0; i <= breaks.Length && pass.Failure is null; i++)
        {
            double end = i < breaks.Length ? breaks[i].X : pass.To;
            if (kernel.SwitchCount > 0 && pass.OnlyPiece is { } piece)
            {
                kernel.SelectPiece(piece);
            }
            else if (kernel.SwitchCount > 0)
            {
                TKernel before = kernel;
                Breaks.SelectPiece(ref kernel, breaks, i, x, end);
                if (pass.Workspace.PanelCount > 0 && Junction.IsNeeded(ref kernel, breaks[i - 1]))
                {
                    x = Junction.Add<TKernel, TScalar>(ref before, ref kernel, ref pass, breaks[i - 1], end);
                }
            }

            mayBeFlat = (mayBeFlat || i % FlatPatience == 0) && !breaks.IsEmpty && !pass.Extended
                && FlatSteps<TKernel, TScalar>.TryAdd(ref kernel, ref pass, x, end);
            if (!mayBeFlat)
            {
                Cover(ref kernel, ref pass, x, end);
            }
            else if (pass.Workspace.PanelCount > pass.MaxPanels)
            {
                pass.Failure = Failures.TooManyPanels(ref kernel, pass, x, end);
            }

            x = end;
        }
    }

    /// <summary>Adds panels up to the end of a piece. Each round adds one, or surveys a new stretch.</summary>
    [MethodImpl(NoInlining)]
    internal static void Cover(ref TKernel kernel, ref Pass pass, double x, double end)
    {
        int firstPanel = pass.Workspace.PanelCount;
        (pass.SurveyBelow, pass.SurveyedTo) = (Pass.SurveyShare * Math.Abs(end - x), double.NaN);
        x = !T.IsComplex && pass.Route is { } route ? Retrace(ref kernel, ref pass, route, x, end) : x;
        double length = Math.Abs(end - x);
        double trend = 0;
        var steps = new StepControl(length) { JetLength = pass.JetLength };
        for (int retryAt = 0, wait = 0; x != end;)
        {
            pass.Cancellation.ThrowIfCancellationRequested();
            bool tryWkb = pass.Workspace.PanelCount >= retryAt && !steps.VariesFast;
            double radian = double.NaN;
            if (tryWkb && TryWkb(ref kernel, ref pass, ref x, end, ref length, ref trend, ref radian))
            {
                (wait, steps) = (0, new(length));
            }
            else
            {
                if (tryWkb)
                {
                    retryAt = pass.Workspace.PanelCount + wait;
                    wait = Math.Min((2 * wait) + Lanes.MaxCount, LongestWait);
                }

                double start = x;
                x = kernel.IsDamped
                    ? CriticalSteps<TKernel, TLanes, T, TScalar>.Take(ref kernel, ref pass, x, end, ref steps)
                    : x;
                if (x == start)
                {
                    steps.Limit(radian);
                    x = TaylorStepper<TKernel, TLanes, T, TScalar>.Take(ref kernel, ref pass, x, end, ref steps);
                    pass.JetLength = steps.JetLength;
                }

                if (x == start && pass.Failure is null && TryPatch(ref kernel, ref pass, ref x, end, ref firstPanel))
                {
                    steps = new(Math.Abs(x - start));
                }
                else if (T.IsComplex && x != start && Math.Abs(x - start) * pass.LowestWavenumber < CutCrossing.Short)
                {
                    CutCrossing.Count(ref kernel, ref pass, start, x);
                }

                if (pass.Failure is not null)
                {
                    return;
                }

                // Leaving a turning point, the first panel can be about eight full blocks long.
                (length, trend) = (Math.Abs(x - start) * (8 * Lanes.MaxCount / TLanes.Count), 0);
            }

            if (pass.Workspace.PanelCount > pass.MaxPanels)
            {
                pass.Failure = Failures.TooManyPanels(ref kernel, pass, x, end);
                return;
            }
        }
    }

    /// <summary>
    /// Crosses a removable point just ahead on its power series, in place of the panels that crowded towards it.
    /// </summary>
    /// <param name="kernel">The equation.</param>
    /// <param name="pass">The pass.</param>
    /// <param name="x">Where the panels have come to, before and after.</param>
    /// <param name="end">The end of the piece.</param>
    /// <param name="firstPanel">The first panel that may be taken back.</param>
    [MethodImpl(NoInlining)]
    private static bool TryPatch(ref TKernel kernel, ref Pass pass, ref double x, double end, ref int firstPanel)
    {
        double direction = Math.Sign(end - x);
        if (typeof(TKernel) == typeof(PatchKernel))
        {
            pass.SurveyedTo = end;
            return false;
        }

        if (RemovablePoint.Survey(ref kernel, ref pass, x, end) is not { } patch)
        {
            return false;
        }

        double near = patch.Centre - (direction * patch.Radius);
        double far = direction * (end - patch.Centre) <= patch.Radius ? end : patch.Centre + (direction * patch.Radius);
        if (direction * (near - x) > 0)
        {
            // Something else made the steps small. The point is found again when they come near it.
            pass.SurveyedTo = near;
            return false;
        }

        if (!Failures.IsDefined(ref kernel, patch.Centre + (0.5 * (far - patch.Centre)))
            && direction * (far - patch.Centre) > 0.01 * patch.Radius)
        {
            return false;
        }

        while (pass.Workspace.PanelCount > firstPanel && direction * (pass.Workspace.LastPanel.From - near) >= 0)
        {
            x = pass.Workspace.LastPanel.From;
            pass.Workspace.DropPanel();
        }

        // The patch is another equation, of which the route must learn nothing.
        (int first, double surveyBelow, Route? route) = (pass.Workspace.PanelCount, pass.SurveyBelow, pass.Route);
        pass.Route = null;
        Marcher<PatchKernel, TLanes, T, TScalar>.Cover(ref patch, ref pass, x, far);
        pass.Workspace.Mesh.AddCoefficientError(first, patch.Error / pass.Epsilon / pass.Epsilon);
        (x, firstPanel) = (far, pass.Workspace.PanelCount);
        (pass.SurveyBelow, pass.SurveyedTo, pass.Route) = (surveyBelow, far, route);
        return true;
    }

    /// <summary>
    /// Adds one WKB panel from x and predicts the length of the next, unless Taylor steps would do better.
    /// </summary>
    /// <param name="kernel">The equation.</param>
    /// <param name="pass">The pass.</param>
    /// <param name="x">The start; on success, the panel's end.</param>
    /// <param name="end">The end of the piece.</param>
    /// <param name="length">The length to try first.</param>
    /// <param name="trend">How long the last panel could have been, or 0.</param>
    /// <param name="radian">The length in which the wave turns by a radian at x, if a failure made it known.</param>
    [MethodImpl(NoInlining)]
    private static bool TryWkb(
        ref TKernel kernel,
        ref Pass pass,
        ref double x,
        double end,
        ref double length,
        ref double trend,
        ref double radian)
    {
        const double LeastPhase = WkbLimits.LeastPhase;
        double shortest = -1;
        for (int failures = 0, fits = 0; ; failures++)
        {
            double to = Stretch.Advance(x, end, length);
            double factor = PanelLength.AfterWildDisc(failures);
            length = Math.Abs(to - x);
            Neighbourhood.Of<TKernel, TScalar>(ref kernel, pass.Epsilon, x, to, out Neighbourhood near);
            if (near.IsTame)
            {
                if (length * Math.Sqrt(near.Upper) < LeastPhase * pass.Epsilon)
                {
                    return false;
                }

                var attempt = new WkbAttempt(near.ZeroFree, to == end, IsGuess: trend <= 0 && fits < Glances);
                fits++;
                if (WkbPanelBuilder<TKernel, TLanes, T, TScalar>.TryAdd(
                    ref kernel, ref pass, x, to, attempt, out factor))
                {
                    pass.Route?.Note(new(new(x, to, 0, to - x, 1)));
                    double possible = length * factor;
                    length = PanelLength.Next(possible, trend);
                    (x, trend) = (to, possible);
                    return true;
                }
            }

            if (shortest < 0)
            {
                double size = TScalar.Abs(kernel.Coefficient(TScalar.From(x))).Value;
                double gamma = pass.Epsilon * TScalar.Abs(kernel.Damping(TScalar.From(x))).Value;
                shortest = Math.Max(
                    LeastPhase * pass.Epsilon / Math.Sqrt(size + (gamma * gamma)), 64 * Stretch.Resolution(x));
                radian = shortest / LeastPhase;
            }

            length *= factor;
            if (!(length >= shortest * (kernel.IsDamped && fits > 0 ? DampedWorth : 1)))
            {
                return false;
            }
        }
    }
}
