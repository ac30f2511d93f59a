using System.Numerics;

namespace Wkb.Tests.Quantum;

/// <summary>The exact scattering of constant layers between two leads at V = 0.</summary>
internal static class Slabs
{
    public static (double Transmission, double Reflection) Scatter(
        double epsilon, double energy, params (Complex V, double Width)[] layers)
    {
        Complex lead = Complex.ImaginaryOne * Math.Sqrt(energy) / epsilon, value = 1, slope = -lead;
        foreach ((Complex v, double width) in layers)
        {
            Complex k = Complex.Sqrt(energy - v) / epsilon, cos = Complex.Cos(k * width), sin = Complex.Sin(k * width);
            (value, slope) = ((cos * value) + (sin / k * slope), (cos * slope) - (k * sin * value));
        }

        double incoming = 0.5 * (value - (slope / lead)).Magnitude;
        double returning = 0.5 * (value + (slope / lead)).Magnitude;
        return (1 / (incoming * incoming), Math.Pow(returning / incoming, 2));
    }
}
