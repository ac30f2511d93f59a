using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The densities of an equation that names the energy. Each node of the quadrature has a device of its own.
/// </summary>
internal sealed class DispersiveDensities(
    Equation source, double from, double to, double maxEnergy, double[] xs, WkbOptions options)
{
    /// <summary>The device that lays out the energies stands this share of them above the threshold.</summary>
    private const double Above = 1e-13;

    /// <summary>At so many points of each piece, balls in E look for features.</summary>
    private const int PointsPerPiece = 3;

    /// <summary>
    /// A Gaussian in E grows by more than this on a disc unless it is as wide as the gaps between nodes.
    /// </summary>
    private const double Explodes = 1e40;

    private double[] _points = [];

    /// <summary>The energy at which the injecting lead opens.</summary>
    public double Near { get; private set; }

    /// <summary>That at which the other opens or closes.</summary>
    public double Far { get; private set; }

    /// <summary>How far above the first a state is found, where rounding would close the lead nearer to it.</summary>
    public double Floor { get; private set; }

    /// <summary>See <see cref="IWkbPotential.Densities"/>.</summary>
    public WkbDensities Run(Func<double, double> distribution)
    {
        using Scatterer top = At(maxEnergy);
        OpenBand? band = OpenBand.Of(source, top, atTo: true, options.CancellationToken);
        Near = band is null ? FixedThreshold(device => device.Near)
            : band.IsOpen(maxEnergy) ? band.Edge(maxEnergy)
            : maxEnergy;
        if (band?.Occupied(Near, maxEnergy, distribution) is { } energy)
        {
            throw WkbException.AtEnergy(
                WkbFailure.Unsupported,
                $"The injecting lead has a second band, which is occupied at the energy {energy:G10}, below a gap "
                + $"that reaches {Near:G10}. Sum one band at a time: lower maxEnergy into that one, or make the "
                + $"distribution 0 there.",
                energy);
        }

        if (Near == double.NegativeInfinity)
        {
            throw Scatterer.NoLowestEnergy(to);
        }

        Far = OpenBand.Of(source, top, atTo: false, options.CancellationToken)?.Edge(maxEnergy, Near)
            ?? FixedThreshold(device => device.Far);
        _points = [.. Points(top.Domain)];
        using Scatterer lowest = At(Near < maxEnergy ? double.Lerp(Near, maxEnergy, Above) : maxEnergy);
        double first = Near < maxEnergy ? new EnergyRange(Near, maxEnergy, 0, 0).Energy(0) : maxEnergy;
        using Scatterer nearest = At(first);
        Floor = Near < maxEnergy && !nearest.Near.IsOpen(first) ? Above * (maxEnergy - Near) : 0;
        return new DensityQuadrature(lowest, distribution, maxEnergy, xs, options) { Dispersion = this }.Run();
    }

    /// <summary>The device at an energy above the threshold.</summary>
    public Scatterer Open(double energy)
    {
        Scatterer device = At(energy);
        device.PrepareForDensities(xs, maxEnergy);
        return device.Near.IsOpen(energy) ? device : throw WkbException.AtEnergy(
            WkbFailure.Unsupported,
            $"The injecting lead is closed at the energy {energy:G10}, above one where it opens, so the densities "
            + $"have no one lowest energy. Lower maxEnergy.",
            energy);
    }

    /// <summary>Cuts a grid where the formulas change their pieces, and refines it where they have features.</summary>
    public List<EnergyRange> Resolve(List<EnergyRange> grid)
    {
        List<(double Low, double High)> pieces =
            grid.Count == 0 ? [] : EnergyPieces.Of(source, _points, Near, maxEnergy, options.CancellationToken);
        List<EnergyRange> ranges = [];
        foreach ((double low, double high) in pieces)
        {
            Stack<EnergyRange> pending = new(grid.Where(range => range.Overlaps(low, high))
                .Select(range => pieces.Count == 1 ? range : range.Within(low, high)));
            while (pending.TryPop(out EnergyRange range))
            {
                options.CancellationToken.ThrowIfCancellationRequested();
                bool isTame = IsTame(range);
                if (isTame || !range.CanSplit || ranges.Count > DensityQuadrature.MostRanges(xs.Length))
                {
                    ranges.Add(range with { HoldsPole = !isTame && range.Low > 0 });
                    continue;
                }

                Array.ForEach(range.Halves(), pending.Push);
            }
        }

        return ranges;
    }

    private static IEnumerable<double> Points(Domain domain)
    {
        List<double> edges = [domain.CoreFrom, .. domain.CoreBreaks.Select(at => at.X), domain.CoreTo];
        foreach (bool atTo in (bool[])[false, true])
        {
            if (domain.Way(atTo, default) is { IsInfinite: true } way)
            {
                edges.AddRange(way.BreakRatios.Append(2 * way.BreakRatios.LastOrDefault(1)).Select(way.Point));
            }
        }

        edges.Sort();
        return edges.Zip(edges.Skip(1)).Where(pair => pair.First < pair.Second).SelectMany(pair => Enumerable
            .Range(0, PointsPerPiece)
            .Select(j => Breaks.Inside(
                double.Lerp(pair.First, pair.Second, (double)j / PointsPerPiece),
                double.Lerp(pair.First, pair.Second, (j + 1.0) / PointsPerPiece))));
    }

    private Scatterer At(double energy) => new(source.At(energy, from, to, options), from, to, options);

    /// <summary>The threshold that the formulas give back, of a horizon or any other end that has no band.</summary>
    private double FixedThreshold(Func<Scatterer, Lead> side)
    {
        double Of(double energy) => side(At(energy)).Threshold;
        double first = Of(maxEnergy);
        return double.IsInfinity(first)
            ? first
            : FixedPoint.Find(maxEnergy, energy => (Of(energy), 0), (_, next) => next);
    }

    /// <summary>
    /// Whether the formulas are holomorphic on a disc around a range, and do not explode there.
    /// </summary>
    private bool IsTame(in EnergyRange range)
    {
        (double first, double last) = (range.Energy(-1), range.Energy(1));
        double middle = first + (0.5 * (last - first)), radius = Neighbourhood.Radius * 0.5 * Math.Abs(last - first);
        Equation disc = source.At(middle, radius), centre = source.At(middle);
        static bool Holds(Ball<Complex<Scalar>> onDisc, Ball<Complex<Scalar>> atCentre) =>
            !atCentre.IsHolomorphic || (onDisc.IsHolomorphic && onDisc.Upper < Explodes * (1 + atCentre.Upper));
        return Holds(disc.DeltasAround(), centre.DeltasAround())
            && _points.All(x => Holds(disc.Around(x, 0, middle, radius), centre.Around(x, 0, middle, 0)));
    }
}
