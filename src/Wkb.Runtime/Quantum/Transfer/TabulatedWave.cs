using System.Runtime.InteropServices;
using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>
/// A solution on its way through a <see cref="TransferTable"/>, one energy in each lane. Its error is held in an
/// ellipse, as a single solve's is, so the estimate rises wherever a matrix cancels against the state.
/// </summary>
/// <typeparam name="T">The lanes, real or complex as the matrices are.</typeparam>
/// <typeparam name="TLanes">The vector width.</typeparam>
internal unsafe struct TabulatedWave<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The roundings in the slope that the wave starts with.</summary>
    private const double StartError = 6 * Lanes.Roundoff;

    /// <summary>Widens the ellipse at each step by more than its own rounding could narrow it.</summary>
    private const double Guard = 1 + (8 * Lanes.Roundoff);

    /// <summary>A stretch changes the size by the ratio of two wavenumbers at most, so four cannot leave the range.</summary>
    private const int StretchesPerRescale = 4;

    /// <summary>y and y'/unit, over exp(<see cref="LogScale"/>).</summary>
    public Complex<TLanes> Value, Slope;

    /// <summary>The error e has e·e* ≤ total·P.</summary>
    private TLanes _p11, _p22;
    private T _p12;
    private TLanes _twos;
    private TLanes* _basis;
    private double _total, _level, _growth;

    public readonly TLanes LogScale => TLanes.MultiplyAdd(
        _twos, TLanes.From(Exponential.Ln2High + Exponential.Ln2Low), TLanes.MultiplyAdd(TLanes.From(_growth), _basis[1], TLanes.From(_level)));

    /// <summary>The rounding of <see cref="LogScale"/>, with that of t.</summary>
    public readonly TLanes LogScaleError =>
        TLanes.From(2 * Lanes.Roundoff) * (TLanes.Abs(_twos) + TLanes.From(Math.Abs(_level) + (2 * Math.Abs(_growth))));

    /// <summary>A bound on the squared error of <see cref="Value"/>.</summary>
    public readonly TLanes ValueError => TLanes.From(_total) * TLanes.Abs(_p11);

    /// <summary>A bound on the squared error of <see cref="Slope"/>.</summary>
    public readonly TLanes SlopeError => TLanes.From(_total) * TLanes.Abs(_p22);

    [MethodImpl(AggressiveInlining)]
    public static TLanes Norm(in Complex<TLanes> z) => TLanes.MultiplyAdd(z.Re, z.Re, z.Im * z.Im);

    /// <summary>Starts from a real y.</summary>
    /// <param name="table">The table.</param>
    /// <param name="energies">Energies in its window.</param>
    /// <param name="value">y.</param>
    /// <param name="slope">y'/unit.</param>
    /// <param name="basis">Room for <see cref="EnergyNodes.Most"/> vectors, which the wave keeps using.</param>
    [MethodImpl(NoInlining)]
    public void Start(TransferTable table, in TLanes energies, double value, in Complex<TLanes> slope, TLanes* basis)
    {
        TLanes t = (energies - TLanes.From(table.Window.Centre)) / TLanes.From(table.Window.Half), twice = t + t;
        TLanes earlier = TLanes.From(1), later = t;
        for (int k = 0, length = table.Length; k < length; k += 2)
        {
            basis[k] = earlier;
            basis[k + 1] = later;
            earlier = TLanes.MultiplyAdd(twice, later, -earlier);
            later = TLanes.MultiplyAdd(twice, earlier, -later);
        }

        _basis = basis;
        Value = new(TLanes.From(value), default);
        Slope = slope;
        _p11 = _twos = default;
        _p12 = default;
        _p22 = TLanes.From(StartError) * Norm(slope);
        (_total, _level, _growth) = (StartError, 0, 0);
    }

    /// <summary>Goes through the whole table, and ends with a size near 1.</summary>
    public void Cross(TransferTable table)
    {
        TabulatedStretch[] stretches = table.Stretches;
        for (int i = 0; i < stretches.Length; i++)
        {
            Cross(stretches[i].Matrix);
            if (i % StretchesPerRescale == StretchesPerRescale - 1 || i == stretches.Length - 1)
            {
                Rescale();
            }
        }
    }

    /// <summary>Applies one matrix, and adds its error.</summary>
    [MethodImpl(NoInlining)]
    public void Cross(MatrixSeries matrix)
    {
        Evaluate(matrix, out InlineArray4<T> m);
        MapErrors(ref m, AddedError(matrix), matrix.EndScale * matrix.EndScale);
        Complex<TLanes> value = Value, slope = Slope;
        Value = ComplexOps<T, TLanes>.Combine(m[0], value, m[1], slope);
        Slope = ComplexOps<T, TLanes>.Combine(m[2], value, m[3], slope);
        _total += matrix.RelativeError;
        _level += matrix.Level;
        _growth += matrix.Growth;
    }

    /// <summary>Finds y at the end of a matrix that starts here, and stays here.</summary>
    /// <param name="matrix">The matrix.</param>
    /// <param name="square">|y|².</param>
    /// <param name="error">A bound on the error of y.</param>
    /// <param name="logScale">The logarithm of what y and its error are still to be multiplied by.</param>
    [MethodImpl(NoInlining)]
    public readonly void Look(MatrixSeries matrix, out TLanes square, out TLanes error, out TLanes logScale)
    {
        Evaluate(matrix, out InlineArray4<T> m);
        square = Norm(ComplexOps<T, TLanes>.Combine(m[0], Value, m[1], Slope));
        MapRow(m[0], m[1], out T a, out T b);
        TLanes p11 = TLanes.Abs(T.Real(Dot(a, b, m[0], m[1]))) + AddedError(matrix);
        error = TLanes.Sqrt(TLanes.From(_total + matrix.RelativeError) * p11);
        logScale = TLanes.MultiplyAdd(TLanes.From(matrix.Growth), _basis[1], LogScale + TLanes.From(matrix.Level));
    }

    /// <summary>Moves a power of two from the state into its scale.</summary>
    [MethodImpl(NoInlining)]
    public void Rescale()
    {
        TLanes twos = TLanes.Round(TLanes.From(0.5) * Lanes.Exponent(Norm(Value) + Norm(Slope)));
        TLanes factor = Lanes.PowerOfTwo(-twos), square = factor * factor;
        Value = Complex<TLanes>.Scale(Value, factor);
        Slope = Complex<TLanes>.Scale(Slope, factor);
        _p11 *= square;
        _p22 *= square;
        _p12 = T.Scale(_p12, square);
        _twos += twos;
    }

    [MethodImpl(AggressiveInlining)]
    private static T Dot(T a, T b, T c, T d) =>
        T.MultiplyAdd(a, ComplexOps<T, TLanes>.Conjugate(c), b * ComplexOps<T, TLanes>.Conjugate(d));

    [MethodImpl(AggressiveInlining)]
    private readonly void Evaluate(MatrixSeries matrix, out InlineArray4<T> m)
    {
        Unsafe.SkipInit(out m);
        ref double coefficients = ref MemoryMarshal.GetArrayDataReference(matrix.Coefficients);
        ref TLanes real = ref Unsafe.As<T, TLanes>(ref m[0]);
        Sum(ref coefficients, matrix.Length, ref real);
        if (T.IsComplex)
        {
            Sum(ref Unsafe.Add(ref coefficients, 4 * matrix.Nodes), matrix.Length, ref Unsafe.Add(ref real, 1));
        }
    }

    /// <summary>The square of the error that a matrix adds, Error·hypot(|y|, |y'|/k), over its share of the total.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly TLanes AddedError(MatrixSeries matrix)
    {
        double weight = matrix.Error * (matrix.Error / matrix.RelativeError);
        double slopeWeight = weight / (matrix.StartScale * matrix.StartScale);
        return TLanes.MultiplyAdd(Norm(Value), TLanes.From(weight), Norm(Slope) * TLanes.From(slopeWeight));
    }

    /// <summary>A row of M·P.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly void MapRow(T first, T second, out T left, out T right)
    {
        TLanes p11 = TLanes.From(Guard) * TLanes.Abs(_p11), p22 = TLanes.From(Guard) * TLanes.Abs(_p22);
        left = T.MultiplyAdd(second, ComplexOps<T, TLanes>.Conjugate(_p12), T.Scale(first, p11));
        right = T.MultiplyAdd(first, _p12, T.Scale(second, p22));
    }

    /// <summary>P ← M·P·M* + added·diag(1, scale).</summary>
    [MethodImpl(AggressiveInlining)]
    private void MapErrors(ref InlineArray4<T> m, TLanes added, double scale)
    {
        MapRow(m[0], m[1], out T a, out T b);
        MapRow(m[2], m[3], out T c, out T d);
        _p11 = T.Real(Dot(a, b, m[0], m[1])) + added;
        _p12 = Dot(a, b, m[2], m[3]);
        _p22 = TLanes.MultiplyAdd(added, TLanes.From(scale), T.Real(Dot(c, d, m[2], m[3])));
    }

    /// <summary>One part of the four entries. Even and odd degrees are summed apart, which makes eight chains.</summary>
    [MethodImpl(NoInlining)]
    private readonly void Sum(ref double coefficients, int length, ref TLanes entries)
    {
        TLanes even11 = default, even12 = default, even21 = default, even22 = default;
        TLanes odd11 = default, odd12 = default, odd21 = default, odd22 = default;
        TLanes* basis = _basis;
        for (nint k = length - 2; k >= 0; k -= 2)
        {
            ref double c = ref Unsafe.Add(ref coefficients, 4 * k);
            TLanes even = basis[k], odd = basis[k + 1];
            even11 = TLanes.MultiplyAdd(TLanes.From(c), even, even11);
            even12 = TLanes.MultiplyAdd(TLanes.From(Unsafe.Add(ref c, 1)), even, even12);
            even21 = TLanes.MultiplyAdd(TLanes.From(Unsafe.Add(ref c, 2)), even, even21);
            even22 = TLanes.MultiplyAdd(TLanes.From(Unsafe.Add(ref c, 3)), even, even22);
            odd11 = TLanes.MultiplyAdd(TLanes.From(Unsafe.Add(ref c, 4)), odd, odd11);
            odd12 = TLanes.MultiplyAdd(TLanes.From(Unsafe.Add(ref c, 5)), odd, odd12);
            odd21 = TLanes.MultiplyAdd(TLanes.From(Unsafe.Add(ref c, 6)), odd, odd21);
            odd22 = TLanes.MultiplyAdd(TLanes.From(Unsafe.Add(ref c, 7)), odd, odd22);
        }

        int stride = T.IsComplex ? 2 : 1;
        entries = even11 + odd11;
        Unsafe.Add(ref entries, stride) = even12 + odd12;
        Unsafe.Add(ref entries, 2 * stride) = even21 + odd21;
        Unsafe.Add(ref entries, 3 * stride) = even22 + odd22;
    }
}
