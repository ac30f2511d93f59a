using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// A potential between two leads, to be solved at any number of energies by one thread. The paper's boundary value
/// problem is solved as an initial value problem from the far lead, the direction in which a tunnelling wave grows.
/// </summary>
internal sealed class Scatterer<TKernel> : IDisposable
    where TKernel : struct, IPotentialKernel
{
    /// <summary>A tolerance is shared among about 64 panels, and ln T has up to four times the error of the wave.</summary>
    private const double Shares = 256;

    /// <summary>A looser budget than this saves no more panels.</summary>
    private const double LoosestBudget = 1e-6;

    private readonly WkbOptions _options;
    private TKernel _kernel;
    private Pass _pass;
    private State _end;

    public Scatterer(TKernel kernel, double epsilon, double from, double to, WkbOptions options)
    {
        Arguments.Problem(epsilon, from, to);
        options.CancellationToken.ThrowIfCancellationRequested();
        (_kernel, _options) = (kernel, options);
        _pass = Refinement.Prepare(ref _kernel, Workspace.Rent(), epsilon, from, to, options);
        List<Break> breaks = _pass.Workspace.Breaks;
        Far = Lead.At(kernel, from, breaks.Count > 0 ? breaks[0].X : to);
        Near = Lead.At(kernel, to, breaks.Count > 0 ? breaks[^1].X : from);
    }

    /// <summary>The same device, for the calling thread. The original must be idle meanwhile.</summary>
    public Scatterer(Scatterer<TKernel> original)
    {
        (_kernel, _pass, _options, Far, Near) = (original._kernel, original._pass, original._options, original.Far, original.Near);
        _pass.Workspace = Workspace.Rent();
        _pass.Workspace.Breaks.AddRange(original._pass.Workspace.Breaks);
    }

    /// <summary>The lead at <c>from</c>.</summary>
    public Lead Far { get; }

    /// <summary>The injecting lead, at <c>to</c>.</summary>
    public Lead Near { get; }

    public bool IsReal => !_kernel.IsComplex;

    public double Epsilon => _pass.Epsilon;

    public double Direction => _pass.To < _pass.From ? -1 : 1;

    /// <summary>The wave of the last <see cref="Solve"/>.</summary>
    public Mesh Mesh => _pass.Workspace.Mesh;

    public void Dispose() => _pass.Workspace.Return();

    /// <summary>See <see cref="IWkbPotential.Scatter"/>.</summary>
    public WkbScatteringState Scatter(double energy, double? tolerance)
    {
        Arguments.Finite(energy);
        if (!Near.IsOpen(energy))
        {
            throw new ArgumentOutOfRangeException(
                nameof(energy),
                energy,
                FormattableString.Invariant($"No wave can enter at to = {_pass.To}: energy must be above V there, which is {Near.Threshold}. Raise it, or swap the ends to inject from the other side."));
        }

        Amplitudes amplitudes = Solve(energy, tolerance);
        Normalise(amplitudes);
        return new(amplitudes, new WkbSolution(Mesh, amplitudes.Estimate, null));
    }

    /// <summary>Leaves φ in the mesh, at an energy where the injecting lead is open.</summary>
    /// <exception cref="WkbException">The tolerance is out of reach.</exception>
    public Amplitudes Solve(double energy, double? tolerance)
    {
        if (tolerance is not { } target)
        {
            Complex slope = Aim(energy);
            Refinement.Run(ref _kernel, ref _pass, null, 1, slope, out Propagation outcome);
            return Split(outcome);
        }

        Amplitudes amplitudes = Attempt(energy, target, LoosestBudget);
        return amplitudes.Estimate <= target ? amplitudes : throw new WkbException(
            $"The tolerance {target} is out of reach at the energy {energy}: rounding, which a sharp resonance or a lead near its threshold amplifies, may reach {amplitudes.Estimate:G2}. Loosen the tolerance.",
            energy);
    }

    /// <summary>As <see cref="Solve"/>, but where the target is out of reach it comes as near as it can.</summary>
    public Amplitudes Attempt(double energy, double target, double loosestBudget)
    {
        Complex slope = Aim(energy);
        (_pass.Extended, _pass.Budget) = (false, Math.Clamp(target / Shares, Refinement.TightestBudget, loosestBudget));
        Amplitudes amplitudes = Split(Refinement.RunOnce(ref _kernel, ref _pass, 1, slope));
        if (amplitudes.Estimate <= target)
        {
            return amplitudes;
        }

        (_pass.Extended, _pass.Budget) = (true, Refinement.TightestBudget);
        return Split(Refinement.RunOnce(ref _kernel, ref _pass, 1, slope));
    }

    /// <summary>εk in the injecting lead: the flux of the incoming wave.</summary>
    public double Speed(double energy) => Epsilon * Near.Wavenumber(energy, Epsilon).Real;

    /// <summary>The state of a sharp resonance at this energy, in a real potential.</summary>
    public QuasiBoundState Trapped(double energy)
    {
        _kernel.Energy = energy;
        using var spare = new Scatterer<TKernel>(this);
        return QuasiBoundState.Of(_kernel, spare._pass, Far.Wavenumber(energy, Epsilon), Near.Wavenumber(energy, Epsilon), _options);
    }

    /// <summary>Turns φ in the mesh into ψ = φ/A.</summary>
    public void Normalise(in Amplitudes amplitudes) => Mesh.Multiply(1 / amplitudes.Incoming, -amplitudes.LogScale);

    /// <summary>
    /// The phase of the transmitted wave, −arg A, before <see cref="Normalise"/>. In a real potential it is continuous
    /// in the energy, and rises by π across each resonance however narrow; in a complex one it is a principal value.
    /// </summary>
    public double TransmittedPhase(in Amplitudes amplitudes)
    {
        if (!IsReal)
        {
            return -amplitudes.Incoming.Phase;
        }

        // The flux has one sign, so φ turns one way: half a turn from each zero of its real part to the next.
        // For the same reason A/φ has a positive real part.
        Mesh mesh = Mesh;
        double zeros = 0;
        for (int i = 0; i < mesh.Panels.Length; i++)
        {
            ref Panel panel = ref mesh.Panels[i];
            zeros += ZeroCount.Across(mesh, panel, RealState.Of(panel.Start), RealState.Of(i + 1 < mesh.Panels.Length ? mesh.Panels[i + 1].Start : _end), backwards: false);
        }

        Complex value = _end.Value.ToComplex();
        double turns = Math.PI * zeros, principal = -amplitudes.Incoming.Phase;
        double rough = value.Real == 0 ? turns - (0.5 * Math.PI) : turns - Math.Atan(value.Imaginary / value.Real);
        return rough + Math.IEEERemainder(principal - rough, 2 * Math.PI);
    }

    /// <summary>Sets the energy, and returns φ' at the far lead.</summary>
    private Complex Aim(double energy)
    {
        _kernel.Energy = energy;
        return new Complex(0, -Direction) * Far.Wavenumber(energy, Epsilon);
    }

    private Amplitudes Split(in Propagation outcome)
    {
        double energy = _kernel.Energy;
        Mesh mesh = Mesh;
        _end = outcome.End;
        var amplitudes = new Amplitudes(outcome, Direction, Far.Wavenumber(energy, Epsilon), Near.Wavenumber(energy, Epsilon), mesh.Wavenumber(mesh.Panels[^1], atEnd: true), IsReal);
        return double.IsFinite(amplitudes.Reflection) && Complex.IsFinite(1 / amplitudes.Incoming) ? amplitudes : throw new WkbException(
            $"At the energy {energy} the incoming wave is lost in rounding: a resonance is narrower than doubles resolve, or gain sustains a wave without it. Move the energy a little.",
            energy);
    }
}
