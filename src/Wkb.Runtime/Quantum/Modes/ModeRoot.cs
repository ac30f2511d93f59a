using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>A simple zero of the mismatch.</summary>
/// <param name="Mismatch">The mismatch, with ends that were set up for this energy alone.</param>
/// <param name="Energy">The zero.</param>
/// <param name="Error">A bound on its error.</param>
/// <param name="Slope">dW/dE there, with its relative error.</param>
internal sealed record ModeRoot(Mismatch Mismatch, Complex Energy, double Error, Miss Slope)
{
    /// <summary>
    /// A rough start leaves the state right where it is above e⁻²⁸ of its peak, and outskirts serve the rest.
    /// </summary>
    private const double StateDepth = 50;

    /// <summary>
    /// The secant method needs about six steps from the guess of a tile. With more, a smaller tile is quicker.
    /// </summary>
    private const int MostSteps = 16;

    private const int CirclePoints = 8;

    /// <summary>The radius of the first circle, in radians of <see cref="PhaseChange"/>.</summary>
    private const double CirclePhase = 0.02;

    /// <summary>
    /// On a circle, all but the linear term of W may be this share of it. Then it holds one zero, by Rouché's theorem.
    /// </summary>
    private const double MostRest = 0.05;

    /// <summary>A point inside the unit circle, at an angle that none of its points shares.</summary>
    private static readonly Complex s_inside = new(0.45, 0.2);

    /// <summary>The zero of a tile that holds one, unless the search for it leaves the tile.</summary>
    public static ModeRoot? Find(Mismatch mismatch, Tile tile)
    {
        Region region = tile.Region;
        Complex guess = region.Nearest(tile.Mean);
        double step = mismatch.Phase.Step(guess, 0.01, 0.01 * region.Diameter);
        Complex inward = guess == region.Centre ? 1 : (region.Centre - guess) / (region.Centre - guess).Magnitude;
        Miss older = mismatch.At(region.Nearest(guess + (step * inward)), Contour.MostNoise);
        for (int steps = 0; steps < MostSteps; steps++)
        {
            Miss newer = mismatch.At(guess, Contour.MostNoise);
            Complex change = newer.Value == 0 ? 0 : (older.Energy - guess) / (1 - older.Over(newer));
            if (newer.Noise > 0.5 || (change.Magnitude <= 1e-9 * step && steps > 0) || guess + change == guess)
            {
                // The zero must be this tile's, and not a neighbour's just beyond its edge.
                ModeProblem problem = mismatch.Problem;
                double gain = problem.Magnification(guess);
                return Polish(problem with { FrequencyOrigin = null }, problem.EnergyAt(guess), gain * region.Diameter)
                    is { } root && problem.PointAt(root.Energy) is var point
                    && gain * (region.Nearest(point) - point).Magnitude <= root.Error ? root : null;
            }

            Complex next = region.Nearest(guess + change);
            if (next == guess || !Complex.IsFinite(next))
            {
                return null;
            }

            (older, guess) = (newer, next);
        }

        return null;
    }

