using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// An end towards which waves travel for ever. The solver starts on the optimally truncated series, beyond all that
/// reflects. A wave that grows outwards would be swamped on its way in, so it is brought in along a ray into the
/// complex plane, on which it does not grow. That is exterior complex scaling, and changes no eigenvalue.
/// </summary>
internal sealed class WaveEnd : ModeEnd
{
    /// <summary>The error of a series that is good enough.</summary>
    public const double Good = 1e-16;

    /// <summary>That of a wave which is of no use, and that which a plain ray leaves.</summary>
    private const double Useless = 1e-6, Clean = 1e-13;

    /// <summary>A rate of decay below this share of the wavenumber may be the rounding of a narrow mode.</summary>
    private const double NoDecay = 1e-12;

    /// <summary>A step of the walk outwards. Tuned.</summary>
    private const double Step = 1.25;

    /// <summary>A wave that grows by no more e-folds than this stays on the real axis.</summary>
    private const double HarmlessGrowth = 1;

    /// <summary>
    /// Energies that could start this many radians nearer are better off with an anchor of their own. Tuned.
    /// </summary>
    private const double WastedPhase = 100;

    /// <summary>
    /// A ray may take twice the panels of the real axis, and this many more. A Gaussian can ring along it for long.
    /// </summary>
    private const int SparePanels = 200;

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
        double real = DecayingEnd.Limit(way).Value;
        double imaginary = !way.Equation.IsComplex ? 0 : FarLimit.Of(way.Horizon, ratio =>
        {
            (Complex effective, Complex factor) =
                way.Equation.Sample(double.IsFinite(ratio) ? way.Point(ratio) : way.X);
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

    /// <summary>The wave exp(i·direction·∫q) whose q is nearest to a guide.</summary>
    public static Launch Start(double x, AdiabaticWave wave, Complex guide, double direction)
    {
        Complex slope = ((wave.Root * Complex.Conjugate(guide)).Real < 0 ? wave.Opposite : wave).Slope(direction);
        return new(x, 1, slope) { SlopeError = (wave.Error + wave.Rounding) * slope.Magnitude };
    }

    /// <summary>The same infinite end, on a way that begins elsewhere.</summary>
    public WaveEnd From(double origin, double scale)
    {
        Approach way = Approach.ToInfinity(Equation, _way.X, origin, scale, _options.CancellationToken);
        return new(way, Continuum, _guide, new(way, facesPole: false, _options), _options);
    }

    public override Anchor Fix(Complex[] energies, double depth)
    {
        // The slowest wave is reflected farthest out.
        Complex[] sorted = [.. energies.OrderBy(energy => Guide(energy).Magnitude)];
        Tail[] tails =
            [.. (Continuum is null ? sorted : new[] { sorted[0], sorted[^1] }.Distinct()).Select(_survey.At)];
        double smooth = tails.Max(tail => tail.Smooth);
        double clear = Math.Max(smooth, tails.Max(tail => tail.Unreflected));
        double reach = energies.Aggregate(clear, (ratio, energy) => Walk(energy, ratio));
        if (double.IsNaN(reach))
        {
            return Fallback(energies, depth);
        }

        double need = Walk(sorted[^1], Math.Max(tails[^1].Smooth, tails[^1].Unreflected));
        bool strained = Rate(reach, sorted[^1]).Magnitude * Length(need, reach) > WastedPhase;
        (double Growth, double Angle)[] rises = [.. energies.Select(energy => Growth(energy, _survey.First, reach))];
        (double growth, double angle) = (rises.Max(rise => rise.Growth), rises.Max(rise => rise.Angle));
        bool grows = growth > HarmlessGrowth && energies.Any(energy => Guide(energy).Imaginary <= 0);
        Anchor? turned = grows && _way.IsInfinite ? Turned(energies, smooth, reach, angle) : null;
        double x = _way.Point(reach);
        return (turned ?? new(OnAxis, x)) with { IsStrained = strained };

        ModeStart OnAxis(Complex energy, bool fine) =>
            new(Start(x, Equation.Wave(x, x, energy, Good), Guide(energy), Outward));
    }

    public override Outskirt? Beyond(Complex energy, in Launch launch, scoped in Mesh mesh)
    {
        Complex k = Guide(energy);
        Launch StartAt(double x) => Start(x, Equation.Wave(x, x, energy, Good), k, Outward);
        return launch.IsRough
            ? EndOutskirt.Before(new DecayingEnd(_way), energy, launch, mesh)
            : new WaveOutskirt(Equation, energy, _way.X, launch.X)
            {
                Dying = Continuum is not null && k.Imaginary > NoDecay * k.Magnitude ? StartAt : null,
            };
    }

    private Complex Guide(Complex energy) => Continuum?.Wavenumber(energy) ?? _guide;

    private double Length(double ratio, double other) => Math.Abs(_way.Distance(other) - _way.Distance(ratio));

    /// <summary>√A/ε, with the sign of the wave.</summary>
    private Complex Rate(double ratio, Complex energy)
    {
        (Complex effective, Complex factor) = Equation.Sample(_way.Point(ratio));
        return Continuum.RootNear(effective + (energy * factor), Guide(energy)) / Equation.Epsilon;
    }

    /// <summary>
    /// The e-folds by which a wave grows where it travels between two ratios, and the turn of x that stops it.
    /// </summary>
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
            double error = turn.Real > 2 * Math.Abs(turn.Imaginary)
                ? Equation.Wave(x, x, energy, Good).Error
                : double.NaN;
            (best, least) = error < least ? (ratio, error) : (best, least);
        }

        return best;
    }

