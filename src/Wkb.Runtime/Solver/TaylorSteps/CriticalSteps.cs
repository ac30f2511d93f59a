using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// Taylor steps near critical damping, where A is too small for the WKB series and y varies far faster than u. They are
/// taken on u, and the factor exp(−∫γ) is kept as a WKB panel keeps it. Since |γ| is about k, y' = u' − γu does not
/// cancel.
/// </summary>
internal static class CriticalSteps<TKernel, TLanes, T, TScalar>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TScalar : unmanaged, IField<TScalar, Scalar>
{
    /// <summary>
    /// They pay where |A| is below this share of ε²γ², and γ changes by less than this share in an e-fold. Tuned.
    /// </summary>
    private const double Critical = 1.0 / 256;

    /// <summary>After this many failures, plain steps take over for a block.</summary>
    private const int MostAttempts = 6;

    /// <summary>Adds steps from x if the damping is near critical there, and returns where they reach.</summary>
    [MethodImpl(NoInlining)]
    public static double Take(ref TKernel kernel, ref Pass pass, double x, double end, ref StepControl control)
    {
        TScalar gamma = kernel.Damping(TScalar.From(x));
        double rate = TScalar.Abs(gamma).Value;
        double allowed = Critical * (pass.Epsilon * rate) * (pass.Epsilon * rate);
        if (!(Critical * rate * Math.Abs(end - x) > 1))
        {
            return x;
        }

        var undamped = new UndampedKernel<TKernel>(kernel, pass.Epsilon);
        TScalar square = TScalar.Scale(gamma, new(pass.Epsilon)) * TScalar.Scale(gamma, new(pass.Epsilon));
        if (!(TScalar.Abs(kernel.Coefficient(TScalar.From(x)) - square) < allowed
            && TScalar.Abs(undamped.Coefficient(TScalar.From(x))) < allowed))
        {
            return x;
        }

        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            StepPlan plan = control.Plan(x, end, TLanes.Count, Stretch.Resolution(x));
            double length = Math.Abs(plan.To - x);
            Neighbourhood.Of<TKernel, TScalar>(ref kernel, pass.Epsilon, x, plan.To, out Neighbourhood near);
            int first = pass.Workspace.PanelCount;
            if (near.IsTame
                && TaylorBlock<UndampedKernel<TKernel>, TLanes, T>.TryAdd(
                    ref undamped, ref pass, plan, ref control, route: null) == x)
            {
                continue;
            }

            AddDamping(ref kernel, ref pass, first);
            if (pass.Workspace.PanelCount > first)
            {
                control.Reach = Math.Max(control.Reach, 8 * length);
                return pass.Workspace.LastPanel.To;
            }

            control.Reach = 0.25 * length;
        }

        return x;
    }

    /// <summary>
    /// Gives each new step its damping. The first that does not resolve γ is taken back, with all after it.
    /// </summary>
    private static void AddDamping(ref TKernel kernel, ref Pass pass, int first)
    {
        for (int i = first; i < pass.Workspace.PanelCount; i++)
        {
            Panel step = pass.Workspace.Mesh.Panels[i];
            if (!WkbDamping<TKernel, TLanes, T>.TryAddToStep(ref kernel, ref pass, step.From, step.To, out int offset))
            {
                while (pass.Workspace.PanelCount > i)
                {
                    pass.Workspace.DropPanel();
                }

                return;
            }

            ref Panel panel = ref pass.Workspace.Mesh.Panels[i];
            panel.DampingOffset = offset;
            panel.Traits |= PanelTraits.Critical;
        }
    }
}
