using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// A real equation between two ends with their conditions: all that levels need at any energy. It is immutable.
/// </summary>
internal sealed class LevelProblem
{
    /// <summary>
    /// A level is told from the threshold if its rate of decay is this share of the well's own. A resonance at the
    /// threshold itself is not, though rounding may bind it with a rate of 1e-16.
    /// </summary>
    private const double WeakestBinding = 1e-12;

    /// <summary>
    /// The least distance from a threshold of 0, relative to the well's energies, at which a state stays in range.
    /// </summary>
    private const double Nearest = 1e-160;

    /// <exception cref="ArgumentException">The interval is empty, or a condition has no meaning at its end.</exception>
    /// <exception cref="WkbException">
    /// The equation is complex, p or w has the wrong sign, or an end selects no solution.
    /// </exception>
    public LevelProblem(Domain domain, WkbEnd atFrom, WkbEnd atTo, WkbOptions options)
    {
        Check(domain);
        (Domain, Options) = (domain, options);
        SignCheck? signs = domain.Equation.HasFactor ? SignCheck.OfCore(domain) : null;
        CancellationToken cancellation = options.CancellationToken;
        signs?.Finish(domain.Way(atTo: false, cancellation), domain.Way(atTo: true, cancellation));
        First = EndKinds.Of(domain, atTo: false, atFrom, cancellation);
        Last = EndKinds.Of(domain, atTo: true, atTo, cancellation);
        Threshold = Math.Min(First.Threshold, Last.Threshold);
        Guess = new(domain, Threshold);
        HasMirrorEnds = atFrom.OfValue * atTo.OfFlux == -atTo.OfValue * atFrom.OfFlux
            && (atFrom.OfFlux == 0) == (atTo.OfFlux == 0)
            && double.IsFinite(domain.From) == double.IsFinite(domain.To);
    }

    private LevelProblem(LevelProblem whole, End first, End last)
    {
        (Domain, Options, Threshold, Guess) = (whole.Domain, whole.Options, whole.Threshold, whole.Guess);
        (First, Last) = (first, last);
    }

    public Domain Domain { get; }

    public Equation Equation => Domain.Equation;

    public WkbOptions Options { get; private init; }

    /// <summary>The end at <c>from</c>.</summary>
    public End First { get; }

    public End Last { get; }

    /// <summary>See <see cref="WkbSpectrum.Threshold"/>.</summary>
    public double Threshold { get; }

    public LevelGuess Guess { get; }

    /// <summary>Whether each end is the mirror image of the other.</summary>
    public bool HasMirrorEnds { get; private init; }

    /// <summary>Whether both ends are regular, with no break between them.</summary>
    public bool IsSmoothBetweenWalls => First is RegularEnd && Last is RegularEnd && Domain.CoreBreaks.Length == 0;

    /// <summary>Why the threshold may be lower than it seems, if it may.</summary>
    public WkbException? Doubt() => First.Doubt() ?? Last.Doubt();

    /// <summary>The threshold, for a caller who takes it for a fact.</summary>
    /// <exception cref="WkbException">It is in doubt.</exception>
    public double SureThreshold() => Doubt() is { } doubt ? throw doubt : Threshold;

    /// <summary>
    /// The highest energy at which a level is told from a finite threshold, and whether there surely are levels above
    /// it. It is null if the levels never end.
    /// </summary>
    public (double Energy, bool HidesLevels)? Ceiling()
    {
        LastLevels[] tails = Tails();
        if (tails.Any(tail => tail.Exponent is null))
        {
            return null;
        }

        // The rate of decay changes the phase at the threshold by its power 2μ.
        double exponent = Math.Min(tails.Min(tail => tail.Exponent.GetValueOrDefault()), 1);
        double unit = Math.Min(Guess.Unit, tails.Min(tail => tail.Unit));
        double distance = Math.Max(unit * Math.Pow(WeakestBinding, 1 / exponent), Guess.Unit * Nearest);
        distance = Math.Max(distance, LeastDepth());
        distance = Math.Max(distance, 8 * Arithmetic.Lanes.Roundoff * Math.Abs(Threshold));
        return (Threshold - distance, tails.Any(tail => tail.Shallowest < distance));
    }

    /// <summary>See <see cref="LastLevels.Least"/>.</summary>
    public double LeastDepth() => Tails().Max(tail => tail.Least);

    /// <summary>The same problem for another caller.</summary>
    public LevelProblem WithOptions(WkbOptions options) => ReferenceEquals(options, Options)
        ? this
        : new(this, First, Last) { Options = options, HasMirrorEnds = HasMirrorEnds };

    /// <summary>One half of a symmetric problem, for its even or its odd states.</summary>
    public LevelProblem Half(double centre, bool even, bool atTo)
    {
        double inward = atTo ? Domain.Direction : -Domain.Direction;
        var middle = new RegularEnd(Equation, centre, inward, centre, even ? WkbEnd.Neumann : WkbEnd.Natural);
        return atTo ? new(this, middle, Last) : new(this, First, middle);
    }

    /// <summary>The refusal of a complex potential.</summary>
    public static WkbException NotReal(double x) => new(
        WkbFailure.Unsupported,
        $"The potential is complex, at x = {x:G10} as elsewhere, so its levels are complex and have no nodes to be "
        + $"counted by. Find them with WkbSpectrum.Modes, or drop the imaginary part.",
        x);

    private LastLevels[] Tails() =>
        [.. new[] { First, Last }.Where(end => end.Threshold == Threshold).Select(end => end.AtThreshold())];

    private static void Check(Domain domain)
    {
        Arguments.Apart(domain.From, domain.To);
        if (domain.Equation.IsComplex)
        {
            throw NotReal(domain.Origin);
        }
    }
}
