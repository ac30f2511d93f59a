using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// Sets a <see cref="WaveEnd"/> up for a range of energies. A wave that grows outwards would be swamped on its way in,
/// so it is brought in along a ray into the complex plane, on which it does not grow. That is exterior complex
/// scaling, and changes no eigenvalue.
/// </summary>
/// <param name="end">The end.</param>
/// <param name="survey">Its tail.</param>
/// <param name="options">The caller's options.</param>
internal sealed class WaveAnchor(WaveEnd end, TailSurvey survey, WkbOptions options)
{
    /// <summary>The error of a series that is good enough.</summary>
    public const double Good = 1e-16;

    /// <summary>That of a wave which is of no use, and that which a plain ray leaves.</summary>
    private const double Useless = 1e-6, Clean = 1e-13;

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

    /// <summary>No wave but an overtone's needs a steeper ray, and beyond this a Gaussian tail would grow.</summary>
    private const double UsualAngle = 0.25 * Math.PI;

    /// <summary>Along a steeper ray than this, an exponential tail takes over 10,000 lengths to fade.</summary>
    private const double SteepestAngle = 0.499 * Math.PI;

    private Approach Way => survey.Way;

    private Equation Equation => Way.Equation;

    private double Outward => -Way.Inward;

    /// <summary>The anchor, or null if no series is of any use.</summary>
    public Anchor? Find(Complex[] energies)
    {
        // The slowest wave is reflected farthest out.
        Complex[] sorted = [.. energies.OrderBy(energy => Guide(energy).Magnitude)];
        Tail[] tails =
            [.. (end.Continuum is null ? sorted : new[] { sorted[0], sorted[^1] }.Distinct()).Select(survey.At)];
        double smooth = tails.Max(tail => tail.Smooth);
        double clear = Math.Max(smooth, tails.Max(tail => tail.Unreflected));
        double reach = energies.Aggregate(clear, (ratio, energy) => Walk(energy, ratio));
        if (double.IsNaN(reach))
        {
            return null;
        }

        double need = Walk(sorted[^1], Math.Max(tails[^1].Smooth, tails[^1].Unreflected));
        bool strained = Rate(reach, sorted[^1]).Magnitude * Length(need, reach) > WastedPhase;
        (double Growth, double Angle)[] rises = [.. energies.Select(energy => Growth(energy, survey.First, reach))];
        (double growth, double angle) = (rises.Max(rise => rise.Growth), rises.Max(rise => rise.Angle));
        bool grows = growth > HarmlessGrowth && energies.Any(energy => Guide(energy).Imaginary <= 0);
        Anchor? turned = null;
        if (grows && Way.IsInfinite)
        {
            double steepest = energies.Max(energy => -Guide(energy).Phase);
            turned = end.Continuum?.Sheet == Sheet.Ringing && steepest > UsualAngle
                ? Turned(energies, smooth, reach, Math.Min(steepest, SteepestAngle))
                : null;
            turned ??= Turned(energies, smooth, reach, Math.Min(angle, UsualAngle));

            // On the real axis every needless e-fold costs digits.
            if (turned is null && !survey.IsKeen && survey.Keen() is var keen
                && keen.At(sorted[0]).Unreflected < tails[0].Unreflected
                && new WaveAnchor(end, keen, options).Find(energies) is { } nearer)
            {
                return nearer;
            }
        }

        double x = Way.Point(reach);
        return (turned ?? new(OnAxis, x)) with { IsStrained = strained };

        ModeStart OnAxis(Complex energy, bool fine) =>
            new(Equation.Wave(x, x, energy, Good).Start(x, Guide(energy), Outward));
    }

    /// <summary>How many times longer a ray is than one at the usual angle, to get as far along the axis.</summary>
    private static double Slant(ComplexPath path) =>
        Math.Max(Math.Cos(UsualAngle) / Math.Abs(path.Ray.Direction.Real), 1);

    private Complex Guide(Complex energy) => end.Guide(energy);

    private double Length(double ratio, double other) => Math.Abs(Way.Distance(other) - Way.Distance(ratio));

