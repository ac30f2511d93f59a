using Xunit.Abstractions;
using Kind = Wkb.Tests.Hunts.Stacks.Kind;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

public class DensityHunts(ITestOutputHelper output)
{
    [Fact]
    public void Densities_of_stepped_barriers_are_within_their_estimate() =>
        Hunt.Run(output, 0.02, new(Refused: 0.1), draw => Check(draw, draw.OneIn(4) ? Kind.Complex : Kind.Plain));

    [Fact]
    public void Densities_with_a_mass_and_a_weight_are_within_their_estimate() =>
        Hunt.Run(output, 0.01, new(Refused: 0.1), draw => Check(draw, Kind.General));

    /// <summary>Two equal wells that hardly absorb turn the phase by 2π, which no principal value shows.</summary>
    [Fact]
    public void A_narrow_doublet_in_a_complex_device_is_seen()
    {
        var draw = new Attempt(293);
        Check(draw, draw.OneIn(4) ? Kind.Complex : Kind.Plain);
        Assert.Empty(draw.Faults);
        Assert.Equal(3, draw.Comparisons.Count);
    }

    private static void Check(Attempt draw, Kind kind)
    {
        Structure structure = Stacks.Draw(draw, kind, thickest: 17, mostWells: 3);
        (double from, double to) = draw.EitherWay(structure.Low, structure.High);
        Real Edge(double x) => (structure.Equation.Potential(x)[0] / structure.Equation.Weight(x)[0]).Re;
        Real lowest = Edge(to), other = Edge(from);

        // The range holds the first group of resonances, and at times the second.
        double first = Math.Pow(Math.PI * structure.Epsilon / (structure.Breaks[2] - structure.Breaks[1]), 2);
        double highest = Math.Max(lowest.High, 0) + (Math.Min(first, structure.Height) * draw.Between(1, 4));
        double warmth = highest * draw.Between(0.1, 1);
        double Supply(double energy) => 1 / (1 + Math.Exp((energy - (0.5 * highest)) / warmth));
        double[] xs =
            [draw.Between(structure.Breaks[1], structure.Breaks[2]), draw.Between(structure.Low, structure.High)];
        draw.Describe(
            $"{structure}, Densities from {from} to {to}, f = 1/(1 + exp((E - {0.5 * highest})/{warmth})) up to "
            + $"{highest}, at {xs[0]}, {xs[1]}");
        draw.MayRefuse = "resonance";
        WkbDensities found = structure.Member.Potential.Densities(
            structure.Epsilon, from, to, Supply, highest, xs, draw.Options);

        var exact = new DensityIntegral(structure.Equation, structure.Slices(from, to, 0), from < to, Supply, xs);
        Real[] stops = lowest < other && other < highest ? [lowest, other, highest] : [lowest, highest];
        foreach ((Real low, Real high) in stops.Zip(stops.Skip(1)))
        {
            exact.Add(low, high);
        }

        if (!exact.IsResolved)
        {
            return;
        }

        void Compare(string what, double got, double right) =>
            draw.Relative(
                what, got == right ? 0 : Math.Abs((got / right) - 1), found.ErrorEstimate, $"got {got}, right {right}");

        // Into a closed lead that does not absorb, the flux is rounding alone.
        bool isClosed = structure.Equation.Potential(from)[0].IsReal && other >= highest;
        Compare("current", found.Current, isClosed ? 0 : exact.Current);
        Compare("charge", found.Charge[0], exact.Charge[0]);
        Compare("charge", found.Charge[1], exact.Charge[1]);
    }
}
