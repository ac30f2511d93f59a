using System.Numerics;
using System.Runtime.InteropServices;
using Wkb.Quantum;

namespace Wkb;

public sealed partial class WkbDevice
{
    /// <summary>
    /// Solves the initial value problem at many energies, on all cores: <c>AtEnergy(E).Solve</c> for each E. Anything
    /// that enters a(x) linearly can be the energy, such as k² or 1/ε².
    /// </summary>
    /// <param name="energies">The energies, in any order.</param>
    /// <param name="values">
    /// y at <c>from</c> for each energy. Receives y at <c>to</c>, with infinite parts where it overflows.
    /// </param>
    /// <param name="derivatives">The same for y'.</param>
    /// <returns>
    /// A bound on the relative error at <c>to</c> for every energy, in the measure of
    /// <see cref="WkbSolution.ErrorEstimate"/>.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// An end is infinite, an energy or an initial value is not finite, or a span is too short or overlaps another.
    /// </exception>
    /// <exception cref="WkbException">
    /// The interval holds a pole or a NaN, the tolerance is out of reach, or the panels are too many. Some of the
    /// initial values may then have been replaced.
    /// </exception>
    public double Propagate(ReadOnlySpan<double> energies, Span<Complex> values, Span<Complex> derivatives)
    {
        CheckStates(energies, values, derivatives);
        RequireFinite(values[..energies.Length], nameof(values));
        RequireFinite(derivatives[..energies.Length], nameof(derivatives));
        return Propagate(energies, values, derivatives, start: null);
    }

    /// <summary>The same from a start that is named, such as the adiabatic vacuum of each mode.</summary>
    /// <param name="energies">The energies, in any order.</param>
    /// <param name="start">The solution at <c>from</c>.</param>
    /// <param name="values">Receives y at <c>to</c>, with infinite parts where it overflows.</param>
    /// <param name="derivatives">Receives y' there.</param>
    /// <inheritdoc cref="Propagate(ReadOnlySpan{double}, Span{Complex}, Span{Complex})" path="/returns"/>
    /// <exception cref="ArgumentException">
    /// An end is infinite, an energy is not finite, or a span is too short or overlaps another.
    /// </exception>
    /// <exception cref="WkbException">That start does not exist at some energy, or the solve fails.</exception>
    public double Propagate(
        ReadOnlySpan<double> energies, WkbStart start, Span<Complex> values, Span<Complex> derivatives)
    {
        CheckStates(energies, values, derivatives);
        return start is WkbStart.Regular or WkbStart.Wave
            ? Propagate(energies, values, derivatives, start)
            : throw new ArgumentOutOfRangeException(nameof(start), start, "start must be Regular or Wave.");
    }

    private static void RequireFinite(ReadOnlySpan<Complex> numbers, string name)
    {
        for (int i = 0; i < numbers.Length; i++)
        {
            if (!Complex.IsFinite(numbers[i]))
            {
                throw new ArgumentOutOfRangeException(name, numbers[i], $"{name}[{i}] must be a finite number.");
            }
        }
    }

    private static void RequireApart(
        ReadOnlySpan<double> energies, Span<Complex> first, string firstName, Span<Complex> second, string secondName)
    {
        RequireRoom(first.Length, energies.Length, firstName);
        RequireRoom(second.Length, energies.Length, secondName);
        Span<double> one = MemoryMarshal.Cast<Complex, double>(first[..energies.Length]);
        Span<double> other = MemoryMarshal.Cast<Complex, double>(second[..energies.Length]);
        if (one.Overlaps(other) || energies.Overlaps(one) || energies.Overlaps(other))
        {
            string name = energies.Overlaps(one) ? firstName : secondName;
            throw new ArgumentException($"{name} overlaps another argument. Pass three separate spans.", name);
        }
    }

    private void CheckStates(ReadOnlySpan<double> energies, Span<Complex> values, Span<Complex> derivatives)
    {
        Arguments.Problem(_epsilon, _from, _to);
        RequireApart(energies, values, nameof(values), derivatives, nameof(derivatives));
    }

    private unsafe double Propagate(
        ReadOnlySpan<double> energies, Span<Complex> values, Span<Complex> derivatives, WkbStart? start)
    {
        if (_device is null)
        {
            return ForEach(
                energies, values, derivatives, (device, energy, y, slope) => device.Propagate(energy, y, slope, start));
        }

        fixed (double* source = energies)
        fixed (Complex* ys = values, slopes = derivatives)
        {
            return new InitialValueSweep(_device, start, source, energies.Length, ys, slopes).Run();
        }
    }
}
