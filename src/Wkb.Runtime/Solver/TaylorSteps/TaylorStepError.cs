using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// The error of Taylor steps for y'' = b(t)·y + g(t)·y', one in each lane. Each end of a step takes half of it.
/// Correctness rests on every number here.
/// </summary>
internal struct TaylorStepError<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>
    /// The roundings in the matrix: 2 where the terms fall at once, and 5 at the largest b, where they cancel.
    /// </summary>
    private const double LeastRoundings = 2, RoundingsPerSize = 1.3;

    /// <summary>
    /// The series of a slope that decays cancels by exp(2·Σ|g|), which is 20 at most. This times (Σ|g|)² is half of
    /// that.
    /// </summary>
    private const double RoundingsPerDrag = 4.5;

    /// <summary>How much more an error counts in y' than in y, where the wavenumber is below 1/half-width.</summary>
    public TLanes Weight;

    /// <summary>What the two polynomials miss of their formulas.</summary>
    public TLanes MissingOfB, MissingOfG;

    /// <summary>What the series left out, times the weight.</summary>
    public TLanes Truncation;

    /// <summary>The rounding of the two formulas.</summary>
    public TLanes RoundingOfB, RoundingOfG;

    /// <summary>See <see cref="Panel.Error"/>.</summary>
    public TLanes AtEachEnd;

    /// <summary>See <see cref="Panel.Pull"/>.</summary>
    public TLanes Pull;

    /// <summary>The part that is rounding in the formulas, by the local wavenumber.</summary>
    public TLanes FromFormula;

    /// <summary>Adds what the series of the solutions left out to what the polynomials miss.</summary>
    [MethodImpl(AggressiveInlining)]
    public void SetTruncation(TLanes residual, bool damped) =>
        Truncation = (damped ? (MissingOfB * Weight) + MissingOfG : MissingOfB * Weight) + residual;

    /// <summary>Adds up the terms.</summary>
    /// <param name="size">Σ|b_n|.</param>
    /// <param name="drag">Σ|g_n|, if there is damping.</param>
    /// <param name="damped">Whether there is.</param>
    /// <param name="perHalf">1/half-width.</param>
    [MethodImpl(AggressiveInlining)]
    public void Sum(TLanes size, in TLanes drag, bool damped, TLanes perHalf)
    {
        TLanes rounding = TLanes.MultiplyAdd(
            size, TLanes.From(RoundingsPerSize * Lanes.Roundoff), TLanes.From(LeastRoundings * Lanes.Roundoff));
        FromFormula = RoundingOfB * Weight;
        if (damped)
        {
            rounding += TLanes.MultiplyAdd(drag * drag, TLanes.From(RoundingsPerDrag * Lanes.Roundoff), RoundingOfG);
            FromFormula += RoundingOfG;
        }

        TLanes truncated = Truncation * TLanes.From(0.5);
        AtEachEnd = rounding + truncated + RoundingOfB;

        // y reaches y' only through b, so the rounding on that way is in proportion to b.
        Pull = ((rounding * size) + (truncated / Weight) + RoundingOfB) * TLanes.Abs(perHalf) / AtEachEnd;
    }
}
