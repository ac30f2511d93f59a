using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>A solution on a short slice, as a power series about the slice's centre.</summary>
internal sealed class PowerSeries : ISliceSolution
{
    /// <summary>
    /// Twice the slice's radians is the most by which the phase turns, so this many parts have one node each.
    /// </summary>
    private const int Parts = 4;

    private static readonly Number[] s_inverses = [.. Enumerable.Range(1, Slice.Terms).Select(n => 1 / (Number)n)];

    private readonly Slice _slice;
    private readonly Taylor _value, _flux;
    private readonly State _start;
    private readonly int _side;

    public PowerSeries(Slice slice, Taylor force, int side, State start)
    {
        (_slice, _side, _start) = (slice, side, start);
        (Taylor y, Taylor u) = Expand(force, 1, 0);
        (Taylor z, Taylor v) = Expand(force, 0, 1);
        (Number a, Number b, Number c, Number d) = (y.At(side), z.At(side), u.At(side), v.At(side));
        Number first = ((d * start.Value) - (b * start.Flux)) / ((a * d) - (b * c));
        Number second = ((a * start.Flux) - (c * start.Value)) / ((a * d) - (b * c));
        (_value, _flux) = ((first * y) + (second * z), (first * u) + (second * v));
        Truncation = (_value.Bound(Slice.Terms - 2) / _value.Bound())
            + (_flux.Bound(Slice.Terms - 2) / (_flux.Bound() + 1e-300));
    }

    /// <summary>The share of the last two terms.</summary>
    public double Truncation { get; }

    public State At(Real t) => t == (double)_side ? _start : new State(_value.At(t), _flux.At(t), _start.Exponent) * 1;

    public long Nodes()
    {
        int sign = _start.Value.Size == 0 ? Math.Sign(_start.Flux.Re.High) : Math.Sign(_start.Value.Re.High), nodes = 0;
        for (int part = 1; part <= Parts; part++)
        {
            if (sign * _value.At((2.0 * part / Parts) - 1).Re.High <= 0)
            {
                (sign, nodes) = (-sign, nodes + 1);
            }
        }

        return nodes;
    }

    public Number SquareIntegral(long exponent) =>
        (_slice.Weight * _value * _value).Integral().Scale(2 * (_start.Exponent - exponent));

    private (Taylor Value, Taylor Flux) Expand(Taylor force, Number value, Number flux)
    {
        Number[] y = new Number[Slice.Terms], u = new Number[Slice.Terms];
        (y[0], u[0]) = (value, flux);
        for (int n = 0; n + 1 < Slice.Terms; n++)
        {
            y[n + 1] = _slice.Mass.Convolve(u, n) * s_inverses[n];
            u[n + 1] = (force.Convolve(y, n) - (2 * _slice.Damping.Convolve(u, n))) * s_inverses[n];
        }

        return (new(y, Slice.Terms), new(u, Slice.Terms));
    }
}
