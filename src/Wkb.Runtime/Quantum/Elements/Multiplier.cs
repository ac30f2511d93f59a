using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>The f of a matrix element, with all that its kernel tells: breaks, deltas and bounds.</summary>
internal sealed class Multiplier : IKernelReceiver
{
    /// <summary>A kernel and the coefficient around it agree to this share, if they are the same function.</summary>
    private const double Same = 1e-6;

    /// <summary>The pieces on either side of a delta are chosen this share of its x from it.</summary>
    private const double Beside = 1e-15;

    private FormulaDerivatives? _formula;
    private Func<double, Complex>? _value;

    /// <summary>f, as the first term of the only column.</summary>
    public FormulaDerivatives Formula => _formula!;

    public (double X, Complex Strength)[] Deltas { get; private set; } = [];

    /// <summary>The places of those that lie on a jump of their own factor.</summary>
    public List<double> Ambiguous { get; } = [];

    /// <summary>Takes the kernel from a coefficient, through the one call that every coefficient hands it to.</summary>
    /// <param name="f">The coefficient.</param>
    /// <param name="x">A point where it is needed.</param>
    /// <exception cref="ArgumentException">It has no kernel, is not what that states, or is damped.</exception>
    public static Multiplier Of(IWkbCoefficient f, double x)
    {
        var multiplier = new Multiplier();
        f.Solve(1, x, x, 0, 0, new WkbOptions { Receiver = multiplier });
        if (multiplier._value?.Invoke(x) is not { } value || (value - f.At(x)).Magnitude > Same * value.Magnitude)
        {
            throw new ArgumentException(
                "f must come from [WkbCoefficient] or from this library. "
                + "Put a function into SampledCoefficient.FromFunction.",
                nameof(f));
        }

        return !multiplier.Formula.IsDamped && !multiplier.Formula.HasStiffness
            ? multiplier
            : throw new ArgumentException(
                "f has a damping or a mass, which a matrix element has no use for.", nameof(f));
    }

    public Complex At(double x) => _value!(x);

    public void Receive<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel
    {
        _formula = new KernelDerivatives<TKernel>(kernel, 1, ofValue: true);
        _formula.Want([0]);
        _value = x =>
        {
            TKernel own = kernel;
            own.SelectPiece(x);
            return own.IsComplex
                ? own.Coefficient(Complex<Scalar>.From(x)).ToComplex()
                : own.Coefficient(Scalar.From(x)).Value;
        };
        Deltas = CompilerServices.Deltas.All(kernel);
        for (int index = 0; Deltas.Length > 0 && index < kernel.DeltaCount; index++)
        {
            if (CompilerServices.Deltas.Place(kernel, index) is { } at
                && Jumps(kernel, at with { Deltas = (index, index + 1) }))
            {
                Ambiguous.Add(at.Place.High);
            }
        }
    }

    private static bool Jumps<TKernel>(TKernel kernel, Break at)
        where TKernel : struct, IKernel
    {
        Complex On(double piece)
        {
            kernel.SelectPiece(piece);
            return CompilerServices.Deltas.Strength(ref kernel, at).Narrow();
        }

        double beside = Math.Max(Beside * Math.Abs(at.X), double.Epsilon / Beside);
        (Complex below, Complex above) = (On(at.X - beside), On(at.X + beside));
        return (below - above).Magnitude > Same * below.Magnitude;
    }
}
