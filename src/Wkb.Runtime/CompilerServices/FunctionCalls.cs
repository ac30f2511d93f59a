using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>Keeps the arguments of a kernel's functions within their ranges.</summary>
internal static class FunctionCalls
{
    /// <summary>How often an argument may pass each knot before the breaks count against the limit on panels.</summary>
    private const long Passes = 4;

    /// <summary>What stands for infinity: no end is approached farther than this.</summary>
    private const double Far = 1e100;

    /// <summary>Where breaks never end, the way to infinity is followed through this many.</summary>
    private const int MostBreaks = 1024;

    /// <summary>A range ends a few roundings beyond its last point. So a message shows this share of it as 0.</summary>
    private const double NextToZero = 1e-14;

    /// <summary>How many breaks the knots may add to those that the caller allows.</summary>
    public static long KnotAllowance<TKernel>(ref TKernel kernel)
        where TKernel : struct, IKernel
    {
        long count = 0;
        for (int index = 0; TKernel.MayHaveData && index < kernel.SwitchCount; index++)
        {
            count += Passes * (kernel.FunctionOf(index)?.Function.Knots.Count ?? 0);
        }

        return count;
    }

    /// <summary>Checks the chosen piece, which reaches from a start up to an end.</summary>
    /// <param name="kernel">The equation.</param>
    /// <param name="start">The lower end.</param>
    /// <param name="end">The upper end.</param>
    /// <param name="startIsEdge">Whether a message names the start, and not the end.</param>
    /// <exception cref="WkbException">A function is called outside its range there.</exception>
    public static void RequireInRange<TKernel>(ref TKernel kernel, double start, double end, bool startIsEdge)
        where TKernel : struct, IKernel
    {
        for (int index = 0; index < kernel.SwitchCount; index++)
        {
            if (kernel.FunctionOf(index) is not ({ Knots.IsBounded: true } function, string name)
                || !kernel.IsSwitchActive(index))
            {
                continue;
            }

            double argument = kernel.Switch(index, Scalar.From(Breaks.Inside(start, end)), out _);
            if (!function.Knots.Covers(function.Knots.Locate(argument)))
            {
                double x = startIsEdge ? start : end;
                x = start != end && Math.Abs(x) < NextToZero * function.Range.Length ? 0 : x;
                string side = start == end ? "at" : startIsEdge ? "above" : "below";
                string fault = double.IsNaN(argument) ? "with NaN" : "outside that range";
                throw new WkbException(
                    WkbFailure.NotFinite,
                    $"The function {name} is known only {function.Range}, and the formula calls it {fault} {side} "
                        + $"x = {x:G10}. Nothing is extrapolated: end the interval there, or give the formula another "
                        + $"piece.",
                    x);
            }
        }
    }

    /// <summary>
    /// Checks an interval that reaches to infinity. A finite one is checked when its breaks are found, but the survey
    /// of a tail would take the end of a function's range for the place where the formula overflows.
    /// </summary>
    /// <exception cref="WkbException">A function is called outside its range.</exception>
    public static void RequireInRangeToInfinity<TKernel>(
        ref TKernel kernel, double from, double to, CancellationToken cancellation)
        where TKernel : struct, IKernel
    {
        bool isBounded = false;
        for (int index = 0; index < kernel.SwitchCount; index++)
        {
            isBounded |= kernel.FunctionOf(index) is { Function.Knots.IsBounded: true };
        }

        if (!isBounded || double.IsFinite(to - from) || double.IsNaN(to - from))
        {
            return;
        }

        // If the breaks never end, each stretch that is solved is checked by itself.
        WkbException? failure = Breaks.TryFind(
            ref kernel, Math.Clamp(from, -Far, Far), Math.Clamp(to, -Far, Far), [], MostBreaks, cancellation);
        if (failure is { Kind: WkbFailure.NotFinite })
        {
            throw failure;
        }
    }
}
