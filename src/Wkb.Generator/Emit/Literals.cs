using System.Globalization;
using Wkb.Generator.Algebra;

namespace Wkb.Generator.Emit;

/// <summary>Numbers as C#, the same in every culture and on every runtime that hosts the compiler.</summary>
internal static class Literals
{
    /// <summary>A constant of the kernel's number type, correct to double-double.</summary>
    public static string Number(Rational value)
    {
        (double high, double low) = value.ToDoubleDouble();
        return low == 0 ? $"T.From({Digits(high)})" : $"T.From({Digits(high)}, {Digits(low)})";
    }

    /// <summary>A literal of type double.</summary>
    public static string Double(Rational value) =>
        Digits(value.ToDouble()) is var digits && digits.All(c => c is '-' or (>= '0' and <= '9'))
            ? digits + ".0"
            : digits;

    private static string Digits(double value)
    {
        if (double.IsInfinity(value))
        {
            return value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity";
        }

        string digits = value.ToString("G15", CultureInfo.InvariantCulture);
        bool exact = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed)
            && parsed == value;
        return value == 0 ? "0" : exact ? digits : value.ToString("G17", CultureInfo.InvariantCulture);
    }
}
