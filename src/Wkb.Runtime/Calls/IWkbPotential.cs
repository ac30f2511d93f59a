using System.Numerics;

namespace Wkb;

/// <summary>The equation −ε²(pψ')' + Vψ = Ewψ, for code that takes any potential.</summary>
/// <remarks>
/// The generator and this library implement it. Later releases may add members, with default implementations.
/// In scattering, V, p and w keep their end values beyond the interval, in two leads, and a wave of amplitude 1 enters
/// at <c>to</c>. An end may be infinite, and one at which no wave enters may lie on a pole.
/// </remarks>
public interface IWkbPotential
{
    /// <summary>V(x).</summary>
    Complex At(double x);

    /// <summary>The scattering state at one energy, with its transmission and reflection.</summary>
    /// <param name="epsilon">ε = ħ/√(2m), positive.</param>
    /// <param name="from">Where the transmitted wave leaves.</param>
    /// <param name="to">Where the wave enters, above or below <paramref name="from"/>.</param>
    /// <param name="energy">E, above V at <paramref name="to"/>.</param>
    /// <param name="options">A tolerance, a limit on panels, a cancellation token.</param>
    /// <exception cref="ArgumentException">
    /// An argument is NaN or out of range, ε is not positive, or no wave can enter at this energy.
    /// </exception>
    /// <exception cref="WkbException">
    /// The interval holds a pole or a NaN, the tolerance is out of reach, or the panels are too many.
    /// </exception>
    WkbScatteringState Scatter(double epsilon, double from, double to, double energy, WkbOptions? options = null);

    /// <summary>The probability of transmission at many energies, on all cores.</summary>
    /// <param name="epsilon">ε = ħ/√(2m), positive.</param>
    /// <param name="from">Where the transmitted wave leaves.</param>
    /// <param name="to">Where the wave enters, above or below <paramref name="from"/>.</param>
    /// <param name="energies">The energies, in any order. One at which either lead is closed gives 0.</param>
    /// <param name="results">Receives T. It is at least as long as <paramref name="energies"/>.</param>
    /// <param name="options">A tolerance, a limit on panels or threads, progress, a cancellation token.</param>
    /// <returns>The largest <see cref="WkbScatteringState.ErrorEstimate"/> among the energies.</returns>
    /// <exception cref="ArgumentException">
    /// An argument is NaN or out of range, ε is not positive, or <paramref name="results"/> is too short.
    /// </exception>
    /// <exception cref="WkbException">
    /// The interval holds a pole or a NaN, the tolerance is out of reach, or the panels are too many.
    /// </exception>
    double Transmission(
        double epsilon,
        double from,
        double to,
        ReadOnlySpan<double> energies,
        Span<double> results,
        WkbOptions? options = null);

    /// <summary>
    /// The charge density ∫|ψ|²·f dE and the current ε∫Im(ψ*·pψ')·f dE of the waves that enter at
    /// <paramref name="to"/>.
    /// </summary>
    /// <param name="epsilon">ε = ħ/√(2m), positive.</param>
    /// <param name="from">Where the transmitted waves leave.</param>
    /// <param name="to">Where the waves enter, above or below <paramref name="from"/>.</param>
    /// <param name="distribution">f(E). It is called on the calling thread only.</param>
    /// <param name="maxEnergy">The upper end of the integrals. The lower is V at <paramref name="to"/>.</param>
    /// <param name="xs">Where the charge density is wanted. It may be empty.</param>
    /// <param name="options">
    /// A tolerance (by default 1e-8), a limit on panels or threads, progress, a cancellation token.
    /// </param>
    /// <exception cref="ArgumentException">
    /// An argument is NaN or out of range, ε is not positive, or a point is outside the interval.
    /// </exception>
    /// <exception cref="WkbException">
    /// The distribution is not finite, the tolerance is out of reach, or a state cannot be found.
    /// </exception>
    WkbDensities Densities(
        double epsilon,
        double from,
        double to,
        Func<double, double> distribution,
        double maxEnergy,
        ReadOnlySpan<double> xs,
        WkbOptions? options = null);

    /// <summary>
    /// An eigenstate with <see cref="WkbEnd.Natural"/> ends: ψ = 0 at a wall. <see cref="WkbSpectrum"/> has others.
    /// </summary>
    /// <param name="epsilon">ε = ħ/√(2m), positive.</param>
    /// <param name="from">One end.</param>
    /// <param name="to">The other end, above or below <paramref name="from"/>.</param>
    /// <param name="index">The number of nodes between the ends: 0 for the ground state.</param>
    /// <param name="options">A tolerance, a limit on panels, a cancellation token.</param>
    /// <exception cref="ArgumentException">
    /// An argument is NaN or out of range, ε is not positive, the interval is empty, or there is no such level.
    /// </exception>
    /// <exception cref="WkbException">
    /// V is complex, the interval holds a pole or a NaN, the tolerance is out of reach, or the panels are too many.
    /// </exception>
    WkbBoundState BoundState(double epsilon, double from, double to, int index, WkbOptions? options = null);

    /// <summary>
    /// The coefficient a = (Ew − V)/p, for initial value problems. The solution keeps pψ' continuous.
    /// </summary>
    /// <exception cref="ArgumentException">The energy is not finite.</exception>
    IWkbCoefficient AtEnergy(double energy);
}
