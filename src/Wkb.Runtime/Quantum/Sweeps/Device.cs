using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>What a sweep needs of a potential between two leads. It is immutable.</summary>
internal sealed unsafe class Device
{
    private readonly Scatterer _original;
    private readonly Leads _leads;

    private Device(Equation equation, double from, double to, WkbOptions options)
    {
        _original = new(equation, from, to, options);
        _leads = new(_original.Far, _original.Near, equation.Epsilon, _original.Direction);
        Stretches = _original.IsPlain && !equation.HasStiffness ? new(equation, from, to, options) : null;
        Options = options;
    }

    public ref readonly Leads Leads => ref _leads;

    /// <summary>What makes tables, if they can serve.</summary>
    public StretchSolver? Stretches { get; }

    public WkbOptions Options { get; }

    /// <summary>Checks the problem, and finds its breaks and its leads.</summary>
    public static Device Of(IWkbPotential potential, double epsilon, double from, double to, WkbOptions options) =>
        new(Equation.Of(potential, epsilon, from, to), from, to, options);

    /// <summary>Solves each energy by itself, and returns the largest estimate.</summary>
    /// <param name="energies">Energies at which the injecting lead is open.</param>
    /// <param name="places">Where the result of each goes.</param>
    /// <param name="results">The results.</param>
    public double SolveEach(ReadOnlySpan<double> energies, ReadOnlySpan<int> places, in SweepResults results)
    {
        using var own = new Scatterer(_original) { WithPhases = results.AreAmplitudes };
        double worst = 0;
        for (int i = 0; i < energies.Length; i++)
        {
            Amplitudes amplitudes = own.Solve(energies[i], Options.Tolerance);
            worst = Math.Max(worst, amplitudes.Estimate);
            if (results.AreAmplitudes)
            {
                results.Transmitted[places[i]] = amplitudes.Transmitted;
                results.Reflected[places[i]] = amplitudes.Reflected;
            }
            else
            {
                results.Transmissions[places[i]] = amplitudes.Transmission;
            }
        }

        return worst;
    }
}
