using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Solver;

/// <summary>Lays a <see cref="StepChain"/> along a pass's interval, in the widest accelerated lanes.</summary>
internal static class ChainLayer
{
    /// <summary>The chain, or null if the stretch needs more than plain steps, or more than were allowed.</summary>
    public static StepChain? Lay<TKernel>(TKernel kernel, in Pass pass, in StepRequest request)
        where TKernel : struct, IPotentialKernel =>
        Vector512.IsHardwareAccelerated ? Lay<TKernel, Lanes512>(kernel, pass, request)
        : Vector256.IsHardwareAccelerated ? Lay<TKernel, Lanes256>(kernel, pass, request)
        : Lay<TKernel, Lanes128>(kernel, pass, request);

    private static StepChain? Lay<TKernel, TLanes>(TKernel kernel, in Pass pass, in StepRequest request)
        where TKernel : struct, IPotentialKernel
        where TLanes : unmanaged, ILanes<TLanes> => kernel.IsComplex
        ? ChainLayer<TKernel, TLanes, Complex<TLanes>, Complex<Scalar>>.Lay(kernel, pass, request)
        : ChainLayer<TKernel, TLanes, TLanes, Scalar>.Lay(kernel, pass, request);
}

/// <summary>
/// Walks along the pieces. One whose jet ends by itself is that polynomial, and nothing can hide in it. Any other gets
/// the solver's own Taylor steps, with all their checks.
/// </summary>
internal unsafe ref partial struct ChainLayer<TKernel, TLanes, T, TScalar>
    where TKernel : struct, IPotentialKernel
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TScalar : unmanaged, IField<TScalar, Scalar>
{
    /// <summary>The length of the jet that tells a polynomial, which then has a degree of 4 at most.</summary>
    private const int ShortJet = 6;

    /// <summary>
    /// A long polynomial piece is divided into this many parts at a time, so that its steps follow it.
    /// </summary>
    private const int MostParts = 6;

    /// <summary>A piece that is thinner than this, beside its place, is left to the solver's junctions.</summary>
    private const double Thinnest = 1e-14;

    /// <summary>The roundings in the t of an energy, and in what it multiplies.</summary>
    private const double WindowRoundings = 2;

    private TKernel _kernel;
    private Pass _pass;
    private EnergyWindow _window;
    private double _mostSteps;
    private ChainBuilder<T, TLanes> _chain;

    /// <summary>The points at which steps should end, and what has been noted of the first so many.</summary>
    private double[] _points;
    private (int Steps, double Distance)[] _stops;
    private int _passed;

    /// <summary>Room for b, f and g, and the work space of a short jet.</summary>
    private Span<TScalar> _b, _f, _g, _work;

    /// <summary>The Taylor steps at the lowest energy, and at the highest.</summary>
    private StepRecord<T, TLanes>* _records;

    public static StepChain? Lay(TKernel kernel, in Pass pass, in StepRequest request)
    {
        const int Length = TaylorLimits.JetLength;
        byte* space = stackalloc byte[
            sizeof(StepBlock<T, TLanes>) + (2 * sizeof(StepRecord<T, TLanes>)) + (2 * Lanes.MaxCount * sizeof(double))];
        var block = (StepBlock<T, TLanes>*)Lanes.Align(space);
        Span<TScalar> jets = stackalloc TScalar[3 * Length];
        TScalar[] work = System.Buffers.ArrayPool<TScalar>.Shared.Rent(kernel.JetWorkSize * ShortJet);
        var layer = new ChainLayer<TKernel, TLanes, T, TScalar>
        {
            _kernel = kernel,
            _pass = pass,
            _window = request.Window,
            _mostSteps = request.MostSteps,
            _points = request.Stops,
            _stops = request.Stops.Length == 0 ? [] : new (int, double)[request.Stops.Length],
            _chain = new(request, pass, block),
            _b = jets[..Length],
            _f = jets[Length..^Length],
            _g = jets[^Length..],
            _work = work.AsSpan(0, kernel.JetWorkSize * ShortJet),
            _records = (StepRecord<T, TLanes>*)Lanes.Align(block + 1),
        };
        StepChain? chain = layer._chain.Finish(layer.Walk(), layer._stops);
        System.Buffers.ArrayPool<TScalar>.Shared.Return(work);
        return chain;
    }

    private static double Width(in Break start, in Break end) => end.X - start.X + (end.Shift - start.Shift);

    /// <summary>How far the true centre of a step is from a double near it.</summary>
    private static double Offset(in Break start, in Break end, double centre) =>
        0.5 * (start.X - centre + (end.X - centre) + (start.Shift + end.Shift));

    private static Complex<Scalar> Widen(TScalar z) => new(TScalar.Real(z), TScalar.Imaginary(z));

    /// <summary>
    /// Scales a jet, and returns its size with more weight on the later coefficients, which converge late.
    /// </summary>
    private static double Scale(Span<TScalar> jet, double factor)
    {
        double size = 0;
        for (int n = 0; n < jet.Length; n++)
        {
            jet[n] = TScalar.Scale(jet[n], new(factor));
            size += ComplexOps<TScalar, Scalar>.Bound(jet[n]).Value * Math.Max(n, 1);
        }

        return size;
    }

    private bool Walk()
    {
        ReadOnlySpan<Break> breaks = CollectionsMarshal.AsSpan(_pass.Workspace.Breaks);
        var start = new Break(_pass.From);
        for (int i = 0; i <= breaks.Length; i++)
        {
            _pass.Cancellation.ThrowIfCancellationRequested();
            Break end = i < breaks.Length ? breaks[i] : new(_pass.To);
            if (_kernel.SwitchCount > 0)
            {
                TKernel before = _kernel;
                Breaks.SelectPiece(ref _kernel, breaks, i, start.X, end.X);
                if (i > 0 && (start.HasDelta || _kernel.HasStiffness))
                {
                    Join(ref before, start);
                }
            }

            if (!(Math.Abs(Width(start, end)) > Thinnest * Math.Abs(end.X)) || !CoverPiece(start, end))
            {
                return false;
            }

            start = end;
        }

        return true;
    }

    [MethodImpl(NoInlining)]
    private void Join(ref TKernel before, in Break at)
    {
        if (!at.HasDelta && at.StiffnessJump <= Junction.Harmless)
        {
            _chain.Carry(at.StiffnessJump);
            return;
        }

        Junction.Sides sides = Junction.SidesOf(ref before, ref _kernel, _pass, at);
        double change = Math.Abs(sides.Ratio.Re - 1) + Math.Abs(sides.Ratio.Im);
        if (!at.HasDelta && change <= Junction.Harmless)
        {
            _chain.Carry(change);
            return;
        }

        _chain.AddJump(sides.Ratio, sides.Kick, sides.KickError);
    }

    /// <summary>
    /// A stop that is too near the last one, or an end of the piece, for a step of its own is taken there.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private bool CoverPiece(Break start, in Break end)
    {
        double direction = _pass.To < _pass.From ? -1 : 1;
        for (; _passed < _points.Length && direction * _points[_passed] <= direction * end.X; _passed++)
        {
            var point = new Break(_points[_passed]);
            double least = Thinnest * Math.Abs(point.X);
            Break next = Math.Abs(Width(point, end)) <= least
                ? end
                : Math.Abs(Width(start, point)) <= least ? start : point;
            if (next != start && !Cover(start, next))
            {
                return false;
            }

            start = next;
            _stops[_passed] = (_chain.Count, Math.Abs(Width(start, point)));
        }

        return (start.X == end.X && start.Shift == end.Shift) || Cover(start, end);
    }

    /// <summary>Lays the steps of a piece, or of a part of one.</summary>
    [MethodImpl(NoInlining)]
    private bool Cover(in Break start, in Break end)
    {
        double half = 0.5 * Width(start, end), centre = start.X + half;
        _kernel.Energy = _window.Centre;
        if (_pass.Extended || Expand(centre, half) is not ( > 0 and int ofB, int ofF))
        {
            return CoverSmooth(start, end);
        }

        if (ofB == 1 && ofF == 1)
        {
            return AddFlat(centre, half + half);
        }

        double unit = half / _pass.Epsilon, scale = -(unit * unit);
        double ofFactor = Scale(_f[..ofF], scale * _window.Half), size = Scale(_b[..ofB], scale) + ofFactor;
        if (!(size <= TaylorLimits.LargestSize))
        {
            return Divide(start, end, Math.Sqrt(size / TaylorLimits.LargestSize));
        }

        var probe = new Rounded<TScalar, Scalar>(
            TScalar.From(centre + (StepProbes<T, TLanes>.OuterProbe * half)), default);
        double error = _kernel.Coefficient(probe).Error + (_window.Half * RoundingOfFactor(probe));
        error = Lanes.Roundoff * ((error * -scale) + (WindowRoundings * ofFactor));
        _chain.AddPolynomial<TScalar>(
            _b[..ofB], _f[..ofF], [], new(half, Offset(start, end, centre) / half, 0, error, 0));
        return !_chain.IsFull;
    }

    /// <summary>
    /// How many coefficients a and w/p have, or 0 unless both are short polynomials and p is constant.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private (int OfB, int OfF) Expand(double centre, double half)
    {
        (TScalar x, TScalar unit) = (TScalar.From(centre), TScalar.From(half));
        int ofB = ShortJets<TKernel, TScalar>.OfCoefficient(
            ref _kernel, x, unit, _b[..ShortJet], _g[..ShortJet], _work);
        int ofF = ofB == 0 ? 0 : _kernel.EnergyFactorJet(x, unit, _f[..ShortJet], _work);
        if (ofF == ShortJet && ShortJets<TKernel, TScalar>.MayEnd(_f[..ShortJet]))
        {
            ofF = 1 + (int)double.MinNumber(Math.Max(_kernel.EnergyFactor(new Degree(1)).Value, 0), ShortJet - 1);
        }

        return ofF < ShortJet ? (ofB, ofF) : default;
    }

    private double RoundingOfFactor(in Rounded<TScalar, Scalar> x) =>
        _kernel.HasWeight || _kernel.HasStiffness ? _kernel.EnergyFactor(x).Error : 0;

    private bool Divide(Break start, in Break end, double steps)
    {
        if (!(_chain.Count + (steps / MostParts) <= _mostSteps))
        {
            return false;
        }

        _pass.Cancellation.ThrowIfCancellationRequested();
        (double from, int parts) = (start.X, (int)Math.Min(steps + 1, MostParts));
        for (int part = 1; part <= parts; part++)
        {
            Break next = part == parts ? end : new(from + ((end.X - from) * part / parts));
            if (!(Math.Abs(next.X - start.X) > Thinnest * Math.Abs(next.X)) || !Cover(start, next))
            {
                return false;
            }

            start = next;
        }

        return true;
    }

    private bool AddFlat(double centre, double width)
    {
        Complex<Scalar> factor = Widen(_f[0]);
        double turning =
            _window.Centre - (TScalar.IsComplex ? (Widen(_b[0]) / factor).Re : Widen(_b[0]).Re / factor.Re);
        double origin = double.MinNumber(double.MaxNumber(turning, _window.Energy(-1)), _window.Energy(1));
        var point = new Rounded<TScalar, Scalar>(TScalar.From(centre), default);
        _kernel.Energy = origin;
        Rounded<TScalar, Scalar> a = _kernel.Coefficient(point);
        double unit = width / _pass.Epsilon, scale = unit * unit, rounding = RoundingOfFactor(point);
        double ofFactor = rounding == 0 ? 0 : Lanes.Roundoff * rounding / TScalar.Abs(_f[0]);
        return _chain.AddFlat(
            width,
            origin,
            (Widen(a.Value).Times(-scale), Lanes.Roundoff * a.Error * scale),
            (factor.Times(-scale), ofFactor));
    }
}
