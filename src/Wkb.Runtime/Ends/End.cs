using System.Numerics;

namespace Wkb.Solver;

/// <summary>
/// One end of an interval with its condition, as far as they do not depend on the energy. <see cref="EndKinds"/> tells
/// which kind it is. It is immutable, and holds no options.
/// </summary>
/// <param name="equation">The equation.</param>
/// <param name="x">The end, as the caller gave it.</param>
/// <param name="inward">The sign of the way into the interval.</param>
internal abstract class End(Equation equation, double x, double inward)
{
    /// <summary>A solution that starts roughly is right to rounding after this many e-folds: e⁻⁴⁴ is 1e-19.</summary>
    public const double RoundingDepth = 22;

    /// <summary>
    /// The e-folds within which a state underflows, with room to spare. The smallest double is e⁻⁷⁴⁵.
    /// </summary>
    public const double UnderflowDepth = 900;

    public Equation Equation { get; } = equation;

    public double X { get; } = x;

    public double Inward { get; } = inward;

    /// <summary>The energy above which solutions of a real equation oscillate without end here.</summary>
    public double Threshold { get; protected init; } = double.PositiveInfinity;

    /// <summary>The waves here, if they depend on the energy through a root.</summary>
    public virtual Continuum? Continuum => null;

    /// <summary>Whether it is finite, and yet has a continuum: waves reach it after endless oscillations.</summary>
    public bool IsHorizon => double.IsFinite(X) && Continuum is not null && this is not PlaneEnd;

    /// <summary>What lies beyond an outgoing end. Under any other condition it is closed.</summary>
    public Lead Lead { get; protected init; } = Lead.Closed;

    /// <summary>|p| in the lead.</summary>
    public virtual double StiffnessSize => 1;

    /// <summary>Starts the solution, or returns null if at this energy that is beyond the range of doubles.</summary>
    /// <param name="energy">E, below the threshold if it is real and the end is not outgoing.</param>
    /// <param name="depth">The e-folds by which a solution that starts roughly is to have grown.</param>
    /// <param name="cover">A point from which on the solver's own panels must be right, or NaN.</param>
    public abstract Launch? Start(Complex energy, double depth = RoundingDepth, double cover = double.NaN);

    /// <summary>Sets the end up for the range that some energies span.</summary>
    /// <param name="energies">They include the extremes of the range.</param>
    /// <param name="depth">The e-folds by which a solution that starts roughly is to have grown.</param>
    /// <param name="options">The caller's options.</param>
    public virtual Anchor Fix(Complex[] energies, double depth, WkbOptions options) =>
        new((energy, _) => new(Require(energy)), X);

    /// <summary>The two waves of the lead at a real energy, or where none passes the one solution there is.</summary>
    /// <param name="energy">E.</param>
    /// <param name="cover">A point that the solver's own panels must reach, or NaN.</param>
    /// <param name="withPhase">Whether the phase of <see cref="Port.LogGain"/> is wanted.</param>
    /// <param name="options">The caller's options.</param>
    /// <param name="port">The waves.</param>
    public virtual void Open(double energy, double cover, bool withPhase, WkbOptions options, out Port port)
    {
        if (energy == Lead.Threshold)
        {
            throw WkbException.AtEnergy(
                WkbFailure.NoSolution,
                $"The energy {energy:G10} is the threshold of the lead at x = {X:G10}, where the wave neither travels "
                + $"nor dies. Move it a little.",
                energy);
        }

        port = new()
        {
            Launch = Require(energy, cover: cover),
            IsWall = true,
            Amplitude = 1,
            Stiffness = StiffnessValue.One,
        };
    }

    /// <summary>The solution between the end and a mesh that was solved from a launch, if they differ.</summary>
    public virtual Outskirt? Beyond(Complex energy, in Launch launch, scoped in Mesh mesh) =>
        EndOutskirt.Before(this, energy, launch, mesh);

    /// <summary>What the end does to the levels just below its threshold.</summary>
    public virtual LastLevels AtThreshold() => LastLevels.OfShortTail;

    /// <inheritdoc cref="TailLimit.Range"/>
    public virtual TailRange Range() => TailRange.Short;

    /// <summary>By how much the power of the distance, as which the solution goes, changes with the energy.</summary>
    public virtual double ExponentSlope(Complex energy) => 0;

    /// <summary>Why the <see cref="Threshold"/> may be lower than it seems, if it may.</summary>
    public virtual WkbException? Doubt() => null;

    /// <summary>As <see cref="Start"/>, where the start cannot be done without.</summary>
    public Launch Require(Complex energy, double depth = RoundingDepth, double cover = double.NaN) =>
        Start(energy, depth, cover) ?? throw Doubt() ?? new WkbException(
            WkbFailure.BeyondDoubles,
            $"At the energy {energy.Real:G10} the solution does not die away towards x = {X:G10} within the range of "
            + $"doubles.",
            X)
        { Energy = energy.Real };
}
