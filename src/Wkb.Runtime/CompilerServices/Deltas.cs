using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>Where the deltas of a kernel lie, and how strong they are.</summary>
internal static class Deltas
{
    /// <summary>
    /// A delta within this many roundoffs of an end, which is four to eight doubles, is meant to be on it.
    /// </summary>
    private const double OnEnd = 8;

    [MethodImpl(AggressiveInlining)]
    public static int Count<TKernel>(ref TKernel kernel)
        where TKernel : struct, IKernel => TKernel.MayHaveData ? kernel.DeltaCount : 0;

    /// <summary>The break of one delta, or null if it lies at infinity.</summary>
    /// <exception cref="WkbException">Its argument is zero everywhere, or NaN.</exception>
    public static Break? Place<TKernel>(TKernel kernel, int index)
        where TKernel : struct, IKernel
    {
        Wide<Scalar> offset = kernel.Switch(index, default(Wide<Scalar>), out Wide<Scalar> slope);
        double rough = -kernel.Switch(index, default(Scalar), out Scalar roughSlope) / roughSlope;
        if (double.IsNaN(rough) || double.IsInfinity(roughSlope))
        {
            throw new WkbException(
                WkbFailure.NotFinite,
                $"The argument of a delta is zero for every x, or is not finite, as at x = 0. Check its parameters.",
                0);
        }

        return double.IsFinite(rough) ? Break.At(default(Wide<Scalar>) - (offset / slope)) : null;
    }

    /// <summary>Appends the deltas strictly between low and high to a list that falls.</summary>
    public static void AppendFalling<TKernel>(ref TKernel kernel, double low, double high, List<Break> falling)
        where TKernel : struct, IKernel
    {
        List<Break> found = [];
        for (int index = 0; index < kernel.DeltaCount; index++)
        {
            if (Place(kernel, index) is { } at && at.X > low && at.X < high)
            {
                found.Add(at with { Deltas = (index, index + 1) });
            }
        }

        found.Sort(static (a, b) => (b.X, b.Shift).CompareTo((a.X, a.Shift)));
        foreach (Break at in found)
        {
            Break last = falling[^1];
            if (at.IsBelow(last) || !last.HasDelta)
            {
                falling.Add(at);
                continue;
            }

            falling[^1] = last with
            {
                Deltas = (Math.Min(last.Deltas.First, at.Deltas.First), Math.Max(last.Deltas.End, at.Deltas.End)),
            };
        }
    }

    /// <summary>The A of A·δ(x − x₀) in a(x), from all deltas at a break, as the chosen piece has it.</summary>
    public static Complex<Wide<Scalar>> Strength<TKernel>(ref TKernel kernel, Break at)
        where TKernel : struct, IKernel
    {
        Complex<Wide<Scalar>> sum = default;
        for (int index = at.Deltas.First; index < at.Deltas.End; index++)
        {
            bool isOnly = at.Deltas.End == at.Deltas.First + 1;
            if (isOnly || (Place(kernel, index) is { } own && !own.IsBelow(at) && !at.IsBelow(own)))
            {
                sum += Strength(ref kernel, index, at.Place);
            }
        }

        return sum;
    }

    /// <summary>Each delta, with its strength on the piece that holds its double.</summary>
    public static (double X, System.Numerics.Complex Strength)[] All<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel
    {
        if (Count(ref kernel) == 0)
        {
            return [];
        }

        List<(double, System.Numerics.Complex)> all = [];
        for (int index = 0; index < kernel.DeltaCount; index++)
        {
            if (Place(kernel, index) is { } at)
            {
                kernel.SelectPiece(at.X);
                Complex<Wide<Scalar>> strength = Strength(ref kernel, index, at.Place);
                all.Add((at.Place.High, new(strength.Re.High, strength.Im.High)));
            }
        }

        return [.. all];
    }

    /// <exception cref="WkbException">
    /// A delta lies on an end, where half of it or none or all could be meant.
    /// </exception>
    public static void RequireOffEnds<TKernel>(TKernel kernel, double from, double to)
        where TKernel : struct, IKernel
    {
        foreach ((double x, System.Numerics.Complex strength) in All(kernel))
        {
            double distance = Math.Min(Math.Abs(x - from), Math.Abs(x - to));
            if (distance <= OnEnd * Lanes.Roundoff * Math.Abs(x) && strength != 0)
            {
                throw new WkbException(
                    WkbFailure.Unsupported,
                    $"A delta lies on the end x = {x:G10}, where it is neither inside nor outside. Move that end, "
                        + $"shift the cell of a lattice, or use a Robin condition in its place.",
                    x);
            }
        }
    }

    /// <summary>c·δ(u) is (c/|u'|)·δ(x − x₀).</summary>
    private static Complex<Wide<Scalar>> Strength<TKernel>(ref TKernel kernel, int index, Wide<Scalar> x)
        where TKernel : struct, IKernel
    {
        kernel.Switch(index, x, out Wide<Scalar> slope);
        Complex<Wide<Scalar>> factor = kernel.IsComplex
            ? kernel.DeltaStrength(index, new Complex<Wide<Scalar>>(x, default))
            : new(kernel.DeltaStrength(index, x), default);
        return new(factor.Re / Wide<Scalar>.Abs(slope), factor.Im / Wide<Scalar>.Abs(slope));
    }
}
