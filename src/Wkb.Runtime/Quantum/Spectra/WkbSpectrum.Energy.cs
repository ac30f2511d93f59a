using System.Numerics;
using Wkb.Quantum;

namespace Wkb;

// Formulas that name the energy. A call that is given an energy goes to the spectrum that has it in its formulas.
public sealed partial class WkbSpectrum
{
    private bool IsDispersive => !_domain.Equation.IsLinearInEnergy;

    private DispersiveLevels Dispersive
    {
        get
        {
            RequireClosedEnds();
            return field ??= new(_domain.Equation, _domain.From, _domain.To, _atFrom, _atTo, _options);
        }
    }

    private WkbSpectrum At(Complex energy, [CallerArgumentExpression(nameof(energy))] string name = "")
    {
        Arguments.Finite(energy, name);
        (double from, double to) = (_domain.From, _domain.To);
        return new(_domain.Equation.At(energy, from, to, _options), from, to, _atFrom, _atTo, _options);
    }

    private double DispersiveEnergies(int first, Span<double> results)
    {
        IReadOnlyList<WkbBoundState> states = States(first, results.Length);
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = states[i].Energy;
        }

        results.Sort();
        return states.Select(state => state.ErrorEstimate).DefaultIfEmpty().Max();
    }

    private double DispersiveSMatrix(ReadOnlySpan<double> energies, Span<Complex> results, int l)
    {
        double[] all = Arguments.FiniteCopy(energies);
        var found = new Complex[all.Length];
        double worst = Tasks.Each(all.Length, _options, i =>
        {
            WkbContinuumState state = ContinuumState(all[i], l);
            found[i] = state.SMatrix;
            return state.ErrorEstimate;
        });
        found.CopyTo(results);
        return worst;
    }
}
