using System.Numerics;
using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>y and its flux py' at a point, each to be multiplied by 2 to the power of the exponent.</summary>
internal readonly record struct State(Number Value, Number Flux, long Exponent = 0)
{
    private static readonly Real s_logTwo = Real.Log(2.0);

    public Real LogScale => s_logTwo * (double)Exponent;

    public static State operator *(State s, Number factor) => Balanced(s.Value * factor, s.Flux * factor, s.Exponent);

    public static State operator +(State s, State t)
    {
        long top = Math.Max(s.Exponent, t.Exponent), first = s.Exponent - top, second = t.Exponent - top;
        return Balanced(s.Value.Scale(first) + t.Value.Scale(second), s.Flux.Scale(first) + t.Flux.Scale(second), top);
    }

    /// <summary>This times exp(z), whatever the size of z.</summary>
    public State TimesExp(Number z)
    {
        double doublings = Math.Round(z.Re.High / s_logTwo.High);
        return doublings < -1e17
            ? this with { Exponent = long.MinValue / 4 }
            : this with { Exponent = Exponent + (long)doublings } * Number.Exp(z - (s_logTwo * doublings));
    }

    /// <summary>log₂ hypot(|y|, |py'|/impedance).</summary>
    public double LogSize(double impedance) => Exponent + Math.Log2(double.Hypot(Value.Size, Flux.Size / impedance));

    /// <summary>The library's measure of the error of y and y', where the wavenumber is k.</summary>
    public double ErrorOf(Complex value, Complex derivative, Number stiffness, double k)
    {
        Number slope = Flux / stiffness;
        double valueError = (((Number)value).Scale(-Exponent) - Value).Size;
        double slopeError = (((Number)derivative).Scale(-Exponent) - slope).Size;
        return double.Hypot(valueError, slopeError / k) / double.Hypot(Value.Size, slope.Size / k);
    }

    public override string ToString() => $"y = {Value.Scale(Exponent)}, py' = {Flux.Scale(Exponent)}";

    private static State Balanced(Number value, Number flux, long exponent)
    {
        double size = value.Size + flux.Size;
        int shift = size == 0 ? 0 : Math.ILogB(size);
        return new(value.Scale(-shift), flux.Scale(-shift), size == 0 ? long.MinValue / 4 : exponent + shift);
    }
}
