using System.ComponentModel;
using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.CompilerServices;

/// <summary>
/// The value of the energy inside V, p and w. A kernel treats it as a parameter, and is then linear in its eigenvalue.
/// Intervals and balls may also be given a range of it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct FrozenEnergy
{
    private readonly double _imaginary, _radius;

    internal FrozenEnergy(Complex energy, double radius = 0) =>
        (Real, _imaginary, _radius) = (energy.Real, energy.Imaginary, radius);

    /// <summary>Its real part, by which conditions are decided.</summary>
    public double Real { get; }

    /// <summary>Whether it makes the formulas complex.</summary>
    public bool IsComplex => _imaginary != 0;

    /// <summary>It, as a kernel's number.</summary>
    [MethodImpl(AggressiveInlining)]
    public T As<T>()
        where T : unmanaged, IKernelNumber<T>
    {
        if (typeof(T) == typeof(Interval) && !IsComplex)
        {
            return Unsafe.BitCast<Interval, T>(new(Real - _radius, Real + _radius));
        }

        if (typeof(T) == typeof(Ball<Complex<Scalar>>) && _radius > 0)
        {
            return Unsafe.BitCast<Ball<Complex<Scalar>>, T>(
                Ball<Complex<Scalar>>.Around(Real, _radius) + Ball<Complex<Scalar>>.FromComplex(0, _imaginary));
        }

        return IsComplex ? T.FromComplex(Real, _imaginary) : T.From(Real);
    }
}
