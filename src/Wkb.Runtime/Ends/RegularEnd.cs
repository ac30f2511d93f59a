using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>An end at which the equation is bounded.</summary>
internal sealed class RegularEnd : End
{
    private readonly Launch _launch;

    /// <param name="equation">The equation.</param>
    /// <param name="x">The end.</param>
    /// <param name="inward">The sign of the way in.</param>
    /// <param name="piece">A point of the piece at the end.</param>
    /// <param name="condition">The condition, which is not outgoing.</param>
    public RegularEnd(Equation equation, double x, double inward, double piece, WkbEnd condition)
        : base(equation, x, inward)
    {
        if (condition.OfFlux == 0)
        {
            _launch = new(x, 0, inward);
            return;
        }

        Complex slope = condition.OfValue == 0
            ? 0
            : -condition.OfValue / condition.OfFlux / equation.Stiffness(x, piece).Value;
        _launch = Complex.IsFinite(slope)
            ? new(x, 1, slope) { SlopeError = 3 * Lanes.Roundoff * Complex.Abs(slope) }
            : throw new WkbException(
                WkbFailure.BeyondDoubles,
                $"At x = {x:G10} p is too small for the Robin condition: ψ'/ψ overflows. Rescale p.",
                x);
    }

    public override Launch? Start(Complex energy, double depth = RoundingDepth, double cover = double.NaN) => _launch;
}
