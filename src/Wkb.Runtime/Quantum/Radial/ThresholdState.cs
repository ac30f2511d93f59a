using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The solution at the threshold, which tends to a straight line v = α + β·s, with s = x − x₀. Its zero is a, and
/// r = 2∫(v² − ωφ²)/v(0)² from x = 0.
/// </summary>
/// <remarks>
/// Far out φ and v agree to more digits than doubles have. So from a point x₀ on, where U is weak, everything is
/// written as an integral of U: β' = Uφ, α' = −sUφ, and ∫(v² − φ²) = ∫U·s²φ·(⅔·sφ' − φ). The last follows by parts from
/// the third-order equation of φ², if U falls faster than 1/x⁵.
/// </remarks>
internal sealed class ThresholdState
{
    /// <summary>An octave whose solution is less certain than this ends the tail, if that is quiet.</summary>
    private const double Useless = 1e-3;

    /// <summary>∫|ψ|·envelope over ∫ψ² is at most this: 1.3 for a wave, and 2.6 for a straight line.</summary>
    private const double Envelope = 3;

    private readonly ThresholdTail _tail;
    private readonly WkbOptions _options;
    private readonly double _origin;

    /// <summary>φ and φ' at x₀, and ∫ωφ² up to there.</summary>
    private readonly Uncertain _value, _slope, _norm;

    /// <summary>What each octave adds to α, to β and to the integral of r.</summary>
    private readonly List<Uncertain> _ofValue = [], _ofSlope = [], _ofRange = [];

    /// <param name="tail">The tail, which falls faster than 1/x³.</param>
    /// <param name="launch">The start at the threshold.</param>
    /// <param name="options">The caller's options.</param>
    public ThresholdState(ThresholdTail tail, Launch launch, WkbOptions options)
    {
        (_tail, _options) = (tail, options);
        List<double> edges = tail.Edges(launch.X);
        int first = Math.Max(tail.FirstWeak(edges, options), launch.IsRough ? 1 : 0);
        _origin = edges[first];
        (_value, Uncertain slope, _norm) = first == 0 ? AtLaunch(launch) : Carry(launch);
        _slope = slope + (Damping(_origin) * _value);

        (Uncertain alpha, Uncertain beta) = (_value, _slope);
        for (int i = first + 1; i < edges.Count && AddOctave(edges[i - 1], edges[i], alpha, beta); i++)
        {
            alpha += _ofValue[^1];
            beta += _ofSlope[^1];
        }
    }

    public Uncertain ScatteringLength => -Intercept / Beta;

    public Uncertain EffectiveRange
    {
        get
        {
            Uncertain inner = _origin * ((Intercept * Alpha) + (Beta * Beta * _origin * _origin / 3));
            return 2 * (inner - _norm + OctaveSum.Of(0, _ofRange)) / (Intercept * Intercept);
        }
    }

    private Uncertain Alpha => OctaveSum.Of(_value, _ofValue);

    private Uncertain Beta => OctaveSum.Of(_slope, _ofSlope);

    /// <summary>v(0).</summary>
    private Uncertain Intercept => Alpha - (Beta * _origin);

    private Equation Equation => _tail.Equation;

    /// <summary>A value and a slope whose error is that share of their envelope.</summary>
    private static (Uncertain Value, Uncertain Slope) Within(Complex value, Complex slope, double k, double share)
    {
        double error = share * double.Hypot(value.Magnitude, slope.Magnitude / k);
        return (new(value, error), new(slope, error * k));
    }

    private Uncertain Damping(double x) => Equation.IsDamped ? new Uncertain(Equation.Damping(x), 0) * 1 : 0;

    /// <summary>p at x over p at another point, whose piece is its own.</summary>
    private Complex Stiffness(double x, double piece, double other) =>
        Equation.HasStiffness ? Equation.Stiffness(x, piece).Over(Equation.Stiffness(other, other)).ToComplex() : 1;

    private (Uncertain Value, Uncertain Slope, Uncertain Norm) AtLaunch(in Launch launch)
    {
        Complex norm = launch.Norm / _tail.Factor;
        double share = (launch.Series?.Error ?? 0) + (8 * Lanes.Roundoff);
        return (new(launch.Value, 0), new(launch.Slope, launch.SlopeError), new(norm, 2 * share * norm.Magnitude));
    }

