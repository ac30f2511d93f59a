using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>A block of accepted Taylor steps, as its coefficients. It needs no kernel any more.</summary>
internal struct StepRecord<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public StepLayout<TLanes> Steps;
    public RecordedPolynomial<T, TLanes> B, G;
}

/// <summary>A copy of a <see cref="StepPolynomial{T, TLanes}"/>, with its errors.</summary>
internal struct RecordedPolynomial<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private TLanes _error;
    private Jet _coefficients;

    public int Count { get; private set; }

    public void Copy(in StepPolynomial<T, TLanes> polynomial, in TLanes missing, in TLanes rounding)
    {
        Count = polynomial.Count;
        _error = missing + rounding;
        for (int n = 0; n < Count; n++)
        {
            _coefficients[n] = polynomial.At(n);
        }
    }

    /// <summary>What one step's polynomial misses of the formula, with the formula's rounding.</summary>
    public double Error(int step) => Lanes.At(ref _error, step);

    /// <summary>Coefficient n of one step. It is 0 from <see cref="Count"/> on.</summary>
    [MethodImpl(AggressiveInlining)]
    public TScalar At<TScalar>(int n, int step)
        where TScalar : unmanaged, IField<TScalar, Scalar> =>
        n < Count ? ComplexOps<TScalar, Scalar>.From(ComplexOps.Lane<T, TLanes>(ref _coefficients[n], step)) : default;

    [InlineArray(TaylorLimits.JetLength)]
    private struct Jet
    {
        private T _first;
    }
}
