using Wkb;

namespace ResonantDiode;

/// <summary>
/// A GaAs well of 5 nm between two AlGaAs barriers of 5 nm and 0.3 eV, at 300 K. The bias U drops linearly from
/// 85 nm to 50 nm, so electrons flow to the left. Lengths are in nm, and energies in eV.
/// </summary>
/// <remarks>The barriers have their own mass, 0.092 against 0.067, in the motion across them.</remarks>
[WkbPotential(
    $"U*min(0, max(-1, (x - 85)/35)) + ({InBarrier} ? 0.3 : 0)", Mass = $"{InBarrier} ? 0.092/0.067 : 1")]
internal sealed partial record Diode(double U)
{
    /// <summary>ħ/√(2m) for m = 0.067 electron masses, in nm·√eV.</summary>
    public const double Epsilon = 0.7541;

    public const double Length = 135;

    private const string InBarrier = "60 <= x < 65 || 70 <= x < 75";

    /// <summary>Above the band edge of each contact, for a doping of 1e18 per cm³.</summary>
    private const double FermiLevel = 0.0419;

    private const double ThermalEnergy = 0.02585;

    /// <summary>Twenty times kT above the Fermi level, the contacts are empty to eight digits.</summary>
    private const double Filled = FermiLevel + (20 * ThermalEnergy);

    /// <summary>The transverse states per nm² within kT, with spin: m·kT/πħ².</summary>
    private const double SheetDensity = ThermalEnergy / (2 * Math.PI * Epsilon * Epsilon);

    /// <summary>The charge of an electron over Planck's constant, in A/eV.</summary>
    private const double ChargePerAction = 3.874046e-5;

    /// <summary>
    /// The electrons from both contacts: their density at each point in cm⁻³, and their net flow to the left in A/cm².
    /// </summary>
    public (double[] Density, double Current) Electrons(double[] xs)
    {
        WkbDensities right = Inject(from: 0, to: Length, xs), left = Inject(from: Length, to: 0, xs);
        return (
            [.. right.Charge.Zip(left.Charge, (r, l) => (r + l) * SheetDensity / (4 * Math.PI * Epsilon) * 1e21)],
            -(right.Current + left.Current) * SheetDensity * ChargePerAction * 1e14);
    }

    /// <summary>
    /// The Fermi function summed over transverse motion, times dk/dE, which is 1/√(E − V) but for a constant.
    /// </summary>
    private WkbDensities Inject(double from, double to, double[] xs)
    {
        double edge = At(to);
        double Supply(double energy) =>
            Math.Log(1 + Math.Exp((FermiLevel + edge - energy) / ThermalEnergy)) / Math.Sqrt(energy - edge);

        return Densities(Epsilon, from, to, Supply, edge + Filled, xs);
    }
}
