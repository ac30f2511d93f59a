using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>The closed form on a constant slice. Its two exponentials stay apart, so no barrier costs digits.</summary>
internal sealed class TwoWaves : ISliceSolution
{
    private readonly Slice _slice;
    private readonly Number _fast, _slow;
    private readonly State _start, _fastWave, _slowWave;
    private readonly int _side;

    /// <summary>The rates are −γ ± root. The smaller comes from their product, which does not cancel.</summary>
    public TwoWaves(Slice slice, Number force, Number root, int side, State start)
    {
        Number mass = slice.Mass[0], damping = slice.Damping[0];
        (_slice, _side, _start) = (slice, side, start);
        _fast = (root - damping).Size > (root + damping).Size ? root - damping : -root - damping;
        _slow = damping.Size == 0 ? -_fast : -(mass * force) / _fast;
        State Wave(Number rate, Number other) =>
            new State(1, rate / mass, start.Exponent)
                * (((mass * start.Flux) - (other * start.Value)) / (rate - other));
        (_fastWave, _slowWave) = (Wave(_fast, _slow), Wave(_slow, _fast));
    }

    public State At(Real t) => t == (double)_side
        ? _start
        : _fastWave.TimesExp(_fast * (t - _side)) + _slowWave.TimesExp(_slow * (t - _side));

    public long Nodes()
    {
        int sign = _start.Value.Size == 0 ? Math.Sign(_start.Flux.Re.High) : Math.Sign(_start.Value.Re.High);
        int odd = sign * At(1.0).Value.Re.High <= 0 ? 1 : 0;
        double k = Math.Abs(_fast.Im.High), slope = sign * (_slice.Mass[0] * _start.Flux).Re.High;
        if (k == 0)
        {
            return odd;
        }

        // Prüfer's angle gives the count to within one, and the sign at the end settles it.
        double turns = (Math.Atan2(k * _start.Value.Size, slope) + (2 * k)) / Math.PI;
        return odd + (2 * (long)Math.Round((turns - 0.5 - odd) / 2));
    }

    public Number SquareIntegral(long exponent)
    {
        Number Size(State wave) => wave.Value.Scale(wave.Exponent - exponent);
        Number Own(State wave, Number rate)
        {
            Number low = Size(wave.TimesExp(rate * (-1 - _side))), high = Size(wave.TimesExp(rate * (1 - _side)));
            return ((high * high) - (low * low)) / (2 * rate);
        }

        Number cross = 4 * Size(_fastWave) * Size(_slowWave);
        return _slice.Weight[0] * (Own(_fastWave, _fast) + Own(_slowWave, _slow) + cross);
    }
}
