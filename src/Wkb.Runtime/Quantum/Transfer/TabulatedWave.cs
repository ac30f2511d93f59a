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

    /// <summary>
    /// A stretch changes the size by the ratio of two wavenumbers at most, so four cannot leave the range.
    /// </summary>
    private const int StretchesPerRescale = 4;

    /// <summary>y and y'/unit, over exp(<see cref="LogScale"/>).</summary>
    public Complex<TLanes> Value, Slope;

    /// <summary>The error e has e·e* ≤ total·P.</summary>
    private LaneEllipse<T, TLanes> _errors;
    private TLanes _twos;
    private TLanes* _basis;
    private double _total, _level, _growth;

    public readonly TLanes LogScale => TLanes.MultiplyAdd(
        _twos,
        TLanes.From(Exponential.Ln2High + Exponential.Ln2Low),
        TLanes.MultiplyAdd(TLanes.From(_growth), _basis[1], TLanes.From(_level)));

    /// <summary>The rounding of <see cref="LogScale"/>, with that of t.</summary>
    public readonly TLanes LogScaleError =>
        TLanes.From(2 * Lanes.Roundoff) * (TLanes.Abs(_twos) + TLanes.From(Math.Abs(_level) + (2 * Math.Abs(_growth))));

    /// <summary>A bound on the squared error of <see cref="Value"/>.</summary>
    public readonly TLanes ValueError => TLanes.From(_total) * TLanes.Abs(_errors.P11);

    /// <summary>A bound on the squared error of <see cref="Slope"/>.</summary>
    public readonly TLanes SlopeError => TLanes.From(_total) * TLanes.Abs(_errors.P22);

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
        _twos = default;
        _errors = default;
        _errors.P22 = TLanes.From(StartError) * Norm(slope);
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
        TLanes added = AddedError(matrix);
        _errors.Map(m[0], m[1], m[2], m[3]);
        _errors.P11 += added;
        _errors.P22 = TLanes.MultiplyAdd(added, TLanes.From(matrix.EndScale * matrix.EndScale), _errors.P22);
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
        ref double coefficients = ref MemoryMarshal.GetArrayDataReference(matrix.Coefficients);
        SumFirstRow(ref coefficients, matrix.Length, out TLanes real11, out TLanes real12);
        TLanes imaginary11 = default, imaginary12 = default;
        if (T.IsComplex)
        {
            SumFirstRow(
                ref Unsafe.Add(ref coefficients, 4 * matrix.Nodes), matrix.Length, out imaginary11, out imaginary12);
        }

        (T m11, T m12) = (T.FromParts(real11, imaginary11), T.FromParts(real12, imaginary12));
        square = Norm(ComplexOps<T, TLanes>.Combine(m11, Value, m12, Slope));
        TLanes p11 = _errors.Along(m11, m12) + AddedError(matrix);
        error = TLanes.Sqrt(TLanes.From(_total + matrix.RelativeError) * p11);
        logScale = TLanes.MultiplyAdd(TLanes.From(matrix.Growth), _basis[1], LogScale + TLanes.From(matrix.Level));
    }

    /// <summary>Moves a power of two from the state into its scale.</summary>
    [MethodImpl(NoInlining)]
    public void Rescale() => _twos += _errors.Rescale(ref Value, ref Slope);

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

    /// <summary>
    /// The square of the error that a matrix adds, Error·hypot(|y|, |y'|/k), over its share of the total.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private readonly TLanes AddedError(MatrixSeries matrix)
    {
        (double weight, double slopeWeight) = matrix.ErrorWeights;
        return TLanes.MultiplyAdd(Norm(Value), TLanes.From(weight), Norm(Slope) * TLanes.From(slopeWeight));
    }

    /// <summary>One part of the first two entries.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly void SumFirstRow(ref double coefficients, int length, out TLanes first, out TLanes second)
    {
        TLanes even11 = default, even12 = default, odd11 = default, odd12 = default;
        TLanes* basis = _basis;
        for (nint k = length - 2; k >= 0; k -= 2)
        {
            ref double c = ref Unsafe.Add(ref coefficients, 4 * k);
            TLanes even = basis[k], odd = basis[k + 1];
            even11 = TLanes.MultiplyAdd(TLanes.From(c), even, even11);
            even12 = TLanes.MultiplyAdd(TLanes.From(Unsafe.Add(ref c, 1)), even, even12);
            odd11 = TLanes.MultiplyAdd(TLanes.From(Unsafe.Add(ref c, 4)), odd, odd11);
            odd12 = TLanes.MultiplyAdd(TLanes.From(Unsafe.Add(ref c, 5)), odd, odd12);
        }

        first = even11 + odd11;
        second = even12 + odd12;
    }

    /// <summary>
    /// One part of the four entries. Even and odd degrees are summed apart, which makes eight chains.
    /// </summary>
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
