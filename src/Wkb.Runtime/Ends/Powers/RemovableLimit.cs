using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>What a lead continues at a finite end where the formula is 0/0, but has a limit.</summary>
/// <param name="Base">−V/p.</param>
/// <param name="Factor">w/p.</param>
/// <param name="Stiffness">p.</param>
internal readonly record struct RemovableLimit(Number Base, Number Factor, StiffnessValue Stiffness)
{
    /// <summary>So many polynomials are fitted, each on this many times less of the way than the last.</summary>
    private const int Fits = 7, Shrink = 16;

    /// <summary>A fit this good ends the search, and one this good is as right as a double could be.</summary>
    private const double Exact = 1e-26, Good = 1e-17;

    /// <summary>Without a power series there are two samples. A pole grows between them; a limit does not.</summary>
    private const double Outer = 1e8, Inner = 1e17, Agreement = 1e-5;

    /// <summary>Changes that shrink by this much over each factor of 100 in the distance add up to a limit.</summary>
    private const double Converging = 0.9;

    /// <summary>The limits, or null at a pole.</summary>
    /// <exception cref="WkbException">There seems to be a limit, but it cannot be found.</exception>
    public static RemovableLimit? Of(Approach way) =>
        ByFit(way) ?? BySamples(way) ?? (!Converges(way) ? null : throw new WkbException(
            WkbFailure.NoLimit,
            $"The formula is 0/0 at x = {way.X:G10}, and nears its limit too slowly or with too much rounding for a "
            + $"lead to begin there. Write it in a form that has a value at that end.",
            way.X));

    private static double Size(Number z) => z.Narrow().Magnitude;

    /// <summary>Its samples keep away from the end, so the formula may cancel there.</summary>
    private static RemovableLimit? ByFit(Approach way)
    {
        (RemovableLimit? best, double least) = (null, Good);
        double ratio = 1;
        for (int fit = 0; fit < Fits && least > Exact && ratio <= way.Horizon; fit++, ratio *= Shrink)
        {
            Wide<Scalar> reach = Wide<Scalar>.From(way.Offset(ratio));
            Wide<Scalar>[] xs = [.. FitPart.Nodes.Select(share => way.Origin + (reach * share))];
            PreciseSample[] samples = [.. xs.Select(x => way.Equation.Sample(x, way.Piece(1)))];
            StiffnessValue[] ps = [.. xs.Select(x => way.Equation.Stiffness(new Break(x.High, x.Low), way.Piece(1)))];
            FitPart[] parts =
            [
                new([.. samples.Select(at => at.Base)]),
                new([.. samples.Select(at => at.Factor)]),
                new([.. ps.Select(p => p.Factor)]),
                new([.. ps.Select(p => p.Exponent)]),
                new([.. samples.Select(at => at.Gamma)]),
            ];
            double error = parts.Sum(part => part.Error == 0 ? 0 : part.Error / part.Size);
            if (error < least && Departure(way, ratio, parts[0], parts[1]) is { } departure)
            {
                (best, least, fit, ratio) = (null, Good, 0, departure);
            }
            else if (error < least)
            {
                (best, least) =
                    (new(parts[0].Constant, parts[1].Constant, new(parts[2].Constant, parts[3].Constant)), error);
            }
        }

        return best;
    }

    /// <summary>
    /// The last ratio before the formulas leave their fits, if they do. A feature that is narrower than the
    /// samples of a fit may sit on the end. Only the limit matters here, since the solver crosses the rest itself.
    /// </summary>
    private static double? Departure(Approach way, double reach, FitPart ofBase, FitPart ofFactor)
    {
        for (double ratio = Shrink * reach; ratio <= way.Horizon; ratio *= ratio < Inner ? Shrink : Outer)
        {
            PreciseSample sample = way.Sample(ratio);
            RoundedSample rough = way.Equation.Probe(way.Point(ratio), way.Piece(1));
            bool Departs(FitPart part, Number value, double rounding) =>
                (part.At(reach / ratio, out double terms) - value.Narrow()).Magnitude
                    > (Shrink * ((Pass.WideGain * rounding) + (Lanes.Roundoff * terms))) + (2 * part.Error);
            if (Departs(ofBase, sample.Base, rough.Base.Error) || Departs(ofFactor, sample.Factor, rough.Factor.Error))
            {
                return ratio / Shrink;
            }
        }

        return null;
    }

    private static RemovableLimit? BySamples(Approach way)
    {
        double nearest = Math.Min(way.Horizon, Inner);
        (PreciseSample inner, PreciseSample outer, PreciseSample body) =
            (way.Sample(nearest), way.Sample(Math.Min(way.Horizon, Outer)), way.Sample(1));
        bool Settles(Func<PreciseSample, Number> part) =>
            Size(part(inner) - part(outer)) <= Agreement * (Size(part(body)) + Size(part(outer)));
        if (!(way.Horizon > 1e3 * Outer && Settles(at => at.Base) && Settles(at => at.Factor)
            && Settles(at => at.Gamma)))
        {
            return null;
        }

        // The nearest sample is off by the slope times its distance, which a straight line through both removes.
        Number Limit(Func<PreciseSample, Number> part) =>
            part(inner) + ((part(inner) - part(outer)) * Number.From(Outer / (nearest - Outer)));
        return new(
            Limit(at => at.Base), Limit(at => at.Factor), way.Equation.Stiffness(way.Point(nearest), way.Piece(1)));
    }

    /// <summary>Whether the formulas near a limit while they still have their digits, and then stay bounded.</summary>
    private static bool Converges(Approach way)
    {
        PreciseSample[] samples = [.. new[] { 1, 1e2, 1e4, 1e6, Math.Min(way.Horizon, Inner) }.Select(way.Sample)];
        bool Of(Func<PreciseSample, Number> part) =>
            Size(part(samples[3]) - part(samples[2])) <= Converging * Size(part(samples[2]) - part(samples[1]))
            && Size(part(samples[4])) <= 2 * samples[..4].Max(at => Size(part(at)));
        return Of(at => at.Base) && Of(at => at.Factor) && Of(at => at.Gamma);
    }
}
