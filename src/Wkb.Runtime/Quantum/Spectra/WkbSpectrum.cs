using System.Numerics;
using Wkb.Quantum;
using Wkb.Solver;

namespace Wkb;

/// <summary>
/// The eigenvalue problem −ε²(pψ')' + Vψ = Ewψ between two ends, each of which may be infinite or lie on a pole. It
/// holds what does not depend on the energy, is immutable, and may be shared between threads.
/// </summary>
public sealed partial class WkbSpectrum
{
    private readonly Domain _domain;
    private readonly WkbEnd _atFrom;
    private readonly WkbEnd _atTo;
    private readonly WkbOptions _options;

    private readonly Preparation _shared;
    private LevelProblem? _levels;

    /// <param name="potential">V, p and w.</param>
    /// <param name="epsilon">ε = ħ/√(2m), positive.</param>
    /// <param name="from">One end.</param>
    /// <param name="to">The other, above or below <paramref name="from"/>.</param>
    /// <param name="atFrom">What holds at <paramref name="from"/>.</param>
    /// <param name="atTo">What holds at <paramref name="to"/>.</param>
    /// <param name="options">A tolerance, a limit on panels or threads, progress, a cancellation token.</param>
    /// <exception cref="ArgumentException">
    /// An end is NaN, the interval is empty, ε is not positive, or a Neumann or Robin condition has no meaning at its
    /// end.
    /// </exception>
    public WkbSpectrum(
        IWkbPotential potential,
        double epsilon,
        double from,
        double to,
        WkbEnd atFrom = default,
        WkbEnd atTo = default,
        WkbOptions? options = null)
        : this(Checked(potential, epsilon, from, to), from, to, atFrom, atTo, options ?? WkbOptions.Default)
    {
    }

    private WkbSpectrum(Equation equation, double from, double to, WkbEnd atFrom, WkbEnd atTo, WkbOptions options)
    {
        (_atFrom, _atTo, _options, _shared) = (atFrom, atTo, options, new());
        _domain = Domain.OfAny(equation, from, to, options);
        if (equation.IsLinearInEnergy)
        {
            EndKinds.CheckCondition(_domain, atTo: false, atFrom, options.CancellationToken);
            EndKinds.CheckCondition(_domain, atTo: true, atTo, options.CancellationToken);
        }
    }

    private WkbSpectrum(WkbSpectrum original, WkbOptions options)
    {
        (_domain, _atFrom, _atTo, _shared) = (original._domain, original._atFrom, original._atTo, original._shared);
        _options = options;
    }

    /// <summary>
    /// The energy at which the continuum begins: the lower limit of V/w at an infinite end. It is +∞ if there is none.
    /// </summary>
    /// <exception cref="WkbException">The problem has no levels; see <see cref="State"/>.</exception>
    public double Threshold => IsDispersive ? Dispersive.Threshold() : Levels.SureThreshold();

    private LevelProblem Levels => _levels ??= (_shared.Levels ??= PrepareLevels()).WithOptions(_options);

    /// <summary>
    /// The same problem with other options, such as a new token after a cancellation. The two share all that is
    /// known of the ends.
    /// </summary>
    /// <param name="options">The options of its calls, or null for the defaults. None of this one's carry over.</param>
    public WkbSpectrum WithOptions(WkbOptions? options) => new(this, options ?? WkbOptions.Default);

    /// <summary>The level with that many nodes between the ends, and its state.</summary>
    /// <param name="index">0 for the ground state.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The index is negative, or there are not that many levels.
    /// </exception>
    /// <exception cref="WkbException">
    /// The potential is complex or an end is outgoing; p or w has the wrong sign; there is no lowest level, or no limit
    /// at an infinite end; the interval holds a pole or a NaN; or the tolerance is out of reach.
    /// </exception>
    public WkbBoundState State(int index)
    {
        LevelSearch.CheckIndex(index);
        return IsDispersive ? Dispersive.State(index) : new(Levels, index);
    }

    /// <summary>The energies of consecutive levels, without their states.</summary>
    /// <param name="first">The index of the first.</param>
    /// <param name="results">Receives as many as it holds.</param>
    /// <returns>The largest <see cref="WkbBoundState.ErrorEstimate"/> among them.</returns>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The index is negative, or there are not that many levels.
    /// </exception>
    /// <exception cref="WkbException">See <see cref="State"/>.</exception>
    public double Energies(int first, Span<double> results)
    {
        LevelSearch.CheckIndex(first);
        if (results.Length - 1 > int.MaxValue - first)
        {
            throw new ArgumentOutOfRangeException(nameof(first), first, "The last index would exceed int.MaxValue.");
        }

        return IsDispersive ? DispersiveEnergies(first, results) : LevelList.Fill(Levels, first, results);
    }

