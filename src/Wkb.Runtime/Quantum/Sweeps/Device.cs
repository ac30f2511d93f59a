using System.Diagnostics.CodeAnalysis;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>What a sweep needs of a potential between two leads. It is immutable.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The original never solves, so it holds no workspace.")]
internal sealed unsafe class Device
{
    private readonly Scatterer _original;
    private readonly LeadPair _leads;

    /// <summary>What makes the tables, where the leads begin at the ends themselves.</summary>
    private readonly StretchSolver? _stretches;

    /// <summary>Checks the problem, and finds its breaks and its leads.</summary>
    public Device(Equation equation, double from, double to, WkbOptions options)
    {
        _original = new(equation, from, to, options);
        _leads = LeadPair.Of(_original);
        _stretches = _original.IsPlain && from != to ? new(_original.Domain, options) : null;
        Options = options;
    }

    /// <summary>The same device for another caller.</summary>
    public Device(Device device, WkbOptions options)
    {
        (_original, _leads, Options) = (device._original, device._leads, options);
        _stretches = device._stretches?.WithOptions(options);
    }

    public ref readonly LeadPair Leads => ref _leads;

    public WkbOptions Options { get; }

    public Domain Domain => _original.Domain;

    /// <summary>
    /// Whether both leads begin at the ends themselves, and so serve a table when they are closed too.
    /// </summary>
    public bool IsPlain => _original.IsPlain;

    /// <summary>The finite interval and its leads for tables between two energies, or null if there is none.</summary>
    public (StretchSolver Solver, LeadPair Leads)? Tabulable(double lowest, double highest)
    {
        if (IsPlain)
        {
            return _stretches is null ? null : (_stretches, _leads);
        }

        // No wave arrives through an infinite lead that absorbs, and a solve says so.
        if ((_original.NearEnd is not PlaneEnd && _leads.Near.Absorption != 0)
            || QuietLead.Of(_original.FarEnd, lowest, highest, Options) is not { } far
            || QuietLead.Of(_original.NearEnd, lowest, highest, Options) is not { } near)
        {
            return null;
        }

        double ratio = far.Port.Stiffness.Over(near.Port.Stiffness).ToComplex().Magnitude;
        LeadPair leads = _leads with { FarTail = far.Lead, NearTail = near.Lead, Ratio = ratio };
        return (new(_original.Equation, far.X, near.X, Options), leads);
    }

    /// <summary>Solves each energy by itself, and returns the largest estimate.</summary>
    /// <param name="energies">Energies at which the injecting lead is open.</param>
    /// <param name="places">Where the result of each goes.</param>
    /// <param name="results">The results.</param>
    public double SolveEach(ReadOnlySpan<double> energies, ReadOnlySpan<int> places, in SweepResults results)
    {
        using var own = new Scatterer(_original, Options) { WithPhases = results.AreAmplitudes };
        double worst = 0;
        for (int i = 0; i < energies.Length; i++)
        {
            Amplitudes amplitudes = own.Solve(energies[i], Options.Tolerance);
            worst = Math.Max(worst, amplitudes.Estimate);
            if (results.AreAmplitudes)
            {
                own.RequireAmplitudes();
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
