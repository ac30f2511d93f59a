using System.Runtime.InteropServices;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

// Of a real potential on the axis, Re a, Im a and γ are real formulas, which cost a quarter as much in real numbers.
// They are computed so in the types in which the marcher spends its time.
internal partial struct ComplexEnergyKernel<TKernel>
{
    [MethodImpl(AggressiveInlining)]
    private bool TryRealValues<T>(in T x, bool withDamping, out T a, out T damping)
        where T : unmanaged
    {
        Unsafe.SkipInit(out a);
        Unsafe.SkipInit(out damping);
        return _isReal && (
            TryOnDisc(x, withDamping, ref a, ref damping)
            || TryOnLanes<T, Lanes512>(x, withDamping, ref a, ref damping)
            || TryOnLanes<T, Lanes256>(x, withDamping, ref a, ref damping)
            || TryOnLanes<T, Lanes128>(x, withDamping, ref a, ref damping));
    }

    /// <summary>The jets of a, and of γ if there is room for it. In any other case the counts are 0.</summary>
    [MethodImpl(AggressiveInlining)]
    private (int, int) RealJets<T>(in T x, in T unit, Span<T> jet, Span<T> damping, Span<T> work)
        where T : unmanaged => !_isReal ? default
        : typeof(T) == typeof(Complex<Lanes512>) ? RealJets<T, Lanes512>(x, unit, jet, damping, work)
        : typeof(T) == typeof(Complex<Lanes256>) ? RealJets<T, Lanes256>(x, unit, jet, damping, work)
        : typeof(T) == typeof(Complex<Lanes128>) ? RealJets<T, Lanes128>(x, unit, jet, damping, work)
        : typeof(T) == typeof(Complex<Wide<Lanes512>>) ? RealJets<T, Wide<Lanes512>>(x, unit, jet, damping, work)
        : typeof(T) == typeof(Complex<Wide<Lanes256>>) ? RealJets<T, Wide<Lanes256>>(x, unit, jet, damping, work)
        : default;

    [MethodImpl(AggressiveInlining)]
    private bool TryOnDisc<T>(in T x, bool withDamping, ref T a, ref T damping)
        where T : unmanaged
    {
        if (typeof(T) != typeof(Ball<Complex<Scalar>>))
        {
            return false;
        }

        // The circle round a removable point leaves the axis.
        Ball<Complex<Scalar>> disc = Unsafe.BitCast<T, Ball<Complex<Scalar>>>(x);
        if (disc.Centre.Im != 0 || disc.Marks != BallMarks.None)
        {
            return false;
        }

        var around = Ball<Scalar>.Around(disc.Centre.Re, disc.Radius);
        Parts(around, withDamping, out Ball<Scalar> re, out Ball<Scalar> im, out Ball<Scalar> gamma);
        Unsafe.As<T, Ball<Complex<Scalar>>>(ref a) = Ball<Complex<Scalar>>.Of(re)
            + (Ball<Complex<Scalar>>.FromComplex(0, 1) * Ball<Complex<Scalar>>.Of(im));
        Unsafe.As<T, Ball<Complex<Scalar>>>(ref damping) = Ball<Complex<Scalar>>.Of(gamma);
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private bool TryOnLanes<T, TLanes>(in T x, bool withDamping, ref T a, ref T damping)
        where T : unmanaged
        where TLanes : unmanaged, ILanes<TLanes>
    {
        if (typeof(T) == typeof(Complex<TLanes>))
        {
            TLanes real = Unsafe.BitCast<T, Complex<TLanes>>(x).Re;
            Parts(real, withDamping, out TLanes re, out TLanes im, out TLanes gamma);
            Unsafe.As<T, Complex<TLanes>>(ref a) = new(re, im);
            Unsafe.As<T, Complex<TLanes>>(ref damping) = new(gamma, default);
            return true;
        }

        if (typeof(T) == typeof(Rounded<Complex<TLanes>, TLanes>))
        {
            ref Rounded<Complex<TLanes>, TLanes> point =
                ref Unsafe.As<T, Rounded<Complex<TLanes>, TLanes>>(ref Unsafe.AsRef(in x));
            Rounded<TLanes, TLanes> real = new(point.Value.Re, point.Error), re, im, gamma;
            Parts(real, withDamping, out re, out im, out gamma);
            Unsafe.As<T, Rounded<Complex<TLanes>, TLanes>>(ref a) = new(new(re.Value, im.Value), re.Error + im.Error);
            Unsafe.As<T, Rounded<Complex<TLanes>, TLanes>>(ref damping) = new(new(gamma.Value, default), gamma.Error);
            return true;
        }

        return false;
    }

    [MethodImpl(NoInlining)]
    private void Parts<T>(in T x, bool withDamping, out T real, out T imaginary, out T damping)
        where T : unmanaged, IKernelNumber<T>
    {
        imaginary = T.From(_imaginary) * _kernel.EnergyFactor(x);
        if (withDamping)
        {
            _kernel.DampedValues(x, out real, out damping);
        }
        else
        {
            real = _kernel.Coefficient(x);
            damping = default;
        }
    }

    [MethodImpl(NoInlining)]
    private (int, int) RealJets<T, TReal>(in T x, in T unit, Span<T> jet, Span<T> damping, Span<T> work)
        where T : unmanaged
        where TReal : unmanaged, IReal<TReal>
    {
        int length = jet.Length;
        Span<TReal> room = MemoryMarshal.Cast<T, TReal>(work), rest = room[(3 * length)..];
        Span<TReal> real = room[..length], factor = room.Slice(length, length), gamma = room.Slice(2 * length, length);
        TReal centre = Unsafe.BitCast<T, Complex<TReal>>(x).Re, step = Unsafe.BitCast<T, Complex<TReal>>(unit).Re;
        (int count, int dampingCount) = damping.IsEmpty
            ? (_kernel.CoefficientJet(centre, step, real, rest), 0)
            : _kernel.DampedJets(centre, step, real, gamma, rest);
        int added = _kernel.EnergyFactorJet(centre, step, factor, rest);
        Span<Complex<TReal>> a = MemoryMarshal.Cast<T, Complex<TReal>>(jet[..Math.Max(count, added)]);
        for (int k = 0; k < a.Length; k++)
        {
            a[k] = new(k < count ? real[k] : default, k < added ? TReal.From(_imaginary) * factor[k] : default);
        }

        Span<Complex<TReal>> drag = MemoryMarshal.Cast<T, Complex<TReal>>(damping[..dampingCount]);
        for (int k = 0; k < drag.Length; k++)
        {
            drag[k] = new(gamma[k], default);
        }

        return (a.Length, dampingCount);
    }
}