    /// <summary>ψ and ψ' at x₀, on a scale of about 1, and the norm up to there.</summary>
    private (Uncertain Value, Uncertain Slope, Uncertain Norm) Carry(in Launch launch)
    {
        using var trajectory = new Trajectory(Equation, launch.X, _origin, _options);
        Mesh mesh = trajectory.Build(_tail.Threshold, Effort.Finest);
        if (_tail.Residue > 0)
        {
            mesh.AddCoefficientError(0, _tail.Residue);
        }

        Propagation outcome = launch.CarryThrough(trajectory);
        double k = mesh.ErrorWavenumber(mesh.Panels[^1], atEnd: true);
        double size = outcome.Arrival.Size(k);
        mesh.ScaleToArrival(1 / size, outcome.Arrival.LogScale);
        Complex value = outcome.Arrival.Value.ToComplex() / size;
        Complex slope = outcome.Arrival.Derivative.ToComplex() / size;
        double estimate = outcome.Estimate + (2 * Lanes.Roundoff);

        Uncertain norm;
        if (Equation.IsComplex)
        {
            norm = ComplexNorm(trajectory.Keep(estimate));
        }
        else
        {
            double tolerance = Lanes.Roundoff * _tail.Factor.Real / k;
            Tally square = Overlap.Square(Equation, mesh, new(value.Real, slope.Real), tolerance, out _);
            norm = new(square.Value, square.Error + (2 * Envelope * estimate * square.Size));
        }

        if (launch.Norm != 0)
        {
            Complex log = Complex.Log(launch.Norm * Stiffness(launch.X, launch.X, _origin));
            Complex before = Complex.Exp(log - (2 * (outcome.Arrival.LogScale + Math.Log(size))));
            norm += new Uncertain(before, 2 * (estimate + (launch.Series?.Error ?? 0)) * before.Magnitude);
        }

        (Uncertain atOrigin, Uncertain slopeAtOrigin) = Within(value, slope, k, estimate);
        return (atOrigin, slopeAtOrigin, norm / new Uncertain(_tail.Factor, 0));
    }

    /// <summary>∫wψ² over p(x₀).</summary>
    private Uncertain ComplexNorm(WkbSolution solution)
    {
        return ComplexIntegral.Over(solution.Mesh, 1, (x, piece) => [Density(x, piece)], _options.CancellationToken)[0];

        Uncertain Density(double x, double piece)
        {
            (Complex value, Complex slope) = Evaluator.Unscaled(solution.Scaled(x));
            Uncertain wave = Within(value, slope, solution.Mesh.WavenumberAt(x), solution.ErrorEstimate).Value;
            Measured factor = Equation.Probe(x, piece).Factor;
            return new Uncertain(factor.Value, factor.Error) * new Uncertain(Stiffness(x, piece, _origin), 0)
                * wave * wave;
        }
    }

    /// <summary>Adds the integrals over one octave, unless the tail has to end before it.</summary>
    private bool AddOctave(double from, double to, Uncertain alpha, Uncertain beta)
    {
        using var trajectory = new Trajectory(Equation, from, to, _options);
        WkbException? failure = trajectory.TryBuild(_tail.Threshold, Effort.Finest);
        if (failure is not null)
        {
            return _tail.IsQuietAt(from) ? false : throw failure;
        }

        Mesh mesh = trajectory.Mesh;
        Uncertain start = alpha + (beta * (from - _origin));
        Propagation outcome = trajectory.Carry(start.Value, (beta - (Damping(from) * start)).Value);
        double length = to - from;
        double estimate = outcome.Estimate + (_tail.Residue * length * length);
        if (!(estimate < Useless) && _tail.IsQuietAt(from))
        {
            return false;
        }

        // By Gronwall's lemma, the errors of the start grow by no more than this on the way.
        double strength = _tail.Strength(mesh);
        double ofValue = Math.Exp(strength) * (start.Error + (beta.Error * length));
        double ofSlope = beta.Error + (strength * ofValue / length);
        WkbSolution solution = trajectory.Keep(estimate);
        Uncertain[] sums = ComplexIntegral.Over(solution.Mesh, 3, Terms, _options.CancellationToken);
        _ofValue.Add(sums[0]);
        _ofSlope.Add(sums[1]);
        _ofRange.Add(sums[2]);
        return true;

        Uncertain[] Terms(double x, double piece)
        {
            (Complex psi, Complex psiSlope) = Evaluator.Unscaled(solution.Scaled(x));
            (Uncertain value, Uncertain slope) = Within(psi, psiSlope, solution.Mesh.WavenumberAt(x), estimate);
            var root = new Uncertain(Complex.Sqrt(Stiffness(x, piece, from)), 0);
            slope = (root * (slope + (Damping(x) * value))).Plus(ofSlope);
            value = (root * value).Plus(ofValue);
            (Uncertain potential, Uncertain weight) = _tail.At(x, piece);
            double s = x - _origin;
            Uncertain pull = potential * value;
            Uncertain range = (s * s * pull * ((2 * s / 3 * slope) - value)) + (weight * value * value);
            return [-s * pull, pull, range];
        }
    }
}
