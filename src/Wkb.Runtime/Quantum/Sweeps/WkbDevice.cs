using System.Numerics;
using Wkb.Quantum;
using Wkb.Solver;

namespace Wkb;

/// <summary>
/// A potential between two leads, for many energies. It is immutable, and may be shared between threads.
/// </summary>
/// <remarks>
/// The energies of a list share steps that are laid once. A result is within the estimate that the call returns, and
/// has the same bits for any number of threads. Its last digits depend on the other energies of the list; those of
/// <see cref="IWkbPotential.Transmission"/> do not.
/// </remarks>
public sealed partial class WkbDevice
{
    /// <summary>The leads and the pieces, unless the formulas name the energy.</summary>
    private readonly Device? _device;
    private readonly double _epsilon, _from, _to;

    /// <summary>Reads the potential's parameters, and finds its pieces and its leads.</summary>
    /// <param name="potential">V, with any p and w. It keeps its end values beyond the interval.</param>
    /// <param name="epsilon">ε = ħ/√(2m), positive.</param>
    /// <param name="from">Where the transmitted wave leaves.</param>
    /// <param name="to">Where a wave of amplitude 1 enters, above or below <paramref name="from"/>.</param>
    /// <param name="options">
    /// For every call: a tolerance, limits on panels and threads, progress, a cancellation token.
    /// </param>
    /// <exception cref="ArgumentException">The potential is null, ε is not positive, or an end is NaN.</exception>
    /// <exception cref="WkbException">The potential is not finite in a lead.</exception>
    public WkbDevice(IWkbPotential potential, double epsilon, double from, double to, WkbOptions? options = null)
        : this(Equation.Of(potential, epsilon, from, to), from, to, options ?? WkbOptions.Default)
    {
    }

    internal WkbDevice(Equation equation, double from, double to, WkbOptions options)
    {
        Arguments.OpenProblem(equation.Epsilon, from, to);
        _device = equation.IsLinearInEnergy ? new(equation, from, to, options) : null;
        _dispersive = _device is null ? (equation, options) : null;
        (_epsilon, _from, _to) = (equation.Epsilon, from, to);
    }

    private WkbDevice(WkbDevice original, WkbOptions options)
    {
        _device = original._device is { } device ? new(device, options) : null;
        _dispersive = original._dispersive is var (equation, _) ? (equation, options) : null;
        (_epsilon, _from, _to) = (original._epsilon, original._from, original._to);
    }

    /// <summary>
    /// The same device with other options, such as a new token after a cancellation. The two share their
    /// pieces and their leads.
    /// </summary>
    /// <param name="options">The options of its calls, or null for the defaults. None of this one's carry over.</param>
    public WkbDevice WithOptions(WkbOptions? options) => new(this, options ?? WkbOptions.Default);

    /// <summary>The probability of transmission at many energies, on all cores.</summary>
    /// <param name="energies">The energies, in any order. One at which either lead is closed gives 0.</param>
    /// <param name="results">
    /// Receives T. It is at least as long as <paramref name="energies"/>, and may be the same span.
    /// </param>
    /// <returns>A bound on the absolute error of ln T at every energy.</returns>
    /// <exception cref="ArgumentException">
    /// An energy is not finite, or <paramref name="results"/> is too short.
    /// </exception>
    /// <exception cref="WkbException">
    /// The interval holds a pole or a NaN, the tolerance is out of reach, or the panels are too many.
    /// </exception>
    public unsafe double Transmission(ReadOnlySpan<double> energies, Span<double> results)
    {
        RequireRoom(results.Length, energies.Length, nameof(results));
        if (energies.Overlaps(results[..energies.Length], out int offset) && offset != 0)
        {
            throw new ArgumentException(
                "results overlaps energies in part. Pass the same span, or a separate one.", nameof(results));
        }

        if (_device is null)
        {
            return ForEach(
                energies, results, default, (device, energy, result, _) => device.Transmission(energy, result));
        }

        fixed (double* source = energies, target = results)
        {
            return new DeviceSweep(_device, source, energies.Length, new(target, null, null)).Run();
        }
    }

    /// <summary>The amplitudes of the transmitted and the reflected wave at many energies, on all cores.</summary>
    /// <param name="energies">The energies, in any order. One at which no wave can enter gives 0 for both.</param>
    /// <param name="transmitted">
    /// Receives ψ(from). Where the far lead is closed, that is the start of a decaying tail.
    /// </param>
    /// <param name="reflected">Receives ψ(to) − 1.</param>
    /// <returns>
    /// A bound on the relative error of each transmitted amplitude, and the absolute error of each reflected one.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// An energy is not finite, or a span is too short or overlaps another.
    /// </exception>
    /// <exception cref="WkbException">
    /// The interval holds a pole or a NaN, the tolerance is out of reach, or the panels are too many.
    /// </exception>
    public unsafe double Amplitudes(ReadOnlySpan<double> energies, Span<Complex> transmitted, Span<Complex> reflected)
    {
        RequireApart(energies, transmitted, nameof(transmitted), reflected, nameof(reflected));
        if (_device is null)
        {
            return ForEach(energies, transmitted, reflected, (device, energy, t, r) => device.Amplitudes(energy, t, r));
        }

        fixed (double* source = energies)
        fixed (Complex* through = transmitted, back = reflected)
        {
            return new DeviceSweep(_device, source, energies.Length, new(null, through, back)).Run();
        }
    }

    /// <summary>The interval and ε.</summary>
    public override string ToString() => InvariantText.Of($"A device from {_from} to {_to}, with ε = {_epsilon}");

    private static void RequireRoom(int room, int count, string name)
    {
        if (room < count)
        {
            throw new ArgumentException($"{name} has room for {room} numbers, but there are {count} energies.", name);
        }
    }
}
