using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// Shows that a <see cref="PowerFit"/> holds all the way to the end, and not only at its samples. The way is cut into
/// cells. On a disc around each, balls show the formula to be holomorphic and not much larger than on the axis, as for
/// a panel. Any feature there is then about as wide as the cell, and shows at its middle or its edge.
/// </summary>
internal sealed class FitCheck
{
    /// <summary>
    /// The largest ratio of a cell's distances. Its disc then keeps a quarter of its centre's distance from the end.
    /// </summary>
    private const double WidestCell = 4;

    /// <summary>After a cell that passes, the next is longer by this power. Tuned.</summary>
    private const double Lengthening = 1.25;

    /// <summary>A cell this short, beside its distance, holds a point at which the formula is not analytic.</summary>
    private const double Shortest = 1e-12;

    /// <summary>
    /// Beyond this power of a horizon at which the formula gives out, its parts are subnormal, and balls fail first.
    /// </summary>
    private const double Legible = 0.95;

    /// <summary>After so many discs the rest of the way is left to the solver.</summary>
    private const int MostDiscs = 50_000;

    /// <summary>A departure of B or Q below this changes no solution by a roundoff, on any way.</summary>
    private const double Negligible = 1e-18;

    /// <summary>A sample with more relative rounding than the first is taken again in double-double.</summary>
    /// <remarks>With more than the second, the formula has no digit in double, and its balls show nothing.</remarks>
    private const double Noisy = 1e-14, Blind = 1e-2;

    /// <summary>The roundings in a sample and in the fit's value that their own bounds leave out.</summary>
    private const double Roundings = 16;

    private readonly Approach _way;
    private readonly PowerFit _fit;
    private readonly double _piece;

    private FitCheck(Approach way, PowerFit fit) => (_way, _fit, _piece) = (way, fit, way.Piece(fit.Ratio));

    /// <summary>The farthest-reaching fit, from a ratio on, from which the formula departs nowhere.</summary>
    /// <param name="way">The way to the end.</param>
    /// <param name="first">The least ratio on the last piece.</param>
    /// <param name="forFlux">Whether errors count in py', as for a solution that is not the principal one.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static PowerFit Find(Approach way, double first, bool forFlux, CancellationToken cancellation)
    {
        while (true)
        {
            PowerFit fit = PowerFit.Find(way, first, forFlux, cancellation);
            if (new FitCheck(way, fit).Departure(cancellation) is not { } ratio)
            {
                return fit;
            }

            first = Math.Max(ratio, 2 * fit.Ratio);
        }
    }

