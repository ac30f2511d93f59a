using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>
/// The arguments at which a <see cref="WkbFunction"/> changes its piece, rising. Piece n lies above n of them, and
/// holds its lower end.
/// </summary>
/// <param name="highs">The nearest doubles.</param>
/// <param name="lows">What those leave over, if anything: the sum of some thicknesses is no double.</param>
/// <param name="isBounded">Whether the function is undefined below the first and from the last on.</param>
internal sealed class Knots(double[] highs, double[]? lows, bool isBounded)
{
    /// <summary>The piece of an argument that is NaN.</summary>
    public const int Nowhere = -1;

    /// <summary>An outer piece that is continued for this share of its length is about as good as inside it.</summary>
    private const double Overhang = 0.01;

    public int Count => highs.Length;

    public bool IsBounded => isBounded;

    public Wide<Scalar> this[int index] => Wide<Scalar>.From(highs[index], lows?[index] ?? 0);

    /// <summary>Whether the function has a value on a piece.</summary>
    public bool Covers(int piece) => isBounded ? piece > 0 && piece < Count : piece != Nowhere;

    /// <summary>
    /// How far beyond a knot an argument may stray unseen, where intervals cannot show that it keeps to one side. That
    /// is 0 but for the ends of the range, to which an argument such as (x − 1)/(x + 1) may tend.
    /// </summary>
    public double SlackAt(int index) =>
        !isBounded ? 0
        : index == 0 ? Overhang * (highs[1] - highs[0])
        : index == Count - 1 ? Overhang * (highs[^1] - highs[^2])
        : 0;

    /// <summary>The piece that holds high + low.</summary>
    public int Locate(double high, double low = 0)
    {
        if (double.IsNaN(high))
        {
            return Nowhere;
        }

        (int first, int end) = (0, highs.Length);
        while (first < end)
        {
            int middle = (first + end) >>> 1;
            if (highs[middle] < high || (highs[middle] == high && !((lows?[middle] ?? 0) > low)))
            {
                first = middle + 1;
            }
            else
            {
                end = middle;
            }
        }

        return first;
    }

    /// <summary>The knots whose nearest doubles lie in a range.</summary>
    public (int First, int End) Within(Interval range) => double.IsNaN(range.Size)
        ? default
        : (Locate(range.Low, double.NegativeInfinity), Locate(range.High, double.PositiveInfinity));
}
