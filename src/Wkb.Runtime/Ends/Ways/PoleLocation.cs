using Wkb.Arithmetic;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>
/// Tells whether an end lies on a pole, and where between the doubles that is: π is not <see cref="Math.PI"/>.
/// </summary>
internal static class PoleLocation
{
    /// <summary>An end within this many roundoffs of a pole, which is four to eight doubles, is on it.</summary>
    private const double Nearby = 8;

    /// <summary>The first sample is this many times farther in, and each later one that much nearer.</summary>
    private const double Farther = 8, Nearer = 1.0 / 16;

    /// <summary>A shift of up to this share of a later sample's distance is believed.</summary>
    private const double Trusted = 0.2;

    /// <summary>A pole this near to a double, relative to it, is at that double: double-double cannot tell.</summary>
    private const double Same = 1e-29;

    /// <summary>The pole, or null if the equation is bounded at the end.</summary>
    public static Wide<Scalar>? Find(Equation equation, double x, double inward, double piece)
    {
        double radius = Math.Max(Nearby * Lanes.Roundoff * Math.Abs(x), 1e-290);
        if (equation.IsBounded(x, radius, piece))
        {
            return null;
        }

        Wide<Scalar> pole = Wide<Scalar>.From(x);
        Wide<Scalar> beside = pole + Wide<Scalar>.From(inward * Same * Math.Abs(x));
        if (x == 0 || (!equation.Sample(pole, piece).IsFinite && equation.Sample(beside, piece).IsFinite))
        {
            return pole;
        }

        double shift = Shift(equation, pole, inward * Farther * radius, piece);
        if (Math.Abs(shift) > 2 * radius && Math.Abs(shift) < double.PositiveInfinity
            && equation.Sample(pole, piece).IsFinite)
        {
            // The formula cancels in double, but its pole is farther off.
            return null;
        }

        pole += Wide<Scalar>.From(Math.Abs(shift) <= 2 * radius ? shift : 0);
        // A power is found in one step. A power of a logarithm leaves some 1/ln² of the distance each time.
        for (double distance = Nearer * Farther * radius; Nearer * distance > Same * Math.Abs(x); distance *= Nearer)
        {
            shift = Shift(equation, pole, inward * distance, piece);
            pole += Wide<Scalar>.From(Math.Abs(shift) <= Trusted * distance ? shift : 0);
            if (!(Math.Abs(shift) > Same * Math.Abs(x) && Math.Abs(shift) <= Trusted * distance))
            {
                break;
            }
        }

        return Math.Abs(pole.Low) <= Same * Math.Abs(x) ? Wide<Scalar>.From(pole.High) : pole;
    }

    /// <summary>
    /// The way from a guess to the pole, from a sample at a distance. For any power or logarithm of x − x₀, f'/f'' is a
    /// straight line through zero at x₀ (Schröder). The most singular of the three functions is used.
    /// </summary>
    private static double Shift(Equation equation, Wide<Scalar> guess, double distance, double piece)
    {
        Span<Number> jets = stackalloc Number[12];
        equation.Jets(guess + Wide<Scalar>.From(distance), distance, piece, jets);
        (double steepest, double shift) = (0, double.NaN);
        for (int first = 0; first < jets.Length; first += 4)
        {
            Number line = jets[first + 1] / (jets[first + 2] * Number.From(2));
            Number bend = jets[first + 3] / jets[first + 2];
            double steepness = Number.Abs(bend).High;
            if (steepness > steepest && steepness < double.PositiveInfinity)
            {
                Number step = line / (Number.From(1) - (line * bend * Number.From(3)));
                (steepest, shift) = (steepness, distance * (Number.From(1) - step).Re.High);
            }
        }

        return shift;
    }
}
