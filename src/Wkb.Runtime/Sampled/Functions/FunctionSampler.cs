using Wkb.Arithmetic;

namespace Wkb.Sampled;

/// <summary>A caller's function on its range, with the name by which messages call it.</summary>
internal readonly struct FunctionSampler(Func<double, double> function, string name, double from, double to)
{
    /// <summary>Larger values would overflow in the sums of a fit.</summary>
    private const double Largest = 1e300;

    /// <summary>Near 0, where doubles are dense, lengths and values below this count as none.</summary>
    public const double Tiny = 1e-290;

    public string Name => name;

    public double From => from;

    public double To => to;

    /// <summary>At least half the spacing of the doubles on a stretch.</summary>
    public static double Grain(double low, double high) => Lanes.Roundoff * double.MaxNative(Math.Abs(low), Math.Abs(high));

    /// <summary>
    /// The first and last x at which a stretch is sampled. They lie one double inside it, so that it does not matter to
    /// which side of a jump the function gives the point itself.
    /// </summary>
    public static (double First, double Last) Inside(double low, double high)
    {
        double last = Math.BitDecrement(high);
        return (double.MinNative(Math.BitIncrement(low), last), last);
    }

    /// <exception cref="WkbException">The value is not finite.</exception>
    [MethodImpl(AggressiveInlining)]
    public double At(double x)
    {
        double value = function(x);
        return Math.Abs(value) <= Largest ? value : throw (double.IsNaN(value) ? Undefined(x) : Singular(x));
    }

    /// <summary>x for a message, in which a point next to 0 is 0.</summary>
    public double Shown(double x) => Math.Abs(x) < 1e-18 * (to - from) && from <= 0 && to >= 0 ? 0 : x;

    public WkbException Singular(double x) =>
        new($"{name} is not finite near x = {Shown(x):G10}: it has a pole there, or overflows. End the range before the singularity.", Shown(x));

    private WkbException Undefined(double x) =>
        new($"{name} is NaN at x = {Shown(x):G10}. End the range before that point, or give the function a value there.", Shown(x));
}