    /// <summary>The ratio at the far edge of the first cell that fails, if any does.</summary>
    /// <param name="way">The way to the end.</param>
    /// <param name="ratio">Where the cells begin.</param>
    /// <param name="last">Where they end.</param>
    /// <param name="holds">Whether a fit holds between two points, or null if a shorter cell may show it.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static double? Departure(
        Approach way, double ratio, double last, Func<double, double, bool?> holds, CancellationToken cancellation)
    {
        double step = WidestCell;
        for (int discs = 0; ratio < last; discs++)
        {
            cancellation.ThrowIfCancellationRequested();
            double next = Math.Min(ratio * step, last);
            (double from, double to) = (way.Point(ratio), way.Point(next));
            if (holds(from, to) is { } verdict)
            {
                if (!verdict)
                {
                    return next;
                }

                ratio = next;
                step = step == WidestCell ? step : Math.Min(Math.Pow(step, Lengthening), WidestCell);
            }
            else if (discs > MostDiscs)
            {
                return way.Horizon;
            }
            else if (step < 1 + Shortest || Math.Abs(to - from) <= Stretch.Resolution(from))
            {
                return (way.IsCutShort || way.X == 0) && ratio > Math.Pow(way.Horizon, Legible) ? null : next;
            }
            else
            {
                step = Math.Sqrt(step);
            }
        }

        return null;
    }

    private double? Departure(CancellationToken cancellation) =>
        _fit.Ratio < _way.Horizon && !Agrees(_way.Point(_fit.Ratio), out _)
            ? _fit.Ratio
            : Departure(_way, _fit.Ratio, _way.Horizon, Holds, cancellation);

    private bool? Holds(double from, double to)
    {
        if (!Agrees(from + (0.5 * (to - from)), out Sizes middle) || !Agrees(to, out Sizes edge))
        {
            return false;
        }

        return middle.IsBlind || edge.IsBlind || IsTame(from, to, middle, edge) ? true : null;
    }

    /// <summary>
    /// Whether each formula is bounded on the disc by its sizes at two points, or by the pull of a pole.
    /// </summary>
    private bool IsTame(double from, double to, in Sizes middle, in Sizes edge)
    {
        DiscBounds disc = _way.Equation.Bounds(from, to, _piece);
        double distance = Math.Abs(Offset(from + (0.5 * (to - from))));
        double unit = _way.Equation.Epsilon / distance;
        double leastFactor = _fit.W.Error * unit * unit;
        return disc.Base <= Neighbourhood.Growth * ((unit * unit) + Math.Max(middle.Base, edge.Base))
            && disc.Gamma <= Neighbourhood.Growth * ((1 / distance) + Math.Max(middle.Gamma, edge.Gamma))
            && disc.Factor <= Neighbourhood.Growth * (leastFactor + Math.Max(middle.Factor, edge.Factor));
    }

    /// <summary>Whether B, Q and W at a point are those of the fit, to its error and their rounding.</summary>
    private bool Agrees(double x, out Sizes sizes)
    {
        (Measured a, Measured factor, Measured gamma) = _way.Equation.Probe(x, _piece);
        double offset = Offset(x), unit = offset / _way.Equation.Epsilon;
        double drag = _way.IsInfinite ? -2 * offset : 2 * offset;
        Measured b = new((drag * gamma.Value) + (_way.IsInfinite ? 1 : -1), Math.Abs(drag) * gamma.Error);
        Measured q = new(a.Value * unit * unit, a.Error * unit * unit);
        Measured w = new(factor.Value * unit * unit, factor.Error * unit * unit);
        double noise = Math.Max(Math.Max(Noise(b, 1), Noise(q, 1)), Noise(w, _fit.W.Error + double.Epsilon));
        sizes = new(Size(a.Value) + a.Error, Size(factor.Value) + factor.Error, Size(gamma.Value) + gamma.Error)
        {
            IsBlind = !(noise <= Blind),
        };
        if (!(noise <= Noisy))
        {
            Span<Complex<Wide<Scalar>>> precise = stackalloc Complex<Wide<Scalar>>[3];
            PowerFit.Sample(_way, Wide<Scalar>.From(x) - _way.Origin, _piece, precise);
            b = new(precise[0].Narrow(), Pass.WideGain * b.Error);
            q = new(precise[1].Narrow(), Pass.WideGain * q.Error);
            w = new(precise[2].Narrow(), Pass.WideGain * w.Error);
        }

        double share = Math.Abs(_way.IsInfinite ? _way.Offset(_fit.Ratio) / offset : offset / _way.Offset(_fit.Ratio));
        double sigma = _fit.Root == 1 ? share : Math.Sqrt(share);

        // A pole between two doubles is found only so well. What that does to the fit's nearest sample grows as 1/s.
        double growth = _way.IsInfinite || _way.X == 0 ? 1 : 1 + (FitPart.Nodes[^1].High / share);
        return Matches(_fit.B, sigma, b, (growth * _fit.B.Error) + (Roundings * Lanes.Roundoff))
            && Matches(_fit.Q, sigma, q, (growth * _fit.Q.Error) + Negligible)
            && Matches(_fit.W, sigma, w, growth * _fit.W.Error);
    }

    /// <summary>A sample whose rounding has no bound shows no departure.</summary>
    private static bool Matches(FitPart part, double sigma, Measured sample, double least)
    {
        Complex value = part.At(sigma, out double terms);
        double allowed = least + part.Error + (2 * sample.Error) + (Roundings * Lanes.Roundoff * terms);
        return Size(sample.Value - value) <= allowed || !double.IsFinite(sample.Error);
    }

    private static double Noise(Measured sample, double least) => sample.Error / (least + Size(sample.Value));

    private static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);

    private double Offset(double x) => x - _way.Origin.High - _way.Origin.Low;

    /// <summary>|V/p|, |w/p| and |γ| at a point, with their rounding.</summary>
    private readonly record struct Sizes(double Base, double Factor, double Gamma)
    {
        public bool IsBlind { get; init; }
    }
}
