using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>What one block of Taylor steps tells the next. Only the speed depends on the numbers here.</summary>
internal struct StepControl(double length)
{
    /// <summary>Most steps keep about ten coefficients of a formula.</summary>
    public const int FirstJetLength = 16;

    /// <summary>
    /// The steepest fall and rise of the width with distance. Near a pole a step covers about a third of the way to it.
    /// </summary>
    private const double SteepestFall = -0.35, SteepestRise = 0.4;

    /// <summary>How much of a slope is expected to last through the next block. Timed on random problems.</summary>
    private const double Trust = 0.75;

    /// <summary>The share of the largest width that a step is planned to have.</summary>
    private const double Margin = 0.97;

    /// <summary>The most by which a step is widened at once.</summary>
    private const double MostRoom = 8;

    /// <summary>How many coefficients more than the last block needed are computed for the next, at least.</summary>
    private const int SpareCoefficients = 4;

    /// <summary>How many coefficients of the formulas to try first.</summary>
    public int JetLength = FirstJetLength;

    /// <summary>The width of the first step to try.</summary>
    public double Width = length;

    /// <summary>The length of block on whose neighbourhood the formula is likely to be tame.</summary>
    public double Reach = length;

    /// <summary>Whether A changed so much within the last wavelength that the WKB series need not be tried.</summary>
    public bool VariesFast;

    private double _growth = 1;

    /// <summary>How many times wider a step could have been.</summary>
    /// <param name="size">Its Σ|b_n|.</param>
    /// <param name="error">What its series left out, which is taken to be a power of its width.</param>
    /// <param name="degree">The degree at which it did.</param>
    /// <param name="budget">What it may leave out at the highest degree.</param>
    [MethodImpl(AggressiveInlining)]
    public static double Room(double size, double error, int degree, double budget)
    {
        double byDegree = Math.Exp(
            (Logarithm.Rough(budget) * (1.0 / (TaylorLimits.MaxDegree - 1))) - (Logarithm.Rough(error) / degree));
        double room = Math.Min(byDegree, Margin * Math.Sqrt(TaylorLimits.LargestSize / size));
        return room > 0.5 ? double.MinNative(room, MostRoom) : 0.5;
    }

    /// <summary>The next block from x towards the end.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly StepPlan Plan(double x, double end, int lanes, double resolution)
    {
        // Steps that are a few doubles wide are left equal, so that none is empty.
        double first = Math.Max(Width, resolution), growth = first > 256 * resolution ? _growth : 1, full = 0;
        for (int j = 0; j < lanes; j++)
        {
            full = (full * growth) + Width;
        }

        double to = Stretch.Advance(x, end, Math.Max(Math.Min(full, Reach), resolution)), length = Math.Abs(to - x);
        double widths = 1;
        int count = 1;
        for (; count < lanes && widths * first < 0.99 * length && length > 2 * resolution; count++)
        {
            widths = (widths * growth) + 1;
        }

        return new(x, to, count, (to - x) / widths, growth);
    }

    /// <summary>The wave turns by a radian in this length where the next step starts. NaN says nothing.</summary>
    public void Limit(double radian) => Width = double.MinNumber(Width, Margin * 2 * TaylorLimits.LargestRate * radian);

    /// <summary>A block needed jets of this length.</summary>
    [MethodImpl(AggressiveInlining)]
    public void FollowJets(int needed) =>
        JetLength = Math.Min((needed + SpareCoefficients + 1) & ~1, TaylorLimits.JetLength);

    /// <summary>Not even the first step of the plan would do.</summary>
    public void Shrink(in StepPlan plan, double factor) =>
        (Width, _growth, VariesFast) = (factor * Math.Abs(plan.First), Math.Min(_growth, 1), true);

    /// <summary>Its size was too large. A size goes as the width squared, unless it is far too large.</summary>
    public void ShrinkForSize(in StepPlan plan, double size) =>
        Shrink(plan, size < 100 ? 0.9 * Math.Sqrt(TaylorLimits.LargestSize / size) : 0.125);

    /// <summary>Its series left out too much, which goes as the width to the power of their length.</summary>
    public void ShrinkForError(in StepPlan plan, double error, double budget) =>
        Shrink(
            plan,
            error < 1 ? Math.Clamp(0.85 * Math.Pow(budget / error, 1.0 / TaylorLimits.JetLength), 0.25, 0.8) : 0.25);

    /// <summary>Continues the line through the widths that two steps could have had.</summary>
    /// <param name="earlier">That of a step shortly before the later one.</param>
    /// <param name="later">That of the last step kept, or of the one after it, which failed.</param>
    /// <param name="taken">The width that the later step had.</param>
    /// <param name="distance">The distance between their centres.</param>
    /// <param name="failed">Whether the next block starts with that later step, and not behind it.</param>
    [MethodImpl(AggressiveInlining)]
    public void Follow(double earlier, double later, double taken, double distance, bool failed)
    {
        // A step with the most room shows only its own width. To follow a fall in that would shrink the steps for ever.
        double steepest = later < MostRoom * taken ? SteepestFall : 0;
        double slope = distance > 0 ? Math.Clamp(Trust * (later - earlier) / distance, steepest, SteepestRise) : 0;
        _growth = (2 + slope) / (2 - slope);
        Width = failed ? later : later * double.MinNative(_growth, 1.1);
    }
}
