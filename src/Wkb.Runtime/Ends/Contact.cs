using System.Numerics;
using Wkb.Arithmetic;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>
/// One end of a device: a lead that begins at a finite x, one that V tends to at infinity, or a wall. It is immutable.
/// </summary>
internal sealed class Contact
{
    private readonly Equation _equation;
    private readonly double _outward;
    private readonly StiffnessValue _stiffness;
    private readonly OpenLead? _open;
    private readonly End? _end;

    /// <summary>A wall: an end that selects one solution at every energy.</summary>
    public Contact(End end) =>
        (_equation, X, _outward, _end, Lead) = (end.Equation, end.X, -end.Inward, end, Lead.Closed);

    private Contact(OpenLead open, End? closed) =>
        (_equation, X, _outward, _open, _end, Lead) =
            (open.Way.Equation, open.Way.X, -open.Way.Inward, open, closed, open.Lead);

    private Contact(Equation equation, double x, double outward, (Number Base, Number Factor) a, StiffnessValue p) =>
        (_equation, X, _outward, _stiffness, Lead) = (equation, x, outward, p, Lead.Of(a.Base, a.Factor, p));

    public double X { get; }

    public Lead Lead { get; }

    /// <summary>Whether the solver starts at <see cref="X"/> itself at every energy, on a constant lead.</summary>
    public bool IsPlain => _open is null && _end is null;

    /// <summary>|p| in the lead.</summary>
    public double StiffnessSize => !_equation.HasStiffness ? 1 : (_open?.Tail?.Stiffness ?? _stiffness).Value.Magnitude;

    /// <summary>The lead at infinity, if there is one.</summary>
    public OpenLead? Open => _open;

    /// <exception cref="WkbException">The formula has no value at the end, or no limit there.</exception>
    public static Contact Of(Domain domain, bool atTo, WkbOptions options)
    {
        (Equation equation, double x) = (domain.Equation, atTo ? domain.To : domain.From);
        double outward = atTo ? domain.Direction : -domain.Direction;
        Approach? way = domain.Way(atTo);
        if (way is { IsInfinite: true })
        {
            var open = new OpenLead(way, options);
            bool closes = open.Lead.Threshold > double.NegativeInfinity && !atTo;
            return new(open, closes ? domain.End(atTo, WkbEnd.Natural, way) : null);
        }

        double piece = domain.Piece(atTo);
        if (way is null)
        {
            StiffnessValue p =
                equation.NotFinite(x, piece) is { } failure ? throw failure : Checked(equation.Stiffness(x, piece), x);
            return new(equation, x, outward, equation.Coefficient(x, piece, p), p);
        }

        if (RemovableLimit.Of(way) is { } limit)
        {
            return new(equation, x, outward, (limit.Base, limit.Factor), Checked(limit.Stiffness, x));
        }

        return !atTo ? new(domain.End(atTo, WkbEnd.Natural, way)) : throw new WkbException(
            WkbFailure.Unsupported,
            $"a(x) is not finite near x = {x:G10}, so no wave can enter there: it has a pole or another singularity. "
            + $"Swap the ends, or end the interval before the singularity.",
            x);
    }

    /// <summary>The waves at an energy.</summary>
    /// <param name="energy">E.</param>
    /// <param name="cover">A point that the solver's own panels must reach, or NaN.</param>
    /// <param name="withPhase">Whether the phase of <see cref="Port.LogGain"/> is wanted.</param>
    /// <param name="port">The waves.</param>
    [MethodImpl(AggressiveInlining)]
    public void At(double energy, double cover, bool withPhase, out Port port)
    {
        if (!IsPlain)
        {
            port = _open is not null && (Lead.IsOpen(energy) || _end is null)
                ? _open.At(energy, cover, withPhase)
                : Wall(energy, cover);
            return;
        }

        port = default;
        port.Rate = Lead.Wavenumber(energy, _equation.Epsilon);
        port.Launch = new(X, 1, new Complex(0, _outward) * port.Rate);
        port.Flux = Lead.Flux(port.Rate);
        (port.Stiffness, port.Amplitude) = (_stiffness, 1);
    }

    /// <summary>The solution between a mesh and this end, if they differ.</summary>
    public Outskirt? Beyond(in Port port, double energy, scoped in Mesh mesh) =>
        port.End is { } end ? EndOutskirt.Before(end, energy, port.Launch, mesh)
        : _open is not null ? new WaveOutskirt(_equation, energy, X, port.Launch.X)
        : null;

    private static StiffnessValue Checked(in StiffnessValue stiffness, double x) =>
        double.IsFinite(stiffness.Log) ? stiffness : throw new WkbException(
            WkbFailure.NotFinite,
            $"The mass or the stiffness is zero or not finite at x = {x:G10}, so no lead can begin there.",
            x);

    private Port Wall(double energy, double cover)
    {
        if (energy == Lead.Threshold)
        {
            throw WkbException.AtEnergy(
                WkbFailure.NoSolution,
                $"The energy {energy:G10} is the threshold of the lead at x = {X:G10}, where the wave neither travels "
                + $"nor dies. Move it a little.",
                energy);
        }

        return new()
        {
            Launch = _end!.Require(energy, cover: cover),
            End = _end,
            Amplitude = 1,
            Stiffness = StiffnessValue.One,
        };
    }
}
