using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>A rectangle of complex energies.</summary>
/// <param name="Low">Its lower left corner.</param>
/// <param name="High">Its upper right corner.</param>
internal readonly record struct Region(Complex Low, Complex High)
{
    /// <summary>The squares of larger energies overflow.</summary>
    private const double Largest = 1e150;

    public Complex Centre => 0.5 * (Low + High);

    public double Diameter => (High - Low).Magnitude;

    /// <summary>Whether it is at least as wide as it is high.</summary>
    public bool IsWide => High.Real - Low.Real >= High.Imaginary - Low.Imaginary;

    /// <summary>Anticlockwise, from the lower left.</summary>
    public Complex[] Corners => [Low, new(High.Real, Low.Imaginary), High, new(Low.Real, High.Imaginary)];

    /// <exception cref="ArgumentException">The rectangle is empty or not finite.</exception>
    public static Region Between(Complex corner, Complex oppositeCorner)
    {
        Check(corner, nameof(corner));
        Check(oppositeCorner, nameof(oppositeCorner));
        if (corner.Real == oppositeCorner.Real || corner.Imaginary == oppositeCorner.Imaginary)
        {
            throw new ArgumentException(
                "The rectangle is empty: its corners must differ in both the real and the imaginary part. "
                + "For real eigenvalues, let it reach above and below the real axis.",
                nameof(oppositeCorner));
        }

        return new(
            new(Math.Min(corner.Real, oppositeCorner.Real), Math.Min(corner.Imaginary, oppositeCorner.Imaginary)),
            new(Math.Max(corner.Real, oppositeCorner.Real), Math.Max(corner.Imaginary, oppositeCorner.Imaginary)));
    }

    public bool Contains(Complex energy) => Nearest(energy) == energy;

    /// <summary>Its point that is nearest to an energy.</summary>
    public Complex Nearest(Complex energy) =>
        new(Math.Clamp(energy.Real, Low.Real, High.Real), Math.Clamp(energy.Imaginary, Low.Imaginary, High.Imaginary));

    /// <summary>Whether it has a point of the cut, on its edge or inside.</summary>
    public bool Meets(Continuum continuum)
    {
        (double enters, double leaves) = (0, double.PositiveInfinity);
        void Clip(double low, double high, double step)
        {
            (double first, double second) = step != 0 ? (low / step, high / step)
                : low <= 0 && high >= 0 ? (0, double.PositiveInfinity)
                : (-1, -1);
            enters = Math.Max(enters, Math.Min(first, second));
            leaves = Math.Min(leaves, Math.Max(first, second));
        }

        (Complex low, Complex high) = (Low - continuum.Threshold, High - continuum.Threshold);
        Clip(low.Real, high.Real, continuum.Cut.Real);
        Clip(low.Imaginary, high.Imaginary, continuum.Cut.Imaginary);
        return enters <= leaves;
    }

    /// <summary>
    /// The two parts into which a line across its longer side cuts it, the left or the lower one first.
    /// </summary>
    public (Region First, Region Second) Split(double share)
    {
        Complex point = Low + (share * (High - Low));
        return IsWide
            ? (new(Low, new(point.Real, High.Imaginary)), new(new(point.Real, Low.Imaginary), High))
            : (new(Low, new(High.Real, point.Imaginary)), new(new(Low.Real, point.Imaginary), High));
    }

    private static void Check(Complex corner, string name)
    {
        Arguments.Finite(corner, name);
        if (corner.Magnitude > Largest)
        {
            throw new ArgumentOutOfRangeException(name, corner, $"{name} must be at most 1e150 in size.");
        }
    }
}
