using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The levels of an equation that names the energy. With an E in its formulas it has ordinary levels λ, and the true
/// level of each index is the E that its λ gives back. It is immutable.
/// </summary>
/// <param name="Source">The equation.</param>
/// <param name="From">One end.</param>
/// <param name="To">The other.</param>
/// <param name="AtFrom">What holds at the first.</param>
/// <param name="AtTo">What holds at the second.</param>
/// <param name="Options">The caller's options.</param>
internal sealed record DispersiveLevels(
    Equation Source, double From, double To, WkbEnd AtFrom, WkbEnd AtTo, WkbOptions Options)
{
    /// <summary>The window at its first energy. Threads that race here make equal ones.</summary>
    private NodeOrder Window =>
        field ??= Source.IsComplex ? throw LevelProblem.NotReal(From) : new(Source, From, To, Options);

    /// <summary>See <see cref="WkbSpectrum.State"/>.</summary>
    public WkbBoundState State(int index)
    {
        NodeOrder window = Window.Copy();
        Shooter? shooter = null;
        Level? level = null;
        try
        {
            double frozen = FixedPoint.Find(window.Start, Eigenvalue, window.Toward);
            if (level is not { } found)
            {
                LevelCount.Require(shooter!, index);
                throw new InvalidOperationException("A level was counted, and not found.");
            }

            JoinedSolution wave = Eigenfunction.Of(shooter!, index, found);
            (double energy, double error, wave, _) = SelfConsistent.Of(
                frozen, found.Energy, found.Error, EigenvalueGradient.OfLevel(wave, found.Energy), Options);
            return new(index, energy, error, wave);
        }
        finally
        {
            shooter?.Dispose();
        }

        // A level that is not there has merged with the threshold, which therefore continues it.
        (double, double) Eigenvalue(double energy)
        {
            shooter?.Dispose();
            shooter = new(At(energy));
            (LevelProblem problem, bool isNear) =
                (shooter.Problem, Math.Abs(energy - level?.Energy ?? double.NaN) < shooter.Problem.Guess.Unit);
            level = !LevelCount.Has(shooter, index) ? null
                : LevelSearch.Find(
                    shooter, index, isNear && energy < problem.Threshold ? energy : problem.Guess.Of(index));
            return level is { } own ? (own.Energy, own.Error) : (problem.Threshold, 0);
        }
    }

    /// <summary>See <see cref="WkbSpectrum.Threshold"/>.</summary>
    public double Threshold()
    {
        NodeOrder window = Window.Copy();
        double first = At(window.Start).SureThreshold();
        return double.IsInfinity(first)
            ? first
            : FixedPoint.Find(window.Start, energy => (At(energy).SureThreshold(), 0), window.Toward);
    }

    /// <summary>See <see cref="WkbSpectrum.CountBelow"/>.</summary>
    public long CountBelow(double energy)
    {
        if (energy == double.NegativeInfinity)
        {
            return 0;
        }

        // The window is grown only as far as the threshold, above which the count stays.
        NodeOrder window = Window.Copy();
        double reached = window.Start;
        LevelProblem problem = At(reached);
        if (double.IsInfinity(energy) && double.IsInfinity(problem.Threshold))
        {
            return long.MaxValue;
        }

        while (reached != energy && double.IsFinite(energy) && (energy < reached || reached < problem.Threshold))
        {
            reached = window.Toward(reached, energy);
            problem = At(reached);
            if (energy < reached && reached < problem.Threshold && Count(problem, reached) == 0)
            {
                return 0;
            }
        }

        return reached == energy && energy < problem.Threshold
            ? Count(problem, energy)
            : Count(At(Threshold()), double.PositiveInfinity);
    }

    private static long Count(LevelProblem problem, double energy)
    {
        using var shooter = new Shooter(problem);
        return LevelCount.Below(shooter, energy);
    }

    private LevelProblem At(double energy) =>
        new(new(Source.At(energy, From, To, Options), From, To, Options), AtFrom, AtTo, Options);
}
