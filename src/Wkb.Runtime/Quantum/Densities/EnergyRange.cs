namespace Wkb.Quantum;

/// <summary>
/// The energies E = Threshold + Sign·s², for s from Low to High. A lead's wavenumber has a square root at its
/// threshold, so near one the integrands are smooth in s and not in E.
/// </summary>
/// <param name="Threshold">The energy at s = 0.</param>
/// <param name="Reach">The farthest energy of the ranges that share this threshold and side.</param>
/// <param name="Low">The least s.</param>
/// <param name="High">The greatest s.</param>
internal readonly record struct EnergyRange(double Threshold, double Reach, double Low, double High)
{
    /// <summary>The first grid has about this many ranges, and so samples the distribution at 500 energies.</summary>
    private const int FirstCount = 16;

    /// <summary>A range of fewer doubles than this has no distinct energies left for the nodes of its halves.</summary>
    private const double FewestDoubles = 256;

    /// <summary>How near to a threshold of 0 the first node lies, as a share of the energies above it.</summary>
    private const double Nearest = 1e-30;

    /// <summary>
    /// How many doubles from any other threshold it lies, since the caller's own value for that may be a few away.
    /// </summary>
    private const double Clearance = 4;

    /// <summary>The halves of a range that is this many floors wide still have most nodes above the floor.</summary>
    private const double FloorsPerRange = 64;

    /// <summary>Whether f has been seen to grow without bound here, or in a range that this is part of.</summary>
    public bool IsSingular { get; init; }

    /// <summary>
    /// Whether it is as short as can be, and the formulas have a singularity in the energy beside it.
    /// </summary>
    public bool HoldsPole { get; init; }

    /// <summary>How many halvings it comes from.</summary>
    public int Depth { get; init; }

    /// <summary>How near to the threshold a state can be found, if a long tail limits that.</summary>
    public double Floor { get; init; }

    /// <summary>The width in energy.</summary>
    public double Width => (High - Low) * (High + Low);

    /// <summary>The spacing of the energies that can be told apart here.</summary>
    public double Resolution => Math.Max(Finest, Low * Low < Floor ? Floor : 0);

    public bool CanSplit => Width > FewestDoubles * Finest && High * High > FloorsPerRange * Floor;

    private double Finest =>
        Math.Max(Spacing(Math.Abs(Threshold) + (High * High)), Nearest * Math.Abs(Reach - Threshold));

    /// <summary>The first grid, from the threshold of the injecting lead to the highest energy.</summary>
    /// <param name="near">That threshold.</param>
    /// <param name="far">That of the other lead.</param>
    /// <param name="highest">The highest energy.</param>
    /// <param name="floor">The <see cref="Floor"/> at a threshold, on the side of an energy.</param>
    public static List<EnergyRange> Cover(double near, double far, double highest, Func<double, double, double> floor)
    {
        double margin = FewestDoubles * Spacing(Math.Max(Math.Abs(near), Math.Abs(highest)));
        double middle = near + (0.5 * (far - near));
        (double Threshold, double Reach)[] stretches = far - near > margin && highest - far > margin
            ? [(near, middle), (far, middle), (far, highest)]
            : [(near, highest)];
        List<EnergyRange> ranges = [];
        foreach ((double threshold, double reach) in stretches)
        {
            double least = floor(threshold, reach);
            double top = Math.Sqrt(Math.Abs(reach - threshold));
            double count = Math.Ceiling(FirstCount * top / Math.Sqrt(highest - near));
            for (int i = 0; i < count; i++)
            {
                ranges.Add(new(threshold, reach, top * (i / count), top * ((i + 1) / count)) { Floor = least });
            }
        }

        return ranges;
    }

    /// <summary>
    /// The energy at t in [−1, 1]. It is never the threshold itself, where k = 0 and a distribution may have a pole.
    /// </summary>
    public double Energy(double t)
    {
        double s = Low + (0.5 * (1 + t) * (High - Low));
        double offset = Math.Max(
            Math.Max(s * s, Floor), Math.Max(Clearance * Spacing(Threshold), Nearest * Math.Abs(Reach - Threshold)));
        return Reach > Threshold ? Math.Min(Threshold + offset, Reach) : Math.Max(Threshold - offset, Reach);
    }

    /// <summary>|dE/dt| at an energy.</summary>
    public double Jacobian(double energy) => Math.Sqrt(Math.Abs(energy - Threshold)) * (High - Low);

    public EnergyRange[] Halves()
    {
        double middle = 0.5 * (Low + High);
        return [this with { High = middle, Depth = Depth + 1 }, this with { Low = middle, Depth = Depth + 1 }];
    }

    /// <summary>Whether some of the energies lie in a window.</summary>
    public bool Overlaps(double low, double high) =>
        Math.Min(Root(low), Root(high)) < High && Math.Max(Root(low), Root(high)) > Low;

    /// <summary>The part inside a window.</summary>
    public EnergyRange Within(double low, double high) => this with
    {
        Low = Math.Max(Low, Math.Min(Root(low), Root(high))),
        High = Math.Min(High, Math.Max(Root(low), Root(high))),
    };

    /// <summary>The parts on either side of a window.</summary>
    public IEnumerable<EnergyRange> Without(double low, double high) => new[]
    {
        this with { High = Math.Min(High, Math.Min(Root(low), Root(high))) },
        this with { Low = Math.Max(Low, Math.Max(Root(low), Root(high))) },
    }.Where(part => part.High > part.Low);

    /// <summary>The s of an energy, or 0 for one on the other side of the threshold.</summary>
    private double Root(double energy) =>
        Math.Sqrt(Math.Max(Reach > Threshold ? energy - Threshold : Threshold - energy, 0));

    private static double Spacing(double x) => Math.BitIncrement(Math.Abs(x)) - Math.Abs(x);
}
