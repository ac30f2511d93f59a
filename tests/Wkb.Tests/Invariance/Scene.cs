using System.Globalization;
using Wkb.Tests.Hunts;

namespace Wkb.Tests.Invariance;

/// <summary>What the interval of a scene is like.</summary>
internal enum Setting
{
    /// <summary>Two regular ends.</summary>
    Box,

    /// <summary>The whole line, with a potential that rises for ever.</summary>
    Trap,

    /// <summary>The whole line, with tails that die fast.</summary>
    Line,

    /// <summary>The whole line, with tails in 1/x or 1/x².</summary>
    LongLine,

    /// <summary>From a pole to infinity, with a tail that is at most centrifugal.</summary>
    Radial,

    /// <summary>From a pole to infinity, under Coulomb's attraction.</summary>
    Atom,
}

/// <summary>
/// A problem in its own coordinate, written #. Its numbers have few bits, so every <see cref="View"/> of it is exact.
/// </summary>
/// <param name="Setting">The kind of interval.</param>
/// <param name="Potential">V.</param>
/// <param name="Mass">1/p, or null.</param>
/// <param name="Weight">w, or null.</param>
/// <param name="Epsilon">ε.</param>
/// <param name="Breaks">Where V jumps.</param>
internal sealed record Scene(
    Setting Setting, string Potential, string? Mass, string? Weight, double Epsilon, double[] Breaks)
{
    /// <summary>Features lie within this distance of 0, and a box ends here.</summary>
    public const double Half = 4;

    /// <summary>Whether V has one of the <see cref="DataTerms"/>, which a fit of its values would not follow.</summary>
    public bool HasData { get; init; }

    public bool HasPole => Setting is Setting.Radial or Setting.Atom;

    public double From => Setting == Setting.Box ? -Half : HasPole ? 0 : double.NegativeInfinity;

    public double To => Setting == Setting.Box ? Half : double.PositiveInfinity;

    /// <summary>A few wells and barriers on the background of a setting. The first is a well that binds.</summary>
    public static Scene Draw(Attempt draw, params Setting[] settings)
    {
        Setting setting = draw.Among(settings);
        double epsilon = draw.Among(1, 0.5, 0.25, 0.125);
        bool hasPole = setting is Setting.Radial or Setting.Atom;
        int l = draw.Below(3);
        string centrifugal = Number(epsilon * epsilon * l * (l + 1));
        List<string> terms =
        [
            setting switch
            {
                Setting.Trap => draw.Among("#^2", "#^4/8", "sqrt(1 + #^2)", "cosh(#/2)"),
                Setting.LongLine => $"{Number(Short(draw, -2, 2))}/{draw.Among("sqrt(1 + #^2)", "(1 + #^2)")}",
                Setting.Radial => $"{centrifugal}/#^2 - {Number(Short(draw, 0.25, 2))}*exp(-#)/#",
                Setting.Atom => $"{centrifugal}/#^2 - {Number(Short(draw, 0.5, 4))}{draw.Among("", "*erf(#*1024)")}/#",
                _ => "0",
            },
            $"-{Number(Short(draw, 12, 24))}*exp(-(# - {Number(Short(draw, 1.75, 2.25))})^2)",
        ];
        List<double> breaks = [];
        for (int count = draw.Below(3); count > 0; count--)
        {
            double centre = Short(draw, hasPole ? 0.75 : -3, 3), width = draw.Among(0.5, 0.25, 1.0 / 64);
            string u = $"((# - {Number(centre)})/{Number(width)})";
            string shape =
                draw.Among($"exp(-{u}^2)", $"sech({u})^2", $"(abs({u}) < 1 ? 1 : 0)", $"cos(3*{u})*exp(-{u}^2)");
            breaks.AddRange(shape.Contains('?', StringComparison.Ordinal) ? [centre - width, centre + width] : []);
            terms.Add($"{Number(Short(draw, -4, 8))}*{shape}");
        }

        bool hasData = draw.OneIn(3);
        if (hasData)
        {
            terms.Add(DataTerms.Draw(draw, hasPole));
        }

        string? Bump() => draw.OneIn(5) ? $"(1 + {Number(Short(draw, 0.25, 2))}*exp(-(# - 1)^2))" : null;
        return new(
            setting,
            $"({string.Join(" + ", terms)})",
            hasPole ? null : Bump(),
            hasPole ? null : Bump(),
            epsilon,
            [.. breaks])
        {
            HasData = hasData,
        };
    }

    /// <summary>A multiple of 1/64.</summary>
    public static double Short(Attempt draw, double low, double high) => Math.Round(64 * draw.Between(low, high)) / 64;

    /// <summary>A formula for a double with few bits. Its shortest decimal would be another number.</summary>
    public static string Number(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        double whole = Math.ScaleB(value, -exponent);
        while (whole != 0 && whole % 2 == 0)
        {
            (whole, exponent) = (whole / 2, exponent + 1);
        }

        return Math.Abs(exponent) <= 8
            ? string.Create(CultureInfo.InvariantCulture, $"({value})")
            : string.Create(CultureInfo.InvariantCulture, $"({whole:F0}*2^({exponent}))");
    }
}
