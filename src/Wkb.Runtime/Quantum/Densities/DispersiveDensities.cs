using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The densities of an equation that names the energy. Each node of the quadrature has a device of its own.
/// </summary>
internal static class DispersiveDensities
{
    /// <summary>See <see cref="IWkbPotential.Densities"/>.</summary>
    public static WkbDensities Of(
        Equation source, double from, double to, Func<double, double> distribution, double maxEnergy, double[] xs,
        WkbOptions options)
    {
        Scatterer At(double energy) => new(source.At(energy, from, to, options), from, to, options);

        double Threshold(Func<Scatterer, Lead> side)
        {
            double Of(double energy) => side(At(energy)).Threshold;
            double first = Of(maxEnergy);
            return double.IsInfinity(first)
                ? first
                : FixedPoint.Find(maxEnergy, energy => (Of(energy), 0), (_, next) => next);
        }

        Scatterer Open(double energy)
        {
            Scatterer device = At(energy);
            device.PrepareForDensities(xs, maxEnergy);
            return device.Near.IsOpen(energy) ? device : throw WkbException.AtEnergy(
                WkbFailure.Unsupported,
                $"The injecting lead is closed at the energy {energy:G10}, above one where it opens, so the densities "
                + $"have no one lowest energy. Lower maxEnergy.",
                energy);
        }

        // The device at the threshold has that threshold, and so lays out the energies.
        double near = Threshold(device => device.Near);
        using Scatterer lowest = At(double.IsFinite(near) ? near : maxEnergy);
        return new DensityQuadrature(lowest, distribution, maxEnergy, xs, options)
        {
            Dispersion = (Open, Threshold(device => device.Far)),
        }.Run();
    }
}
