namespace Wkb.Solver;

/// <summary>How finely a mesh is built, and the one rule for building it more finely.</summary>
/// <param name="Extended">Whether the phase and the formula are computed in double-double.</param>
/// <param name="Budget">The truncation error, and the quadrature error, that one WKB panel may have.</param>
internal readonly record struct Effort(bool Extended, double Budget)
{
    /// <summary>With a few dozen panels this budget keeps their sum below <see cref="Accuracy.Default"/>.</summary>
    public const double UsualBudget = 2e-14;

    /// <summary>The least budget that still gains anything, since each panel also rounds.</summary>
    public const double TightestBudget = 2e-16;

    /// <summary>A budget is cut by this much more than the error asks for, so that one more pass will do.</summary>
    private const double Margin = 0.1;

    public static Effort Usual => new(Extended: false, UsualBudget);

    public static Effort Finest => new(Extended: true, TightestBudget);

    public bool IsFinest => Extended && Budget == TightestBudget;

    /// <summary>In double, with a budget between the tightest and a loosest one.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Effort Within(double budget, double loosest) =>
        new(Extended: false, Math.Clamp(budget, TightestBudget, loosest));

    /// <summary>
    /// The effort at which to do the work again, or null if its result stands: it is good enough, or there is nothing
    /// finer.
    /// </summary>
    /// <remarks>
    /// How errors are amplified is known only afterwards, so all work begins in double and asks here when it is done.
    /// Rounding is mended by double-double, and truncation by a smaller budget. A caller that cannot tell the two
    /// apart gets both at once.
    /// </remarks>
    /// <param name="error">The estimate that this effort gave.</param>
    /// <param name="wanted">The error that is good enough, in the same measure.</param>
    /// <param name="rounding">The part of the estimate that is rounding in double, if that is known.</param>
    [MethodImpl(AggressiveInlining)]
    public Effort? Finer(double error, double wanted, double? rounding = null)
    {
        if (error <= wanted || IsFinest)
        {
            return null;
        }

        if (rounding is null)
        {
            return Finest;
        }

        if (!Extended && (rounding > 0.5 * wanted || Budget == TightestBudget))
        {
            return this with { Extended = true };
        }

        return this with { Budget = double.MaxNumber(Budget * Margin * wanted / error, TightestBudget) };
    }

    /// <summary>As <see cref="Finer"/>, for the rounding inside a formula along a phase.</summary>
    public Effort? ForFormula(double noise, double phase) =>
        Finer(noise, Accuracy.FormulaPessimism * Accuracy.OfSolution(phase, 0), rounding: noise);
}
