namespace Wkb.CompilerServices;

/// <summary>What every call asks of a formula's functions and deltas, before it begins.</summary>
internal static class DataChecks
{
    /// <summary>The kernel, once it is known to suit an interval.</summary>
    /// <exception cref="WkbException">A delta lies on an end, or a function's range ends before infinity.</exception>
    [MethodImpl(AggressiveInlining)]
    public static ref TKernel On<TKernel>(ref TKernel kernel, double from, double to, WkbOptions? options)
        where TKernel : struct, IKernel
    {
        if (TKernel.MayHaveData && kernel.SwitchCount > 0)
        {
            Check(kernel, from, to, options?.CancellationToken ?? default);
        }

        return ref kernel;
    }

    /// <summary>The same for a potential. One that names the energy is checked at each energy instead.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TKernel OnPotential<TKernel>(TKernel kernel, double from, double to, WkbOptions? options)
        where TKernel : struct, IPotentialKernel =>
        TKernel.MayHaveDerivatives && kernel.DependsOnEnergy ? kernel : On(ref kernel, from, to, options);

    /// <summary>Chooses the piece that holds x.</summary>
    /// <exception cref="WkbException">A function is called outside its range there.</exception>
    [MethodImpl(AggressiveInlining)]
    public static void SelectPiece<TKernel>(ref TKernel kernel, double x)
        where TKernel : struct, IKernel
    {
        kernel.SelectPiece(x);
        if (TKernel.MayHaveData)
        {
            FunctionCalls.RequireInRange(ref kernel, x, x, startIsEdge: true);
        }
    }

    private static void Check<TKernel>(TKernel kernel, double from, double to, CancellationToken cancellation)
        where TKernel : struct, IKernel
    {
        if (kernel.DeltaCount > 0)
        {
            Deltas.RequireOffEnds(kernel, from, to);
        }

        FunctionCalls.RequireInRangeToInfinity(ref kernel, from, to, cancellation);
    }
}
