using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Sampled;

/// <summary>Calls one part, real or imaginary, of a caller's function, and only inside its range.</summary>
internal sealed class FunctionSampler(UserFunction function, bool imaginary, SampledRange range)
{
    /// <summary>Near 0, where doubles are dense, lengths and values below this count as none.</summary>
    public const double Tiny = 1e-290;

    /// <summary>Larger values would overflow in the sums of a fit.</summary>
    private const double Largest = 1e300;

    /// <summary>
    /// How far beside a 0/0 at x = 0 its limit is read, as a share of the range. It is too near to change a smooth
    /// value, and far enough for a tenth power not to underflow.
    /// </summary>
    private const double BesideZero = 1e-30;

    /// <summary>A value that doubles from this many times as far away belongs to a pole, and is no limit.</summary>
    private const double Farther = 1024;

    private readonly Func<double, double>? _real = function.Function as Func<double, double>;
    private readonly Func<double, Complex>? _complex = function.Function as Func<double, Complex>;

    public string Name => function.Name;

    public SampledRange Range => range;

    /// <summary>Whether any value so far was below zero.</summary>
    public bool SawNegative { get; private set; }

    /// <summary>At least half the spacing of the doubles on a stretch.</summary>
    public static double Grain(double low, double high) => Lanes.Roundoff * Math.Max(Math.Abs(low), Math.Abs(high));

    /// <summary>
    /// The first and last x at which a stretch is sampled. They lie one double inside it, so that it does not matter to
    /// which side of a jump the function gives the point itself.
    /// </summary>
    public static (double First, double Last) Inside(double low, double high)
    {
        double last = Math.BitDecrement(high);
        return (Math.Min(Math.BitIncrement(low), last), last);
    }

    /// <summary>The value, if it is finite. A NaN at a single point, as of sin(x)/x, gives way to the limit.</summary>
    /// <param name="x">The point.</param>
    /// <param name="value">The part that is sampled.</param>
    /// <param name="size">The larger of both parts' sizes, to which their rounding is relative.</param>
    [MethodImpl(AggressiveInlining)]
    public bool TryAt(double x, out double value, out double size)
    {
        value = Call(x, out size);
        return size <= Largest || (double.IsNaN(size) && TryLimit(x, ref value, ref size));
    }

    /// <exception cref="WkbException">The value is not finite.</exception>
    [MethodImpl(AggressiveInlining)]
    public double At(double x) => TryAt(x, out double value, out double size) ? value : throw NotFinite(x, size);

    /// <summary>x for a message, in which a point next to 0 is 0.</summary>
    public double Shown(double x) => Math.Abs(x) < 1e-18 * range.Length && range is { Low: <= 0, High: >= 0 } ? 0 : x;

    public WkbException NotFinite(double x, double size)
    {
        const string Pole = "it has a pole there, or overflows. End the range before the singularity.";
        const string Undefined = "End the range before that point, or give the function a value there.";
        return double.IsNaN(size)
            ? new(WkbFailure.NotFinite, $"{Name} is NaN at x = {Shown(x):G10}. {Undefined}", Shown(x))
            : new(WkbFailure.NotFinite, $"{Name} is not finite near x = {Shown(x):G10}: {Pole}", Shown(x));
    }

    [MethodImpl(AggressiveInlining)]
    private double Call(double x, out double size)
    {
        double value;
        if (_real is not null)
        {
            value = _real(x);
            size = Math.Abs(value);
        }
        else
        {
            Complex z = _complex!(x);
            value = imaginary ? z.Imaginary : z.Real;
            size = Complex.IsInfinity(z) ? double.PositiveInfinity : Math.Max(Math.Abs(z.Real), Math.Abs(z.Imaginary));
        }

        SawNegative |= value < 0;
        return value;
    }

    [MethodImpl(NoInlining)]
    private bool TryLimit(double x, ref double value, ref double size)
    {
        double step = Math.Max(2 * Grain(x, x), BesideZero * range.Length);
        bool downwards = x + (Farther * step) > range.High || (x < 0 && x - (Farther * step) >= range.Low);
        step = downwards ? -step : step;
        if (x + (Farther * step) < range.Low)
        {
            return false;
        }

        double near = Call(x + step, out double nearSize);
        Call(x + (Farther * step), out double farSize);
        if (!(nearSize <= 2 * farSize && farSize <= Largest))
        {
            // Beside a pole the function is finite, and beside an undefined stretch it is not.
            size = double.IsNaN(nearSize + farSize) ? size : double.PositiveInfinity;
            return false;
        }

        (value, size) = (near, nearSize);
        return true;
    }
}
