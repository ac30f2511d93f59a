namespace Wkb.Solver;

/// <summary>One pass over an interval: what it is given, apart from the kernel, and what it has met so far.</summary>
internal struct Pass
{
    /// <summary>
    /// The default for <see cref="WkbOptions.MaxPanels"/>. So many complex, damped Taylor steps take 150 MB.
    /// </summary>
    public const int DefaultMaxPanels = 100_000;

    /// <summary>A layer that is too thin for a WKB panel takes up to three steps, and its edge a junction.</summary>
    private const long PanelsPerBreak = 4;

    /// <summary>Rounding in double-double over that in double, with room for its looser operations.</summary>
    public const double WideGain = 32 * Arithmetic.Lanes.Roundoff;

    /// <summary>
    /// A piece is surveyed for a removable point once its steps are shorter than this share of it. Tuned.
    /// </summary>
    public const double SurveyShare = 1e-3;

    public Workspace Workspace;
    public double Epsilon;
    public double From;
    public double To;
    public int MaxPanels;
    public CancellationToken Cancellation;

    /// <summary>The truncation error, and the quadrature error, that one WKB panel may have.</summary>
    public double Budget;

    /// <summary>Whether the phase is computed in double-double.</summary>
    public bool Extended;

    /// <summary>The panels to try first, where a real potential is solved at many nearby energies.</summary>
    public Route? Route;

    /// <summary>Where the piece is chosen, if the caller knows that there is one alone.</summary>
    public double? OnlyPiece;

    /// <summary>Why the panels stop short of the end, if they do.</summary>
    public WkbException? Failure;

    /// <summary>∫√|A|/ε so far, roughly.</summary>
    public double Phase;

    /// <summary>
    /// The error so far that comes from rounding inside the formula, which double-double would remove.
    /// </summary>
    public double Noise;

    /// <summary>The last <see cref="StepControl.JetLength"/>, which the next piece begins with.</summary>
    public int JetLength;

    /// <summary><see cref="SurveyShare"/> of the piece at hand.</summary>
    public double SurveyBelow;

    /// <summary>How far no removable point is left on it, or NaN before the first survey.</summary>
    public double SurveyedTo;

    /// <param name="workspace">Where to build. Its breaks have been found, or are about to be.</param>
    /// <param name="epsilon">ε.</param>
    /// <param name="from">The start.</param>
    /// <param name="to">The end.</param>
    /// <param name="options">The caller's options.</param>
    [MethodImpl(AggressiveInlining)]
    public Pass(Workspace workspace, double epsilon, double from, double to, WkbOptions options)
    {
        Workspace = workspace;
        Epsilon = epsilon;
        From = from;
        To = to;
        MaxPanels = options.MaxPanels ?? (int)Math.Min(
            DefaultMaxPanels + (PanelsPerBreak * workspace.Breaks.Count), int.MaxValue);
        Cancellation = options.CancellationToken;
        Budget = Effort.UsualBudget;
    }

    public Effort Effort
    {
        readonly get => new(Extended, Budget);
        set => (Extended, Budget) = (value.Extended, value.Budget);
    }

    /// <summary>The truncation error that one Taylor step may have. Steps come by the hundred.</summary>
    public readonly double StepBudget => Budget * (1.0 / 64);

    /// <summary>1/length, below which the local wavenumber does not fall.</summary>
    public readonly double LowestWavenumber => 1 / Math.Abs(To - From);

    /// <summary>What a WKB panel with this phase may spend. There is no use in going far below its rounding.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly double BudgetFor(double phase) => Budget + (phase * (Extended ? 1e-30 : 2e-16));

    public readonly bool HasSurveyed(double x) => To < From ? x > SurveyedTo : x < SurveyedTo;
}
