using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Disc = Wkb.Arithmetic.Ball<Wkb.Arithmetic.Complex<Wkb.Arithmetic.Scalar>>;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

// The energy inside the formulas, and derivatives.
internal sealed partial class KernelEquation<TKernel>
{
    public override string? EnergyName => HasDerivatives ? _kernel.EnergyName : null;

    public override bool HasPiecesInEnergy => HasDerivatives && _kernel.HasPiecesInEnergy;

    public override bool HasDerivatives => TKernel.MayHaveDerivatives;

    public override Equation At(Complex energy, double radius = 0)
    {
        if (IsLinearInEnergy)
        {
            return this;
        }

        TKernel kernel = _kernel;
        kernel.Freeze(new(energy, radius));
        return new KernelEquation<TKernel>(kernel, Epsilon) { IsLinearInEnergy = true, Source = this };
    }

    public override Equation At(Complex energy, double from, double to, WkbOptions options)
    {
        var frozen = (KernelEquation<TKernel>)At(energy);
        TKernel kernel = frozen._kernel;
        DataChecks.On(ref kernel, from, to, options);
        return frozen;
    }

    public override bool IsInTables(double energy)
    {
        if (!HasPiecesInEnergy)
        {
            return true;
        }

        // No argument holds both x and the energy, so one that changes with the energy is the same at any x.
        (TKernel kernel, TKernel other) = (_kernel, _kernel);
        kernel.Freeze(new(energy));
        other.Freeze(new(energy == 0 ? 1 : 0.5 * energy));
        for (int index = 0; index < kernel.SwitchCount; index++)
        {
            double argument = kernel.Switch(index, Scalar.From(1), out _);
            if (kernel.FunctionOf(index) is ({ } function, _)
                && !argument.Equals(other.Switch(index, Scalar.From(1), out _))
                && !function.Knots.Covers(function.Knots.Locate(argument)))
            {
                return false;
            }
        }

        return true;
    }

    public override bool HasKnotInEnergy(double piece)
    {
        TKernel kernel = On(piece);
        for (int index = 0; index < kernel.SwitchCount; index++)
        {
            // No argument holds both x and the energy, so one that holds the energy has no slope.
            if (kernel.FunctionOf(index) is ({ } function, _) && kernel.IsSwitchActive(index)
                && kernel.Switch(index, Interval.From(piece), out Interval slope) is var range
                && slope.Size == 0 && range.High - range.Low > Lanes.Roundoff * range.Size
                && function.Knots.Within(range) is var (first, end) && end > first)
            {
                return true;
            }
        }

        return false;
    }

    public override FormulaDerivatives? Derivatives(Complex energy, Ray? ray = null)
    {
        if (!TKernel.MayHaveDerivatives)
        {
            return null;
        }

        if (ray is { } along)
        {
            return new KernelDerivatives<RayKernel<ComplexEnergyKernel<TKernel>>>(Along(along, energy), Epsilon)
            {
                HasStiffness = HasStiffness,
            };
        }

        TKernel kernel = _kernel;
        kernel.Energy = energy.Real;
        return energy.Imaginary == 0
            ? new KernelDerivatives<TKernel>(kernel, Epsilon)
            : new KernelDerivatives<ComplexEnergyKernel<TKernel>>(new(kernel, energy), Epsilon);
    }

    public override Disc Around(double x, double width, Complex energy, double radius, double? piece = null)
    {
        TKernel kernel = On(piece ?? x);
        Disc at = Disc.Around(x, width);
        Disc eigenvalue = Disc.Around(energy.Real, radius) + Disc.FromComplex(0, energy.Imaginary);
        Disc stiffness = kernel.Stiffness(at, out Disc exponent);
        Disc others = kernel.Damping(at) + stiffness + (Disc.From(1) / stiffness) + exponent;

        // Nought times a ball keeps its marks.
        return kernel.Coefficient(at) + (eigenvalue * kernel.EnergyFactor(at)) + (Disc.From(0) * others);
    }

    public override Disc DeltasAround()
    {
        Disc sum = default;
        for (int index = 0; index < Deltas.Length; index++)
        {
            sum += On(Deltas[index].X).DeltaStrength(index, Disc.From(Deltas[index].X));
        }

        return sum;
    }

    public override Number DeltaStrength(double x)
    {
        TKernel kernel = On(x);
        Number sum = default;
        for (int index = 0; index < CompilerServices.Deltas.Count(ref kernel); index++)
        {
            if (CompilerServices.Deltas.Place(kernel, index) is { } at && at.Place.High == x)
            {
                sum += CompilerServices.Deltas.Strength(ref kernel, at with { Deltas = (index, index + 1) });
            }
        }

        return sum;
    }
}
