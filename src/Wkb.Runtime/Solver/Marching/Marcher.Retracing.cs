namespace Wkb.Solver;

// A pass with a route tries the panels of the pass before it first.
internal static partial class Marcher<TKernel, TLanes, T, TScalar>
{
    /// <summary>Follows a route for as long as its panels will do, and returns where they reach.</summary>
    [MethodImpl(NoInlining)]
    private static double Retrace(ref TKernel kernel, ref Pass pass, Route route, double x, double end)
    {
        for (double goal = x;
            x == goal && x != end && route.TryFind(x, end, out Leg leg)
                && pass.Workspace.PanelCount + Math.Max(leg.Plan.Count, 1) <= pass.MaxPanels;)
        {
            pass.Cancellation.ThrowIfCancellationRequested();
            goal = leg.Plan.To;
            if (leg.Plan.Count > 0)
            {
                x = TaylorStepper<TKernel, TLanes, T, TScalar>.Repeat(ref kernel, ref pass, leg);
                continue;
            }

            Neighbourhood.Of<TKernel, TScalar>(ref kernel, pass.Epsilon, x, goal, out Neighbourhood near);
            var attempt = new WkbAttempt(near.ZeroFree, IsLast: true, IsGuess: false);
            if (near.IsTame
                && WkbPanelBuilder<TKernel, TLanes, T, TScalar>.TryAdd(ref kernel, ref pass, x, goal, attempt, out _))
            {
                route.Note(leg);
                x = goal;
            }
        }

        return x;
    }
}