    /// <summary>A wave that dies needs no series.</summary>
    private Anchor Fallback(Complex[] energies, double depth) =>
        energies.All(energy => Guide(energy).Imaginary > 0)
            ? new RoughEnd(new DecayingEnd(_way)).Fix(energies, depth)
            : throw new WkbException(
                WkbFailure.NoSolution,
                $"Near the energy {InvariantText.Energy(energies[0])} no pure wave travels towards x = {_way.X:G10}: "
                + $"the potential goes on reflecting it however far out. End the interval at a finite x.",
                _way.X);

    /// <summary>An anchor on the nearest ray that will do, unless the formula cannot be continued to any.</summary>
    private Anchor? Turned(Complex[] energies, double smooth, double reach, double angle)
    {
        // No wave needs more than 45°, and beyond that a Gaussian tail would grow.
        Complex direction = Outward * Complex.FromPolarCoordinates(1, Math.Min(angle, 0.25 * Math.PI));
        for (double origin = _survey.First; origin < reach; origin *= Step)
        {
            _options.CancellationToken.ThrowIfCancellationRequested();
            var path = new ComplexPath(Equation, new(_way.Point(origin), direction), Length(origin, reach), _options);
            if (!path.SweepsNoSingularity() || Lengthened(path, energies) is not { } whole)
            {
                continue;
            }

            // What a ray from farther out would lose on the real axis, this one may lose on its way.
            double spared = energies.Max(energy => Growth(energy, origin, smooth).Growth);
            if (ErrorOf(whole, energies)
                <= (origin < smooth ? Math.Min(Clean * Math.Exp(2 * spared), Useless) : Useless))
            {
                return new((energy, fine) => whole.Carry(energy, Guide(energy), fine, out _), _way.Point(reach));
            }

            // A bump such as a Gaussian is huge beside the real axis, and a ray must start farther out.
            origin = origin < smooth ? Math.Min(2 * origin, smooth) : 2 * origin;
        }

        return null;
    }

    /// <summary>The path, out to where the series is good at every energy.</summary>
    private ComplexPath? Lengthened(ComplexPath path, Complex[] energies)
    {
        const int MostSteps = 16;
        for (int steps = 0; steps < MostSteps; steps++, path = path with { Length = Step * path.Length })
        {
            if (energies.All(energy => Equation.Wave(path.Ray, path.Length, energy, Good).Error <= Good))
            {
                return steps == 0 || path.SweepsNoSingularity() ? path : null;
            }
        }

        return null;
    }

    /// <summary>
    /// The relative error of a ray, for a wave that grows neither on it nor on the real axis, or ∞ if the two give
    /// different waves. They do where a function of the formula is known for a real x only.
    /// </summary>
    private double ErrorOf(ComplexPath path, Complex[] energies)
    {
        Complex energy = Continuum is { } continuum
            ? continuum.Threshold + (energies.Min(at => (at - continuum.Threshold).Magnitude) / continuum.Factor)
            : energies.Min(at => at.Real);
        double origin = _way.Ratio(path.Ray.Origin);
        double distance = Length(origin, Walk(energy, Math.Max(_survey.At(energy).Unreflected, Step * origin)));
        if (double.IsNaN(distance))
        {
            return double.PositiveInfinity;
        }

        try
        {
            ComplexPath axis = path with { Ray = path.Ray with { Direction = Outward }, Length = distance };
            Launch straight = axis.Carry(energy, Guide(energy), fine: true, out int panels).Launch;
            path = path with { Length = Math.Max(path.Length, distance), MostPanels = (2 * panels) + SparePanels };
            Launch turned = path.Carry(energy, Guide(energy), fine: true, out _).Launch;
            Complex slope = straight.Slope / straight.Value;
            double error = turned.SlopeError / turned.Value.Magnitude;
            return (slope - (turned.Slope / turned.Value)).Magnitude
                <= error + (straight.SlopeError / straight.Value.Magnitude)
                ? error / (slope.Magnitude + Rate(origin, energy).Magnitude)
                : double.PositiveInfinity;
        }
        catch (WkbException)
        {
            // The formula overflows on this ray, or rings.
            return double.PositiveInfinity;
        }
    }
}
