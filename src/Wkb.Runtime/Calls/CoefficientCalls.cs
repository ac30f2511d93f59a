using System.ComponentModel;
using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.CompilerServices;

/// <summary>What the methods generated for a <see cref="WkbCoefficientAttribute"/> call.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class CoefficientCalls
{
    /// <summary>a(x).</summary>
    public static Complex At<TKernel>(TKernel kernel, double x)
        where TKernel : struct, IKernel
    {
        DataChecks.SelectPiece(ref kernel, x);
        if (!kernel.IsComplex)
        {
            return kernel.Coefficient(Scalar.From(x)).Value;
        }

        Complex<Scalar> value = kernel.Coefficient(Complex<Scalar>.From(x));
        return new Complex(value.Re, value.Im);
    }

    /// <summary>Solves the initial value problem.</summary>
    public static WkbSolution Solve<TKernel>(
        TKernel kernel, double epsilon, double from, double to, Complex value, Complex derivative, WkbOptions? options)
        where TKernel : struct, IKernel
    {
        if (options?.Receiver is IKernelReceiver receiver)
        {
            receiver.Receive(kernel);
            return new(new Mesh(new Panel[1], []), 0, null);
        }

        WkbSolution solution = Refinement.Solve(
            ref DataChecks.On(ref kernel, from, to, options), epsilon, from, to, value, derivative, options);
        solution.Source = TKernel.MayHaveDerivatives ? new SolutionDerivatives<TKernel>(kernel, epsilon) : null;
        return solution;
    }

    /// <summary>The same from a named start.</summary>
    public static WkbSolution Solve<TKernel>(
        TKernel kernel, double epsilon, double from, double to, WkbStart start, WkbOptions? options)
        where TKernel : struct, IKernel
    {
        WkbSolution solution = NamedStart.Solve(
            DataChecks.On(ref kernel, from, to, options), epsilon, from, to, start, options ?? WkbOptions.Default);
        solution.Source =
            TKernel.MayHaveDerivatives ? new SolutionDerivatives<TKernel>(kernel, epsilon) { Start = start } : null;
        return solution;
    }
}
