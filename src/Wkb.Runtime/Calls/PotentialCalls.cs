using System.ComponentModel;
using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Quantum;
using Wkb.Solver;

namespace Wkb.CompilerServices;

/// <summary>What the methods generated for a <see cref="WkbPotentialAttribute"/> call.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PotentialCalls
{
    /// <summary>V(x).</summary>
    public static Complex At<TKernel>(TKernel kernel, double x)
        where TKernel : struct, IPotentialKernel
    {
        DataChecks.SelectPiece(ref kernel, x);
        return kernel.IsComplex
            ? kernel.Potential(Complex<Scalar>.From(x)).ToComplex()
            : kernel.Potential(Scalar.From(x)).Value + 0;
    }

    /// <summary>See <see cref="IWkbPotential.Scatter"/>.</summary>
    public static WkbScatteringState Scatter<TKernel>(
        TKernel kernel, double epsilon, double from, double to, double energy, WkbOptions? options = null)
        where TKernel : struct, IPotentialKernel
    {
        options ??= WkbOptions.Default;
        Equation equation = Of(kernel, epsilon, from, to, options);
        if (!equation.IsLinearInEnergy)
        {
            Arguments.Finite(energy);
            equation = equation.At(energy, from, to, options);
        }

        using var device = new Scatterer(equation, from, to, options);
        return device.Scatter(energy, options.Tolerance);
    }

    /// <summary>See <see cref="IWkbPotential.Transmission"/>.</summary>
    public static double Transmission<TKernel>(
        TKernel kernel,
        double epsilon,
        double from,
        double to,
        ReadOnlySpan<double> energies,
        Span<double> results,
        WkbOptions? options = null)
        where TKernel : struct, IPotentialKernel
    {
        options ??= WkbOptions.Default;
        Equation equation = Of(kernel, epsilon, from, to, options);
        if (!equation.IsLinearInEnergy)
        {
            return new WkbDevice(equation, from, to, options).Transmission(energies, results);
        }

        using var device = new Scatterer(equation, from, to, options);
        return Sweep.Run(device, energies, results, options);
    }

    /// <summary>See <see cref="IWkbPotential.Densities"/>.</summary>
    public static WkbDensities Densities<TKernel>(
        TKernel kernel,
        double epsilon,
        double from,
        double to,
        Func<double, double> distribution,
        double maxEnergy,
        ReadOnlySpan<double> xs,
        WkbOptions? options = null)
        where TKernel : struct, IPotentialKernel
    {
        ArgumentNullException.ThrowIfNull(distribution);
        Arguments.Finite(maxEnergy);
        options ??= WkbOptions.Default;
        Equation equation = Of(kernel, epsilon, from, to, options);
        using Scatterer? device = equation.IsLinearInEnergy ? new(equation, from, to, options) : null;
        double[] points = xs.ToArray();
        foreach (ref double x in points.AsSpan())
        {
            Arguments.Finite(x, nameof(xs));
            x = Arguments.Within(x, from, to, nameof(xs));
        }

        return device is null
            ? new DispersiveDensities(equation, from, to, maxEnergy, points, options).Run(distribution)
            : new DensityQuadrature(device, distribution, maxEnergy, points, options).Run();
    }

    /// <summary>See <see cref="IWkbPotential.BoundState"/>.</summary>
    public static WkbBoundState BoundState<TKernel>(
        TKernel kernel, double epsilon, double from, double to, int index, WkbOptions? options = null)
        where TKernel : struct, IPotentialKernel
    {
        Arguments.OpenProblem(epsilon, from, to);
        LevelSearch.CheckIndex(index);
        options ??= WkbOptions.Default;
        Arguments.Apart(from, to);
        Equation equation = Of(kernel, epsilon, from, to, options);
        return equation.IsLinearInEnergy
            ? new(new LevelProblem(new(equation, from, to, options), default, default, options), index)
            : new DispersiveLevels(equation, from, to, default, default, options).State(index);
    }

    /// <summary>See <see cref="IWkbPotential.AtEnergy"/>.</summary>
    public static IWkbCoefficient AtEnergy<TKernel>(TKernel kernel, double energy)
        where TKernel : struct, IPotentialKernel
    {
        Arguments.Finite(energy);
        kernel.Energy = energy;
        if (TKernel.MayHaveDerivatives)
        {
            kernel.Freeze(new(energy));
        }

        return new FixedEnergy<TKernel>(kernel);
    }

    private static KernelEquation<TKernel> Of<TKernel>(
        TKernel kernel, double epsilon, double from, double to, WkbOptions? options)
        where TKernel : struct, IPotentialKernel => new(DataChecks.OnPotential(kernel, from, to, options), epsilon);
}
