using System.Numerics;

namespace Wkb;

/// <summary>Checks of the arguments that many calls share.</summary>
internal static class Arguments
{
    /// <summary>ε² must be a normal double, with room to spare.</summary>
    private const double SmallestEpsilon = 1e-140;

    /// <summary>
    /// How far a + (b − a)·i/n may miss b, relative to the larger end: three roundings of a length that is up to twice
    /// that end, and one of the sum.
    /// </summary>
    private const double GridRounding = 1e-15;

    [MethodImpl(AggressiveInlining)]
    public static void Problem(double epsilon, double from, double to)
    {
        if (!(epsilon >= SmallestEpsilon && epsilon <= 1 / SmallestEpsilon && double.IsFinite(to - from)))
        {
            Finite(from);
            Finite(to);
            throw double.IsFinite(to - from)
                ? new ArgumentOutOfRangeException(
                    nameof(epsilon), epsilon, "epsilon must be a positive number, from 1e-140 to 1e140.")
                : new ArgumentOutOfRangeException(nameof(to), to, "The interval is longer than the largest double.");
        }
    }

    /// <summary>As <see cref="Problem"/>, where an end may be infinite.</summary>
    public static void OpenProblem(double epsilon, double from, double to)
    {
        if (double.IsNaN(from) || double.IsNaN(to))
        {
            throw new ArgumentOutOfRangeException(
                double.IsNaN(from) ? nameof(from) : nameof(to), double.NaN, "An end must not be NaN.");
        }

        if (double.IsInfinity(from) && from == to)
        {
            throw new ArgumentOutOfRangeException(nameof(to), to, "to must differ from from, which is infinite.");
        }

        bool finite = double.IsFinite(from) && double.IsFinite(to);
        Problem(epsilon, finite ? from : 0, finite ? to : 0);
    }

    [MethodImpl(AggressiveInlining)]
    public static void Finite(Complex number, [CallerArgumentExpression(nameof(number))] string name = "")
    {
        if (!(double.IsFinite(number.Real) && double.IsFinite(number.Imaginary)))
        {
            throw NotFinite(number, name);
        }
    }

    /// <summary>A copy of some energies, which the caller's results may then overwrite.</summary>
    /// <exception cref="ArgumentOutOfRangeException">One is not finite.</exception>
    public static double[] FiniteCopy(ReadOnlySpan<double> energies)
    {
        double[] copy = energies.ToArray();
        int index = Array.FindIndex(copy, energy => !double.IsFinite(energy));
        return index < 0 ? copy : throw new ArgumentOutOfRangeException(
            nameof(energies), copy[index], $"energies[{index}] must be a finite number.");
    }

    /// <summary>Checks the length of a span of a <c>Gradient</c>.</summary>
    public static void RoomForNames(int names, int room, string name)
    {
        if (room < names)
        {
            throw new ArgumentException($"{name} has room for {room} numbers, but there are {names} names.", name);
        }
    }

    /// <summary>The refusal of a <c>Gradient</c> whose formula has not been differentiated.</summary>
    public static InvalidOperationException NotDifferentiable() => new(
        "This formula has no derivatives by its parameters. Add Differentiable = true to its [WkbPotential] or "
        + "[WkbCoefficient], or use a WkbModel. A table or a function needs a formula around it, as a WkbFunction.");

    public static void Apart(double from, double to)
    {
        if (from == to)
        {
            throw new ArgumentException("to must differ from from: a state needs room between its ends.", nameof(to));
        }
    }

    /// <summary>Checks the lengths of the spans of an <c>Evaluate</c>. That for derivatives may be empty.</summary>
    public static void Room(int points, int values, int derivatives)
    {
        if (values < points)
        {
            throw new ArgumentException(
                $"values has room for {values} numbers, but there are {points} points.", nameof(values));
        }

        if (derivatives != 0 && derivatives < points)
        {
            throw new ArgumentException(
                $"derivatives has room for {derivatives} numbers, but there are {points} points.", nameof(derivatives));
        }
    }

    /// <summary>x, or the end of the interval if x lies a few doubles beyond it.</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is farther outside, or NaN.</exception>
    public static double Within(
        double x, double from, double to, [CallerArgumentExpression(nameof(x))] string name = "")
    {
        double inside = Math.Clamp(x, Math.Min(from, to), Math.Max(from, to));
        double size = Math.Max(double.IsFinite(from) ? Math.Abs(from) : 0, double.IsFinite(to) ? Math.Abs(to) : 0);
        return x == inside || Math.Abs(x - inside) <= GridRounding * size ? inside : throw Outside(name, x, from, to);
    }

    public static ArgumentOutOfRangeException Outside(string name, double x, double from, double to) =>
        new(name, x, InvariantText.Of($"x = {x} is outside the interval from {from} to {to}."));

    private static ArgumentOutOfRangeException NotFinite(Complex number, string name) =>
        new(name, number.Imaginary == 0 ? number.Real : (object)number, $"{name} must be a finite number.");
}
