using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// A step across a point where a is bounded but not analytic, such as 0 for √x. It is so short that a counts as
/// constant, and the range of a on it bounds the error.
/// </summary>
internal static class Bridge<TKernel, T>
    where TKernel : struct, IKernel
    where T : unmanaged, IField<T, Scalar>
{
    /// <summary>A step as short as doubles allow is taken with up to this error, which the estimate then shows.</summary>
    private const double LastResortError = 1e-6;

    /// <summary>The one panel of an empty interval.</summary>
    [MethodImpl(NoInlining)]
    public static void Empty(ref TKernel kernel, ref Pass pass)
    {
        kernel.SelectPiece(pass.From);
        if (Failures.NotFinite(ref kernel, pass.From, pass.From) is { } failure)
        {
            throw failure;
        }

        Add(ref pass, pass.From, pass.To, default, 0, 1);
    }

    [MethodImpl(NoInlining)]
    public static bool TryAdd(ref TKernel kernel, ref Pass pass, double from, double to, bool lastResort)
    {
        Enclose(ref kernel, from, to, lastResort, out T a, out double variation, out double damping);
        double length = Math.Abs(to - from), size = T.Abs(a).Value, phase = length * Math.Sqrt(size + variation) / pass.Epsilon;
        double wavenumber = Math.Max(pass.LowestWavenumber, Math.Sqrt(Math.Max(size - variation, 0)) / pass.Epsilon);
        double error = (variation / pass.Epsilon * (length / pass.Epsilon) / wavenumber) + (phase * phase) + (2 * damping * length);
        if (!(error <= (lastResort ? LastResortError : pass.StepBudget)))
        {
            return false;
        }

        Add(ref pass, from, to, T.Scale(T.Scale(a, new(1 / pass.Epsilon)), new(1 / pass.Epsilon)), error + Lanes.Roundoff, wavenumber);
        return true;
    }

    /// <summary>a lies within <paramref name="variation"/> of <paramref name="a"/>, and |γ| below <paramref name="damping"/>.</summary>
    private static void Enclose(ref TKernel kernel, double from, double to, bool lastResort, out T a, out double variation, out double damping)
    {
        if (T.IsComplex)
        {
            // A ball follows one branch, and the last resort may be a jump across a cut.
            var disc = Ball<T>.Around(from + (0.5 * (to - from)), 0.6 * Math.Abs(to - from));
            Ball<T> values = kernel.Coefficient(disc);
            (a, variation, damping) = (values.Centre, lastResort ? 2 * values.Upper : values.Radius, kernel.Damping(disc).Upper);
            return;
        }

        var stretch = Interval.Between(from, to);
        Interval range = kernel.Coefficient(stretch);
        (a, variation, damping) = (T.From(0.5 * (range.Low + range.High)), 0.5 * (range.High - range.Low), kernel.Damping(stretch).Size);
    }

    /// <summary>The solutions 1 − k²d²/2 and d, where d = x − from, as a Taylor step stores them.</summary>
    private static void Add(ref Pass pass, double from, double to, T kSquared, double error, double wavenumber)
    {
        const int Length = 3;
        double half = 0.5 * (to - from), toCentre = from + half - from, unit = half == 0 ? 1 : half;
        Span<T> rows = System.Runtime.InteropServices.MemoryMarshal.CreateSpan(
            ref Unsafe.As<double, T>(ref pass.Workspace.AddData(2 * Length * (T.IsComplex ? 2 : 1), out int offset)), 2 * Length);
        (rows[0], rows[1]) = (T.From(1) - T.Scale(kSquared, new(0.5 * toCentre * toCentre)), T.From(toCentre));
        (rows[2], rows[3]) = (T.Scale(kSquared, new(-toCentre * unit)), T.From(unit));
        (rows[4], rows[5]) = (T.Scale(kSquared, new(-0.5 * unit * unit)), default);

        Complex<Scalar> pull = new Complex<Scalar>(T.Real(kSquared), T.Imaginary(kSquared)).Times(from - to);
        pass.Workspace.AddPanel() = new()
        {
            From = from,
            To = to,
            Offset = offset,
            Traits = T.IsComplex ? PanelTraits.Complex : PanelTraits.None,
            Length = Length,
            Stride = 1,
            M11 = Complex<Scalar>.From(1),
            M12 = Complex<Scalar>.From(to - from),
            M21 = pull,
            M22 = Complex<Scalar>.From(1),
            Error = error,
            Pull = wavenumber,
            Wavenumber = wavenumber,
        };
    }
}
