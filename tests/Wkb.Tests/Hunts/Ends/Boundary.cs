using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>An end of a stepped structure, for the library and for the oracle.</summary>
/// <param name="X">The end that the library is given.</param>
/// <param name="End">Its condition.</param>
/// <param name="Direction">That of (ψ, pψ') at the end of the oracle's slices, for each energy.</param>
internal sealed record Boundary(double X, WkbEnd End, Func<Number, State> Direction)
{
    /// <summary>The outward direction is −1 at the lower end, and 1 at the upper.</summary>
    public static Boundary Finite(Attempt draw, Structure structure, double x, int outwards)
    {
        // One sign of a binds a state to the surface.
        double a = draw.Sign() * draw.Spread(0.01, 3) * Math.Sqrt(structure.Height) / structure.Epsilon;
        double b = draw.Among(1, -2, 1e-3);
        return draw.Below(4) switch
        {
            0 => new(x, WkbEnd.Natural, BoundaryProblem.Wall),
            1 => new(x, WkbEnd.Neumann, _ => new(1, 0)),
            _ => new(x, WkbEnd.Robin(outwards * a * b, b), _ => new(1, -(Real)(outwards * a * b) / b)),
        };
    }

    /// <summary>The lead goes on for ever, and the state decays in it.</summary>
    public static Boundary Infinite(Structure structure, double x, int outwards) =>
        new(outwards * double.PositiveInfinity, WkbEnd.Natural, energy =>
            new(1, -outwards * Decay(structure.Equation, energy, x)));

    public static Boundary Outgoing(Structure structure, double x, int outwards, bool infinite) => new(
        infinite ? outwards * double.PositiveInfinity : x,
        WkbEnd.Outgoing,
        energy => new(1, outwards * Number.I * structure.Equation.Impedance(energy, x)));

    /// <summary>p·κ, where the state decays as exp(−κ|x|).</summary>
    public static Number Decay(Equation equation, Number energy, Real x) =>
        Number.Sqrt(equation.Mass(x)[0] * (equation.Potential(x)[0] - (energy * equation.Weight(x)[0])))
            / equation.Epsilon * equation.Stiffness(x);
}
