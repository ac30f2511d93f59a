using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// A value and a derivative, both to be multiplied by exp(<see cref="LogScale"/>), which is a whole number.
/// </summary>
internal struct State
{
    public Complex<Scalar> Value;
    public Complex<Scalar> Derivative;
    public double LogScale;

    /// <summary>
    /// Copies double by double. The JIT would load them as one vector, which stalls on the narrow stores just before.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void CopyTo(out State target)
    {
        target.Value = new(new(Value.Re.Value), new(Value.Im.Value));
        target.Derivative = new(new(Derivative.Re.Value), new(Derivative.Im.Value));
        target.LogScale = LogScale;
    }

    /// <summary>hypot(|y|, |y'|/k), apart from the scale.</summary>
    public readonly double Size(double k)
    {
        // The squares cost far less, wherever they are in range.
        double square = Value.Norm() + Derivative.Times(1 / k).Norm();
        return square is > 1e-280 and < 1e280
            ? Math.Sqrt(square)
            : double.Hypot(Value.ToComplex().Magnitude, Derivative.ToComplex().Magnitude / k);
    }

    /// <summary>Its logarithm, with the scale.</summary>
    public readonly double LogSize(double k) => LogScale + Math.Log(Size(k));

    /// <summary>The factor that best turns another state into this one, apart from their scales.</summary>
    public readonly Complex Over(in State other, double k)
    {
        double size = other.Size(k);
        Complex value = other.Value.ToComplex() / size, slope = other.Derivative.ToComplex() / k / size;
        return ((Value.ToComplex() * Complex.Conjugate(value))
            + (Derivative.ToComplex() / k * Complex.Conjugate(slope))) / size;
    }
}
