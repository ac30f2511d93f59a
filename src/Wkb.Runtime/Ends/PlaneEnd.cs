using System.Numerics;
using Wkb.Arithmetic;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <summary>A finite end beyond which V, p and w keep their values, and through which a plane wave leaves.</summary>
internal sealed class PlaneEnd : End
{
    /// <summary>−V/p and w/p in the lead.</summary>
    private readonly (Number Base, Number Factor) _a;

    private readonly StiffnessValue _stiffness;

    private readonly Sheet _sheet;

    private PlaneEnd(
        Equation equation, double x, double inward, (Number Base, Number Factor) a, StiffnessValue p, Sheet sheet)
        : base(equation, x, inward)
    {
        if (!double.IsFinite(p.Log))
        {
            throw new WkbException(
                WkbFailure.NotFinite,
                $"The mass or the stiffness is zero or not finite at x = {x:G10}, so no lead can begin there.",
                x);
        }

        (_a, _stiffness, _sheet, Lead) = (a, p, sheet, Lead.Of(a.Base, a.Factor, p));
    }

    public override Continuum? Continuum =>
        Lead.Factor == 0 ? null : field ??= new(-(_a.Base / _a.Factor).Narrow(), Lead.Factor, _sheet);

    public override double StiffnessSize => Equation.HasStiffness ? _stiffness.Value.Magnitude : 1;

    /// <summary>The lead at a regular end.</summary>
    /// <exception cref="WkbException">The formula has no value there.</exception>
    public static PlaneEnd Of(Equation equation, double x, double inward, double piece, Sheet sheet)
    {
        StiffnessValue p = equation.NotFinite(x, piece) is { } failure ? throw failure : equation.Stiffness(x, piece);
        return new(equation, x, inward, equation.Coefficient(x, piece, p), p, sheet);
    }

    /// <summary>The lead at an end where the formula is 0/0.</summary>
    public static PlaneEnd Of(Approach way, in RemovableLimit limit, Sheet sheet) =>
        new(way.Equation, way.X, way.Inward, (limit.Base, limit.Factor), limit.Stiffness, sheet);

    public override Launch? Start(Complex energy, double depth = RoundingDepth, double cover = double.NaN)
    {
        Complex a = (_a.Base + (_a.Factor * Number.FromComplex(energy.Real, energy.Imaginary))).Narrow();
        Complex k = Continuum.RootNear(a, Continuum?.Wavenumber(energy) ?? Continuum.Root(a)) / Equation.Epsilon;
        return new(X, 1, new Complex(0, -Inward) * k) { SlopeError = 4 * Lanes.Roundoff * k.Magnitude };
    }

    public override void Open(double energy, double cover, bool withPhase, WkbOptions options, out Port port)
    {
        port = default;
        port.Rate = Lead.Wavenumber(energy, Equation.Epsilon);
        port.Launch = new(X, 1, new Complex(0, -Inward) * port.Rate);
        port.Flux = Lead.Flux(port.Rate);
        (port.Stiffness, port.Amplitude) = (_stiffness, 1);
    }

    public override Outskirt? Beyond(Complex energy, in Launch launch, scoped in Mesh mesh) => null;
}
