using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// Both real solutions of a stretch on their way through Taylor steps, one energy in each lane. They are the parts of
/// one complex solution, and their errors are counted as <see cref="Propagator"/> counts them.
/// </summary>
internal struct NodeWaves<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The roundings in an entry of a growing step's matrix, and in its product with a state.</summary>
    private const double ProductRoundings = 2;

    /// <summary>The share s of the window's upper end in each energy, such that 1 − s is exact.</summary>
    public TLanes Share;

    /// <summary>The wavenumbers of the first step and of the latest.</summary>
    public TLanes StartWavenumber, EndWavenumber;

    /// <summary>y and y', over 2 to the power <see cref="_twos"/>.</summary>
    private Complex<TLanes> _value, _slope;
    private LaneEllipse<TLanes, TLanes> _errors;
    private TLanes _total, _twos;

    /// <summary>Starts from (1, 0) and (0, k).</summary>
    public void Start()
    {
        StartWavenumber = EndWavenumber;
        _value = new(TLanes.From(1), default);
        _slope = new(default, StartWavenumber);
    }

    [MethodImpl(NoInlining)]
    public void Cross(in StepMatrix<TLanes, TLanes> m, in TaylorStepError<TLanes> error, in TLanes half)
    {
        TLanes reach = half * half, pull = error.Pull * error.Pull;
        TLanes value = Norm(_value), slope = Norm(_slope);
        Add(error.AtEachEnd, TLanes.MultiplyAdd(reach, slope, value), TLanes.MultiplyAdd(pull, value, slope));
        _errors.Map(m.M11, m.M12, m.M21, m.M22);
        Add(
            TLanes.From(ProductRoundings * Lanes.Roundoff),
            TLanes.MultiplyAdd(m.M11 * m.M11, value, m.M12 * m.M12 * slope),
            TLanes.MultiplyAdd(m.M21 * m.M21, value, m.M22 * m.M22 * slope));
        Complex<TLanes> before = _value;
        _value = ComplexOps<TLanes, TLanes>.Combine(m.M11, before, m.M12, _slope);
        _slope = ComplexOps<TLanes, TLanes>.Combine(m.M21, before, m.M22, _slope);
        (value, slope) = (Norm(_value), Norm(_slope));
        Add(error.AtEachEnd, TLanes.MultiplyAdd(reach, slope, value), TLanes.MultiplyAdd(pull, value, slope));
    }

    /// <summary>Moves a power of two from the state into its scale.</summary>
    [MethodImpl(NoInlining)]
    public void Rescale() => _twos += _errors.Rescale(ref _value, ref _slope);

    /// <summary>The matrix so far at one energy.</summary>
    public NodeMatrix Matrix(int lane)
    {
        double start = Lanes.At(ref StartWavenumber, lane), end = Lanes.At(ref EndWavenumber, lane);
        (double m11, double m12) = Parts(ref _value, lane);
        (double m21, double m22) = Parts(ref _slope, lane);
        double size = Math.Sqrt((m11 * m11) + (m12 * m12) + (((m21 * m21) + (m22 * m22)) / (end * end)));
        double spread = Math.Abs(Lanes.At(ref _errors.P11, lane))
            + (Math.Abs(Lanes.At(ref _errors.P22, lane)) / (end * end));
        double logScale = Lanes.At(ref _twos, lane) * (Exponential.Ln2High + Exponential.Ln2Low);
        return new()
        {
            M11 = m11,
            M12 = m12 / start,
            M21 = m21,
            M22 = m22 / start,
            LogScale = logScale,
            StartWavenumber = start,
            EndWavenumber = end,
            Size = size,
            Error = Math.Sqrt(Lanes.At(ref _total, lane) * spread) + (2 * Lanes.Roundoff * Math.Abs(logScale) * size),
        };
    }

    private static (double Real, double Imaginary) Parts(ref Complex<TLanes> z, int lane)
    {
        Complex<Scalar> one = ComplexOps.Lane<Complex<TLanes>, TLanes>(ref z, lane);
        return (one.Re.Value, one.Im.Value);
    }

    [MethodImpl(AggressiveInlining)]
    private static TLanes Norm(in Complex<TLanes> z) => TabulatedWave<TLanes, TLanes>.Norm(z);

    /// <summary>See <see cref="ErrorEllipse{T}.Add"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Add(TLanes size, TLanes value, TLanes slope)
    {
        _errors.P11 = TLanes.MultiplyAdd(size, value, TLanes.Abs(_errors.P11));
        _errors.P22 = TLanes.MultiplyAdd(size, slope, TLanes.Abs(_errors.P22));
        _total += size;
    }
}
