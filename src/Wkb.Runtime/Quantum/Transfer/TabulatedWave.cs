using System.Runtime.InteropServices;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// A solution on its way through a <see cref="TransferTable"/>, one energy in each lane. Its error is held in an
/// ellipse, as a single solve's is, so the estimate rises wherever a matrix cancels against the state.
/// </summary>
/// <typeparam name="T">The lanes, real or complex as the matrices are.</typeparam>
/// <typeparam name="TLanes">The vector width.</typeparam>
internal unsafe partial struct TabulatedWave<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The roundings in the slope that the wave starts with.</summary>
    private const double StartError = 6 * Lanes.Roundoff;

    /// <summary>
    /// A stretch changes the size by the ratio of two wavenumbers at most, so four cannot leave the range.
    /// </summary>
    private const int StretchesPerRescale = 4;

    /// <summary>The zeros of the real part of y so far, after <see cref="CountZeros"/>.</summary>
    public TLanes Zeros;

    /// <summary>The error e has e·e* ≤ total·P, with the P of the state's ellipse.</summary>
    private LaneState<T, TLanes> _state;
    private TLanes _total;

    /// <summary>E, and the t of the window. Only steps take complex ones.</summary>
    private T _energies, _t;
    private TLanes _twos, _sign;
    private TLanes* _basis;
    private double _level, _growth;
    private bool _countsZeros;

    /// <summary>y, over exp(<see cref="LogScale"/>).</summary>
    public readonly Complex<TLanes> Value => _state.Value;

    /// <summary>y'/unit, on the same scale.</summary>
    public readonly Complex<TLanes> Slope => _state.Slope;

    public readonly TLanes LogScale => TLanes.MultiplyAdd(
        _twos,
        TLanes.From(Exponential.Ln2High + Exponential.Ln2Low),
        TLanes.MultiplyAdd(TLanes.From(_growth), T.Real(_t), TLanes.From(_level)));

    /// <summary>The rounding of <see cref="LogScale"/>, with that of t.</summary>
    public readonly TLanes LogScaleError =>
        TLanes.From(2 * Lanes.Roundoff) * (TLanes.Abs(_twos) + TLanes.From(Math.Abs(_level) + (2 * Math.Abs(_growth))));

    /// <summary>A bound on the squared error of <see cref="Value"/>.</summary>
    public readonly TLanes ValueError => _total * TLanes.Abs(_state.Errors.P11);

    /// <summary>A bound on the squared error of <see cref="Slope"/>.</summary>
    public readonly TLanes SlopeError => _total * TLanes.Abs(_state.Errors.P22);

    [MethodImpl(AggressiveInlining)]
    public static TLanes Norm(Complex<TLanes> z) => TLanes.MultiplyAdd(z.Re, z.Re, z.Im * z.Im);

    /// <summary>Starts from a real y, and a slope that has been rounded a few times.</summary>
    /// <param name="table">The table.</param>
    /// <param name="energies">Energies in its window.</param>
    /// <param name="value">y.</param>
    /// <param name="slope">y'/unit.</param>
    /// <param name="basis">Room for <see cref="EnergyNodes.Most"/> vectors, which the wave keeps using.</param>
    [MethodImpl(NoInlining)]
    public void Start(TransferTable table, in TLanes energies, double value, in Complex<TLanes> slope, TLanes* basis)
    {
        Start(
            table.Window, T.FromParts(energies, default), Complex<TLanes>.From(value), slope, TLanes.From(StartError));
        UseBasis(table, basis);
    }

    /// <summary>Starts from a state of a size near 1, whose slope has that relative error.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Start(
        EnergyWindow window, in T energies, in Complex<TLanes> value, in Complex<TLanes> slope, in TLanes error)
    {
        T distance = energies - T.From(window.Centre);
        _energies = energies;
        _t = T.FromParts(T.Real(distance) / TLanes.From(window.Half), T.Imaginary(distance) / TLanes.From(window.Half));
        _state.Value = value;
        _state.Slope = slope;
        _state.Errors = default;
        _state.Errors.P22 = error * Norm(slope);
        _total = error;
        _twos = default;
        (_level, _growth, _countsZeros) = (0, 0, false);
    }

    /// <summary>Counts an absolute error of the slope at the start.</summary>
    public void AddSlopeError(double error)
    {
        if (error > 0)
        {
            // Any share of the total gives a bound. This one leaves the later errors as they are.
            _state.Errors.Add(TLanes.From(error * (error / StartError)), default, TLanes.From(1));
            _total += TLanes.From(StartError);
        }
    }

    /// <summary>Prepares for the series of a table, in room for <see cref="EnergyNodes.Most"/> vectors.</summary>
    [MethodImpl(AggressiveInlining)]
    public void UseBasis(TransferTable table, TLanes* basis)
    {
        TLanes earlier = TLanes.From(1), later = T.Real(_t), twice = later + later;
        for (int k = 0, length = table.Length; k < length; k += 2)
        {
            basis[k] = earlier;
            basis[k + 1] = later;
            earlier = TLanes.MultiplyAdd(twice, later, -earlier);
            later = TLanes.MultiplyAdd(twice, earlier, -later);
        }

        _basis = basis;
    }

    /// <summary>Makes steps count the changes of sign of a solution that is positive next to the start.</summary>
    public void CountZeros()
    {
        _countsZeros = true;
        _sign = TLanes.From(1);
        Zeros = default;
    }

    /// <summary>y and y'/unit in one lane.</summary>
    public (System.Numerics.Complex Value, System.Numerics.Complex Slope) Lane(int lane) => (
        ComplexOps.Lane<Complex<TLanes>, TLanes>(ref _state.Value, lane).ToComplex(),
        ComplexOps.Lane<Complex<TLanes>, TLanes>(ref _state.Slope, lane).ToComplex());

    /// <summary>The error relative to hypot(|y|, |y'|/k), with that of the scale.</summary>
    /// <param name="wavenumbers">k over the unit.</param>
    [MethodImpl(NoInlining)]
    public readonly TLanes Estimate(in TLanes wavenumbers)
    {
        TLanes square = wavenumbers * wavenumbers;
        return LogScaleError + TLanes.Sqrt(
            TLanes.MultiplyAdd(ValueError, square, SlopeError) / TLanes.MultiplyAdd(Norm(Value), square, Norm(Slope)));
    }

    /// <summary>Goes through the whole table, and ends with a size near 1.</summary>
    public void Cross(TransferTable table)
    {
        TabulatedStretch[] stretches = table.Stretches;
        for (int i = 0; i < stretches.Length; i++)
        {
            TabulatedStretch stretch = stretches[i];
            if (stretch.Matrix is { } matrix)
            {
                Cross(matrix);
            }
            else if (stretch.Steps is { } steps)
            {
                Cross(steps);
                continue;
            }
            else
            {
                Cross(stretch.Wave!, stretch.StiffnessRatio, table.Unit);
            }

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
        _state.Map(Unsafe.As<InlineArray4<T>, LaneMatrix<T>>(ref m));
        _state.Errors.Add(added, TLanes.From(1), TLanes.From(matrix.EndScale * matrix.EndScale));
        _total += TLanes.From(matrix.RelativeError);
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
        TLanes p11 = _state.Errors.Along(m11, m12) + AddedError(matrix);
        error = TLanes.Sqrt((_total + TLanes.From(matrix.RelativeError)) * p11);
        logScale = TLanes.MultiplyAdd(TLanes.From(matrix.Growth), T.Real(_t), LogScale + TLanes.From(matrix.Level));
    }

    /// <summary>Moves a power of two from the state into its scale.</summary>
    [MethodImpl(NoInlining)]
    public void Rescale() => _twos += _state.Errors.Rescale(ref _state.Value, ref _state.Slope);

    /// <summary>
    /// y = A·(α·cos θ + β·sin θ) with α = y₀, β = (y₀' + d₀·y₀)/q₀ and A² = p₀q₀/pq; and y' + d·y is its derivative in
    /// θ times q. The matrix turns errors without changing their size, so all of them are counted at the end.
    /// </summary>
    [MethodImpl(NoInlining)]
    private void Cross(WaveSeries series, double ratio, double unit)
    {
        series.At(T.Real(_energies), out LaneWave<TLanes> wave);
        TLanes.SinCos(wave.Phase, out TLanes sin, out TLanes cos);
        TLanes perUnit = TLanes.From(1 / unit), rate = wave.EndRate * perUnit, drift = wave.EndDrift * perUnit;
        TLanes amplitude = TLanes.Sqrt(TLanes.From(ratio) * wave.StartRate / wave.EndRate);
        TLanes perRate = TLanes.From(unit) / wave.StartRate, shear = wave.StartDrift * perUnit * perRate;
        sin *= amplitude;
        cos *= amplitude;
        TLanes m11 = TLanes.MultiplyAdd(shear, sin, cos), m12 = perRate * sin;
        TLanes m21 = (rate * TLanes.MultiplyAdd(shear, cos, -sin)) - (drift * m11);
        TLanes m22 = (rate * perRate * cos) - (drift * m12);
        _state.Map(new()
        {
            M11 = T.FromParts(m11, default),
            M12 = T.FromParts(m12, default),
            M21 = T.FromParts(m21, default),
            M22 = T.FromParts(m22, default),
        });
        TLanes square = rate * rate, size = TLanes.MultiplyAdd(Norm(Value), square, Norm(Slope));
        _state.Errors.Add(wave.Error, size / square, size);
        _total += wave.Error;
    }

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
