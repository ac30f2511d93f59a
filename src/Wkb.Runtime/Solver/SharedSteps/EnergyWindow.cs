using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>The energies E = Centre + Half·t, for t from −1 to 1.</summary>
internal readonly record struct EnergyWindow(double Centre, double Half)
{
    /// <summary>
    /// The least half-width beside the centre, so that rounding moves the nodes by little of their spacing.
    /// </summary>
    private const double Narrowest = 1e-10;

    /// <summary>How far the t of a node, or of an energy that is asked for, can be from the one that is used.</summary>
    public double Blur => Lanes.Roundoff * (3 + (Math.Abs(Centre) / Half));

    /// <summary>A window that holds both energies, and whose own two ends are exact.</summary>
    public static EnergyWindow Covering(double low, double high)
    {
        double centre = (0.5 * low) + (0.5 * high);
        double half = Math.Max(Math.Max(high - centre, centre - low), (Narrowest * Math.Abs(centre)) + 1e-290);
        double spacing = Math.ScaleB(1, Math.ILogB(Math.Abs(centre) + half) - 51);
        return new(Math.Round(centre / spacing) * spacing, (Math.Ceiling(half / spacing) + 1) * spacing);
    }

    public double Energy(double t) => Math.FusedMultiplyAdd(Half, t, Centre);

    public bool Holds(double energy) => Math.Abs(energy - Centre) <= Half;
}
