using System.Numerics;
using Wkb.Arithmetic;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>
/// The phase ∫(q − k) that a wave gains on its way to infinity, beside the plane or Coulomb wave that it tends to. The
/// solver carries it far out in double-double, and a <see cref="TailRest"/> is added.
/// </summary>
/// <param name="limit">What the equation tends to.</param>
internal sealed class LeadTail(TailLimit limit)
{
    /// <summary>A phase with more error than this is none.</summary>
    private const double Useless = 0.1;

    /// <summary>Without a phase, a tail must absorb no more than this in the last octave that is followed.</summary>
    private const double Lossless = 1e-15;

    /// <summary>The limit of p. If there is none it is 1, and amplitudes are those of √p·ψ.</summary>
    public StiffnessValue Stiffness { get; } = LimitOfStiffness(limit.Way);

    private Approach Way => limit.Way;

    private Equation Equation => Way.Equation;

    /// <summary>Sets the gain of a port.</summary>
    /// <param name="port">The waves at a point from which on nothing is reflected.</param>
    /// <param name="energy">E.</param>
    /// <param name="k">The limit of the wavenumber.</param>
    /// <param name="far">A ratio from which on the tail is weak.</param>
    /// <param name="farthest">The ratio at which a phase that has no limit is cut off, at every energy alike.</param>
    /// <param name="options">The caller's options.</param>
    public void Follow(ref Port port, double energy, Complex k, double far, double farthest, WkbOptions options)
    {
        // A slow wave may have few radians even there.
        double radians = Math.Min(QuietZone.Trusted / (k.Magnitude * Way.Scale), 0.25 * Way.Horizon);
        TailRest rest = TailRest.Find(limit, energy, k, far, Math.Max(farthest, radians));
        (port.Eta, port.LacksPhase) = (rest.Eta, !(rest.Error < Useless));
        if (port.LacksPhase)
        {
            rest = new(Math.Max(far, farthest), 0, 0);
            double loss = limit.Excess(Way.Sample(rest.Ratio), energy).Imaginary * Way.Distance(rest.Ratio);
            if (Math.Abs(loss) > Lossless * k.Magnitude * Equation.Epsilon * Equation.Epsilon)
            {
                throw OpenLead.UnknownLoss(Way.X);
            }
        }

        double x = port.Launch.X, end = Way.Ratio(x) >= rest.Ratio ? x : Way.Point(rest.Ratio);
        Complex gain = end == x ? 0 : Carry(ref port, energy, k, end, options);

        Wide<Scalar> plane = PlanePhase(energy, k, 0, x);
        double reduced = Wide<Scalar>.WithoutTurns(plane).High;
        port.LogGain = gain + (Complex.ImaginaryOne * (rest.Phase - reduced));
        port.Turns += reduced - plane.High;
        port.Error += rest.Error
            + (2 * Lanes.Roundoff * (port.LogGain.Magnitude + (Pass.WideGain * Math.Abs(plane.High))));
    }

    private static StiffnessValue LimitOfStiffness(Approach way)
    {
        double horizon = way.Point(way.Horizon);
        double middle = way.Point(way.Horizon > 1e6 ? Math.Sqrt(way.Horizon) : 0.5 * way.Horizon);
        StiffnessValue outermost = way.Equation.Stiffness(horizon, horizon);
        return Math.Abs(outermost.LogOver(way.Equation.Stiffness(middle, middle))) < 1e-3
            ? outermost
            : StiffnessValue.One;
    }

    private Complex Excess(double x, double energy) => limit.Excess(Equation.Sample(Wide<Scalar>.From(x), x), energy);

    /// <summary>k times the distance outwards between two points, in double-double.</summary>
    private Wide<Scalar> PlanePhase(double energy, Complex k, double from, double to)
    {
        Wide<Scalar> size =
            Number.Sqrt(limit.Coefficient(energy)).Re / Wide<Scalar>.From(Math.CopySign(Equation.Epsilon, k.Real));
        return size * (Wide<Scalar>.From(to) - Wide<Scalar>.From(from)) * Wide<Scalar>.From(-Way.Inward);
    }

    /// <summary>
    /// i∫(q − k) from the port to a point. The solver gives it to whole turns, and quadrature of √A the turns.
    /// </summary>
    private Complex Carry(ref Port port, double energy, Complex k, double end, WkbOptions options)
    {
        using Trajectory trajectory = Way.Behind(port.Launch.X, end, options);
        Mesh mesh = trajectory.Build(energy, Effort.Finest);
        Propagation outcome = trajectory.Carry(1, port.Launch.Slope);
        double rough = 0;
        foreach (ref Panel panel in mesh.Panels)
        {
            for (int j = 0; j < GaussRule.Rough.Nodes.Length; j++)
            {
                double x = panel.From + (GaussRule.Rough.Nodes[j] * (panel.To - panel.From));
                Complex excess =
                    Excess(x, energy) / Equation.Epsilon / Equation.Epsilon;
                rough += GaussRule.Rough.Weights[j] * Math.Abs(panel.To - panel.From)
                    * (excess / (k * (1 + Complex.Sqrt(1 + (excess / k / k))))).Real;
            }
        }

        port.Error += outcome.Estimate;
        Complex rate = k * Complex.Sqrt(
            1 + (Excess(end, energy) / limit.Coefficient(energy).Narrow()));
        Complex amplitude =
            Complex.Sqrt(port.Stiffness.Over(Equation.Stiffness(end, end)).ToComplex() * port.Rate / rate);
        Complex log = Complex.Log(outcome.Arrival.Value.ToComplex() / amplitude) + outcome.Arrival.LogScale;
        double phase = log.Imaginary - Wide<Scalar>.WithoutTurns(PlanePhase(energy, k, port.Launch.X, end)).High;
        port.Turns = 2 * Math.PI * Math.Round((rough - phase) / (2 * Math.PI));
        return new(Equation.IsComplex ? log.Real : 0, phase);
    }
}
