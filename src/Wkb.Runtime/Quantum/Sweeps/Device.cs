using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>What a sweep needs of a potential between two leads. It is immutable.</summary>
internal abstract unsafe class Device(Leads leads, StretchSolver stretches)
{
    private readonly Leads _leads = leads;

    public ref readonly Leads Leads => ref _leads;

    public StretchSolver Stretches => stretches;

    public WkbOptions Options => stretches.Options;

    /// <summary>Checks the problem, and finds its breaks and its leads.</summary>
    public static Device Of(IWkbPotential potential, double epsilon, double from, double to, WkbOptions options) =>
        PotentialKernels.Visit(potential, from, to, new Builder(epsilon, from, to, options));

    /// <summary>Solves each energy by itself, and returns the largest estimate.</summary>
    /// <param name="energies">Energies at which the injecting lead is open.</param>
    /// <param name="places">Where the result of each goes.</param>
    /// <param name="results">The results.</param>
    public abstract double SolveEach(ReadOnlySpan<double> energies, ReadOnlySpan<int> places, in SweepResults results);

    private sealed class Builder(double epsilon, double from, double to, WkbOptions options) : IKernelVisitor<Device>
    {
        public Device Visit<TKernel>(TKernel kernel)
            where TKernel : struct, IPotentialKernel
        {
            var original = new Scatterer<TKernel>(kernel, epsilon, from, to, options);
            var leads = new Leads(original.Far, original.Near, epsilon, original.Direction);
            return new ForKernel<TKernel>(original, leads, StretchSolver.Of(kernel, epsilon, from, to, options));
        }
    }

    private sealed class ForKernel<TKernel>(Scatterer<TKernel> original, Leads leads, StretchSolver stretches)
        : Device(leads, stretches)
        where TKernel : struct, IPotentialKernel
    {
        public override double SolveEach(ReadOnlySpan<double> energies, ReadOnlySpan<int> places, in SweepResults results)
        {
            using var own = new Scatterer<TKernel>(original);
            double worst = 0;
            for (int i = 0; i < energies.Length; i++)
            {
                Amplitudes amplitudes = own.Solve(energies[i], Options.Tolerance);
                worst = Math.Max(worst, amplitudes.Estimate);
                if (results.AreAmplitudes)
                {
                    own.Normalise(amplitudes);
                    results.Transmitted[places[i]] = Evaluator.At(own.Mesh, own.Mesh.From, Quantity.Value);
                    results.Reflected[places[i]] = Evaluator.At(own.Mesh, own.Mesh.To, Quantity.Value) - 1;
                }
                else
                {
                    results.Transmissions[places[i]] = amplitudes.Transmission;
                }
            }

            return worst;
        }
    }
}
