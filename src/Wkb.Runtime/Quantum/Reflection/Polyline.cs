using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>Carries a solution along straight legs in the complex plane, each with a mesh of its own.</summary>
internal sealed class Polyline(Equation equation, double energy, double piece, Effort effort, WkbOptions options)
{
    /// <summary>A leg's direction is rounded, which moves its end by this many roundoffs of its length.</summary>
    private const double LegRoundings = 4;

    /// <summary>The solution at the last corner and its relative error, or null if a leg cannot be solved.</summary>
    /// <param name="corners">The path.</param>
    /// <param name="slope">y'/y at the first corner, where y is 1.</param>
    /// <param name="error">The relative error of that slope.</param>
    public (State End, double Estimate)? Carry(IReadOnlyList<ClearPoint> corners, Complex slope, double error)
    {
        // Everything is held as (y, y'/|q|), in which a leg on one level nearly keeps the size of every solution.
        var legs = new Leg[corners.Count - 1];
        var logSizes = new double[corners.Count];
        (Complex value, slope) = (1, slope / corners[0].Rate.Magnitude);
        logSizes[0] = Math.Log(Size(value, slope));
        double logScale = 0;
        for (int i = 0; i < legs.Length; i++)
        {
            if (Solve(corners[i], corners[i + 1]) is not { } leg)
            {
                return null;
            }

            legs[i] = leg;
            (value, slope) = leg.Matrix.Times(value, slope);
            double whole = Math.Round(Math.Log(Size(value, slope)));
            (value, slope) = (value * Math.Exp(-whole), slope * Math.Exp(-whole));
            logScale += leg.Matrix.LogScale + whole;
            logSizes[i + 1] = logScale + Math.Log(Size(value, slope));
        }

        // Each leg's error goes through the product of the legs after it.
        var after = new Matrix(1, 0, 0, 1, 0);
        double estimate = 0;
        for (int i = legs.Length - 1; i >= 0; i--)
        {
            estimate += legs[i].Error * Math.Exp(after.LogNorm + legs[i].Matrix.LogNorm + logSizes[i] - logSizes[^1]);
            after = after.Times(legs[i].Matrix);
        }

        estimate += error * Math.Exp(after.LogNorm + logSizes[0] - logSizes[^1]);
        var end = new State
        {
            Value = value.ToScalar(),
            Derivative = (slope * corners[^1].Rate.Magnitude).ToScalar(),
            LogScale = logScale,
        };
        return estimate < 0.5 ? (end, estimate / (1 - estimate)) : null;
    }

    private static double Size(Complex first, Complex second) => double.Hypot(first.Magnitude, second.Magnitude);

    private Leg? Solve(in ClearPoint from, in ClearPoint to)
    {
        Complex chord = to.Z - from.Z;
        if (chord == 0)
        {
            return new(new(1, 0, 0, 1, 0), 0);
        }

        double length = chord.Magnitude;
        Ray ray = Ray.From(from.Z, chord / length, piece);
        using var trajectory = new Trajectory(equation, 0, length, [], options);
        if (trajectory.TryBuild(energy, ray, effort) is not null)
        {
            return null;
        }

        (double before, double behind) = (from.Rate.Magnitude, to.Rate.Magnitude);
        Propagation first = trajectory.Carry(1, 0);
        Propagation second = trajectory.Carry(0, before * ray.Direction);
        double logScale = Math.Max(first.Arrival.LogScale, second.Arrival.LogScale);
        (Complex a, Complex c) = Column(first.Arrival);
        (Complex b, Complex d) = Column(second.Arrival);

        // The solver measured its errors by its own wavenumber, which on a short leg is 1/length.
        double own = trajectory.Mesh.ErrorWavenumber(trajectory.Mesh.Panels[^1], atEnd: true);
        double error = Math.Max(first.Estimate, second.Estimate) * Math.Max(own / behind, behind / own);
        error += LegRoundings * Lanes.Roundoff * (2 + (length * Math.Max(before, behind)));
        return new(new(a, b, c, d, logScale), error);

        (Complex Value, Complex Slope) Column(in State state)
        {
            double factor = Math.Exp(state.LogScale - logScale);
            return (factor * state.Value.ToComplex(), factor * state.Derivative.ToComplex() / (behind * ray.Direction));
        }
    }

    /// <summary>The matrix of a leg, and its error over its norm.</summary>
    private readonly record struct Leg(Matrix Matrix, double Error);

    /// <summary>By rows, and times exp(<paramref name="LogScale"/>).</summary>
    private readonly record struct Matrix(Complex A, Complex B, Complex C, Complex D, double LogScale)
    {
        /// <summary>The logarithm of Frobenius's norm.</summary>
        public double LogNorm => LogScale + Math.Log(double.Hypot(Size(A, B), Size(C, D)));

        public (Complex Value, Complex Slope) Times(Complex value, Complex slope) =>
            ((A * value) + (B * slope), (C * value) + (D * slope));

        public Matrix Times(in Matrix right)
        {
            (Complex a, Complex c) = Times(right.A, right.C);
            (Complex b, Complex d) = Times(right.B, right.D);
            double size = double.Hypot(Size(a, b), Size(c, d));
            return new(a / size, b / size, c / size, d / size, LogScale + right.LogScale + Math.Log(size));
        }
    }
}
