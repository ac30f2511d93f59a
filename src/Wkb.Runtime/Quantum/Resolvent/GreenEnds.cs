using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The ends of Green's function. They are the spectrum's own, but on its continuum a natural end selects no solution,
/// and the limit from above is the wave that leaves.
/// </summary>
internal sealed class GreenEnds(Domain domain, WkbEnd atFrom, WkbEnd atTo)
{
    /// <summary>For each end, the one that was asked for and the one that is outgoing, once they are needed.</summary>
    private readonly End?[] _asked = new End?[2], _outgoing = new End?[2];

    private readonly bool?[] _falls = new bool?[2];

    /// <exception cref="ArgumentOutOfRangeException">The energy is a threshold.</exception>
    /// <exception cref="WkbException">An end selects no solution.</exception>
    public ModeProblem At(Complex energy, WkbOptions options)
    {
        var problem = new ModeProblem(
            domain,
            Choose(atTo: false, energy, options.CancellationToken),
            Choose(atTo: true, energy, options.CancellationToken),
            options);
        if (problem.Continua.Any(continuum => continuum.Threshold == energy))
        {
            throw new ArgumentOutOfRangeException(
                nameof(energy),
                energy,
                "energy is the threshold of a continuum, where G has a branch point. Move it a little.");
        }

        return problem.Centred(energy);
    }

    private End Choose(bool atTo, Complex energy, CancellationToken cancellation)
    {
        int side = atTo ? 1 : 0;
        WkbEnd condition = SideOf(atTo);
        End Outgoing() => _outgoing[side] ??= EndKinds.Of(domain, atTo, WkbEnd.Outgoing, cancellation);

        // Under a potential that falls for ever, the continuum is the whole real axis.
        if (condition == WkbEnd.Natural && energy.Imaginary >= 0 && (_falls[side] ??= Falls(atTo, cancellation)))
        {
            return Outgoing();
        }

        End end = _asked[side] ??= EndKinds.Of(domain, atTo, condition, cancellation);
        return end.Continuum is { Leaves: false } continuum && continuum.Distance(energy) == 0 ? Outgoing() : end;
    }

    private WkbEnd SideOf(bool isTo) => isTo ? atTo : atFrom;

    private bool Falls(bool atTo, CancellationToken cancellation) =>
        domain.Way(atTo, cancellation) is { IsInfinite: true } way && !domain.Equation.IsComplex
        && !EndKinds.HasPowers(way) && new TailLimit(way).Height.Real == double.NegativeInfinity;
}
