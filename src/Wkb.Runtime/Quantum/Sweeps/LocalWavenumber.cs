using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Quantum;

/// <summary>
/// The wavenumber at a point for any energy, by which an error is measured: the largest of |a|^½, |a'|^⅓ and
/// |a''/2|^¼ in units of ε, and of 1 over the length of the interval. See <see cref="StepLayout{TLanes}.Wavenumber"/>.
/// </summary>
internal readonly struct LocalWavenumber
{
    /// <summary>Three Taylor coefficients of a/ε² at E = 0, and of its derivative by E.</summary>
    private readonly InlineArray3<(Complex Base, Complex Factor)> _jet;
    private readonly double _length;

    private LocalWavenumber(ReadOnlySpan<Number> jets, double length, double epsilon)
    {
        double scale = length / epsilon * (length / epsilon);
        for (int n = 0; n < 3; n++)
        {
            (Complex offset, Complex factor) = (jets[n].Narrow() * scale, jets[4 + n].Narrow() * scale);
            _jet[n] = n == 0 || Complex.IsFinite(offset + factor) ? (offset, factor) : default;
        }

        _length = length;
    }

    public static LocalWavenumber AtEnd(StretchSolver solver)
    {
        (double x, double length) = (solver.Last.X, Math.Abs(solver.Last.X - solver.First.X));
        Span<Number> jets = stackalloc Number[12];
        double piece = Breaks.Inside(solver.Breaks.IsEmpty ? solver.First.X : solver.Breaks[^1].X, x);
        solver.Equation.Jets(Wide<Scalar>.From(x), length, piece, jets);
        return new(jets, length, solver.Equation.Epsilon);
    }

    [MethodImpl(NoInlining)]
    public TLanes At<TLanes>(in TLanes energies)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        // With a half-width of 1 the coefficients are those in units of the length.
        var step = new StepLayout<TLanes> { Half = TLanes.From(1) };
        return step.Wavenumber(Size(0, energies), Size(1, energies), Size(2, energies), 1) * TLanes.From(1 / _length);
    }

    [MethodImpl(AggressiveInlining)]
    private TLanes Size<TLanes>(int n, TLanes energies)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        (Complex offset, Complex factor) = _jet[n];
        return TLanes.Max(
            TLanes.Abs(TLanes.MultiplyAdd(energies, TLanes.From(factor.Real), TLanes.From(offset.Real))),
            TLanes.Abs(TLanes.MultiplyAdd(energies, TLanes.From(factor.Imaginary), TLanes.From(offset.Imaginary))));
    }
}
