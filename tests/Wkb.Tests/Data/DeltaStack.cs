using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Data;

/// <summary>
/// Constant layers between two half-spaces, with a delta on any edge: closed forms for −ε²(ψ'/m)' + Vψ = Eψ, in
/// double-double.
/// </summary>
/// <param name="Epsilon">ε.</param>
/// <param name="Edges">The n places, rising, and the strength of the delta on each.</param>
/// <param name="Layers">V and m in the n + 1 regions.</param>
internal sealed record DeltaStack(
    double Epsilon, (Real X, Real Strength)[] Edges, (double Height, double Mass)[] Layers)
{
    public double Threshold => Math.Min(Layers[0].Height, Layers[^1].Height);

    /// <summary>The zeros of the solution that dies to the left, which are as many as the levels below.</summary>
    public long CountBelow(Real energy)
    {
        Wave wave = Across(energy, new(1.0, Impedance(0, energy)));
        Real growing = wave.Flux + (Impedance(Layers.Length - 1, energy) * wave.Value);
        return wave.Zeros + (growing * wave.Value < 0.0 ? 1 : 0);
    }

    public Real Level(int index)
    {
        double depth = Math.Abs(Threshold) + Layers.Max(layer => Math.Abs(layer.Height)) + double.Epsilon;
        while (CountBelow(Threshold - depth) > 0)
        {
            depth *= 16;
        }

        (Real low, Real high) = (Threshold - depth, Threshold);
        for (int halving = 0; halving < 140; halving++)
        {
            Real middle = 0.5 * (low + high);
            (low, high) = CountBelow(middle) > index ? (low, middle) : (middle, high);
        }

        return low;
    }

    public Real LogTransmission(Real energy)
    {
        (Real left, Real right) = (Impedance(0, energy), Impedance(Layers.Length - 1, energy));
        Wave even = Across(energy, new(1.0, 0.0)), odd = Across(energy, new(0.0, left));
        Real ratio = Real.Exp(odd.Log - even.Log);
        Real first = (right * even.Value) + (odd.Flux * ratio), second = even.Flux - (right * odd.Value * ratio);
        return Real.Log(4.0 * left * right / ((first * first) + (second * second))) - (2.0 * even.Log);
    }

    /// <summary>cos of Bloch's phase, for the cell from the first edge to the last.</summary>
    public Real HalfTrace(Real energy)
    {
        Wave even = Across(energy, new(1.0, 0.0)), odd = Across(energy, new(0.0, 1.0));
        return 0.5 * ((even.Value * Real.Exp(even.Log)) + (odd.Flux * Real.Exp(odd.Log)));
    }

    private Real Rate(int layer, Real energy) =>
        Real.Sqrt(Real.Abs(energy - Layers[layer].Height) * Layers[layer].Mass) / Epsilon;

    private Real Impedance(int layer, Real energy) => Rate(layer, energy) / Layers[layer].Mass;

    private Wave Across(Real energy, Wave wave)
    {
        for (int edge = 0; edge < Edges.Length; edge++)
        {
            wave = wave with { Flux = wave.Flux + (Edges[edge].Strength / Epsilon / Epsilon * wave.Value) };
            if (edge + 1 < Edges.Length)
            {
                wave = Through(edge + 1, Edges[edge + 1].X - Edges[edge].X, energy, wave);
            }
        }

        return wave;
    }

    private Wave Through(int layer, Real width, Real energy, Wave wave)
    {
        (Real phase, Real impedance) = (Rate(layer, energy) * width, Impedance(layer, energy));
        bool travels = energy > Layers[layer].Height;
        (Real even, Real odd, Real log) = travels ? (Real.Cos(phase), Real.Sin(phase), 0.0)
            : phase < 1.0 ? (Real.Cosh(phase), Real.Sinh(phase), 0.0)
            : (0.5 * (1.0 + Real.Exp(-2.0 * phase)), 0.5 * (1.0 - Real.Exp(-2.0 * phase)), phase);
        Real reach = phase == 0.0 ? width * Layers[layer].Mass : odd / impedance;
        Real value = (even * wave.Value) + (reach * wave.Flux);
        Real flux = (even * wave.Flux) + ((travels ? -impedance : impedance) * odd * wave.Value);

        // The count is that of whole half-turns, or one more, as the signs say.
        long turns = travels ? (long)(phase / Real.Pi) : 0;
        bool changes = (value < 0.0) != (wave.Value < 0.0);
        Real size = value == 0.0 ? 1.0 : Real.Abs(value) + Real.Abs(flux * reach);
        return new(value / size, flux / size, wave.Log + log + Real.Log(size))
        {
            Zeros = wave.Zeros + turns + (changes == (turns % 2 == 1) ? 0 : 1),
        };
    }

    private readonly record struct Wave(Real Value, Real Flux, Real Log = default)
    {
        public long Zeros { get; init; }
    }
}
