using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// An end towards which waves travel for ever. The solver starts on the optimally truncated series, beyond all that
/// reflects. A wave that grows outwards would be swamped on its way in, so it is brought in along a ray into the complex
/// plane, on which it does not grow. That is exterior complex scaling, and changes no eigenvalue.
/// </summary>
internal sealed class WaveEnd : ModeEnd
{
    /// <summary>The error of a series that is good enough, and that of one which is of no use.</summary>
    private const double Good = 1e-16, Useless = 1e-6;

    /// <summary>A step of the walk outwards. Tuned.</summary>
    private const double Step = 1.25;

    /// <summary>A wave that grows by no more e-folds than this stays on the real axis.</summary>
    private const double HarmlessGrowth = 1;

    /// <summary>Energies that could start this many radians nearer are better off with an anchor of their own. Tuned.</summary>
    private const double WastedPhase = 100;

    /// <summary>A ray that meets a singularity is tried again from twice as far out, this often.</summary>
    private const int RayAttempts = 4;

    private readonly Approach _way;
    private readonly WkbOptions _options;
    private readonly TailSurvey _survey;

    /// <summary>The direction of k, if the energy does not change it.</summary>
    private readonly Complex _guide;

    private WaveEnd(Approach way, Continuum? continuum, Complex guide, TailSurvey survey, WkbOptions options) =>
        (_way, Continuum, _guide, _options, _survey) = (way, continuum, guide, options, survey);

    private Equation Equation => _way.Equation;

    private double Outward => -_way.Inward;

    /// <summary>The end, unless the solution dies towards it at every energy.</summary>
    public static WaveEnd? Of(Approach way, bool leaves, TailSurvey survey, WkbOptions options)
    {
        PreciseSample far = way.Sample(way.Horizon);
        double real = DecayingEnd.Limit(way);
        double imaginary = !way.Equation.IsComplex ? 0 : FarLimit.Of(way.Horizon, ratio =>
        {
            (Complex effective, Complex factor) = way.Equation.Sample(double.IsFinite(ratio) ? way.Point(ratio) : way.X);
            return factor.Imaginary == 0 ? -effective.Imaginary / factor.Real : -(effective / factor).Imaginary;
        });
        if (double.IsFinite(real + imaginary) && double.IsInfinity(way.Surveyed))
        {
            Complex factor = far.Factor.Narrow() / way.Equation.Epsilon / way.Equation.Epsilon;
            return new(way, new(new(real, imaginary), factor / factor.Magnitude, leaves), 0, survey, options);
        }

        Complex a = far.Effective.Narrow();
        bool unbounded = double.IsInfinity(real) || double.IsInfinity(imaginary) || far.Factor.Narrow() == 0;
        return !unbounded ? throw DecayingEnd.NoLimit(way)
            : leaves && a.Real > 0 ? new(way, null, Continuum.Root(a), survey, options)
            : null;
    }

    public override Anchor Fix(Complex[] energies, double depth)
    {
        Tail[] tails = [.. energies.Select(_survey.At)];
        double origin = tails.Max(tail => tail.Smooth);
        double[] needs = [.. energies.Select((energy, i) => Walk(energy, Math.Max(tails[i].Unreflected, tails[i].Smooth)))];
        if (needs.Any(double.IsNaN))
        {
            return Fallback(energies, depth);
        }

        double reach = Math.Max(needs.Max(), origin);
        (double growth, double angle, bool strained) = (0, 0, false);
        for (int i = 0; i < energies.Length; i++)
        {
            (double own, double ownAngle) = Growth(energies[i], origin, reach);
            (growth, angle) = (Math.Max(growth, own), Math.Max(angle, ownAngle));
            strained |= Rate(reach, energies[i]).Magnitude * Length(needs[i], reach) > WastedPhase;
        }

        Anchor? turned = growth > HarmlessGrowth && _way.IsInfinite ? Turned(energies, origin, reach, angle) : null;
        double x = _way.Point(reach);
        return (turned ?? new(energy => new(OnAxis(x, energy)), x)) with { IsStrained = strained };
    }

    public override Outskirt? Beyond(Complex energy, in Launch launch, scoped in Mesh mesh) =>
        Continuum?.Wavenumber(energy).Imaginary > 0
            ? EndOutskirt.Before(new DecayingEnd(_way), energy, launch, mesh)
            : new WaveOutskirt(Equation, energy, _way.X, launch.X);

    private static Complex Slope(AdiabaticWave wave, Complex guide, double direction) =>
        ((wave.Root * Complex.Conjugate(guide)).Real < 0 ? wave.Opposite : wave).Slope(direction);

    private Complex Guide(Complex energy) => Continuum?.Wavenumber(energy) ?? _guide;

    private double Length(double ratio, double other) => Math.Abs(_way.Distance(other) - _way.Distance(ratio));

    /// <summary>√A/ε, with the sign of the wave.</summary>
    private Complex Rate(double ratio, Complex energy)
    {
        (Complex effective, Complex factor) = Equation.Sample(_way.Point(ratio));
        return Continuum.RootNear(effective + (energy * factor), Guide(energy)) / Equation.Epsilon;
    }

    /// <summary>The e-folds by which a wave grows where it travels between two ratios, and the turn of x that stops it.</summary>
    private (double Growth, double Angle) Growth(Complex energy, double from, double to)
    {
        (double growth, double angle) = (0, -Guide(energy).Phase);
        for (double ratio = from; ratio < to; ratio *= Step)
        {
            Complex k = Rate(ratio * Step, energy);
            if (k.Imaginary < 0 && 2 * k.Real > -k.Imaginary)
            {
                (growth, angle) = (growth - (k.Imaginary * Length(ratio, ratio * Step)), Math.Max(angle, -k.Phase));
            }
        }

        return (growth, angle);
    }

