using System.Globalization;
using System.Text.RegularExpressions;

namespace Wkb.Tests.Manual;

/// <summary>The values with which a comment begins, as in "E = −1", "5/32", "0.3 − 0.5i, 2" or "about 1e-12".</summary>
/// <remarks>
/// They must be among the numbers printed, in their order. A decimal holds to half a unit of its last digit, a whole
/// number or a fraction to <see cref="Exact"/>, and a value after "about" to a factor of <see cref="Rough"/>.
/// </remarks>
internal sealed partial class Claim
{
    /// <summary>Well above the library's default error, and far below a slip of the pen.</summary>
    private const double Exact = 1e-10;

    /// <summary>The order of magnitude is right.</summary>
    private const double Rough = 3.2;

    /// <summary>A sign may stand apart, as that of an imaginary part does.</summary>
    private const string Number =
        @"(?<sign>[-−]\s?)?(?<![\w.])(?<digits>[0-9]+(\.(?<decimals>[0-9]+))?([eE](?<power>[-+]?[0-9]+))?)"
        + "(/(?<divisor>[0-9]+))?";

    private readonly string _values;
    private readonly bool _isRough;

    private Claim(string values, bool isRough) => (_values, _isRough) = (values, isRough);

    public static Claim? In(string comment) => Values().Match(comment) is { Success: true } match
        ? new(match.Groups["values"].Value, match.Groups["about"].Success)
        : null;

    public bool IsMetBy(string printed)
    {
        var numbers = new Queue<DoubleDouble>(Numbers().Matches(printed).Select(Value));
        foreach (Match claimed in Numbers().Matches(_values))
        {
            while (numbers.TryPeek(out DoubleDouble next) && !Agrees(claimed, next))
            {
                numbers.Dequeue();
            }

            if (!numbers.TryDequeue(out _))
            {
                return false;
            }
        }

        return true;
    }

    public override string ToString() => _values;

    private static DoubleDouble Value(Match number)
    {
        DoubleDouble Part(string name) => DoubleDouble.Parse(number.Groups[name].Value, CultureInfo.InvariantCulture);
        DoubleDouble size = number.Groups["divisor"].Success ? Part("digits") / Part("divisor") : Part("digits");
        return number.Groups["sign"].Success ? -size : size;
    }

    [GeneratedRegex(Number)]
    private static partial Regex Numbers();

    [GeneratedRegex(
        $@"^//\s*(?<about>about )?(?<values>((\p{{L}}\S* )*= )?{Number}i?((,| \+| ±)? (\S+ = )?{Number}i?)*)")]
    private static partial Regex Values();

    private bool Agrees(Match claimed, DoubleDouble printed)
    {
        DoubleDouble value = Value(claimed);
        if (_isRough)
        {
            return (double)(printed / value) is > 1 / Rough and < Rough;
        }

        (Group decimals, Group power) = (claimed.Groups["decimals"], claimed.Groups["power"]);
        int lastDigit = (power.Success ? int.Parse(power.Value, CultureInfo.InvariantCulture) : 0) - decimals.Length;
        double tolerance = decimals.Success || power.Success
            ? 0.5 * Math.Pow(10, lastDigit)
            : Exact * Math.Max(1, Math.Abs((double)value));
        return Math.Abs((double)(printed - value)) <= tolerance;
    }
}
