using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The tail of a potential at its threshold. There φ = √p·ψ has φ'' = Uφ, and U and 1 − ω tend to 0, where ω is w/p
/// over its limit. The tail is taken in octaves of the distance from the origin.
/// </summary>
internal sealed class ThresholdTail
{
    /// <summary>The first octave ends at this ratio. It reaches back to the start, wherever that is.</summary>
    private const double FirstRatio = 1.0 / 64;

    /// <summary>A sample this far above its rounding shows the power of the tail to three digits.</summary>
    private const double Clear = 1e4;

    /// <summary>The octaves go on this much farther than anything is seen, so that their sums settle.</summary>
    private const double Beyond = 32;

    /// <summary>An octave with a larger ∫|U|·distance bends φ too much to be treated as a small change.</summary>
    private const double Strong = 0.25;

    /// <summary>A power that still falls by this much in an octave is giving way to a slower one.</summary>
    private const double Drifts = 3e-4;

    private readonly TailLimit _limit;

    public ThresholdTail(OpenLead lead)
    {
        (_limit, Threshold) = (lead.Limit, lead.Lead.Threshold);
        double last = Math.Min(0.5 * Way.Horizon, QuietZone.Trusted);
        (double seen, Power) = Fall(last, (x, piece) => At(x, piece).Potential);
        RequireSettled(seen);
        (double weightSeen, WeightPower) = Fall(last, (x, piece) => At(x, piece).Weight);
        Quiet = lead.QuietFrom(Threshold);
        Farthest = Math.Min(Beyond * Math.Max(Math.Max(seen, weightSeen), Quiet), last);
    }

    public double Threshold { get; }

    /// <summary>The power of 1/x as which U falls. It is infinite if U vanishes.</summary>
    public double Power { get; }

    /// <summary>That of 1 − ω.</summary>
    public double WeightPower { get; }

    /// <summary>The limit of w/p.</summary>
    public Complex Factor => _limit.Far.Factor.Narrow();

    /// <summary>What the rounding of the threshold leaves of a/ε² at infinity.</summary>
    public double Residue => _limit.Coefficient(Threshold).Narrow().Magnitude / Equation.Epsilon / Equation.Epsilon;

    public Equation Equation => Way.Equation;

    private Approach Way => _limit.Way;

    /// <summary>The ratio from which on intervals show nothing above the rounding of V.</summary>
    private double Quiet { get; }

    private double Farthest { get; }

    /// <summary>Whether nothing is lost by ending the tail at x, but for a power that continues.</summary>
    public bool IsQuietAt(double x) => Way.Ratio(x) >= Quiet;

    /// <summary>U and 1 − ω at a point, with their rounding.</summary>
    public (Uncertain Potential, Uncertain Weight) At(double x, double piece)
    {
        PreciseSample sample = Equation.Sample(Wide<Scalar>.From(x), piece);
        RoundedSample probe = Equation.Probe(x, piece);
        double gain = sample.IsRough ? 1 : Pass.WideGain;
        double ofFactor = Equation.HasFactor ? probe.Factor.Error + (Lanes.Roundoff * Factor.Magnitude) : 0;
        double ofBase = probe.Base.Error + (Lanes.Roundoff * sample.Effective.Narrow().Magnitude);
        double square = Equation.Epsilon * Equation.Epsilon;
        double noise = gain * (ofBase + (Math.Abs(Threshold) * ofFactor)) / square;
        Complex weight = (_limit.Far.Factor - sample.Factor).Narrow() / Factor;
        return (
            Clipped(-_limit.Excess(sample, Threshold) / square, noise),
            Clipped(weight, gain * ofFactor / Factor.Magnitude));
    }

    /// <summary>The edges of the octaves from a point outwards.</summary>
    public List<double> Edges(double from)
    {
        List<double> edges = [from];
        for (double ratio = FirstRatio; ratio <= Farthest || edges.Count == 1; ratio *= 2)
        {
            if (Way.Point(ratio) > from)
            {
                edges.Add(Way.Point(ratio));
            }
        }

        return edges;
    }

    /// <summary>
    /// The index of the edge from which on U is weak, and neither φ nor φ' jumps. Only the estimate's size rests on
    /// the first.
    /// </summary>
    public int FirstWeak(List<double> edges, WkbOptions options)
    {
        using var trajectory = new Trajectory(Equation, options);
        for (int i = edges.Count - 1; i > 0; i--)
        {
            (double from, double to) = (edges[i - 1], edges[i]);
            if (Equation.Deltas.Any(delta => delta.X >= from && delta.X <= to) || HasJump(from, to, options))
            {
                return Math.Min(i + 1, edges.Count - 1);
            }

            if (!IsQuietAt(from))
            {
                trajectory.Aim(from, to);
                if (!(Strength(trajectory.Build(Threshold, Effort.Usual)) <= Strong))
                {
                    return i;
                }
            }
        }

        return 0;
    }

    /// <summary>∫|U|·distance over a mesh, roughly.</summary>
    public double Strength(scoped in Mesh mesh)
    {
        double sum = 0;
        foreach (ref Panel panel in mesh.Panels)
        {
            double length = panel.To - panel.From;
            for (int j = 0; j < GaussRule.Rough.Nodes.Length && panel.HasInside; j++)
            {
                double x = panel.From + (GaussRule.Rough.Nodes[j] * length);
                double distance = Math.Max(Math.Abs(x - Way.Origin.High), mesh.To - mesh.From);
                sum += GaussRule.Rough.Weights[j] * length * distance * At(x, x).Potential.Value.Magnitude;
            }
        }

        return sum;
    }

    private static Uncertain Clipped(Complex value, double noise) =>
        value.Magnitude <= noise ? new(0, 2 * noise) : new(value, double.IsFinite(noise) ? noise : 0);

    /// <summary>Whether p may jump or bend between two points, or at one of them.</summary>
    private bool HasJump(double from, double to, WkbOptions options) => Equation.HasStiffness
        && Trajectory.BreaksOf(Equation, from, to + (0.5 * (to - from)), options).Length > 0;

    /// <exception cref="WkbException">A slower term takes over where the threshold's rounding hides it.</exception>
    private void RequireSettled(double seen)
    {
        if (Threshold == 0 || !double.IsFinite(Power) || seen < 8)
        {
            return;
        }

        double Size(double share) => At(Way.Point(share * seen), Way.Point(share * seen)).Potential.Value.Magnitude;
        (double inner, double outer) = (Math.Log2(Size(0.125) / Size(0.25)), Math.Log2(Size(0.25) / Size(0.5)));
        if (inner - outer > Drifts)
        {
            throw new WkbException(
                WkbFailure.BeyondDoubles,
                $"Near x = {Way.Point(seen):G3} the tail is lost in the rounding of the threshold, while a slower term "
                + $"is taking over. Subtract the threshold in the formula.",
                Way.Point(seen));
        }
    }

    /// <summary>The outermost ratio at which a function shows, and the power as which it falls there.</summary>
    private (double Ratio, double Power) Fall(double last, Func<double, double, Uncertain> function)
    {
        Uncertain outer = function(Way.Point(last), Way.Point(last));
        for (double ratio = 0.5 * last; ratio >= 1; ratio *= 0.5)
        {
            Uncertain inner = function(Way.Point(ratio), Way.Point(ratio));
            if (inner.Value.Magnitude > Clear * inner.Error)
            {
                return (2 * ratio, Math.Log2(inner.Value.Magnitude / outer.Value.Magnitude));
            }

            outer = inner;
        }

        return (1, double.PositiveInfinity);
    }
}