    /// <summary>The first ratio from which the series is good, or else the best, or NaN if it is of no use.</summary>
    private double Walk(Complex energy, double ratio)
    {
        (double best, double least) = (double.NaN, Useless);
        for (; least > Good && ratio <= _survey.Farthest; ratio *= Step)
        {
            _options.CancellationToken.ThrowIfCancellationRequested();

            // Far from the limit of k, its sign would be in doubt.
            Complex turn = Rate(ratio, energy) * Complex.Conjugate(Guide(energy));
            double x = _way.Point(ratio);
            double error = turn.Real > 2 * Math.Abs(turn.Imaginary) ? Equation.Wave(x, x, energy, Good).Error : double.NaN;
            (best, least) = error < least ? (ratio, error) : (best, least);
        }

        return best;
    }

    /// <summary>A wave that dies needs no series.</summary>
    private Anchor Fallback(Complex[] energies, double depth) =>
        energies.All(energy => Guide(energy).Imaginary > 0)
            ? new RoughEnd(new DecayingEnd(_way)).Fix(energies, depth)
            : throw new WkbException(
                $"Near the energy {Region.Text(energies[0])} no pure wave travels towards x = {_way.X:G10}: the potential goes on reflecting it however far out. End the interval at a finite x.",
                _way.X);

    private Launch OnAxis(double x, Complex energy)
    {
        AdiabaticWave wave = Equation.Wave(x, x, energy, Good);
        Complex slope = Slope(wave, Guide(energy), Outward);
        return new(x, 1, slope) { SlopeError = (wave.Error + (4 * Lanes.Roundoff)) * slope.Magnitude };
    }

    /// <summary>An anchor on a ray, unless the formula cannot be continued to one.</summary>
    private Anchor? Turned(Complex[] energies, double origin, double reach, double angle)
    {
        // Beyond 45° a Gaussian tail would grow.
        Complex direction = Outward * Complex.FromPolarCoordinates(1, Math.Min(angle, 0.25 * Math.PI));
        for (int attempt = 0; attempt < RayAttempts && origin < reach; attempt++, origin *= 2)
        {
            var ray = new Ray(_way.Point(origin), direction);
            double length = Length(origin, reach);
            try
            {
                while (length < _way.Distance(_survey.Farthest)
                    && energies.Any(energy => !(Equation.Wave(ray, length, energy, Good).Error <= Good)))
                {
                    length *= Step;
                }

                if (Agrees(ray, length, energies))
                {
                    return new(energy => Carry(ray, length, energy), _way.Point(reach));
                }
            }
            catch (WkbException)
            {
                // The formula overflows on this ray, or has a pole there.
            }
        }

        return null;
    }

    /// <summary>
    /// Whether the ray gives what the real axis gives, for a wave that grows on neither. A singularity between the
    /// two would show, and most in the slowest wave.
    /// </summary>
    private bool Agrees(Ray ray, double length, Complex[] energies)
    {
        Complex energy = Continuum is { } continuum
            ? continuum.Threshold + (energies.Min(at => (at - continuum.Threshold).Magnitude) / continuum.Factor)
            : energies.Min(at => at.Real);
        double need = Walk(energy, Math.Max(_survey.At(energy).Unreflected, Step * _way.Ratio(ray.Origin)));
        if (double.IsNaN(need))
        {
            return false;
        }

        double distance = Length(_way.Ratio(ray.Origin), need);
        Launch straight = Carry(ray with { Direction = Outward }, distance, energy).Launch;
        Launch turned = Carry(ray, Math.Max(length, distance), energy).Launch;
        Complex difference = (straight.Slope / straight.Value) - (turned.Slope / turned.Value);
        double allowed = (straight.SlopeError / straight.Value.Magnitude) + (turned.SlopeError / turned.Value.Magnitude);
        return difference.Magnitude <= allowed && allowed <= Useless * (straight.Slope / straight.Value).Magnitude;
    }

    /// <summary>The wave that is 1 at the far end of a ray, at its origin.</summary>
    private ModeStart Carry(Ray ray, double length, Complex energy)
    {
        AdiabaticWave wave = Equation.Wave(ray, length, energy, Good);
        Complex slope = Slope(wave, Guide(energy) * ray.Direction * Outward, 1);
        var pass = new Pass(Workspace.Rent(), Equation.Epsilon, length, 0, _options)
        {
            Budget = Refinement.TightestBudget,
            MaxPanels = TailSurvey.MostPanels,
        };
        Equation.Build(energy, ray, ref pass);
        Mesh mesh = pass.Workspace.Mesh;
        new Launch(length, 1, slope) { SlopeError = (wave.Error + (4 * Lanes.Roundoff)) * slope.Magnitude }.CountError(mesh, 0);
        Propagator.Run(mesh, 1, slope, out Propagation outcome);
        double k = mesh.ErrorWavenumber(mesh.Panels[^1], atEnd: true);
        pass.Workspace.Return();

        // An error in any direction turns the solution as this error of its slope alone would.
        (Complex value, Complex derivative) = (outcome.End.Value.ToComplex(), outcome.End.Derivative.ToComplex());
        double size = double.Hypot(value.Magnitude, derivative.Magnitude / k);
        double error = Math.Min(outcome.Estimate, 1) * k * size * size / value.Magnitude;
        return new(new(ray.Origin, value, derivative / ray.Direction) { SlopeError = error }, outcome.End.LogScale);
    }
}