    /// <summary>√A/ε, with the sign of the wave.</summary>
    private Complex Rate(double ratio, Complex energy)
    {
        (Complex effective, Complex factor) = Equation.Sample(Way.Point(ratio));
        return Continuum.RootNear(effective + (energy * factor), Guide(energy)) / Equation.Epsilon;
    }

    /// <summary>
    /// The e-folds by which a wave grows where it travels between two ratios, and the turn of x that stops it.
    /// </summary>
    private (double Growth, double Angle) Growth(Complex energy, double from, double to)
    {
        (double growth, double angle) = (0, -Guide(energy).Phase);
        bool isOvertone = end.Continuum?.Sheet == Sheet.Ringing && angle > UsualAngle;
        for (double ratio = from; ratio < to; ratio *= Step)
        {
            Complex k = Rate(ratio * Step, energy);
            if (k.Imaginary < 0 && (isOvertone || 2 * k.Real > -k.Imaginary))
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
        for (; least > Good && ratio <= survey.Farthest; ratio *= Step)
        {
            options.CancellationToken.ThrowIfCancellationRequested();

            // Far from the limit of k, its sign would be in doubt.
            Complex turn = Rate(ratio, energy) * Complex.Conjugate(Guide(energy));
            double x = Way.Point(ratio);
            double error = turn.Real > 2 * Math.Abs(turn.Imaginary)
                ? Equation.Wave(x, x, energy, Good).Error
                : double.NaN;
            (best, least) = error < least ? (ratio, error) : (best, least);
        }

        return best;
    }

    /// <summary>An anchor on the nearest ray that will do, unless the formula cannot be continued to any.</summary>
    private Anchor? Turned(Complex[] energies, double smooth, double reach, double angle)
    {
        Complex direction = Outward * Complex.FromPolarCoordinates(1, angle);
        for (double origin = survey.First; origin < reach; origin *= Step)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            var path = new ComplexPath(Equation, new(Way.Point(origin), direction), Length(origin, reach), options);
            if (!path.SweepsNoSingularity() || Lengthened(path, energies) is not { } whole)
            {
                continue;
            }

            // What a ray from farther out would lose on the real axis, this one may lose on its way.
            double spared = energies.Max(energy => Growth(energy, origin, smooth).Growth);
            if (ErrorOf(whole, energies)
                <= (origin < smooth ? Math.Min(Clean * Math.Exp(2 * spared), Useless) : Useless))
            {
                return new((energy, fine) => whole.Carry(energy, Guide(energy), fine), Way.Point(reach))
                {
                    Path = whole,
                };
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
        double most = MostSteps + (Math.Log(Slant(path)) / Math.Log(Step));
        for (int steps = 0; steps < most; steps++, path = path with { Length = Step * path.Length })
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
        Complex energy = end.Continuum is { } continuum
            ? continuum.Threshold + (energies.Min(at => (at - continuum.Threshold).Magnitude) / continuum.Factor)
            : energies.Min(at => at.Real);
        double origin = Way.Ratio(path.Ray.Origin);
        double distance = Length(origin, Walk(energy, Math.Max(survey.At(energy).Unreflected, Step * origin)));
        if (double.IsNaN(distance))
        {
            return double.PositiveInfinity;
        }

        ComplexPath axis = path with { Ray = path.Ray with { Direction = Outward }, Length = distance };
        if (axis.TryCarry(energy, Guide(energy), fine: true, out ModeStart onAxis, out int panels) is not null)
        {
            return double.PositiveInfinity;
        }

        // The formula may overflow on the ray, or ring.
        int most = (int)(Slant(path) * ((2 * panels) + SparePanels));
        path = path with { Length = Math.Max(path.Length, distance), MostPanels = most };
        if (path.TryCarry(energy, Guide(energy), fine: true, out ModeStart onRay, out _) is not null)
        {
            return double.PositiveInfinity;
        }

        (Launch straight, Launch turned) = (onAxis.Launch, onRay.Launch);
        Complex slope = straight.Slope / straight.Value;
        double error = turned.SlopeError / turned.Value.Magnitude;
        double allowed = error + (straight.SlopeError / straight.Value.Magnitude);
        return (slope - (turned.Slope / turned.Value)).Magnitude <= allowed
            ? error / (slope.Magnitude + Rate(origin, energy).Magnitude)
            : double.PositiveInfinity;
    }
}
