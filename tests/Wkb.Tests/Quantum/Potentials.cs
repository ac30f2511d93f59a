namespace Wkb.Tests.Quantum;

[WkbPotential("V0*sech(x/w)^2")]
internal sealed partial record PoschlTeller(double V0, double w);

[WkbPotential("D*(exp(-2*x) - 2*exp(-x))")]
internal sealed partial record Morse(double D);

[WkbPotential("(omega*(x - c))^2")]
internal sealed partial record Oscillator(double omega = 1, double c = 0);

[WkbPotential("F*x")]
internal sealed partial record Ramp(double F);

[WkbPotential("(x^2 - 1)^2 + tilt*x")]
internal sealed partial record DoubleWell(double tilt = 0);

[WkbPotential("l*(l + 1)/x^2 - 2/x")]
internal sealed partial record Coulomb(double l);

/// <summary>Three layers, with edges at −1 and 1.</summary>
[WkbPotential("x < -1 ? left : x < 1 ? middle : right")]
internal sealed partial record Layers(double left, double middle, double right);

[WkbPotential("abs(x) < 1 ? V : 0")]
internal sealed partial record ComplexSlab(System.Numerics.Complex V);

/// <summary>Barriers of height 1 and width 1 about −2, 0 and 2.</summary>
[WkbPotential("abs(x) < 0.5 || abs(abs(x) - 2) < 0.5 ? 1 : 0")]
internal sealed partial record TripleBarrier;

/// <summary>A well of width 1 between two barriers of height 1.</summary>
[WkbPotential("x < -0.5 - left ? 0 : x < -0.5 ? 1 : x < 0.5 ? 0 : x < 0.5 + right ? 1 : 0")]
internal sealed partial record Trap(double left, double right);

/// <summary>Two equal wells, each behind a thick barrier.</summary>
[WkbPotential("abs(abs(x) - 3) < 0.5 || abs(x) > 8 ? 0 : 1")]
internal sealed partial record TwinTraps;

[WkbPotential("abs(x) < 0.5 ? -i*loss : abs(x) < 1.3 ? 1 : 0")]
internal sealed partial record LossyTrap(double loss);

/// <summary>The diode of densities.json when the barriers are 5 thick.</summary>
[WkbPotential("U*(min(max(x, 50), 85) - 85)/35 + (abs(x - 67.5) < 2.5 ? 0 : abs(x - 67.5) < 2.5 + barrier ? 0.3 : 0)")]
internal sealed partial record Diode(double U, double barrier)
{
    public const double Epsilon = 0.7541, Length = 135;

    public static double Supply(double energy) => Math.Log(1 + Math.Exp((0.0419 - energy) / 0.02585));
}

/// <summary>A bump, a ripple and a step on the interval from −3 to 3.</summary>
[WkbPotential("A*exp(-((x - a)/w)^2) + B*sin(k*x) + (x < c ? 0 : C)")]
internal sealed partial record Landscape(double A, double a, double w, double B, double k, double c, double C)
{
    public static Landscape Draw(Random random) =>
        new(
            random.Between(-3, 3),
            random.Between(-2, 2),
            random.Between(0.05, 1),
            random.Between(0, 1),
            random.Between(0.5, 5),
            random.Between(-2.5, 2.5),
            random.Between(-1, 1));
}

internal static class Draws
{
    public static double Between(this Random random, double low, double high) =>
        low + (random.NextDouble() * (high - low));
}
