using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;
using Disc = Wkb.Arithmetic.Ball<Wkb.Arithmetic.Complex<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Quantum;

/// <summary>
/// What a search for modes needs where the formulas name the energy. Each energy has an equation and ends of its own.
/// Balls in E show that the mismatch is analytic on the rectangle: a pole of the formulas would hide a mode from its
/// winding number. It serves one search.
/// </summary>
internal sealed class ModeDispersion
{
    /// <summary>A part of the rectangle this much smaller than the whole is taken to hold a singularity.</summary>
    private const double Smallest = 1e-6;

    /// <summary>So is one that is left after this many discs.</summary>
    private const int MostDiscs = 20_000;

    private readonly Equation _source;
    private readonly Region _region;
    private readonly (WkbEnd AtFrom, WkbEnd AtTo) _conditions;
    private readonly ModeProblem _centre;

    /// <summary>Discs in x that cover the panels of one solve.</summary>
    private readonly List<(double X, double Radius)> _discs = [];

    private (Complex Energy, ModeProblem Problem) _last;

    private ModeDispersion(Domain domain, WkbEnd atFrom, WkbEnd atTo, Region region, WkbOptions options)
    {
        (_source, _region, _conditions) = (domain.Equation, region, (atFrom, atTo));
        _centre = Freeze(domain, region.Centre, options);
        _last = (region.Centre, _centre);
    }

    /// <summary>The problem for a rectangle.</summary>
    /// <exception cref="ArgumentException">The rectangle meets a cut, or a singularity of the formulas.</exception>
    /// <exception cref="WkbException">The formulas have pieces in the energy, or an end is a horizon.</exception>
    public static ModeProblem Problem(
        Domain domain, WkbEnd atFrom, WkbEnd atTo, Region region, WkbOptions options, string name)
    {
        if (domain.Equation.HasPiecesInEnergy)
        {
            throw NotAnalytic(domain.Equation);
        }

        var dispersion = new ModeDispersion(domain, atFrom, atTo, region, options);
        dispersion.Prepare(name);
        return dispersion._centre with { Dispersion = dispersion };
    }

    /// <summary>The refusal of a complex energy, where the formulas have pieces in it.</summary>
    public static WkbException NotAnalytic(Equation equation) => new(
        WkbFailure.Unsupported,
        $"The energy '{equation.EnergyName}' stands in a condition or a table, which has no value at a complex energy. "
        + $"Write the dispersion as one analytic formula.",
        double.NaN);

    /// <summary>The linear problem that has an energy in its formulas.</summary>
    public ModeProblem At(Complex energy)
    {
        (Complex known, ModeProblem problem) = _last;
        if (known != energy)
        {
            _last = (energy, problem = Freeze(_centre.Domain, energy, _centre.Options));
        }

        return problem;
    }

    /// <summary>The equation alone, which costs far less.</summary>
    public Equation EquationAt(Complex energy) => _source.At(energy);

    /// <summary>
    /// The radius of a disc about an energy on which the mismatch is analytic, up to the rectangle's size.
    /// </summary>
    public double Clearance(Complex energy)
    {
        double radius = _region.Diameter;
        while (radius > Smallest * _region.Diameter && Obstacle(energy, radius) is not null)
        {
            radius *= 0.5;
        }

        return radius;
    }

    /// <summary>See <see cref="End.Fix"/>.</summary>
    public Anchor Fix(bool atTo, Complex[] energies, double depth)
    {
        End end = EndOf(_centre, atTo);
        if (end is RegularEnd or PlaneEnd)
        {
            return new((energy, _) => new(Direct(end, atTo, energy)), end.X);
        }

        (Anchor Anchor, Launch Launch)[] own = Array.ConvertAll(energies, energy =>
        {
            Anchor anchor = EndOf(At(energy).Centred(energy), atTo).Fix([energy], depth, _centre.Options);
            return (anchor, anchor.At(energy, false).Launch);
        });
        double x = own.Select(entry => entry.Anchor.Reach).MinBy(at => end.Inward * at);
        if (own.Any(entry => entry.Anchor.Path is not null) && Turned(atTo, energies, depth) is { } path)
        {
            return new(Carry, x) { Path = path };

            ModeStart Carry(Complex energy, bool fine)
            {
                Equation equation = _source.At(energy);
                return (path with { Equation = equation }).Carry(energy, Guide(end, equation, energy), fine);
            }
        }

        bool isRough = own.All(entry => entry.Launch.IsRough);
        return new((energy, _) => end is PowerEnd ? Series(atTo, energy, x) : new(Far(end, energy, x, isRough)), x);
    }

