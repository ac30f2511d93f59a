using System.Numerics;

namespace Wkb.Tests.Hunts;

/// <summary>Random smooth structures of 2 to 6 wells: equal, nearly equal, unequal or tilted.</summary>
internal static class Landscapes
{
    private const int Bumps = 5;

    private static readonly Family s_lattice = new(new("A*cos(k*x)^2 + F*x"), "A k F");
    private static readonly Family s_polynomial = new(new("A*((x/L)^2 - 1)^2*(b*(x/L)^2 + c)^2 + F*x"), "A L b c F");

    private static readonly Family s_bumps = new(
        new(string.Join(" + ", Enumerable.Range(0, Bumps).Select(n => $"A{n}*exp(-((x - c{n})/s)^2)"))),
        "s " + string.Join(' ', Enumerable.Range(0, Bumps).Select(n => $"A{n} c{n}")));

    private static readonly Family s_graded = new(
        new("A*cos(k*x)^2 + F*x", Mass: "1 + m*cos(k*x)^2 + g*x", Weight: "1/(1 + (w*x)^2)"), "A k F m g w");

    public static Structure Draw(Attempt draw, bool general)
    {
        double length = draw.Unit(), height = draw.Unit() * draw.Spread(0.1, 100);
        double disorder = draw.Among(0, 0, draw.Spread(1e-15, 1e-3), 0.1);
        double tilt = draw.Sign() * disorder * height / length / 4;

        // ∫√V/ε across one barrier, which is about minus the logarithm of the splitting.
        double action = draw.Between(6, 42), epsilon = length * Math.Sqrt(height) / action;
        switch (general ? 0 : draw.InTurn(0, 1, 2))
        {
            case 0:
                int wells = 2 + draw.Below(draw.Among(2, 5));
                double k = 2 / length, first = -(wells / 2) * Math.PI / k, last = first + (wells * Math.PI / k);
                Family.Member member = general
                    ? s_graded.With(
                        height,
                        k,
                        tilt,
                        draw.Between(-0.5, 1),
                        0.5 * tilt / height,
                        draw.Among(0, 0.3 * disorder, 0.2) / length)
                    : s_lattice.With(height, k, tilt);
                return new(
                    member,
                    epsilon,
                    first - (0.5 * Math.PI / k),
                    last + (0.5 * Math.PI / k),
                    (first, last),
                    [],
                    wells,
                    height);
            case 1:
                // Two, three or four wells.
                (double b, double c, int count) = draw.Among((0.0, 0.75, 2), (3.0, 0.0, 3), (4.0, -0.6, 4));
                double wall = length * draw.Between(1.1, count == 2 ? 1.8 : 1.3);
                return new(
                    s_polynomial.With(height, length, b, c, tilt),
                    epsilon,
                    -wall,
                    wall,
                    (-wall, wall),
                    [],
                    count,
                    height / 2);
            default:
                int bumps = 3 + draw.Below(Bumps - 2);
                double width = 0.4 * length, spacing = length * draw.Between(1.2, 2.5);
                double[] centres = [.. Enumerable.Range(0, Bumps).Select(n => spacing * (n - (0.5 * (bumps - 1))))];
                IEnumerable<Complex> pairs = centres.SelectMany((centre, n) =>
                    new Complex[] { n < bumps ? height * (1 + (disorder * draw.Between(-1, 1))) : 0, centre });
                double end = -centres[0], lead = end + (width * draw.Between(1, 6));
                return new(
                    s_bumps.With([width, .. pairs]), epsilon, -lead, lead, (-end, end), centres, bumps - 1, height);
        }
    }
}
