using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Series;

namespace Wkb.Solver;

/// <summary>
/// The equation near a removable point, as power series in t = (x − centre)/radius, which hold for |t| ≤ 1.
/// </summary>
/// <param name="Centre">A point very near to the removable one.</param>
/// <param name="Radius">Half of the width.</param>
/// <param name="A">The coefficients of a.</param>
/// <param name="Gamma">Those of γ, or null.</param>
/// <param name="IsComplex">Whether the equation is.</param>
internal readonly record struct PatchKernel(
    double Centre, double Radius, Complex<Wide<Scalar>>[] A, Complex<Wide<Scalar>>[]? Gamma, bool IsComplex) : IKernel
{
    /// <summary>The error of a.</summary>
    public double Error { get; init; }

    public bool IsDamped => Gamma is not null;

    public bool HasStiffness => false;

    public int ExpandedOrder => 0;

    public bool Terminates => false;

    public int TermWorkSize => 0;

    public int JetWorkSize => 0;

    public int SwitchCount => 0;

    public T Coefficient<T>(T x)
        where T : unmanaged, IKernelNumber<T> => Value(A, x);

    public T Damping<T>(T x)
        where T : unmanaged, IKernelNumber<T> => Value(Gamma ?? [], x);

    public void DampedValues<T>(in T x, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => (a, damping) = (Coefficient(x), Damping(x));

    public T Stiffness<T>(T x, out T exponent)
        where T : unmanaged, IKernelNumber<T>
    {
        exponent = T.From(0);
        return T.From(1);
    }

    public void Term<T>(int n, scoped in Points<T> at)
        where T : unmanaged, IKernelNumber<T>
    {
        PatchKernel self = this;
        Span<T> work = stackalloc T[TermRecurrence.EffectiveJetWorkSize(ref self, 1)];
        for (int j = 0; j < at.Count; j++)
        {
            TermRecurrence.EffectiveJet(
                ref self, at.X(j), T.From(Radius), at.EpsilonSquared, new Span<T>(ref at.Term(j)), work);
        }
    }

    public void KeptValues<T>(T x, Slots<T> work, out T a, out T damping)
        where T : unmanaged, IKernelNumber<T> => DampedValues(x, out a, out damping);

    public int CoefficientJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => Expand(A, x, unit, jet);

    public (int, int) DampedJets<T>(T x, T unit, Span<T> jet, Span<T> damping, Span<T> work)
        where T : unmanaged, IKernelNumber<T> => (Expand(A, x, unit, jet), Expand(Gamma ?? [], x, unit, damping));

    public bool SelectPiece(double x) => false;

    public bool IsSwitchActive(int index) => false;

    public T Switch<T>(int index, T x, out T slope)
        where T : unmanaged, IKernelNumber<T> =>
        throw new ArgumentOutOfRangeException(nameof(index), "A patch has one piece.");

    private T Value<T>(Complex<Wide<Scalar>>[] series, T x)
        where T : unmanaged, IKernelNumber<T>
    {
        Unsafe.SkipInit(out T value);
        Expand(series, x, x, new Span<T>(ref value));
        return value;
    }

    /// <summary>Horner's rule on jets.</summary>
    [MethodImpl(NoInlining)]
    private int Expand<T>(Complex<Wide<Scalar>>[] series, T x, T unit, Span<T> jet)
        where T : unmanaged, IKernelNumber<T>
    {
        T t = (x - T.From(Centre)) / T.From(Radius);
        T slope = unit / T.From(Radius);
        jet.Fill(T.From(0));
        for (int n = series.Length - 1; n >= 0; n--)
        {
            for (int k = jet.Length - 1; k > 0; k--)
            {
                jet[k] = T.MultiplyAdd(jet[k], t, jet[k - 1] * slope);
            }

            T coefficient = T.From(series[n].Re.High, series[n].Re.Low);
            if (IsComplex)
            {
                coefficient += T.FromComplex(0, 1) * T.From(series[n].Im.High, series[n].Im.Low);
            }

            jet[0] = T.MultiplyAdd(jet[0], t, coefficient);
        }

        return jet.Length;
    }
}
