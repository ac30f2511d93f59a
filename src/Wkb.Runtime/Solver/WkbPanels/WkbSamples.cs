using Wkb.Arithmetic;
using Wkb.Chebyshev;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>
/// What is known at the Chebyshev points of a candidate WKB panel, as <see cref="PanelGrid"/> orders them.
/// </summary>
internal unsafe struct WkbSamples<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public double From;
    public double To;

    /// <summary>∫|√A|/ε over the panel.</summary>
    public double Phase;

    /// <summary>Whether A is real and negative.</summary>
    public bool Growing;

    /// <summary>It is set once the series has been summed.</summary>
    public PanelRounding Rounding;

    private double* _scratch;

    /// <summary>How many vectors hold the points.</summary>
    public static int Vectors
    {
        [MethodImpl(AggressiveInlining)]
        get => PanelGrid.Size / TLanes.Count;
    }

    public readonly T* X => (T*)_scratch;

    /// <summary>Each point's share of <see cref="Phase"/>.</summary>
    public readonly TLanes* Shares => (TLanes*)(_scratch + (2 * PanelGrid.Size));

    /// <summary>The last term, εⁿ·s_n/s_0.</summary>
    public readonly T* LastTerm => (T*)(_scratch + (9 * PanelGrid.Size));

    /// <summary>√A/ε, or √−A/ε on a growing panel.</summary>
    public readonly T* Roots
    {
        [MethodImpl(AggressiveInlining)]
        get => (T*)(_scratch + (3 * PanelGrid.Size));
    }

    /// <summary>−ε²·s_2/s_0.</summary>
    public readonly T* FirstCorrection
    {
        [MethodImpl(AggressiveInlining)]
        get => Roots + Vectors;
    }

    /// <summary>The sum of the corrections after the first.</summary>
    public readonly T* LaterCorrections
    {
        [MethodImpl(AggressiveInlining)]
        get => Roots + (2 * Vectors);
    }

    /// <summary>Values to transform: four planes, for the halves of the parts of a complex double-double.</summary>
    public readonly double* Values => _scratch + (11 * PanelGrid.Size);

    /// <summary>Their coefficients, likewise.</summary>
    public readonly double* Coefficients => _scratch + (15 * PanelGrid.Size);

    /// <summary>Four more planes.</summary>
    public readonly double* Spare => _scratch + (19 * PanelGrid.Size);

    /// <summary>What the kernel keeps between orders, and behind that, room for a further evaluation of it.</summary>
    public readonly T* Work => (T*)(_scratch + (23 * PanelGrid.Size));

    [MethodImpl(AggressiveInlining)]
    public static void Create(
        Workspace workspace, int workVectors, double from, double to, out WkbSamples<T, TLanes> samples)
    {
        Unsafe.SkipInit(out samples);
        samples._scratch = workspace.Scratch((23 * PanelGrid.Size) + (workVectors * (sizeof(T) / sizeof(double))));
        (samples.From, samples.To, samples.Phase, samples.Growing) = (from, to, 0, false);
        var offsets = (TLanes*)PanelGrid.Offsets;
        TLanes width = TLanes.From(to - from), start = TLanes.From(from), finish = TLanes.From(to);
        for (T* x = samples.X, end = x + (Vectors / 2); x < end; x++, offsets++)
        {
            TLanes offset = *offsets;
            x[0] = T.FromParts(TLanes.MultiplyAdd(offset, width, start), default);
            x[Vectors / 2] = T.FromParts(TLanes.MultiplyAdd(-offset, width, finish), default);
        }
    }

    /// <summary>The fraction of the panel before the first point whose bit is set.</summary>
    public static double FractionBefore(uint places)
    {
        int j = 0;
        while (j < PanelGrid.Size && (places >> PanelGrid.PlaceOfNode(j) & 1) == 0)
        {
            j++;
        }

        // If the second point is already bad, the trouble is somewhere between the first two.
        return j == 0 ? 0 : PanelGrid.Position(Math.Max(j - 1, 1));
    }

    /// <summary>The one of ±root that lies nearer to the reference.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TLanes BranchSign(T root, T reference) =>
        TLanes.IfLess(
            TLanes.MultiplyAdd(T.Real(root), T.Real(reference), T.Imaginary(root) * T.Imaginary(reference)),
            default,
            TLanes.From(-1),
            TLanes.From(1));

    /// <summary>The size of the last two Chebyshev coefficients of the roots, relative to their mean.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly double RootTail()
    {
        double* rows = PanelGrid.Rows;
        T last = default, beforeLast = default;
        for (T* root = Roots, end = root + (Vectors / 2); root < end; root++, rows += TLanes.Count)
        {
            beforeLast = Project(*root + root[Vectors / 2], rows, PanelGrid.Size - 2, beforeLast);
            last = Project(*root - root[Vectors / 2], rows, PanelGrid.Size - 1, last);
        }

        return (Math.Abs(TLanes.Sum(T.Real(last))) + Math.Abs(TLanes.Sum(T.Real(beforeLast))))
            * Math.Abs(To - From) / Phase;
    }

    /// <summary>
    /// A resolved 1/√A shows that A has no zero between the points, where the ball was too wide to tell. A resolved
    /// √A alone does not: √(x⁴) is a polynomial. The tail is that of <see cref="PanelSeries{T, TReal, TLanes}.Tail"/>.
    /// </summary>
    [MethodImpl(NoInlining)]
    public readonly bool InverseIsResolved()
    {
        const int Last = PanelGrid.Size - 1;
        double* rows = PanelGrid.Rows;
        T first = default, a = default, b = default, c = default, d = default;
        for (T* root = Roots, end = root + (Vectors / 2); root < end; root++, rows += TLanes.Count)
        {
            T left = T.From(1) / *root, right = T.From(1) / root[Vectors / 2], sum = left + right;
            T difference = left - right;
            first = Project(sum, rows, 0, first);
            a = Project(difference, rows, Last, a);
            b = Project(sum, rows, Last - 1, b);
            c = Project(difference, rows, Last - 2, c);
            d = Project(sum, rows, Last - 3, d);
        }

        return SizeOfSum(a) + SizeOfSum(b) + (0.25 * (SizeOfSum(c) + SizeOfSum(d))) <= 1e-5 * SizeOfSum(first);
    }

    /// <summary>A vector of the points, in double-double.</summary>
    public readonly Wide<TLanes> WideX(int vector) => Wide<TLanes>.MultiplyAdd(
        Planes<Wide<TLanes>, TLanes>.Load(ref PanelGrid.Offsets[vector * TLanes.Count], PanelGrid.Size),
        Wide<TLanes>.Sum(TLanes.From(To), TLanes.From(-From)),
        Wide<TLanes>.From(2 * vector < Vectors ? From : To));

    /// <summary>Evaluates A and takes its root, on one branch.</summary>
    /// <returns>A bit for each point where A is zero, not finite, or of another sign than at the start.</returns>
    [MethodImpl(NoInlining)]
    public uint TakeRoots<TKernel>(ref TKernel kernel, double epsilon)
        where TKernel : struct, IKernel
    {
        T* roots = Roots;
        var weights = (TLanes*)PanelGrid.Weights;
        kernel.Term(0, new Points<T>(Vectors, in *X, epsilon, ref *roots, ref *Work));
        T reference = default;
        Growing = !T.IsComplex && *(double*)roots < 0;
        if (T.IsComplex)
        {
            reference = ComplexOps<T, TLanes>.From(
                Complex<Scalar>.Sqrt(ComplexOps.Lane<T, TLanes>(ref roots[(Vectors / 2) - 1], TLanes.Count - 1)));
        }

        TLanes sign = TLanes.From(Growing ? -1 : 1), inverse = TLanes.From(1 / epsilon);
        TLanes width = TLanes.From(Math.Abs(To - From)), phase = default;
        uint good = 0;
        for (int v = 0; v < Vectors; v++)
        {
            T root = T.Sqrt(T.Scale(roots[v], sign));
            root = T.Scale(root, T.IsComplex ? inverse * BranchSign(root, reference) : inverse);
            TLanes size = T.Abs(root), share = size * (weights[v] * width);
            good |= (TLanes.LessMask(TLanes.From(1e-150), size) & TLanes.LessMask(size, TLanes.From(1e150)))
                << (v * TLanes.Count);
            roots[v] = root;
            Shares[v] = share;
            phase += share;
        }

        Phase = TLanes.Sum(phase);
        return ~good;
    }

    /// <summary>Puts q = root·(1 + corrections) into the values.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void FillRates()
    {
        for (int v = 0; v < Vectors; v++)
        {
            T q = T.MultiplyAdd(Roots[v], FirstCorrection[v] + LaterCorrections[v], Roots[v]);
            PanelSeries<T, TLanes, TLanes>.Put(Values, v, T.Real(q), T.Imaginary(q));
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly double LeastRoot()
    {
        TLanes lowest = T.Abs(Roots[0]);
        for (int v = 1; v < Vectors; v++)
        {
            lowest = TLanes.Min(lowest, T.Abs(Roots[v]));
        }

        return TLanes.Least(lowest);
    }

    /// <summary>
    /// How much a complex wave grows on the panel and then decays again, which its ends would not show.
    /// </summary>
    public readonly double Backtrack()
    {
        TLanes net = default, total = default;
        for (int v = 0; v < Vectors; v++)
        {
            TLanes growth = T.Imaginary(Roots[v]) * ((TLanes*)PanelGrid.Weights)[v];
            net += growth;
            total += TLanes.Abs(growth);
        }

        return 0.5 * Math.Abs(To - From) * (TLanes.Sum(total) - Math.Abs(TLanes.Sum(net)));
    }

    /// <summary>Adds what one vector of folded values gives to the coefficient of that degree.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Project(T folded, double* rows, int degree, T sum) =>
        sum + T.Scale(folded, *(TLanes*)(rows + (degree * PanelGrid.Half)));

    [MethodImpl(AggressiveInlining)]
    private static double SizeOfSum(T lanes) => T.IsComplex
        ? Math.Abs(TLanes.Sum(T.Real(lanes))) + Math.Abs(TLanes.Sum(T.Imaginary(lanes)))
        : Math.Abs(TLanes.Sum(T.Real(lanes)));
}
