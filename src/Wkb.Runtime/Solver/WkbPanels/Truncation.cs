using Wkb.Arithmetic;
using Wkb.Chebyshev;
using Wkb.CompilerServices;
using Wkb.Series;

namespace Wkb.Solver;

/// <summary>Where the series was cut on a panel, and at what cost.</summary>
internal struct Truncation
{
    /// <summary>The highest order that the solver uses. Past it, Taylor steps are cheaper.</summary>
    public const int MaxOrder = 24;

    public int Order;

    /// <summary>
    /// A bound on the error. The sum before a term solves the equation for a nearby A, and errs by at most twice the
    /// integral of that term's size (Olver's bound). The term itself is kept too, as it is not past the smallest.
    /// </summary>
    public double Error;

    /// <summary>∫|εS_2'| and ∫|ε³S_4'|, which tell how much the rounding of those terms matters.</summary>
    public double First, Second;
}

/// <summary>
/// Sums the even terms at a panel's points, up to the first that meets the budget. Each stands for a pair: the odd
/// terms add up to −½ ln of this sum. It judges ∫|S_n'|, since S_n itself cancels under a parametric resonance.
/// </summary>
internal static unsafe class Truncation<TKernel, TLanes, T>
    where TKernel : struct, IKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
{
    private const int JetLength = Truncation.MaxOrder + 1;

    /// <summary>Where |ε²·s_2/s_0| is larger, a turning point is within two radians and no order is any good.</summary>
    private const double LargestCorrection = 0.02;

    /// <summary>Terms to order N from jets cost about as much as Taylor steps over this times N² radians.</summary>
    private const double JetCost = 0.4;

    /// <summary>How many vectors of scratch space <see cref="TrySum"/> needs behind the kernel's own.</summary>
    public static int WorkSize(ref TKernel kernel) =>
        ((WkbSamples<T, TLanes>.Vectors + 1) * JetLength) + Math.Max(
            TermRecurrence.WorkSize(Truncation.MaxOrder), TermRecurrence.EffectiveJetWorkSize(ref kernel, JetLength));

    /// <summary>
    /// The highest order that is taken from the kernel's own terms, which may underflow in extreme units.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static int WrittenOrder(ref TKernel kernel, in WkbSamples<T, TLanes> samples, in Pass pass) =>
        TermRange.TrustedOrder(kernel.ExpandedOrder, samples.Phase / Math.Abs(samples.To - samples.From), pass.Epsilon);

    /// <summary>Fills in the corrections.</summary>
    /// <param name="kernel">The equation.</param>
    /// <param name="samples">The panel, with its roots taken.</param>
    /// <param name="pass">The pass.</param>
    /// <param name="result">On success, the order and the error.</param>
    /// <param name="fraction">On failure, the part of the panel on which the series may do.</param>
    [MethodImpl(NoInlining)]
    public static bool TrySum(
        ref TKernel kernel, ref WkbSamples<T, TLanes> samples, in Pass pass, out Truncation result, out double fraction)
    {
        int vectors = WkbSamples<T, TLanes>.Vectors;
        int written = WrittenOrder(ref kernel, samples, pass);
        int known = written;
        double budget = pass.BudgetFor(samples.Phase), last = samples.Phase, perPhase = 1 / last, ratio = 0;
        T* fromJets = samples.Work + (vectors * kernel.TermWorkSize);
        var points = new Points<T>(vectors, in *samples.X, pass.Epsilon, ref *samples.LastTerm, ref *samples.Work);
        (result, fraction) = (default, 0);
        for (T* correction = samples.FirstCorrection, end = correction + vectors; correction < end; correction++)
        {
            correction[0] = correction[vectors] = default;
        }

        for (int n = 2; n <= Truncation.MaxOrder; n += 2)
        {
            if (n > known)
            {
                if (kernel.Terminates && written == kernel.ExpandedOrder)
                {
                    return true;
                }

                known = n == 2 ? 2 : PredictOrder(samples, n - 2, last, ratio, budget);
                if (known > Truncation.MaxOrder || (written >= 8 && samples.Phase < JetCost * known * known))
                {
                    break;
                }

                TermsFromJets(ref kernel, ref samples, pass.Epsilon, known, fromJets);
            }

            if (n <= written)
            {
                kernel.Term(n, points);
            }
            else
            {
                for (int v = 0; v < vectors; v++)
                {
                    samples.LastTerm[v] = fromJets[(v * JetLength) + n];
                }
            }

            if (n == 2 && Large(samples) is not 0 and uint large)
            {
                fraction = PanelLength.ShortOfTrouble * WkbSamples<T, TLanes>.FractionBefore(large);
                return false;
            }

            double integral = AddTerm(samples, n);
            result.First = n == 2 ? integral : result.First;
            result.Second = n == 4 ? integral : result.Second;
            result.Order = integral == 0 ? result.Order : n;

            // A term may vanish by accident. The product of the one before with the first is then still missing.
            double size = n == 2 ? integral : Math.Max(last * result.First * perPhase, integral);
            if (size <= budget)
            {
                size = Math.Max(size, Math.Max(EndSlope(samples, 0), EndSlope(samples, PanelGrid.Half)));
            }

            if (size <= budget && integral <= last)
            {
                result.Error = 2 * size;
                return true;
            }

            // Past the smallest term at the start of the panel too, no shorter panel will do either.
            (ratio, last) = (size / last, size);
            if (!(ratio < 1) && !(n <= written && SizeAt(samples, 0) * *(double*)samples.Shares < 1e-3 * integral))
            {
                break;
            }
        }

        fraction = Math.Min(PanelLength.ShortOfTrouble, 0.9 * FractionWithinBudget(ref samples, pass));
        return false;
    }

    /// <summary>A bit for each point where the first correction is too large, or NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    private static uint Large(in WkbSamples<T, TLanes> samples)
    {
        T* terms = samples.LastTerm;
        uint small = 0;
        for (int v = 0; v < WkbSamples<T, TLanes>.Vectors; v++)
        {
            small |= TLanes.LessMask(ComplexOps<T, TLanes>.Bound(terms[v]), TLanes.From(LargestCorrection))
                << (v * TLanes.Count);
        }

        return ~small;
    }

    /// <summary>Adds the last term to the corrections, and returns the integral of its size.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double AddTerm(in WkbSamples<T, TLanes> samples, int n)
    {
        T* terms = samples.LastTerm, corrections = n == 2 ? samples.FirstCorrection : samples.LaterCorrections;
        TLanes* shares = samples.Shares;
        T sign = T.From((n & 2) == 0 ? 1.0 : -1.0);
        TLanes left = default, right = default;
        for (nint v = 0, half = WkbSamples<T, TLanes>.Vectors / 2; v < half; v++)
        {
            T term = terms[v], other = terms[v + half];
            left = TLanes.MultiplyAdd(ComplexOps<T, TLanes>.Bound(term), shares[v], left);
            right = TLanes.MultiplyAdd(ComplexOps<T, TLanes>.Bound(other), shares[v + half], right);
            corrections[v] = T.MultiplyAdd(term, sign, corrections[v]);
            corrections[v + half] = T.MultiplyAdd(other, sign, corrections[v + half]);
        }

        return TLanes.Sum(left + right);
    }

    /// <summary>
    /// The slope of the last term at one end, per radian, from the two outermost points. It is what the term adds to
    /// y' there. Where the skirt of a narrow feature reaches the end, it is far larger than the term's integral.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static double EndSlope(in WkbSamples<T, TLanes> samples, int end) =>
        Math.Abs(SizeAt(samples, end) - SizeAt(samples, end + 1))
            * (PanelGrid.Weights[0] / (PanelGrid.Offsets[1] * ((double*)samples.Shares)[end]));

    /// <summary>The size of the last term at one point.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double SizeAt(in WkbSamples<T, TLanes> samples, int place) =>
        ComplexOps<Complex<Scalar>, Scalar>.Bound(
            ComplexOps.Lane<T, TLanes>(ref samples.LastTerm[place / TLanes.Count], place % TLanes.Count));

    /// <summary>
    /// The order that should meet the budget. Near a singularity terms go on as (n − 1)!/Θⁿ. If they peak at an end,
    /// the peak also narrows, and their integrals go as (n − 2)!/Θⁿ.
    /// </summary>
    private static int PredictOrder(
        in WkbSamples<T, TLanes> samples, int order, double size, double ratio, double budget)
    {
        const double Peaked = 6;
        double lag = Math.Max(SizeAt(samples, 0), SizeAt(samples, PanelGrid.Half)) * samples.Phase > Peaked * size
            ? 2
            : 1;
        do
        {
            ratio *= order == 2 ? 30 : (order + 2 - lag) * (order + 1 - lag) / ((order - lag) * (order - 1 - lag));
            size *= ratio;
            order += 2;
        }
        while (!(size <= budget) && order <= Truncation.MaxOrder);
        return order;
    }

    [MethodImpl(NoInlining)]
    private static void TermsFromJets(
        ref TKernel kernel, ref WkbSamples<T, TLanes> samples, double epsilon, int order, T* terms)
    {
        int vectors = WkbSamples<T, TLanes>.Vectors;
        var jet = new Span<T>(terms + (vectors * JetLength), order + 1);
        var work = new Span<T>(terms + ((vectors + 1) * JetLength), WorkSize(ref kernel) - ((vectors + 1) * JetLength));
        T unit = T.From(0.125 * (samples.To - samples.From)), epsilonSquared = T.From(epsilon * epsilon);
        for (int v = 0; v < vectors; v++)
        {
            int count = TermRecurrence.EffectiveJet(ref kernel, samples.X[v], unit, epsilonSquared, jet, work);
            TermRecurrence.Terms<T>(
                jet[..count],
                epsilonSquared / (jet[0] * unit * unit),
                order,
                new(terms + (v * JetLength), order + 1),
                work);
        }
    }

    /// <summary>How far from the start the integral of the last term stays within the budget.</summary>
    [MethodImpl(NoInlining)]
    private static double FractionWithinBudget(ref WkbSamples<T, TLanes> samples, in Pass pass)
    {
        double sum = 0, phase = 0;
        for (int j = 0; j < PanelGrid.Size - 1; j++)
        {
            int place = PanelGrid.PlaceOfNode(j);
            double radians = ((double*)samples.Shares)[place], share = SizeAt(samples, place) * radians;
            double room = pass.BudgetFor(phase += radians) - sum;
            if (!(share <= room))
            {
                // Point j stands for the stretch between the midpoints on either side.
                double start = j == 0 ? 0 : 0.5 * (PanelGrid.Position(j - 1) + PanelGrid.Position(j));
                double end = 0.5 * (PanelGrid.Position(j) + PanelGrid.Position(j + 1));
                return double.IsFinite(share) ? start + ((end - start) * room / share) : start;
            }

            sum += share;
        }

        return 1;
    }
}
