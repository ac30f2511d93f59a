using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>The wave that enters at one end with amplitude 1, and leaves at the other.</summary>
internal sealed class Scattered
{
    private readonly Shot _shot;

    /// <summary>The wave leaves at the lowest x if the shot goes upwards.</summary>
    public Scattered(Equation equation, Slice[] slices, Real energy, bool upwards)
    {
        Real hair = (slices[^1].High - slices[0].Low) * 1e-29, low = slices[0].Low + hair;
        Real high = slices[^1].High - hair;
        Number far = equation.Impedance(energy, upwards ? low : high);
        Number near = equation.Impedance(energy, upwards ? high : low);
        Number inwards = upwards ? -Number.I : Number.I;
        _shot = new(slices, energy, upwards, new(1, inwards * far));
        State end = _shot.End;
        Incoming = new State((end.Value + (end.Flux / (inwards * near))) / 2, 0, end.Exponent);
        RootOfReflection = Real.Sqrt(((end.Value / Incoming.Value) - 1).Norm);
        LogTransmission = far.Re.High <= 0
            ? double.NegativeInfinity
            : Real.Log(far.Re / near.Re / Incoming.Value.Norm) - (Incoming.LogScale * 2.0);
    }

    /// <summary>The amplitude that must enter for 1 to leave, as the value of a state.</summary>
    public State Incoming { get; }

    public Real LogTransmission { get; }

    public Real RootOfReflection { get; }

    public State At(Real x)
    {
        State state = _shot.At(x) * (1 / Incoming.Value);
        return state with { Exponent = state.Exponent - Incoming.Exponent };
    }
}
