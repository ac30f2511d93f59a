using System.Numerics;
using Wkb.Arithmetic;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>The solution that an end selects, which is a launch times exp(<paramref name="Log"/>).</summary>
internal readonly record struct ModeStart(Launch Launch, Complex Log = default);

/// <summary>An end that is set up for a range of energies, so that its solution is analytic in E there.</summary>
/// <param name="At">The solution at an energy, found as finely as the solver can or not.</param>
/// <param name="Reach">The outermost point at which anything can be reflected.</param>
internal sealed record Anchor(Func<Complex, bool, ModeStart> At, double Reach)
{
    /// <summary>Whether parts of the range would each be served much better by an anchor of their own.</summary>
    public bool IsStrained { get; init; }
}

/// <summary>One end with its condition, at complex energies. It is immutable.</summary>
internal abstract class ModeEnd
{
    /// <summary>The waves there, if they depend on the energy through a root.</summary>
    public Continuum? Continuum { get; protected init; }

    /// <exception cref="WkbException">The end selects no solution.</exception>
    public static ModeEnd Of(Domain domain, bool atTo, WkbEnd condition, Approach? way, WkbOptions options)
    {
        if (condition.IsOutgoing && LeadEnd.Of(domain, atTo, way) is { } lead)
        {
            return lead;
        }

        if (way is not null && !domain.HasPowers(way))
        {
            var survey = new TailSurvey(way, domain.Way(!atTo) is { IsInfinite: false }, options);
            return WaveEnd.Of(way, condition.IsOutgoing, survey, options)
                ?? (ModeEnd)new RoughEnd(new DecayingEnd(way));
        }

        return new ExactEnd(condition.IsOutgoing
            ? new PowerEnd(way!, condition, options.CancellationToken)
            : domain.End(atTo, condition, way));
    }

    /// <summary>Sets the end up for the range that some energies span.</summary>
    /// <param name="energies">They include the extremes of the range.</param>
    /// <param name="depth">The e-folds by which a solution that starts roughly is to have grown.</param>
    public abstract Anchor Fix(Complex[] energies, double depth);

    /// <summary>The solution between the end and a mesh that was solved from a launch.</summary>
    public abstract Outskirt? Beyond(Complex energy, in Launch launch, scoped in Mesh mesh);
}

/// <summary>A regular end, or a regular singular one, whose series starts nearer to it as the energy rises.</summary>
internal sealed class ExactEnd : ModeEnd
{
    private readonly End _end;

    public ExactEnd(End end) => (_end, Continuum) = (end, (end as PowerEnd)?.Continuum);

    public override Anchor Fix(Complex[] energies, double depth)
    {
        Launch outermost = energies.Select(energy => _end.Require(energy)).MinBy(launch => _end.Inward * launch.X);
        return new(At, outermost.X);

        // A series is scaled by where it starts, unless it is the one that is 1 at the end.
        ModeStart At(Complex energy, bool fine)
        {
            Launch launch = _end.Require(energy);
            return launch.Series is { Other: null } series
                ? new(launch, series.Principal.Exponent * Math.Log(outermost.Series!.Ratio / series.Ratio))
                : new(launch);
        }
    }

    public override Outskirt? Beyond(Complex energy, in Launch launch, scoped in Mesh mesh) =>
        EndOutskirt.Before(_end, energy, launch, mesh);
}

/// <summary>An end towards which the solution dies fast. Any start will do, far enough out for every energy.</summary>
internal sealed class RoughEnd(DecayingEnd end) : ModeEnd
{
    public override Anchor Fix(Complex[] energies, double depth)
    {
        // At a real energy interval arithmetic finds every well, however narrow and far off.
        double highest = energies.Max(energy => energy.Real);
        Complex[] all = !end.Equation.IsComplex && highest < end.Threshold ? [.. energies, highest] : energies;
        double x = all.Select(energy => end.Require(energy, depth).X).MinBy(at => end.Inward * at);
        double quiet = end.Equation.IsComplex ? QuietZone.BeyondWells(end.Way, energies) : 1;
        if (quiet > 1 && quiet < Math.Min(end.Way.Horizon, QuietZone.Trusted))
        {
            double cover = end.Way.Point(quiet);
            x = all.Select(energy => end.Require(energy, depth, cover).X).Append(x).MinBy(at => end.Inward * at);
        }

        (Complex effective, Complex factor) = end.Equation.Sample(x);
        Complex gamma = end.Equation.IsDamped ? end.Equation.Damping(x) : 0;
        return new(At, x);

        ModeStart At(Complex energy, bool fine)
        {
            Complex rate = Complex.Sqrt(-effective - (energy * factor)) / end.Equation.Epsilon;
            return new(new(x, 1, (end.Inward * rate) - gamma) { SlopeError = rate.Magnitude, IsRough = true });
        }
    }

    public override Outskirt? Beyond(Complex energy, in Launch launch, scoped in Mesh mesh) =>
        EndOutskirt.Before(end, energy, launch, mesh);
}

/// <summary>A finite end beyond which V, p and w keep their values, and through which a plane wave leaves.</summary>
internal sealed class LeadEnd : ModeEnd
{
    private readonly double _x;
    private readonly double _outward;
    private readonly double _epsilon;
    private readonly PreciseSample _sample;

    private LeadEnd(double x, double outward, double epsilon, in PreciseSample sample)
    {
        (_x, _outward, _epsilon, _sample) = (x, outward, epsilon, sample);
        Complex factor = sample.Factor.Narrow();
        Continuum = factor == 0 ? null : new(-(sample.Base / sample.Factor).Narrow(), factor, Leaves: true);
    }

    /// <summary>The lead, unless the end is infinite or on a pole.</summary>
    public static LeadEnd? Of(Domain domain, bool atTo, Approach? way)
    {
        (Equation equation, double x) = (domain.Equation, atTo ? domain.To : domain.From);
        if (way is null && equation.NotFinite(x, domain.Piece(atTo)) is { } failure)
        {
            throw failure;
        }

        PreciseSample? sample = way is null ? equation.Sample(Wide<Scalar>.From(x), domain.Piece(atTo))
            : !way.IsInfinite && RemovableLimit.Of(way) is { } end ? new(end.Base, end.Base, end.Factor, default)
            : null;
        return sample is { } limit
            ? new(x, atTo ? domain.Direction : -domain.Direction, equation.Epsilon, limit)
            : null;
    }

    public override Anchor Fix(Complex[] energies, double depth) => new(At, _x);

    public override Outskirt? Beyond(Complex energy, in Launch launch, scoped in Mesh mesh) => null;

    private ModeStart At(Complex energy, bool fine)
    {
        Complex a = (_sample.Base + (_sample.Factor * Number.FromComplex(energy.Real, energy.Imaginary))).Narrow();
        Complex k = Continuum.RootNear(a, Continuum?.Wavenumber(energy) ?? Continuum.Root(a)) / _epsilon;
        return new(new(_x, 1, new Complex(0, _outward) * k) { SlopeError = 4 * Lanes.Roundoff * k.Magnitude });
    }
}