    /// <summary>
    /// How many levels lie below an energy; one that rounding cannot tell from it does not. From the
    /// <see cref="Threshold"/> up that is all of them, or <see cref="long.MaxValue"/> if they never end.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The energy is NaN.</exception>
    /// <exception cref="WkbException">See <see cref="State"/>.</exception>
    public long CountBelow(double energy)
    {
        if (double.IsNaN(energy))
        {
            throw new ArgumentOutOfRangeException(nameof(energy), energy, "energy must not be NaN.");
        }

        if (IsDispersive)
        {
            return Dispersive.CountBelow(energy);
        }

        using var shooter = new Shooter(Levels);
        return LevelCount.Below(shooter, energy);
    }

    /// <summary>
    /// The δ in ψ → sin(kx + δ) as x → <c>to</c> = +∞, between −π/2 and π/2. V includes any l(l + 1)/x², so δ includes
    /// −lπ/2.
    /// </summary>
    /// <param name="energy">E, above the limit of V/w at <c>to</c>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The energy is not finite, or not above that limit.</exception>
    /// <exception cref="WkbException">
    /// <c>to</c> is not +∞, V falls no faster than 1/x, waves pass at <c>from</c> too, or the tolerance is out of
    /// reach.
    /// </exception>
    public double PhaseShift(double energy)
    {
        Arguments.Finite(energy);
        return PhaseShifts.At((IsDispersive ? At(energy) : this).Levels, energy);
    }

    /// <summary>
    /// Every eigenvalue in a rectangle of the complex plane, each once, by rising real part. V, p and w may be complex,
    /// and an end may be <see cref="WkbEnd.Outgoing"/>.
    /// </summary>
    /// <param name="corner">Any corner of the rectangle.</param>
    /// <param name="oppositeCorner">The one across from it.</param>
    /// <exception cref="ArgumentException">
    /// The rectangle is empty or not finite, or it meets a cut: the line straight down from the threshold of an
    /// outgoing end, or the continuum of a natural one.
    /// </exception>
    /// <exception cref="WkbException">
    /// A mode lies on the edge, two cannot be separated, there are more than 10,000, rounding hides them, or the
    /// tolerance is out of reach.
    /// </exception>
    public IReadOnlyList<WkbMode> Modes(Complex corner, Complex oppositeCorner)
    {
        Region region = Region.Between(corner, oppositeCorner);
        if (IsDispersive)
        {
            return ModeSearch.Find(
                ModeDispersion.Problem(_domain, _atFrom, _atTo, region, _options, nameof(corner)), region);
        }

        _shared.Modes ??= ModeProblem.Of(_domain, _atFrom, _atTo, _options);
        ModeProblem problem = _shared.Modes with { Options = _options };
        problem.CheckCuts(region, nameof(corner));
        return ModeSearch.Find(problem.Centred(region.Centre), region);
    }

    /// <summary>The interval and its ends.</summary>
    public override string ToString() => InvariantText.Of(
        $"spectrum from {_domain.From} ({_atFrom}) to {_domain.To} ({_atTo}), ε = {_domain.Equation.Epsilon}");

    private static Equation Checked(IWkbPotential potential, double epsilon, double from, double to)
    {
        ArgumentNullException.ThrowIfNull(potential);
        Arguments.OpenProblem(epsilon, from, to);
        Arguments.Apart(from, to);
        return Equation.Of(potential, epsilon, from, to);
    }

    private LevelProblem PrepareLevels()
    {
        RequireClosedEnds();
        return new(_domain, _atFrom, _atTo, _options);
    }

    private void RequireClosedEnds()
    {
        if (_atFrom.IsOutgoing || _atTo.IsOutgoing)
        {
            double x = _atFrom.IsOutgoing ? _domain.From : _domain.To;
            throw new WkbException(
                WkbFailure.Unsupported,
                $"The end at x = {x:G10} is Outgoing, so the eigenvalues are complex and have no nodes to be counted "
                + $"by. Find them with Modes.",
                x);
        }
    }

    /// <summary>
    /// What levels and modes need, each once it is asked for: a problem without levels may still have modes. Threads
    /// that race here make equal ones, and one that fails or is cancelled leaves nothing.
    /// </summary>
    private sealed partial class Preparation
    {
        public LevelProblem? Levels { get; set; }

        public ModeProblem? Modes { get; set; }
    }
}
