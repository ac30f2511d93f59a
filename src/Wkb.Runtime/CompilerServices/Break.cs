using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>Where one piece ends and the next begins.</summary>
/// <param name="X">The last double that is not past the break, in the direction of the solve.</param>
/// <param name="Shift">The true break minus <paramref name="X"/>: 0.3 is no double.</param>
/// <param name="StiffnessJump">The relative change of p across it, if that is known beforehand.</param>
internal readonly record struct Break(double X, double Shift = 0, double StiffnessJump = double.NaN)
{
    /// <summary>
    /// Breaks this close, relative to their size, are one. Double-double rounds at 1e-32, and a switch adds to that.
    /// </summary>
    public const double Resolution = 1e-28;

    /// <summary>
    /// A piece this thin, relative to its place, is chosen in double-double. A condition in double is then trusted
    /// only where it could lose six digits and still be right.
    /// </summary>
    private const double Thin = 1e-9;

    /// <summary>A range of indices that holds those of the deltas here. It is empty if there are none.</summary>
    public (int First, int End) Deltas { get; init; }

    /// <summary>
    /// If the formula goes on here, and only a stretch of <see cref="Ties"/> ends: +1 if that lies above, −1 below.
    /// </summary>
    public int TiedSide { get; init; }

    public bool HasDelta => Deltas.End > 0;

    public Wide<Scalar> Place => Shift == 0 ? Wide<Scalar>.From(X) : Wide<Scalar>.Sum(new(X), new(Shift));

    /// <summary>The break at a place, for a solve that rises.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Break At(Wide<Scalar> place)
    {
        (double high, double low) = (place.High, place.Low);
        if (!(Math.Abs(low) > Resolution * Math.Abs(high)))
        {
            return new(high);
        }

        double below = low < 0 ? Math.BitDecrement(high) : high;
        return new(below, (high - below) + low);
    }

    /// <summary>Whether it lies below another, by more than their resolution and a least distance.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool IsBelow(in Break other, double least = 0) =>
        other.X - X + (other.Shift - Shift) > (Resolution * Math.Abs(X)) + least;

    /// <summary>Whether the doubles on both sides of it lie strictly between two ends, in a solve that rises.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool IsWithin(double low, double high) => X > low && (Shift > 0 ? Math.BitIncrement(X) : X) < high;

    /// <summary>Whether the piece between it and another is too thin to be chosen in double.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool IsCloseTo(in Break other) => Math.Abs(other.X - X) < Thin * Math.Abs(X);
}