    private static End EndOf(ModeProblem problem, bool atTo) => atTo ? problem.Last : problem.First;

    /// <summary>A ray for some energies, if the formulas are analytic between it and the axis at all of them.</summary>
    private ComplexPath? Turned(bool atTo, Complex[] energies, double depth)
    {
        // The equation of the first energy is given the eigenvalues at which it has the same waves far out.
        ModeProblem first = At(energies[0]).Centred(energies[0]);
        End end = EndOf(first, atTo);
        Complex Far(Equation equation, Complex energy) => InLead(equation, end, energy, 0).Centre.ToComplex();
        Complex offset = Far(first.Equation, 0), factor = Far(first.Equation, 1) - offset;
        Complex[] alike = Array.ConvertAll(
            energies, energy => end.Continuum is null ? energy : (Far(_source.At(energy), energy) - offset) / factor);
        double radius = energies.Max(energy => (energy - energies[0]).Magnitude);
        return alike.All(Complex.IsFinite)
            && end.Fix(alike, depth, first.Options).Path is { } path
            && (path with { Equation = _source.At(energies[0], radius) }).SweepsNoSingularity()
            ? path
            : null;
    }

    private ModeProblem Freeze(Domain domain, Complex energy, WkbOptions options) => ModeProblem.Of(
        new(_source.At(energy, domain.From, domain.To, options), domain.From, domain.To, options),
        _conditions.AtFrom,
        _conditions.AtTo,
        options);

