using Wkb.Tests.Hunts;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Gradients;

/// <summary>A random equation on [−5, 5] with four parameters, for the library and for the oracle.</summary>
/// <param name="Potential">V.</param>
/// <param name="Mass">1/p.</param>
/// <param name="Weight">w.</param>
/// <param name="Epsilon">ε.</param>
/// <param name="Values">The height a, the place b, the width c and the mass m.</param>
internal sealed record Tunable(
    string Potential, string Mass, string Weight, double Epsilon, Dictionary<string, double> Values)
{
    public const double End = 5;

    /// <summary>The step of a central difference in double-double, which is then right to about 1e-15.</summary>
    private const double Step = 1e-12;

    public static readonly string[] Wells =
    [
        "a*((x - b)^2 - 4*c)^2/16",
        "(abs(abs(x - b) - 2) < c ? 0 : a)",
        "(abs(x - b) < c ? x/4 : a)",
        "a*(1 - exp(-((x - b)/c)^2)) + abs(x - b)",
    ];

    public static readonly string[] Barriers =
    [
        "(abs(abs(x - b) - 2) < c ? a : 0)",
        "a*exp(-((abs(x - b) - 2)/c)^2)",
        "a*sech((x - b)/c)^2 + c*x/16",
        "(x < b ? a/8 : c*sin(x))",
    ];

    public string[] Names =>
        [.. Values.Keys.Where(name => (Potential + Mass + Weight).Split(" ()*/+-^<?:".ToCharArray()).Contains(name))];

    public IWkbPotential Library => new WkbModel(Potential)
    {
        Mass = Mass == "1" ? null : Mass,
        Weight = Weight == "1" ? null : Weight,
        Energy = "E",
    }.Potential(Values);

    /// <summary>
    /// One of some shapes. With <paramref name="dispersive"/>, its mass or its weight names the energy.
    /// </summary>
    public static Tunable Draw(Attempt draw, string[] shapes, bool dispersive)
    {
        string mass = draw.Among("1", "1", "(x < b + 3 ? 1 : m)", "(1 + m*sech(x - b)^2)");
        string weight = draw.Among("1", "1", "(1 + m*c*exp(-x^2))");
        if (dispersive)
        {
            bool inMass = draw.OneIn(2);
            mass = inMass ? $"{mass}*(x < b ? 1 + E/(8*a) : 1 + E/30)" : mass;
            weight = inMass ? weight : $"{weight} + 100*m/(900 - E)";
        }

        Dictionary<string, double> values = new()
        {
            ["a"] = draw.Spread(3, 20),
            ["b"] = draw.OneIn(2) ? 0 : draw.Between(-0.5, 0.5),
            ["c"] = draw.Between(0.3, 0.9),
            ["m"] = draw.Between(0.5, 2),
        };
        var drawn = new Tunable(draw.InTurn(shapes), mass, weight, draw.Among(1, 0.5, 0.3, 0.05), values);
        draw.Describe(
            $"V = {drawn.Potential}, mass {mass}, w = {weight}, ε = {drawn.Epsilon}, {string.Join(' ', values)}");
        return drawn;
    }

    /// <summary>The derivative of what the oracle finds, given a shift of one name.</summary>
    public static Number Difference(Func<Real, Number> result) => (result(Step) - result(-Step)) / (2 * Step);

    /// <summary>The oracle's equation and slices, with one name shifted and an energy in the formulas.</summary>
    public (Equation Equation, Slice[] Slices) Oracle(string name, Real shift, Number energy, string damping = "0")
    {
        Dictionary<string, Number> members =
            Values.ToDictionary(
                entry => entry.Key, entry => (Number)(entry.Key == name ? shift + entry.Value : entry.Value));
        members["E"] = energy;
        Func<Taylor, Taylor> Read(string text) => FormulaReader.Read(text, members);
        var equation = new Equation(Epsilon, Read(Potential), Read(Mass), Read(Weight), Read(damping));
        (Real b, Real c) = (members["b"].Re, members["c"].Re);
        Real[] breaks =
            [b, b - c, b + c, b - 2.0, b + 2.0, b + 3.0, b - 2.0 - c, b - 2.0 + c, b + 2.0 - c, b + 2.0 + c];
        return (equation, equation.Divide(-End, End, breaks, energy.Re.High));
    }

    /// <summary>The zero of a function near a guess, by the secant method in double-double.</summary>
    public static Number Root(Number guess, Func<Number, State> mismatch)
    {
        (Number older, Number newer) = (guess * (1 + 1e-14), guess);
        State atOlder = mismatch(older);
        for (int step = 0; step < 12 && (newer - older).Size > 1e-23 * guess.Size; step++)
        {
            State atNewer = mismatch(newer);
            (older, newer, atOlder) = (newer, BoundaryProblem.Secant(older, atOlder, newer, atNewer), atNewer);
        }

        return newer;
    }
}
