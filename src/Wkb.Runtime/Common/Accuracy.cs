namespace Wkb;

/// <summary>
/// What is good enough where no <see cref="WkbOptions.Tolerance"/> is set. These numbers decide how much work is done.
/// No estimate rests on them.
/// </summary>
internal static class Accuracy
{
    /// <summary>The relative error that is promised of a solution, a level or a band.</summary>
    public const double Default = 1e-12;

    /// <summary>What rounding in double adds to the error of a solution for each radian of its phase.</summary>
    public const double PerRadian = 1e-15;

    /// <summary>What it adds for each break, which no finer pass would mend.</summary>
    public const double PerBreak = 1e-16;

    /// <summary>
    /// An estimate is a worst case, so that of a solution may exceed the promise by this factor before more work is
    /// worth it.
    /// </summary>
    public const double Pessimism = 12;

    /// <summary>
    /// The rounding inside a formula is summed less cautiously, and may exceed it by only this factor.
    /// </summary>
    public const double FormulaPessimism = 2;

    /// <summary>
    /// A level from a table is kept if its relative estimate is within this. The estimate of a table is at least ten
    /// times its error.
    /// </summary>
    public const double TabulatedLevel = 1e-11;

    /// <summary>
    /// A transmission from a table is kept if its estimate is within the first, and the second for each radian. That is
    /// a few times what a single solve may return unrefined, as a table's estimate is that much more cautious.
    /// </summary>
    public const double TabulatedWave = 2e-10, TabulatedWavePerRadian = 1e-13;

    /// <summary>The relative error to which densities are integrated.</summary>
    public const double Densities = 1e-8;

    /// <summary>Densities that rounding leaves less certain than this are refused.</summary>
    public const double UselessDensities = 0.1;

    /// <summary>An estimate of a phase shift above this is worth a pass in double-double.</summary>
    public const double PhaseShift = 1e-11;

    /// <summary>A phase shift less certain than this is refused, since it comes without an estimate.</summary>
    public const double UselessPhaseShift = 1e-6;

    /// <summary>An error of ln R above this is worth a path in the complex plane.</summary>
    public const double LogReflection = 1e-10;

    /// <summary>What one panel or cell may leave out of an integral of states, as a share of the whole.</summary>
    public const double IntegralPart = 1e-14;

    /// <summary>The error that is promised of a solution with that phase and that many breaks.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double OfSolution(double phase, int breaks) => Default + (PerRadian * phase) + (PerBreak * breaks);

    /// <summary>
    /// The relative error to aim at in a level or a band. A loose tolerance would save nothing there.
    /// </summary>
    public static double OfEnergy(WkbOptions options) => Math.Min(options.Tolerance ?? Default, Default);
}
