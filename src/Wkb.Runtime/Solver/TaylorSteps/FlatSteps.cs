using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// The Taylor steps of a constant layer that is too thin for a WKB panel. Their series are those of cosh and sinh, and
/// nothing can hide in a formula whose jet ends with its value, so they need no ball and no probe.
/// </summary>
internal static class FlatSteps<TKernel, T>
    where TKernel : struct, IKernel
    where T : unmanaged, IField<T, Scalar>
{
    /// <summary>Enough places to tell a constant, also in the jet of γ, whose last one is of no use.</summary>
    private const int JetLength = 3;

    /// <summary>
    /// The rounding of a centre is made up for to first order, so it must be fewer radians than this.
    /// </summary>
    private const double MostOffset = 1e-9;

    /// <summary>1/n!.</summary>
    private static ReadOnlySpan<double> Inverses =>
    [
        1, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
        1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800, 1.0 / 87178291200, 1.0 / 1307674368000, 1.0 / 20922789888000,
        1.0 / 355687428096000, 1.0 / 6402373705728000, 1.0 / 121645100408832000, 1.0 / 2432902008176640000,
        1 / 51090942171709440000.0, 1 / 1124000727777607680000.0, 1 / 25852016738884976640000.0,
    ];

    /// <summary>Covers the piece from x to its end, if it is such a layer.</summary>
    [MethodImpl(NoInlining)]
    public static bool TryAdd(ref TKernel kernel, ref Pass pass, double x, double end)
    {
        T inside = T.From(Breaks.Inside(x, end));
        if (x == end || !IsConstant(ref kernel, pass, inside))
        {
            return false;
        }

        Rounded<T, Scalar> a = kernel.Coefficient(new Rounded<T, Scalar>(inside, default));
        double perEpsilon = 1 / pass.Epsilon, rate = Math.Sqrt(T.Abs(a.Value)) * perEpsilon;
        double radians = rate * Math.Abs(end - x);
        if (!(radians < WkbLimits.LeastPhase && rate * Stretch.Resolution(x) < MostOffset && double.IsFinite(a.Error)))
        {
            return false;
        }

        int steps = 1 + (int)(radians * (0.5 / TaylorLimits.LargestRate));
        double left = x;
        for (int step = 1; step <= steps; step++)
        {
            double right = step == steps ? end : x + ((end - x) * step / steps);
            Add(ref pass, left, right, a, perEpsilon, rate);
            left = right;
        }

        pass.Phase += radians;
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private static unsafe bool IsConstant(ref TKernel kernel, in Pass pass, T x)
    {
        int work = kernel.JetWorkSize * JetLength;
        var jets = (T*)pass.Workspace.Scratch(((2 * JetLength) + work) * (sizeof(T) / sizeof(double)));
        Span<T> a = new(jets, JetLength), damping = new(jets + JetLength, JetLength), space = new(
            jets + (2 * JetLength), work);
        return ShortJets<TKernel, T>.OfCoefficient(ref kernel, x, T.From(1), a, damping, space) == 1;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Add(
        ref Pass pass, double left, double right, in Rounded<T, Scalar> a, double perEpsilon, double rate)
    {
        double half = 0.5 * (right - left), perHalf = 1 / half, unit = half * perEpsilon;
        double radians = rate * Math.Abs(half), size = radians * radians;
        T b = T.Scale(a.Value, new(-(unit * unit)));

        // The first term that is left out is below a tenth of a roundoff, also beside b.
        int terms = size > 1 ? 12 : size > 0.1 ? 10 : size > 1e-3 ? 8 : 5;
        T cosh = default, sinh = default;
        for (int j = terms - 1; j >= 0; j--)
        {
            cosh = T.MultiplyAdd(cosh, b, T.From(Inverses[2 * j]));
            sinh = T.MultiplyAdd(sinh, b, T.From(Inverses[(2 * j) + 1]));
        }

        // The series are about the centre as it rounds, which is not quite a half-width from the left end.
        T offset = T.From((left + half - left - half) * perHalf);
        int first = Store(pass.Workspace, terms, b, cosh + (offset * b * sinh), sinh + (offset * cosh), half);

        double least = Math.Max(radians, pass.LowestWavenumber * Math.Abs(half));
        TaylorStepError<Scalar> error = default;
        error.Weight = new(1 / Math.Min(1, least));
        error.RoundingOfB = new(Lanes.Roundoff * a.Error * unit * unit);
        error.Sum(new(size), default, damped: false, new(perHalf));
        pass.Noise += 2 * error.FromFormula;

        T product = (sinh + sinh) * cosh;
        ref Panel panel = ref pass.Workspace.AddPanel();
        (panel.From, panel.To, panel.Offset, panel.DampingOffset) = (left, right, first, 0);
        panel.Traits = T.IsComplex ? PanelTraits.Complex : 0;
        (panel.Order, panel.Length, panel.Stride, panel.Growth) = (0, (byte)(2 * terms), 1, 0);
        panel.M11 = panel.M22 = WkbMatrix<T>.Widen(T.MultiplyAdd(b * sinh, sinh + sinh, T.From(1)));
        panel.M12 = WkbMatrix<T>.Widen(T.Scale(product, new(half)));
        panel.M21 = WkbMatrix<T>.Widen(T.Scale(b * product, new(perHalf)));
        (panel.Error, panel.Pull, panel.Wavenumber) = (error.AtEachEnd, error.Pull, least * Math.Abs(perHalf));
    }

    /// <summary>
    /// The rows of the solutions that start from (1, 0) and (0, 1), given cosh and sinh/√b at the centre.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static int Store(Workspace workspace, int terms, T b, T cosh, T sinh, double half)
    {
        ref T row = ref Unsafe.As<double, T>(ref workspace.AddData(4 * terms * (T.IsComplex ? 2 : 1), out int first));
        T firstSlope = b * sinh, second = T.Scale(sinh, new(half)), secondSlope = T.Scale(cosh, new(half));
        T power = T.From(1);
        for (int j = 0; j < terms; j++, power *= b, row = ref Unsafe.Add(ref row, 4))
        {
            T even = T.Scale(power, new(Inverses[2 * j])), odd = T.Scale(power, new(Inverses[(2 * j) + 1]));
            row = cosh * even;
            Unsafe.Add(ref row, 1) = second * even;
            Unsafe.Add(ref row, 2) = firstSlope * odd;
            Unsafe.Add(ref row, 3) = secondSlope * odd;
        }

        return first;
    }
}
