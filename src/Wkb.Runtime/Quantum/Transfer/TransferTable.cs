using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>One stretch of a table, in one of three forms. A series may have the steps that made it, too.</summary>
/// <param name="Fastest">Its largest wavenumber.</param>
internal sealed record TabulatedStretch(double Fastest)
{
    /// <summary>The matrix along the stretch.</summary>
    public MatrixSeries? Matrix { get; init; }

    /// <summary>With that, the matrices from its start to the points on it.</summary>
    public MatrixSeries[] Points { get; init; } = [];

    public StepChain? Steps { get; init; }

    public WaveSeries? Wave { get; init; }

    /// <summary>With that, p at the start over p at the end.</summary>
    public double StiffnessRatio { get; init; }
}

/// <summary>
/// What takes a solution along an interval at any energy of a window, with no use of the formula. It is immutable
/// until it is disposed.
/// </summary>
internal sealed class TransferTable : IDisposable
{
    public TransferTable(EnergyWindow window, double unit, double phase, bool isComplex, TabulatedStretch[] stretches)
    {
        (Window, Unit, Phase, IsComplex, Stretches) = (window, unit, phase, isComplex, stretches);
        (bool hasBoth, CountsZeros, IsFlat) = (false, true, true);
        foreach (TabulatedStretch stretch in stretches)
        {
            Fastest = Math.Max(Fastest, stretch.Fastest);
            Length = Math.Max(Length, stretch.Matrix?.Length ?? 0);
            foreach (MatrixSeries point in stretch.Points)
            {
                Length = Math.Max(Length, point.Length);
            }

            hasBoth |= stretch is { Matrix: not null, Steps: not null };
            CountsZeros &= stretch is { Matrix: null, Steps.CountsZeros: true };
            IsFlat &= stretch is { Matrix: null, Steps.IsFlat: true };
            StepError += stretch is { Matrix: null, Steps: { } steps } ? steps.Error : double.PositiveInfinity;
        }

        Finer = !hasBoth ? null : new(window, unit, phase, isComplex, Array.ConvertAll(stretches, stretch =>
            stretch.Steps is null ? stretch : stretch with { Matrix = null }));
    }

    public EnergyWindow Window { get; }

    /// <summary>
    /// A typical wavenumber. The matrices take (y, y'/Unit), whose squares stay in range in any units.
    /// </summary>
    public double Unit { get; }

    /// <summary>∫|k| dx, roughly, with the largest |k| in the window.</summary>
    public double Phase { get; }

    /// <summary>In order from the start.</summary>
    public TabulatedStretch[] Stretches { get; }

    public bool IsComplex { get; }

    /// <summary>The largest wavenumber at either end of the window.</summary>
    public double Fastest { get; }

    /// <summary>The length of the longest series of a matrix.</summary>
    public int Length { get; }

    /// <summary>Whether a wave that crosses it can count its zeros.</summary>
    public bool CountsZeros { get; }

    /// <summary>Whether it is all constant layers.</summary>
    public bool IsFlat { get; }

    /// <summary>The sum of the errors of its steps. It is infinite unless it has only steps.</summary>
    public double StepError { get; }

    /// <summary>
    /// The same on the steps that its series were made from, which is slower and more accurate; or null if it has none.
    /// </summary>
    public TransferTable? Finer { get; }

    /// <summary>A power of two near the mean wavenumber of an interval with that phase.</summary>
    public static double UnitFor(double phase, double from, double to) =>
        Math.ScaleB(1, Math.ILogB((1 + phase) / Math.Abs(to - from)));

    /// <summary>Gives the memory of the steps back.</summary>
    public void Dispose()
    {
        foreach (TabulatedStretch stretch in Stretches)
        {
            stretch.Steps?.Dispose();
        }
    }
}