    /// <summary>Finds the discs in x, and covers the rectangle with discs in E.</summary>
    private void Prepare(string name)
    {
        (End first, End last, WkbOptions options) = (_centre.First, _centre.Last, _centre.Options);
        static bool HasRoots(End end) => end.IsHorizon || end is PowerEnd { Continuum: not null };
        if (new[] { first, last }.FirstOrDefault(HasRoots) is { } horizon)
        {
            throw new WkbException(
                WkbFailure.Unsupported,
                $"The solutions go as powers of the energy's root towards x = {horizon.X:G10}, and the formulas name "
                + $"the energy. Modes are not found for both at once: end the interval before that point.",
                horizon.X);
        }

        Complex centre = _region.Centre;
        (double from, double to) =
            (Fix(atTo: false, [centre], End.RoundingDepth).Reach, Fix(atTo: true, [centre], End.RoundingDepth).Reach);
        using var trajectory = new Trajectory(_centre.Equation, from, to, options);
        foreach (ref Panel panel in trajectory.Build(centre, Effort.Usual).Panels)
        {
            // Where a ball is too wide even at one energy, the middle stands for the panel.
            (double x, double radius) = (0.5 * (panel.From + panel.To), 0.5 * Math.Abs(panel.To - panel.From));
            if (panel.HasInside && _centre.Equation.Around(x, 0, centre, 0).IsHolomorphic)
            {
                _discs.Add((x, _centre.Equation.Around(x, radius, centre, 0).IsHolomorphic ? radius : 0));
            }
        }

        var pending = new Stack<Region>([_region]);
        for (int discs = 0; pending.TryPop(out Region part); discs++)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            if (Obstacle(part.Centre, 0.5 * part.Diameter) is not { } obstacle)
            {
                continue;
            }

            if (discs > MostDiscs || part.Diameter < Smallest * _region.Diameter)
            {
                throw new ArgumentException(
                    InvariantText.Of(
                        $"Near the energy {InvariantText.Energy(part.Centre)} the rectangle meets {obstacle}. "
                        + $"Keep it to one side."),
                    name);
            }

            (Region one, Region other) = part.Split(0.5);
            pending.Push(one);
            pending.Push(other);
        }
    }

    /// <summary>What may keep the mismatch from being analytic on a disc, if anything.</summary>
    private string? Obstacle(Complex energy, double radius)
    {
        Equation equation = _source.At(energy, radius);
        if (!equation.DeltasAround().IsHolomorphic)
        {
            return "a pole or a cut that the strength of a delta has in the energy";
        }

        foreach ((double x, double width) in _discs)
        {
            if (!equation.Around(x, width, energy, radius).IsHolomorphic)
            {
                return InvariantText.Of($"a pole or a cut that the formulas have in the energy, at x = {x:G10}");
            }
        }

        foreach (End end in (ReadOnlySpan<End>)[_centre.First, _centre.Last])
        {
            if (end.Continuum is not { } continuum)
            {
                continue;
            }

            Disc a = InLead(equation, end, energy, radius);
            double distance = (continuum with { Threshold = 0 }).Distance(a.Centre.ToComplex() / continuum.Factor);
            if (!(a.IsHolomorphic && distance * continuum.Factor.Magnitude > a.Radius))
            {
                return InvariantText.Of($"the threshold of the end at x = {end.X:G10}, or the cut that begins there");
            }
        }

        return null;
    }

    /// <summary>a at an end, or as far out as the formula can be believed.</summary>
    private Disc InLead(Equation equation, End end, Complex energy, double radius)
    {
        double x = end is DecayingEnd { Way: var way } ? way.Point(Math.Min(way.Horizon, QuietZone.Trusted)) : end.X;
        return equation.Around(
            x, 0, energy, radius, end is DecayingEnd ? x : _centre.Domain.Piece(atTo: end == _centre.Last));
    }

    /// <summary>
    /// The direction of the wavenumber at an end, on the sheet that it has in the middle of the rectangle.
    /// </summary>
    private Complex Guide(End end, Equation equation, Complex energy)
    {
        Complex a = InLead(equation, end, energy, 0).Centre.ToComplex();
        return end.Continuum is { } continuum
            ? (continuum with { Threshold = 0 }).Wavenumber(a / continuum.Factor)
            : Continuum.Root(a);
    }

    private Launch Direct(End end, bool atTo, Complex energy)
    {
        Equation equation = _source.At(energy);
        double piece = _centre.Domain.Piece(atTo);
        if (end is RegularEnd)
        {
            return new RegularEnd(
                equation, end.X, end.Inward, piece, atTo ? _conditions.AtTo : _conditions.AtFrom).Require(energy);
        }

        Launch launch = PlaneEnd.Of(equation, end.X, end.Inward, piece, Sheet.Leaving).Require(energy);
        Complex k = new Complex(0, end.Inward) * launch.Slope;
        return (k * Complex.Conjugate(Guide(end, equation, energy))).Real < 0
            ? launch with { Slope = -launch.Slope }
            : launch;
    }

    /// <summary>A series is scaled by where it starts, unless it is the one that is 1 at the end.</summary>
    private ModeStart Series(bool atTo, Complex energy, double reach)
    {
        Launch launch = EndOf(At(energy), atTo).Require(energy);
        return launch.Series is { Other: null, Way: var way } series
            ? new(launch, series.Principal.Exponent * Math.Log(way.Ratio(reach) / series.Ratio))
            : new(launch);
    }

    private Launch Far(End end, Complex energy, double x, bool isRough)
    {
        Equation equation = _source.At(energy);
        if (!isRough)
        {
            return equation.Wave(x, x, energy, WaveAnchor.Good).Start(x, Guide(end, equation, energy), -end.Inward);
        }

        (Complex effective, Complex factor) = equation.Sample(x);
        Complex rate = Complex.Sqrt(-effective - (energy * factor)) / equation.Epsilon;
        return new(x, 1, (end.Inward * rate) - equation.Damping(x)) { SlopeError = rate.Magnitude, IsRough = true };
    }
}
