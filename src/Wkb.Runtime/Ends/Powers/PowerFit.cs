using System.Numerics;
using Wkb.Arithmetic;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>
/// The equation next to a regular singular point, as θ²y + B·θy + (Q + E·W)·y = 0. Here s is the distance from a pole,
/// or 1/x, and θ = s·d/ds. B, Q and W are bounded, and are fitted by polynomials in σ = (s/reach)^(1/root). The samples
/// are taken in double-double, so that they can lie nearer to a pole than any double does.
/// </summary>
internal sealed class PowerFit
{
    private const int Points = FitPart.Points;

    /// <summary>
    /// A fit this good ends the search. It leaves the exponent of −1/4x² right to 1e-13 even before it is rounded.
    /// </summary>
    private const double Exact = 1e-26;

    /// <summary>A fit this good ends it once nearer ones are worse, as they are for a formula that cancels.</summary>
    private const double Good = 1e-19;

    /// <summary>
    /// From the middle of the way to its horizon, s²a or sγ may grow by this much and still count as bounded.
    /// </summary>
    private const double Bounded = 1.05;

    /// <summary>
    /// The ratio between the samples that tell how fast a remainder falls. They lie among those of the fit.
    /// </summary>
    private const double Spread = 16;

    /// <summary>A remainder that falls as a lower power than this may be a logarithm.</summary>
    private const double Slow = 0.05;

    private PowerFit(double ratio, int root, FitPart[] parts) =>
        (Ratio, Root, B, Q, W) = (ratio, root, parts[0], parts[1], parts[2]);

    /// <summary>Where on the way σ = 1.</summary>
    public double Ratio { get; }

    public int Root { get; }

    public FitPart B { get; }

    public FitPart Q { get; }

    public FitPart W { get; }

    /// <summary>How many coefficients the longest of the three has.</summary>
    public int Length => Math.Max(B.Length, Math.Max(Q.Length, W.Length));

    /// <summary>B, Q and W at a point that lies that far from the origin.</summary>
    public static void Sample(Approach way, Wide<Scalar> offset, double piece, Span<Number> values)
    {
        PreciseSample sample = way.Equation.Sample(way.Origin + offset, piece);
        Wide<Scalar> unit = offset / Wide<Scalar>.From(way.Equation.Epsilon);
        Number drag = Number.Scale(sample.Gamma, offset + offset) - Number.From(1);
        values[0] = way.IsInfinite ? -drag : drag;
        values[1] = Number.Scale(Number.Scale(sample.Base, unit), unit);
        values[2] = Number.Scale(Number.Scale(sample.Factor, unit), unit);
    }

    /// <summary>Whether s²·V/p, s²·w/p and s·γ are bounded on the way.</summary>
    public static bool Suits(Approach way)
    {
        Span<Number> middle = stackalloc Number[3], far = stackalloc Number[3];
        Span<double> before = [0, 0, 0], after = [0, 0, 0];

        // Two points at each place, since one might be a zero.
        foreach (double share in (ReadOnlySpan<double>)[1, 0.7611])
        {
            double ratio = share * Math.Sqrt(way.Horizon);
            Sample(way, Wide<Scalar>.From(way.Offset(ratio)), way.Piece(ratio), middle);
            Sample(
                way, Wide<Scalar>.From(way.Offset(share * way.Horizon)), way.Piece(share * way.Horizon), far);
            for (int i = 0; i < 3; i++)
            {
                before[i] = Math.Max(before[i], Complex.Abs(middle[i].Narrow()));
                after[i] = Math.Max(after[i], Complex.Abs(far[i].Narrow()));
            }
        }

        // B may tend to 0, and rounding does not.
        return after[0] <= Bounded * (before[0] + 1) && after[1] <= Bounded * before[1]
            && after[2] <= Bounded * before[2];
    }

    /// <summary>Whether 1/p, V and w are integrable: each, times the distance, falls on the way.</summary>
    public static bool IsIntegrable(Approach way)
    {
        Span<double> logs = stackalloc double[6];
        for (int place = 0; place < 2; place++)
        {
            double ratio = place == 0 ? Math.Sqrt(way.Horizon) : way.Horizon;
            PreciseSample sample = way.Sample(ratio);
            double stiffness = way.Equation.Stiffness(way.Point(ratio), way.Piece(ratio)).Log;
            double distance = Math.Log(way.Distance(ratio));
            logs[place] = distance - stiffness;
            logs[2 + place] = distance + stiffness + Math.Log(Complex.Abs(sample.Base.Narrow()));
            logs[4 + place] = distance + stiffness + Math.Log(Complex.Abs(sample.Factor.Narrow()));
        }

        double fall = Math.Log(Bounded);
        return logs[1] <= logs[0] - fall && logs[3] <= logs[2] - fall && logs[5] <= logs[4] - fall;
    }

