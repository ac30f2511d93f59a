using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Chebyshev;

namespace Wkb.Solver;

/// <summary>
/// The part of Green's integral that does not oscillate, out to infinity. It is a constant times ∫∂q, and diverges as
/// the phase kd − η·ln 2kd changes, against which the amplitudes are measured. That change is taken off.
/// </summary>
/// <remarks>
/// Far enough out the integrand is a short series in 1/d, which gives the finite part. Up to there cells are added.
/// </remarks>
/// <param name="identity">The integral.</param>
/// <param name="end">The end.</param>
/// <param name="origin">A point inside, from which the series counts distances.</param>
internal sealed class SmoothTail(GreenIdentity identity, double end, double origin)
{
    /// <summary>The terms of the series. More would amplify rounding more.</summary>
    private const int Terms = 12;

    /// <summary>By about half the cube of that, the finite part amplifies the last coefficients.</summary>
    private const double Amplification = 1000;

    /// <summary>Coefficients below this many roundoffs of the first are rounding, and are dropped.</summary>
    private const double Noise = 4;

    /// <summary>A sum is good enough within this share of its size.</summary>
    private const double Good = 1e-12;

    /// <summary>The walk outwards ends when rounding has made the error this many times the least.</summary>
    private const double Worse = 100;

    private readonly GreenDensities _densities = identity.Densities;
    private readonly int _count = identity.Densities.Formula.Columns.Length;

    /// <summary>Adds the integral from a point outwards.</summary>
    /// <param name="x">The point.</param>
    /// <param name="parts">The waves there.</param>
    /// <returns>∂η for each name, with its error.</returns>
    public ComplexTally[] Add(double x, Crossed parts)
    {
        _densities.SmoothPart = parts;
        var between = new ComplexTally[_count];
        var best = new (ComplexTally Sum, double Error, ComplexTally Charge)[_count];
        var drifts = new Drift[_count];
        Array.Fill(best, (default, double.PositiveInfinity, default));
        foreach ((double from, double to) in new GradedCells(x, end, origin).All())
        {
            bool isDone = true;
            LocalWaves waves = Sample(from);
            for (int column = 0; column < _count; column++)
            {
                (ComplexTally rest, ComplexTally charge) = FinitePart(column, from, waves, parts);
                ComplexTally total = between[column] + (rest with { Error = 0 });
                double error = rest.Error + drifts[column].ToCome(total.Value, rest.Error);
                if (error < best[column].Error || drifts[column].IsSlow)
                {
                    best[column] = (total, error, charge);
                }

                isDone &= best[column].Error <= identity.Sums.Allowed(column) + (Good * total.Size)
                    || error > Worse * best[column].Error;
            }

            if (isDone)
            {
                break;
            }

            _densities.Cell = new(Math.Min(from, to), Math.Max(from, to), 0);
            ComplexTally[] cell = identity.Sums.Apart(() => identity.Sums.Add(_densities, from, to));
            between = [.. between.Zip(cell, (sum, term) => sum + term)];
        }

        _densities.SmoothPart = null;
        for (int column = 0; column < _count; column++)
        {
            identity.Sums.Add(column, best[column].Sum);
            identity.Sums.AddUnresolved(column, best[column].Error, end);
        }

        return [.. best.Select(entry => entry.Charge)];
    }

    private static double Angle(int node) => (node + 0.5) / Terms;

    /// <summary>A function of s = (1 + t)/2 as limit + slope·s + s²·h(s).</summary>
    /// <returns>The limit, the slope, ∫h from 0 to 1, and the size of the last coefficients.</returns>
    private static (Complex Limit, Complex Slope, Complex Integral, double Tail) Expand(Func<int, Complex> value)
    {
        Span<Complex<Scalar>> series = stackalloc Complex<Scalar>[Terms], quotient = stackalloc Complex<Scalar>[Terms];
        Complex[] values = [.. Enumerable.Range(0, Terms).Select(value)];
        double noise = Noise * Lanes.Roundoff * values.Max(z => z.Magnitude);
        for (int k = 0; k < Terms; k++)
        {
            // The first value is taken off, so that a constant leaves no rounding in the later coefficients.
            Complex sum = 0;
            for (int j = 0; j < Terms; j++)
            {
                sum += (values[j] - values[0]) * double.CosPi(k * Angle(j));
            }

            sum = k == 0 ? values[0] + (sum / Terms) : 2 * sum / Terms;
            series[k] = sum.Magnitude <= noise ? default : sum.ToScalar();
        }

        double tail = series[^1].ToComplex().Magnitude + series[^2].ToComplex().Magnitude + (0.25 * noise);
        Complex limit = Peel(series, quotient), slope = Peel(quotient[..^1], series);
        ChebyshevSeries.Integrate<Complex<Scalar>>(series[..^2], quotient);
        Complex rest = ChebyshevSeries.Evaluate<Complex<Scalar>>(quotient[..^1], Complex<Scalar>.From(1)).ToComplex();
        return (limit, 2 * slope, 2 * rest, tail);
    }

    /// <summary>Returns the value at −1, and divides what is left by 1 + t.</summary>
    private static Complex Peel(Span<Complex<Scalar>> series, Span<Complex<Scalar>> quotient)
    {
        ChebyshevSeries.DivideByOnePlusT<Complex<Scalar>>(series, quotient);
        return ChebyshevSeries.Evaluate<Complex<Scalar>>(series, Complex<Scalar>.From(-1)).ToComplex();
    }

    /// <summary>
    /// Samples at the zeros of a Chebyshev polynomial in s, the distance of x over that of the point.
    /// </summary>
    private LocalWaves Sample(double x)
    {
        double[] xs = [.. Enumerable.Range(
            0, Terms).Select(j => origin + ((x - origin) / Math.Pow(double.CosPi(0.5 * Angle(j)), 2)))];
        _densities.Formula.SelectPiece(xs[0]);
        return _densities.SampleWaves(xs);
    }

    private (ComplexTally Integral, ComplexTally Charge) FinitePart(
        int column, double x, LocalWaves waves, Crossed parts)
    {
        double distance = Math.Abs(x - origin), outward = Math.Sign(end), epsilon = _densities.Formula.Epsilon;
        (Complex limit, Complex slope, Complex rest, double tail) =
            Expand(node => _densities.Smooth(column, node, parts));
        (Complex k, Complex rateSlope, _, double rateTail) = Expand(node => outward * waves.Rates[node]);
        Complex log = Complex.Log(2 * k * distance);

        // q = k − η/d, and the phase also changes by −η·∂k/k.
        Complex value = (distance * (rest - (slope * log) - (limit * rateSlope / k))) - (limit * outward * x);
        double length = (distance * (1 + log.Magnitude)) + Math.Abs(x);
        double size = parts.Size * _densities.SmoothSize(column, 0) * (distance + Math.Abs(x));
        double error = Amplification * ((tail * length) + ((limit / k).Magnitude * rateTail * distance));
        error += size == 0 ? 0 : 4 * waves.Error * size;

        // The integrand is −2ε²·∂q times the sum of the two constants.
        Complex toCharge = distance / (2 * epsilon * epsilon * outward * (parts.RisingFalling + parts.FallingRising));
        return (new(value, size, error), new ComplexTally(slope, slope.Magnitude, Amplification * tail) * toCharge);
    }
}
