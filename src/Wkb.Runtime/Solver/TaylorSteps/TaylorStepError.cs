using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// The error of Taylor steps for u'' = b(t)·u, one in each lane. Each end of a step takes half of it. Correctness rests
/// on every number here.
/// </summary>
internal struct TaylorStepError<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The roundings in the matrix: 2 where the terms fall at once, and 5 at the largest size, where they cancel.</summary>
    private const double LeastRoundings = 2, RoundingsPerSize = 1.3;

    /// <summary>See <see cref="Panel.Error"/>.</summary>
    public TLanes AtEachEnd;

    /// <summary>See <see cref="Panel.Pull"/>.</summary>
    public TLanes Pull;

    /// <summary>The part that is rounding in the formula, by the local wavenumber.</summary>
    public TLanes FromFormula;

    /// <param name="size">Σ|b_n|.</param>
    /// <param name="truncation">What the series left out, times the weight.</param>
    /// <param name="weight">How much more an error counts in u' than in u, where the wavenumber is below 1/half-width.</param>
    /// <param name="formula">The rounding of b.</param>
    /// <param name="perHalf">1/half-width.</param>
    [MethodImpl(AggressiveInlining)]
    public void Set(TLanes size, TLanes truncation, TLanes weight, TLanes formula, TLanes perHalf)
    {
        TLanes rounding = TLanes.MultiplyAdd(
            size, TLanes.From(RoundingsPerSize * Lanes.Roundoff), TLanes.From(LeastRoundings * Lanes.Roundoff));
        TLanes truncated = truncation * TLanes.From(0.5);
        AtEachEnd = rounding + truncated + formula;

        // u reaches u' only through b, so the rounding on that way is in proportion to b.
        Pull = ((rounding * size) + (truncated / weight) + formula) * TLanes.Abs(perHalf) / AtEachEnd;
        FromFormula = formula * weight;
    }
}
