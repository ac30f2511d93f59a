namespace Wkb.Benchmarks;

/// <summary>A potential between two ends, whose levels are wanted.</summary>
internal sealed record Well(string Name, IWkbPotential Potential, double From, double To, double Epsilon = 1)
{
    /// <summary>How many levels a list has.</summary>
    public const int Count = 100;

    public static readonly Well OfMathieu = new("mathieu", new Mathieu(2), 0, Math.PI);
    public static readonly Well OfCoffeyEvans = new("coffey-evans", new CoffeyEvans(), -Math.PI / 2, Math.PI / 2);
    public static readonly Well OfQuartic = new("quartic", new Quartic(), -7, 7);

    /// <summary>The last two were not tuned on.</summary>
    public static readonly Well[] Lists =
        [OfMathieu, OfCoffeyEvans, OfQuartic, new("morse", new Morse(), -4, 12), new("tilted", new Tilted(), -5, 5)];

    /// <summary>One level with its normalised state, from nothing but its index.</summary>
    public double Level(int index) => Potential.BoundState(Epsilon, From, To, index).Energy;
}

[WkbPotential("A*cos(2*x)")]
internal sealed partial record Mathieu(double A);

[WkbPotential("400*sin(2*x)^2 - 40*cos(2*x)")]
internal sealed partial class CoffeyEvans;

[WkbPotential("x^2 + x^4")]
internal sealed partial class Quartic;

[WkbPotential("4000*(1 - exp(-x/4))^2")]
internal sealed partial class Morse;

[WkbPotential("30*x/(1 + x^2) + 5*x")]
internal sealed partial class Tilted;

[WkbPotential("x^2")]
internal sealed partial class Oscillator;

[WkbPotential("-2/x")]
internal sealed partial class Hydrogen;