    /// <summary>The farthest-reaching fit that is exact, or else the best.</summary>
    /// <param name="way">The way to the end.</param>
    /// <param name="first">The least ratio on the last piece.</param>
    /// <param name="forFlux">Whether errors count in py', as for a solution that is not the principal one.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static PowerFit Find(Approach way, double first, bool forFlux, CancellationToken cancellation)
    {
        PowerFit? best = null;
        (double least, double weightScale, int worse) = (double.PositiveInfinity, 0, 0);
        double step = 16;
        for (int tries = 0; ; tries++)
        {
            cancellation.ThrowIfCancellationRequested();
            double ratio = Math.Min(first, way.Horizon);
            double before = least;
            for (int root = 1; root <= 2 && least > Exact && (root == 1 || tries >= 2); root++)
            {
                PowerFit fit = At(way, ratio, root);
                weightScale = Math.Max(weightScale, double.IsFinite(fit.W.Size) ? fit.W.Size : 0);
                double error = ((fit.B.Error / (1 + fit.B.Size)) + (fit.Q.Error / (1 + fit.Q.Size)))
                    + (fit.W.Error / Math.Max(weightScale, double.Epsilon));
                error *= forFlux ? Math.Pow(ratio, Math.Max(-fit.B.Constant.Re.High, 0)) : 1;
                (best, least) = error < least || best is null
                    ? (fit, double.IsNaN(error) ? least : error)
                    : (best, least);
            }

            worse = least < before ? 0 : worse + 1;
            if (least <= Exact || (least <= Good && worse >= 2) || ratio == way.Horizon)
            {
                return best!.WithRemainders(way);
            }

            // Past a few tries there is no power series, and only the remainder's own decay helps.
            step = tries < 4 ? step : Math.Min(step * step, 1e8);
            first *= step;
        }
    }

    /// <summary>
    /// How fast a part nears its limit beyond a ratio: the size of what is left there, and its power of s. That power
    /// is 0 for a part that does not settle. It is null if only rounding is left.
    /// </summary>
    private static (double Size, double Decay)? Remainder(Approach way, double ratio, int part)
    {
        // Next to a pole away from 0 no double is left to tell the rounding, so the samples step back.
        double back = !way.IsInfinite && way.X != 0 ? Math.Max(ratio * Spread * Spread / way.Horizon, 1) : 1;
        if (back > 1 && ratio >= back)
        {
            return Remainder(way, way.Horizon / (Spread * Spread), part) is var (size, decay)
                ? (size / Math.Pow(back, decay), decay)
                : null;
        }

        Span<Number> values = stackalloc Number[9];
        for (int j = 0; j < 3; j++)
        {
            double offset = way.Offset(ratio * Math.Pow(Spread, j));
            Sample(way, Wide<Scalar>.From(offset), way.Piece(ratio), values[(3 * j)..]);
        }

        double outer = (values[part] - values[3 + part]).Size(), inner = (values[3 + part] - values[6 + part]).Size();
        double last = ratio * Spread * Spread, distance = way.Distance(last), unit = distance / way.Equation.Epsilon;
        RoundedSample probe = way.Equation.Probe(way.Point(last), way.Piece(ratio));
        double rounding =
            part == 0 ? 2 * distance * probe.Gamma.Error : (part == 1 ? probe.Base : probe.Factor).Error * unit * unit;
        if (!(inner > Spread * Pass.WideGain * (rounding + (Lanes.Roundoff * values[6 + part].Size()))))
        {
            return null;
        }

        return inner < outer ? (outer / (1 - (inner / outer)), Math.Log(outer / inner) / Math.Log(Spread)) : (0, 0);
    }

    /// <summary>The same fit, in which each part that is no power series knows how slowly it nears its limit.</summary>
    private PowerFit WithRemainders(Approach way)
    {
        FitPart[] parts = [B, Q, W];
        for (int part = 0; part < parts.Length; part++)
        {
            if (parts[part].IsSeries || Remainder(way, Ratio, part) is not var (size, decay))
            {
                continue;
            }

            // The power of a logarithm is 1/ln s, and so halves between the middle of the way and its end.
            bool isLogarithm = decay < Slow && decay < 0.75 * Remainder(way, Math.Sqrt(Ratio), part)?.Decay;
            parts[part] = parts[part].WithRemainder(isLogarithm ? 0 : size, isLogarithm ? 0 : decay);
        }

        return new(Ratio, Root, parts);
    }

    private static PowerFit At(Approach way, double ratio, int root)
    {
        Span<Number> point = stackalloc Number[3];
        Number[][] values = [new Number[Points], new Number[Points], new Number[Points]];
        Wide<Scalar> reach = Wide<Scalar>.From(way.Offset(ratio));
        for (int j = 0; j < Points; j++)
        {
            Wide<Scalar> share = root == 1 ? FitPart.Nodes[j] : FitPart.Nodes[j] * FitPart.Nodes[j];
            Sample(way, way.IsInfinite ? reach / share : reach * share, way.Piece(ratio), point);
            (values[0][j], values[1][j], values[2][j]) = (point[0], point[1], point[2]);
        }

        return new(ratio, root, [new(values[0]), new(values[1]), new(values[2])]);
    }
}
