using Wkb.Quantum;
using Wkb.Solver;

namespace Wkb;

// Formulas that name the energy. Each energy of a list then has a device of its own.
public sealed partial class WkbDevice
{
    /// <summary>What such a device keeps in place of its leads.</summary>
    private readonly (Equation Equation, WkbOptions Options)? _dispersive;

    private delegate double OneEnergy<T>(WkbDevice device, ReadOnlySpan<double> energy, Span<T> first, Span<T> second);

    /// <summary>Does a call for each energy by itself, and returns the largest estimate.</summary>
    /// <param name="energies">The energies, which may be the first span.</param>
    /// <param name="first">The results.</param>
    /// <param name="second">More results, or nothing.</param>
    /// <param name="call">The call.</param>
    private double ForEach<T>(ReadOnlySpan<double> energies, Span<T> first, Span<T> second, OneEnergy<T> call)
    {
        (Equation equation, WkbOptions options) = _dispersive!.Value;
        WkbOptions quiet = options.Alone();
        double[] all = Arguments.FiniteCopy(energies);
        T[] ones = first[..all.Length].ToArray();
        T[] others = second.IsEmpty ? new T[all.Length] : second[..all.Length].ToArray();
        double worst = Tasks.Each(all.Length, options, i => call(
            new(equation.At(all[i], _from, _to, quiet), _from, _to, quiet), all.AsSpan(i, 1), ones.AsSpan(i, 1),
            others.AsSpan(i, 1)));
        ones.CopyTo(first);
        others.AsSpan(0, second.IsEmpty ? 0 : all.Length).CopyTo(second);
        return worst;
    }
}
