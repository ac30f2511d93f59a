using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Quantum;

/// <summary>A point of a contour, with W and, once it has been needed, W'/W.</summary>
internal sealed class Station(Miss miss)
{
    public Miss Miss { get; } = miss;

    public Complex Energy => Miss.Energy;

    public Complex Slope { get; set; }

    /// <summary>The step of the difference that gave <see cref="Slope"/>.</summary>
    public double Step { get; set; } = double.PositiveInfinity;
}

/// <summary>
/// A straight stretch of a contour on which ln W is smooth, and changes by <paramref name="Change"/>.
/// </summary>
internal readonly record struct Hop(Station From, Station To, Complex Change)
{
    public Hop Reversed => new(To, From, -Change);
}

/// <summary>
/// Follows ln W along straight lines. A hop is accepted on three conditions. No wave that could cancel in W turns by
/// more than a quarter on it, so there is no row of zeros beside it. W'/W is nearly the same at both ends, which a zero
/// within half its length would change by 4/length or more. And W'/W predicts the change of ln W, in size as well as in
/// phase.
/// </summary>
internal sealed class Contour(Mismatch mismatch)
{
    /// <summary>The most radians of <see cref="PhaseChange"/> on a hop.</summary>
    public const double MostPhase = 0.5 * Math.PI;

    /// <summary>The most by which W'/W may differ between the ends of a hop, times its length.</summary>
    private const double MostBend = 1.5;

    /// <summary>
    /// The most by which the trapezoidal rule may miss the change of ln W. One zero at that bend leaves 0.3.
    /// </summary>
    private const double MostSurprise = 0.4;

    /// <summary>The largest relative error of W at which its difference still gives W'/W.</summary>
    public const double MostNoise = 2e-3;

    /// <summary>
    /// The step of that difference, as a share of the hop: when it is taken, and when it is taken anew.
    /// </summary>
    private const double FreshStep = 1.0 / 256, StaleStep = 1.0 / 16;

    /// <summary>The energy at which a line last had to be given up, because W could not be told from 0.</summary>
    public Complex Obstacle { get; private set; }

    /// <summary>The station at an energy, unless W is lost in rounding there.</summary>
    public Station? At(Complex energy)
    {
        Miss miss = Sample(energy);
        Obstacle = energy;
        return miss.Noise <= MostNoise ? new(miss) : null;
    }

    /// <summary>Adds the hops between two stations, or returns false at an obstacle.</summary>
    public bool Follow(Station from, Station to, List<Hop> hops)
    {
        if (from.Energy == to.Energy)
        {
            return true;
        }

        if (Change(from, to) is { } change)
        {
            hops.Add(new(from, to, change));
            return true;
        }

        Obstacle = from.Energy + (0.5 * (to.Energy - from.Energy));
        return (to.Energy - from.Energy).Magnitude > 2 * Spacing(from.Energy, to.Energy - from.Energy) / StaleStep
            && At(Obstacle) is { } middle
            && Follow(from, middle, hops)
            && Follow(middle, to, hops);
    }

    /// <summary>The distance between doubles along a line that is parallel to an axis.</summary>
    private static double Spacing(Complex energy, Complex along) =>
        Math.Max(2 * Lanes.Roundoff * Math.Abs(along.Real == 0 ? energy.Imaginary : energy.Real), 1e-290);

    private Miss Sample(Complex energy) => mismatch.At(energy, 0.1 * MostNoise);

    private Complex? Change(Station from, Station to)
    {
        Complex length = to.Energy - from.Energy;
        double longest = Math.Min(mismatch.Problem.LongestHop(from.Energy), mismatch.Problem.LongestHop(to.Energy));
        if (!(mismatch.Phase.OfRivals(from.Energy, to.Energy) <= MostPhase) || length.Magnitude > longest)
        {
            return null;
        }

        (Complex first, Complex last) = (Slope(from, length) * length, Slope(to, -length) * length);
        Complex predicted = 0.5 * (first + last);
        Complex surprise = to.Miss.LogOver(from.Miss) - predicted;
        surprise = new(surprise.Real, Math.IEEERemainder(surprise.Imaginary, Math.Tau));
        return (last - first).Magnitude <= MostBend && surprise.Magnitude <= MostSurprise ? predicted + surprise : null;
    }

    /// <summary>W'/W, by a step along a hop, which stays inside the rectangle.</summary>
    private Complex Slope(Station station, Complex hop)
    {
        double length = hop.Magnitude;
        double share = Math.Min(Math.Max(FreshStep, 100 * station.Miss.Noise), StaleStep);
        if (station.Step > StaleStep * length || station.Step < share * length / 64)
        {
            double step = Math.Max(share * length, Spacing(station.Energy, hop));
            Miss next = Sample(station.Energy + (hop * (step / length)));
            (station.Slope, station.Step) = (next.LogOver(station.Miss) / (next.Energy - station.Energy), step);
        }

        return station.Slope;
    }
}
