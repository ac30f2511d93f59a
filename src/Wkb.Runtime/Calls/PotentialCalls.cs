using System.ComponentModel;
using System.Numerics;
using Wkb.Quantum;

namespace Wkb.CompilerServices;

/// <summary>What the methods generated for a <see cref="WkbPotentialAttribute"/> call.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PotentialCalls
{
    /// <summary>V(x).</summary>
    public static Complex At<TKernel>(TKernel kernel, double x)
        where TKernel : struct, IPotentialKernel
    {
        kernel.Energy = 0;
        return Complex.Zero - CoefficientCalls.At(kernel, x);
    }

    /// <summary>See <see cref="IWkbPotential.Scatter"/>.</summary>
    public static WkbScatteringState Scatter<TKernel>(TKernel kernel, double epsilon, double from, double to, double energy, WkbOptions? options = null)
        where TKernel : struct, IPotentialKernel
    {
        using var device = new Scatterer<TKernel>(kernel, epsilon, from, to, options ?? WkbOptions.Default);
        return device.Scatter(energy, options?.Tolerance);
    }

    /// <summary>See <see cref="IWkbPotential.Transmission"/>.</summary>
    public static double Transmission<TKernel>(TKernel kernel, double epsilon, double from, double to, ReadOnlySpan<double> energies, Span<double> results, WkbOptions? options = null)
        where TKernel : struct, IPotentialKernel
    {
        options ??= WkbOptions.Default;
        using var device = new Scatterer<TKernel>(kernel, epsilon, from, to, options);
        return Sweep.Run(device, energies, results, options);
    }

    /// <summary>See <see cref="IWkbPotential.Densities"/>.</summary>
    public static WkbDensities Densities<TKernel>(TKernel kernel, double epsilon, double from, double to, Func<double, double> distribution, double maxEnergy, ReadOnlySpan<double> xs, WkbOptions? options = null)
        where TKernel : struct, IPotentialKernel
    {
        ArgumentNullException.ThrowIfNull(distribution);
        Arguments.Finite(maxEnergy);
        options ??= WkbOptions.Default;
        using var device = new Scatterer<TKernel>(kernel, epsilon, from, to, options);
        foreach (double x in xs)
        {
            if (!(x >= Math.Min(from, to) && x <= Math.Max(from, to)))
            {
                throw Arguments.Outside(nameof(xs), x, from, to);
            }
        }

        var stretches = StretchSolver.Of(kernel, epsilon, from, to, options);
        return new DensityQuadrature<TKernel>(device, distribution, maxEnergy, xs.ToArray(), options, stretches).Run();
    }

    /// <summary>See <see cref="IWkbPotential.BoundState"/>.</summary>
    public static WkbBoundState BoundState<TKernel>(TKernel kernel, double epsilon, double from, double to, int index, WkbOptions? options = null)
        where TKernel : struct, IPotentialKernel => LevelSearch.Run(kernel, epsilon, from, to, index, options ?? WkbOptions.Default);

    /// <summary>See <see cref="IWkbPotential.AtEnergy"/>.</summary>
    public static IWkbCoefficient AtEnergy<TKernel>(TKernel kernel, double energy)
        where TKernel : struct, IPotentialKernel
    {
        Arguments.Finite(energy);
        kernel.Energy = energy;
        return new FixedEnergy<TKernel>(kernel);
    }
}
