using System.Numerics;
using Wkb.Arithmetic;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>
/// The phase ∫(q − k) that a wave gains on its way to infinity, beside the plane wave that it tends to. The solver
/// carries it far out in double-double, and the rest is that of a power of x.
/// </summary>
/// <param name="way">The way to infinity.</param>
/// <param name="limit">The equation at its horizon.</param>
internal sealed class LeadTail(Approach way, PreciseSample limit)
{
    /// <summary>
    /// A tail that falls as a lower power of x than this is taken for Coulomb's, whose phase has no limit.
    /// </summary>
    private const double LeastPower = 1.02;

    /// <summary>A − A∞ below this share of A is the rounding of double-double.</summary>
    private const double Rounding = 1e-29;

    /// <summary>The limit of p. If there is none it is 1, and amplitudes are those of √p·ψ.</summary>
    public StiffnessValue Stiffness { get; } = LimitOfStiffness(way);

    private Equation Equation => way.Equation;

    /// <summary>Whether A − A∞ falls faster than 1/x, so that the phase has a limit.</summary>
    public bool Converges(double energy)
    {
        double ratio = Math.Min(Math.Sqrt(way.Horizon), 1e12);
        return !(Share(ratio, energy) > 1e3 * Rounding) || Power(ratio, energy).Real > LeastPower;
    }

    /// <summary>|A − A∞|/|A∞|.</summary>
    public double Share(double ratio, double energy) =>
        Excess(way.Sample(ratio), energy).Magnitude / Coefficient(limit, energy).Narrow().Magnitude;

    /// <summary>Sets the gain and the amplitude of a port.</summary>
    /// <param name="port">The waves at a point from which on nothing is reflected.</param>
    /// <param name="energy">E.</param>
    /// <param name="k">The limit of the wavenumber.</param>
    /// <param name="far">A ratio from which on the tail is weak.</param>
    /// <param name="farthest">The ratio at which a phase that has no limit is cut off, at every energy alike.</param>
    /// <param name="options">The caller's options.</param>
    public void Follow(ref Port port, double energy, Complex k, double far, double farthest, WkbOptions options)
    {
        bool converges = Converges(energy);
        (Complex rest, double restError) = converges ? Rest(far, energy, k) : default;
        if (!converges || restError > 1e-14)
        {
            far = Math.Max(far, farthest);
            (rest, restError) = converges ? Rest(far, energy, k) : default;
        }

        double x = port.Launch.X, end = way.Ratio(x) >= far ? x : way.Point(far);
        Complex gain = end == x ? 0 : Carry(ref port, energy, k, end, options);

        Wide<Scalar> plane = PlanePhase(energy, k, 0, x);
        double reduced = Wide<Scalar>.WithoutTurns(plane).High;
        port.LogGain = gain + (Complex.ImaginaryOne * (rest - reduced));
        port.Turns += reduced - plane.High;
        port.Error += restError
            + (2 * Lanes.Roundoff * (port.LogGain.Magnitude + (Pass.WideGain * Math.Abs(plane.High))));
        port.Amplitude = Complex.Sqrt(port.Stiffness.Over(Stiffness).ToComplex() * port.Rate / k);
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

    private static Number Coefficient(in PreciseSample sample, double energy) =>
        sample.Effective + (sample.Factor * Number.From(energy));

    private Complex Excess(in PreciseSample sample, double energy) =>
        (Coefficient(sample, energy) - Coefficient(limit, energy)).Narrow();

    /// <summary>The s of a tail x⁻ˢ, between a ratio and its double.</summary>
    private Complex Power(double ratio, double energy) =>
        Complex.Log(Excess(way.Sample(ratio), energy) / Excess(way.Sample(2 * ratio), energy)) / Math.Log(2);

    /// <summary>∫(A − A∞)/2kε² from a ratio on, and its error by the power's change farther out.</summary>
    private (Complex Value, double Error) Rest(double ratio, double energy, Complex k)
    {
        double share = Share(ratio, energy);
        Complex whole =
            Excess(way.Sample(ratio), energy) * way.Distance(ratio) / (2 * k * Equation.Epsilon * Equation.Epsilon);
        if (!(share > Rounding))
        {
            return default;
        }

        (Complex near, Complex next) = (Power(ratio, energy), Power(2 * ratio, energy));
        if (!(4 * ratio <= way.Horizon && near.Real > LeastPower && next.Real > LeastPower
            && Complex.IsFinite(near + next)))
        {
            return (0, whole.Magnitude);
        }

        Complex value = whole / (near - 1);
        return (value, (4 * (value - (whole / (next - 1))).Magnitude / Math.Min(near.Real - 1, 1))
            + (share * value.Magnitude));
    }

    /// <summary>k times the distance outwards between two points, in double-double.</summary>
    private Wide<Scalar> PlanePhase(double energy, Complex k, double from, double to)
    {
        Wide<Scalar> size =
            Number.Sqrt(Coefficient(limit, energy)).Re / Wide<Scalar>.From(Math.CopySign(Equation.Epsilon, k.Real));
        return size * (Wide<Scalar>.From(to) - Wide<Scalar>.From(from)) * Wide<Scalar>.From(-way.Inward);
    }

    /// <summary>
    /// i∫(q − k) from the port to a point. The solver gives it to whole turns, and quadrature of √A the turns.
    /// </summary>
    private Complex Carry(ref Port port, double energy, Complex k, double end, WkbOptions options)
    {
        using var trajectory = new Trajectory(Equation, port.Launch.X, end, [], options);
        Mesh mesh = trajectory.Build(energy, Effort.Finest);
        Propagation outcome = trajectory.Carry(1, port.Launch.Slope);
        double rough = 0;
        foreach (ref Panel panel in mesh.Panels)
        {
            for (int j = 0; j < GaussRule.Rough.Nodes.Length; j++)
            {
                double x = panel.From + (GaussRule.Rough.Nodes[j] * (panel.To - panel.From));
                Complex excess =
                    Excess(Equation.Sample(Wide<Scalar>.From(x), x), energy) / Equation.Epsilon / Equation.Epsilon;
                rough += GaussRule.Rough.Weights[j] * Math.Abs(panel.To - panel.From)
                    * (excess / (k * (1 + Complex.Sqrt(1 + (excess / k / k))))).Real;
            }
        }

        port.Error += outcome.Estimate;
        Complex rate = k * Complex.Sqrt(
            1 + (Excess(Equation.Sample(Wide<Scalar>.From(end), end), energy) / Coefficient(limit, energy).Narrow()));
        Complex amplitude =
            Complex.Sqrt(port.Stiffness.Over(Equation.Stiffness(end, end)).ToComplex() * port.Rate / rate);
        Complex log = Complex.Log(outcome.End.Value.ToComplex() / amplitude) + outcome.End.LogScale;
        double phase = log.Imaginary - Wide<Scalar>.WithoutTurns(PlanePhase(energy, k, port.Launch.X, end)).High;
        port.Turns = 2 * Math.PI * Math.Round((rough - phase) / (2 * Math.PI));
        return new(Equation.IsComplex ? log.Real : 0, phase);
    }
}
