using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// Where an argument crosses a branch cut the formula jumps, and steps shrink until one of them is short enough to
/// cross. At a grazing angle, rounding puts that jump many doubles from its true place, which double-double finds.
/// </summary>
internal static class CutCrossing
{
    /// <summary>Steps that cross a jump cover less than this share of the interval, at any budget.</summary>
    public const double Short = 1e-5;

    /// <summary>
    /// An argument that touches its cut stays within rounding of it for about the root of a roundoff.
    /// </summary>
    private const double LongestGraze = 1e-7;

    /// <summary>Counts the misplacement of a jump between two points as an error of the last step.</summary>
    [MethodImpl(NoInlining)]
    public static void Count<TKernel>(ref TKernel kernel, ref Pass pass, double from, double to)
        where TKernel : struct, IKernel
    {
        double pull = Misplaced(ref kernel, pass, from, to, ofDamping: false) / pass.Epsilon / pass.Epsilon;
        double drag = kernel.IsDamped ? 2 * Misplaced(ref kernel, pass, from, to, ofDamping: true) : 0;
        if (pull + drag > 0)
        {
            ref Panel last = ref pass.Workspace.LastPanel;
            double total = last.Error + drag;
            (last.Pull, last.Error) = (((last.Pull * last.Error) + pull) / total, total);
        }
    }

    /// <summary>
    /// The jump in double, times the distance within which double-double shows it too. It is 0 if that is no farther
    /// out.
    /// </summary>
    private static double Misplaced<TKernel>(ref TKernel kernel, in Pass pass, double from, double to, bool ofDamping)
        where TKernel : struct, IKernel
    {
        (double low, double high) = (Math.Min(pass.From, pass.To), Math.Max(pass.From, pass.To));
        Wide<Scalar> Beside(double x, double distance) => Wide<Scalar>.From(Math.Clamp(x + distance, low, high));
        (Complex<Scalar> before, Complex<Scalar> after) = (Complex<Scalar>.From(from), Complex<Scalar>.From(to));
        Complex<Scalar> change = ofDamping
            ? kernel.Damping(before) - kernel.Damping(after)
            : kernel.Coefficient(before) - kernel.Coefficient(after);
        double jump = Complex<Scalar>.Abs(change);
        double size = Complex<Scalar>.Abs(ofDamping ? kernel.Damping(before) : kernel.Coefficient(before));
        double reach = 0;
        while (jump > 1e-9 * size && Math.Abs(reach) < LongestGraze * Math.Max(Math.Abs(from), high - low))
        {
            Complex<Wide<Scalar>> first = PreciseValue.At(ref kernel, Beside(from, -reach), ofDamping);
            if (!((first - PreciseValue.At(ref kernel, Beside(to, reach), ofDamping)).Size() < 0.5 * jump))
            {
                break;
            }

            reach = reach == 0 ? to - from : 2 * reach;
        }

        return reach == 0 || !double.IsFinite(jump) ? 0 : 2 * jump * Math.Abs(reach);
    }
}
