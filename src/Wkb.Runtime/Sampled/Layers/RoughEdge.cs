using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Sampled;

/// <summary>
/// A step in the shape of the error function, less the sharp step at its place. That is ±Δ·erfc(s)/2, where
/// s = |u − place|/σ√2 is continued from the side on which a piece lies.
/// </summary>
internal readonly struct RoughEdge(Wide<Scalar> place, int pieceBelow, double deviation, double below, double above)
{
    /// <summary>What <see cref="ErrorFunction.Slope"/> leaves over of 2/√π.</summary>
    private const double SlopeRest = 1.533545961316588e-17;

    private readonly Wide<Scalar> _halfStep = Wide<Scalar>.Sum(new(0.5 * above), new(-0.5 * below));
    private readonly Wide<Scalar> _scale = Wide<Scalar>.Sqrt(Wide<Scalar>.From(0.5)) / Wide<Scalar>.From(deviation);

    public Wide<Scalar> Place { get; } = place;

    /// <summary>The last piece that lies below it.</summary>
    public int PieceBelow { get; } = pieceBelow;

    /// <summary>σ.</summary>
    public double Deviation { get; } = deviation;

    /// <summary>A derivative, from erfc⁽ᵏ⁺²⁾ = −2s·erfc⁽ᵏ⁺¹⁾ − 2k·erfc⁽ᵏ⁾.</summary>
    [MethodImpl(NoInlining)]
    public T Tail<T>(int piece, int order, in T u)
        where T : unmanaged, IKernelNumber<T>
    {
        T s = Argument(piece, u, out T scale, out T height);
        if (order == 0)
        {
            return height * T.Erfc(s);
        }

        (T before, T current) = (T.From(0), Slope(s));
        for (int k = 1; k < order; k++)
        {
            (before, current) = (current, T.From(-2) * T.MultiplyAdd(s, current, T.From(k - 1) * before));
        }

        for (int k = 0; k < order; k++)
        {
            current *= scale;
        }

        return height * current;
    }

    /// <summary>Adds the Taylor coefficients in t at u + unit·t, by the same recurrence.</summary>
    [MethodImpl(NoInlining)]
    public void AddJet<T>(int piece, in T u, in T unit, Span<T> jet)
        where T : unmanaged, IKernelNumber<T>
    {
        T s = Argument(piece, u, out T scale, out T height), step = scale * unit;
        jet[0] += height * T.Erfc(s);

        // These are the coefficients of the slope in t, which is a Gaussian.
        (T before, T current) = (T.From(0), height * Slope(s) * step);
        for (int k = 1; k < jet.Length; k++)
        {
            T reciprocal = Jet.Reciprocal<T>(k);
            jet[k] = T.MultiplyAdd(current, reciprocal, jet[k]);
            (before, current) = (current, T.MultiplyAdd(s, current, step * before) * (T.From(-2) * step * reciprocal));
        }
    }

    private static T Slope<T>(T s)
        where T : unmanaged, IKernelNumber<T> => T.From(-ErrorFunction.Slope, -SlopeRest) * T.Exp(-T.Square(s));

    /// <param name="piece">The piece.</param>
    /// <param name="u">The function's argument.</param>
    /// <param name="scale">ds/du.</param>
    /// <param name="height">The factor of erfc(s).</param>
    [MethodImpl(AggressiveInlining)]
    private T Argument<T>(int piece, in T u, out T scale, out T height)
        where T : unmanaged, IKernelNumber<T>
    {
        double side = piece > PieceBelow ? 1 : -1;
        scale = T.From(side * _scale.High, side * _scale.Low);
        height = T.From(-side * _halfStep.High, -side * _halfStep.Low);
        // In double the place would lose its low part before it met u.
        return (u - T.From(Place.High) - T.From(Place.Low)) * scale;
    }
}