    /// <summary>
    /// Newton's method, as finely as the solver can, with W' and the error of W from a circle about the zero.
    /// </summary>
    private static ModeRoot? Polish(ModeProblem problem, Complex energy, double size)
    {
        var mismatch = new Mismatch(problem, [energy], StateDepth);
        double radius = mismatch.Phase.Step(energy, CirclePhase, Math.Max(size, CirclePhase * energy.Magnitude));
        radius = Math.Min(radius, 0.5 * problem.CutDistance(energy));
        foreach (Continuum continuum in problem.Continua)
        {
            radius = Math.Min(radius, CirclePhase * (energy - continuum.Threshold).Magnitude);
        }

        for (int attempt = 0; attempt < 4 * MostSteps && radius > 16 * Lanes.Roundoff * energy.Magnitude; attempt++)
        {
            var circle = Circle.About(mismatch, energy, radius);
            if (!(circle.Rest <= MostRest))
            {
                // Noise grows as the circle shrinks, and curvature falls. About a cluster, the rest is nearly all of W.
                bool isLost = circle.Noise > 0.5 * (1 + circle.Rest);
                radius *= isLost ? 0 : Math.Clamp(0.5 * MostRest / circle.Rest, 0.01, 0.5);
                continue;
            }

            Complex Correction(Complex at) =>
                mismatch.At(at, Effort.Finest) is { Value.Magnitude: > 0 } miss ? -miss.Over(circle.Slope) : 0;
            double noise = circle.Noise * radius;
            Complex root = energy, change = Correction(root);
            for (int steps = 0; steps < MostSteps && change.Magnitude < radius; steps++)
            {
                root += change;
                if (change.Magnitude <= noise + (2 * Lanes.Roundoff * root.Magnitude))
                {
                    break;
                }

                change = Correction(root);
            }

            if (!(circle.Noise <= 0.5 && change.Magnitude + (root - energy).Magnitude < radius))
            {
                return null;
            }

            // The last step has the error of W, and its own share of that of W'.
            double offset = (root - energy).Magnitude / radius;
            double slopeError = circle.Slope.Noise + (4 * circle.Rest * offset);
            double error = ((noise + (slopeError * change.Magnitude)) / (1 - (4 * MostRest)))
                + (2 * Lanes.Roundoff * root.Magnitude);
            if (offset > 1e-6 && offset * radius > 4 * error)
            {
                energy = root;
                continue;
            }

            return new(
                mismatch,
                root,
                error,
                circle.SlopeAt(root) with { Noise = circle.Slope.Noise + (4 * circle.Rest * error / radius) });
        }

        return null;
    }

    /// <summary>The Taylor series of W about an energy, from its values on a circle.</summary>
    /// <param name="Slope">W' at the centre.</param>
    /// <param name="Bend">W''/W' there.</param>
    /// <param name="Rest">The sum of the later terms, over the linear one.</param>
    /// <param name="Noise">The largest error of W, over the linear term.</param>
    private readonly record struct Circle(Miss Slope, Complex Bend, double Rest, double Noise)
    {
        public static Circle About(Mismatch mismatch, Complex centre, double radius)
        {
            Miss[] misses =
            [
                .. Enumerable.Range(0, CirclePoints)
                    .Select(j => mismatch.At(centre + (radius * Turn(j)), Effort.Finest)),
            ];
            var terms = new Complex[CirclePoints];
            double noise = 0;
            for (int j = 0; j < CirclePoints; j++)
            {
                Complex value = misses[j].Over(misses[0]);
                noise = Math.Max(noise, misses[j].Noise * value.Magnitude);
                for (int n = 0; n < CirclePoints; n++)
                {
                    terms[n] += value * Turn(-j * n) / CirclePoints;
                }
            }

            // The linear term takes in the ninth, which is far below the last, and the rounding of the points.
            double linear = terms[1].Magnitude;
            double rest = terms.Skip(2).Sum(term => term.Magnitude) / linear;

            // A cluster of eight or nine zeros has the values of one on the circle, but not inside it.
            Complex inner = mismatch.At(centre + (radius * s_inside), Effort.Finest).Over(misses[0]);
            rest = Math.Max(rest, (inner - terms[0] - (terms[1] * s_inside)).Magnitude / linear);
            double error = ((noise + (rest * terms[^1].Magnitude)) / linear)
                + (2 * Lanes.Roundoff * centre.Magnitude / radius);
            var slope = new Miss(centre, misses[0].Value * terms[1] / radius, misses[0].Scale, error);
            return double.IsFinite(rest + error)
                ? new(slope, 2 * terms[2] / terms[1] / radius, rest, noise / linear)
                : new(default, 0, double.PositiveInfinity, double.PositiveInfinity);
        }

        public Miss SlopeAt(Complex energy) =>
            Slope with { Value = Slope.Value * (1 + (Bend * (energy - Slope.Energy))) };

        private static Complex Turn(int j) =>
            Complex.FromPolarCoordinates(1, Math.Tau * (j % CirclePoints) / CirclePoints);
    }
}
