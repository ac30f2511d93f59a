using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// A block of accepted Taylor steps of a real equation, as its coefficients. It needs no kernel any more.
/// </summary>
internal struct StepRecord<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public StepLayout<TLanes> Steps;
    public RecordedPolynomial<TLanes> B, G;
}

/// <summary>A copy of a <see cref="StepPolynomial{T, TLanes}"/>, with its errors.</summary>
internal unsafe struct RecordedPolynomial<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public TLanes Size, Missing, Rounding;
    public int Count;
    private Jet _coefficients;

    public void Copy<T>(in StepPolynomial<T, TLanes> polynomial, in TLanes missing, in TLanes rounding)
        where T : unmanaged, IField<T, TLanes>
    {
        (Count, Size) = (polynomial.Count, polynomial.Size);
        (Missing, Rounding) = (missing, rounding);
        for (int n = 0; n < TaylorLimits.JetLength; n++)
        {
            _coefficients[n] = T.Real(polynomial.At(n));
        }
    }

    /// <summary>Coefficient n of one step, in every lane. It is 0 from <see cref="Count"/> on.</summary>
    [MethodImpl(AggressiveInlining)]
    public TLanes Spread(int n, int step) => TLanes.From(Lanes.At(ref _coefficients[n], step));

    [InlineArray(TaylorLimits.JetLength)]
    private struct Jet
    {
        private TLanes _first;
    }
}
