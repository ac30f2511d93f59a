using Wkb.Quantum;

namespace Wkb;

public sealed partial class WkbDevice
{
    /// <summary>
    /// ln R at many energies, on all cores. Above a smooth barrier R is exponentially small, and this keeps its digits
    /// far beyond where it underflows.
    /// </summary>
    /// <remarks>
    /// That needs one analytic formula from lead to lead, and ends that are infinite or horizons. Otherwise the result
    /// is the logarithm of the R of <see cref="IWkbPotential.Scatter"/>, and the estimate says how many digits it has.
    /// </remarks>
    /// <param name="energies">The energies, in any order, at which a wave can enter.</param>
    /// <param name="results">
    /// Receives ln R. It is at least as long as <paramref name="energies"/>, and may be the same span.
    /// </param>
    /// <returns>
    /// A bound on the absolute error of every ln R. It is <see cref="double.MaxValue"/> if some R may be 0.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// An energy is not finite or not above the threshold at <c>to</c>, or <paramref name="results"/> is too short.
    /// </exception>
    /// <exception cref="WkbException">
    /// The interval holds a pole or a NaN, the tolerance is out of reach, or the panels are too many.
    /// </exception>
    public double LogReflection(ReadOnlySpan<double> energies, Span<double> results)
    {
        RequireRoom(results.Length, energies.Length, nameof(results));
        return _device is null
            ? ForEach(energies, results, default, (device, energy, result, _) => device.LogReflection(energy, result))
            : ReflectionSweep.Run(_device.Domain, energies, results, _device.Options);
    }
}
