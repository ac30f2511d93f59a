using Wkb.Tests.Hunts;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Quantum;

/// <summary>
/// Bands from the trace of the cell's matrix in double-double, which is a closed form for layers. Band n lies between
/// the levels n − 1 and n of the cell with walls.
/// </summary>
internal sealed class FloquetOracle(Equation equation, Slice[] slices, int band, double phase)
{
    private readonly Number _factor = Math.Abs(phase) == Math.PI ? -1 : Number.Exp(Number.I * phase);

    public bool IsAbove(Real energy)
    {
        long levels = new BoundaryProblem(equation, slices, BoundaryProblem.Wall, BoundaryProblem.Wall)
            .CountBelow(energy);
        return levels == band ? Mismatch(energy).Value.Re.High > 0 == (band % 2 == 1) : levels > band;
    }

    /// <summary>The energy, by halving a bracket that is widened until it holds it.</summary>
    public Real Energy(double guess, double reach, int halvings)
    {
        while (IsAbove((Real)guess - reach) || !IsAbove((Real)guess + reach))
        {
            reach *= 8;
            Assert.True(double.IsFinite(reach));
        }

        (Real low, Real high) = ((Real)guess - reach, (Real)guess + reach);
        for (int i = 0; i < halvings; i++)
        {
            Real middle = (low + high) * 0.5;
            (low, high) = IsAbove(middle) ? (low, middle) : (middle, high);
        }

        return (low + high) * 0.5;
    }

    /// <summary>The normalised state, or null if a shot across the cell loses the digits that it needs.</summary>
    public Func<Real, Number>? State(Real near, double reach)
    {
        Number energy = near;
        for (int step = 0; step < 3; step++, reach /= 1000)
        {
            energy = BoundaryProblem.Secant(energy + reach, Mismatch(energy + reach), energy, Mismatch(energy));
        }

        (State first, State second) = (Shoot(energy, 1, 0).End, Shoot(energy, 0, 1).End);
        (Number value, Number flux) = (Plain(second).Value, _factor - Plain(first).Value);
        if ((_factor - Plain(second).Flux).Size > flux.Size)
        {
            (value, flux) = (_factor - Plain(second).Flux, Plain(first).Flux);
        }

        Shot shot = Shoot(energy, value, flux);
        State end = Plain(shot.End);
        double miss = (end.Value - (_factor * value)).Size * flux.Size
            + ((end.Flux - (_factor * flux)).Size * value.Size);
        if (!(miss < 1e-17 * value.Size * flux.Size))
        {
            return null;
        }

        Number norm = (Norm(Shoot(energy, value.Re, flux.Re)) + Norm(Shoot(energy, value.Im, flux.Im)))
            * equation.Epsilon * equation.Epsilon;
        return x => Plain(shot.At(x)).Value / Number.Sqrt(norm);
    }

    private static Number Norm(Shot shot) =>
        shot.Parts.Aggregate((Number)0, (sum, part) => sum + part.SquareIntegral(0));

    private static State Plain(State state) => new(state.Value.Scale(state.Exponent), state.Flux.Scale(state.Exponent));

    private Shot Shoot(Number energy, Number value, Number flux) =>
        new(slices, energy, upwards: true, new(value, flux));

    /// <summary>The trace less 2·cos(phase), as the value of a state.</summary>
    private State Mismatch(Number energy)
    {
        (State first, State second) = (Shoot(energy, 1, 0).End, Shoot(energy, 0, 1).End);
        return new State(first.Value, 0, first.Exponent) + new State(second.Flux, 0, second.Exponent)
            + new State(_factor.Re * -2.0, 0);
    }
}
