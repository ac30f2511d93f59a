using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Generator.Expansion;
using Number = Wkb.Arithmetic.Complex<Wkb.Arithmetic.Wide<Wkb.Arithmetic.Scalar>>;

namespace Wkb.Solver;

/// <inheritdoc/>
internal sealed class KernelDerivatives<TKernel> : FormulaDerivatives
    where TKernel : struct, IKernel
{
    /// <summary>Rounding is probed this share of a stretch from its ends, clear of a zero or a 0/0 there.</summary>
    private const double Inset = 0.25;

    /// <summary>The breaks that may lie where no solver has looked.</summary>
    private const int MostBreaks = 1 << 24;

    /// <summary>So many discs cover a rim. Each is a tenth of its radius.</summary>
    private const int RimDiscs = 32;

    private readonly bool _isOfValue;
    private TKernel _kernel;
    private double[] _scratch = [];

    /// <param name="kernel">The equation.</param>
    /// <param name="epsilon">ε.</param>
    /// <param name="ofValue">Whether the only term is the coefficient itself: its derivative by a factor of 1.</param>
    public KernelDerivatives(TKernel kernel, double epsilon, bool ofValue = false)
        : base(epsilon)
    {
        (_kernel, _isOfValue) = (kernel, ofValue);
        (Names, IsDifferentiable) = ofValue ? (["f"], false) : (kernel.DerivativeNames, kernel.IsDifferentiable);
        (IsComplex, IsDamped, HasStiffness) = (kernel.IsComplex, kernel.IsDamped, kernel.HasStiffness);
        HasPieces = kernel.SwitchCount > 0;
    }

    public override WkbException NotFinite(int column, double x) => !_isOfValue
        ? base.NotFinite(column, x)
        : new(WkbFailure.NotFinite, $"f is not finite near x = {x:G10}, where the states are not nil.", x);

    public override double LogStiffness(double x)
    {
        if (!IsComplex)
        {
            return Math.Log(Math.Abs(_kernel.Stiffness(Scalar.From(x), out Scalar real))) + real;
        }

        Complex factor = _kernel.Stiffness(Complex<Scalar>.From(x), out Complex<Scalar> exponent).ToComplex();
        return Math.Log(factor.Magnitude) + exponent.Re;
    }

    public override void SelectPiece(double x) => _kernel.SelectPiece(x);

    public override void FindBreaks(double low, double high, List<Break> breaks, CancellationToken cancellation) =>
        Breaks.Find(ref _kernel, low, high, breaks, MostBreaks, cancellation);

    public override void Sample(ReadOnlySpan<double> xs)
    {
        if (Vector256.IsHardwareAccelerated)
        {
            Sample<Lanes256>(xs);
        }
        else
        {
            Sample<Lanes128>(xs);
        }
    }

    public override void Refine(ReadOnlySpan<double> xs)
    {
        var terms = new Complex[2 * Columns.Length];
        for (int node = 0; node < Nodes; node++)
        {
            At(DerivativeParts.Equation, new(xs[node]), terms);
            for (int row = 0; row < terms.Length; row++)
            {
                (Real[(row * Nodes) + node], Imaginary[(row * Nodes) + node]) = (terms[row].Real, terms[row].Imaginary);
            }
        }
    }

    public override void Rounding(double from, double to, Span<double> errors)
    {
        ReadOnlySpan<double> probes = [double.Lerp(from, to, Inset), double.Lerp(to, from, Inset)];
        Lanes128 x = Lanes.Load<Lanes128>(in probes[0]);
        if (IsComplex)
        {
            Reduce(new Rounded<Complex<Lanes128>, Lanes128>(new(x, default), default), z => Largest(z.Error), errors);
        }
        else
        {
            Reduce(new Rounded<Lanes128, Lanes128>(x, default), z => Largest(z.Error), errors);
        }

        // A probe that is NaN, as at an exact zero, tells nothing.
        static double Largest(Lanes128 error) =>
            Lanes.Roundoff * double.MaxNumber(double.MaxNumber(Lanes.At(ref error, 0), Lanes.At(ref error, 1)), 0);
    }

    public override void Bounds(double from, double to, Span<double> bounds)
    {
        (double centre, double radius) = (from + (0.5 * (to - from)), Neighbourhood.Radius * 0.5 * Math.Abs(to - from));
        if (IsComplex)
        {
            Reduce(Ball<Complex<Scalar>>.Around(centre, radius).Continued(), Upper, bounds);
        }
        else
        {
            Reduce(Ball<Scalar>.Around(centre, radius), Upper, bounds);
        }
    }

    public override void RimBounds(double from, double to, Span<double> bounds)
    {
        (double centre, double radius) = (from + (0.5 * (to - from)), Neighbourhood.Radius * 0.5 * Math.Abs(to - from));
        double[] own = new double[bounds.Length];
        bounds.Clear();
        for (int j = 0; j < RimDiscs; j++)
        {
            (double sin, double cos) = double.SinCosPi((2.0 * j + 1) / RimDiscs);
            var disc = Ball<Complex<Scalar>>.Around(centre + (radius * cos), Math.PI * radius / RimDiscs);
            Reduce(disc + Ball<Complex<Scalar>>.FromComplex(0, radius * sin), Upper, own.AsSpan());
            for (int row = 0; row < own.Length; row++)
            {
                bounds[row] = Math.Max(bounds[row], own[row]);
            }
        }
    }

    public override (Interval First, Interval Second) SignRanges(
        Interval x, double piece, int part = DerivativeParts.Equation)
    {
        _kernel.SelectPiece(piece);
        Span<Interval> terms = stackalloc Interval[2 * Columns.Length];
        Reduce(x, range => range, terms, part);
        return (terms[0], terms[1]);
    }

    public override void Ranges(double from, double to, Span<double> bounds, Span<double> spreads = default)
    {
        Span<(Interval Re, Interval Im)> terms = stackalloc (Interval, Interval)[2 * Columns.Length];
        if (IsComplex)
        {
            Reduce(Rectangle.Between(from, to), z => (z.Re, z.Im), terms);
        }
        else
        {
            Reduce(Interval.Between(from, to), z => (z, default(Interval)), terms);
        }

        for (int row = 0; row < terms.Length; row++)
        {
            (Interval real, Interval imaginary) = terms[row];
            bounds[row] = Known(real.Size + imaginary.Size);
            if (!spreads.IsEmpty)
            {
                spreads[row] = Known(real.High - real.Low + (imaginary.High - imaginary.Low));
            }
        }

        static double Known(double size) => double.IsNaN(size) ? double.PositiveInfinity : size;
    }

    public override void Precise(int part, Wide<Scalar> x, Span<Number> results)
    {
        if (IsComplex)
        {
            Reduce(new Number(x, default), z => z, results, part);
        }
        else
        {
            Reduce(x, z => new Number(z, default), results, part);
        }

        // Double-double has no infinities, so what saturates is left to double.
        for (int row = 0; row < 2 * Columns.Length; row++)
        {
            results[row] = double.IsFinite(results[row].Size()) ? results[row] : Rough(part, x.High, row);
        }
    }

    public override Number Precise(Wide<Scalar> x, bool isEffective = false)
    {
        T Of<T>(T at)
            where T : unmanaged, IKernelNumber<T> =>
            isEffective ? Points.Effective(ref _kernel, at, Epsilon) : _kernel.Coefficient(at);
        return IsComplex ? Of(new Number(x, default)) : new(Of(x), default);
    }

    public override BreakSide Side(Break x) =>
        new(Precise(x.Place), Damping(x.X), HasStiffness ? StiffnessValue.At(ref _kernel, x) : StiffnessValue.One);

    public override Complex Damping(double x) =>
        !IsDamped ? 0
        : IsComplex ? _kernel.Damping(Complex<Scalar>.From(x)).ToComplex()
        : _kernel.Damping(Scalar.From(x)).Value;

    public override AdiabaticWave Wave(double x) => AdiabaticWave.At(ref _kernel, x, Epsilon, Lanes.Roundoff);

    public override bool IsSmooth(double from, double to) =>
        IsComplex ? IsSmooth<Complex<Scalar>>(from, to) : IsSmooth<Scalar>(from, to);

    public override IEnumerable<int> ActiveSwitches() =>
        Enumerable.Range(0, _kernel.SwitchCount).Where(index => _kernel.IsSwitchActive(index));

    public override (double Value, double Slope) Switch(int index, Wide<Scalar> x) =>
        (_kernel.Switch(index, x, out Wide<Scalar> slope).High, slope.High);

    protected override double SwitchRounding(int index, double x) =>
        _kernel.Switch(index, Rounded<Scalar, Scalar>.From(x), out _).Error;

    public override void FindCrossings(Break x, double distance, double mostBlur, List<Crossing> crossings)
    {
        for (int index = 0; index < _kernel.SwitchCount; index++)
        {
            if (!_kernel.IsSwitchActive(index))
            {
                continue;
            }

            double value = _kernel.Switch(index, x.Place, out Wide<Scalar> slope).High;
            double blur = mostBlur > 0 && Blur(index, x.X, slope.High) is var own && own < mostBlur ? own : 0;
            double reach = (distance + blur) * Math.Abs(slope.High);
            if (_kernel.FunctionOf(index) is not ({ } function, _))
            {
                if (Math.Abs(value) <= reach)
                {
                    crossings.Add(new(index, slope.High, IsSeamless: false));
                }

                continue;
            }

            reach += 4 * Lanes.Roundoff * Math.Abs(value);
            (int below, int above) = (function.Knots.Locate(value - reach), function.Knots.Locate(value + reach));
            if (below != above)
            {
                bool jumps = above > below + 1 || function.Jumps(below, value);
                crossings.Add(new(index, slope.High, IsSeamless: !jumps));
            }
        }
    }

    private static double Upper<T>(Ball<T> ball)
        where T : unmanaged, IField<T, Scalar> => ball.IsHolomorphic ? ball.Upper : double.PositiveInfinity;

    private bool IsSmooth<T>(double from, double to)
        where T : unmanaged, IField<T, Scalar>
    {
        // An entire function can be steeper than doubles resolve, and its ball is then huge.
        const double Huge = 1e250;

        // Neighbouring balls overlap, so that rounding loses no point between them.
        double centre = from + (0.5 * (to - from));
        var disc = Ball<T>.Around(centre, (0.51 * Math.Abs(to - from)) + (2 * Lanes.Roundoff * Math.Abs(centre)));
        return Upper(_kernel.Coefficient(disc)) < Huge && (!IsDamped || Upper(_kernel.Damping(disc)) < Huge);
    }

    private Number Rough(int part, double x, int row)
    {
        var terms = new Complex[2 * Columns.Length];
        if (IsComplex)
        {
            Reduce(Complex<Scalar>.From(x), z => z.ToComplex(), terms.AsSpan(), part);
        }
        else
        {
            Reduce(Scalar.From(x), z => new Complex(z.Value, 0), terms.AsSpan(), part);
        }

        return Number.FromComplex(terms[row].Real, terms[row].Imaginary);
    }

    private void Sample<TLanes>(ReadOnlySpan<double> xs)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        if (IsComplex)
        {
            Sample<Complex<TLanes>, TLanes>(xs);
        }
        else
        {
            Sample<TLanes, TLanes>(xs);
        }
    }

    [MethodImpl(NoInlining)]
    private void Sample<T, TLanes>(ReadOnlySpan<double> xs)
        where T : unmanaged, IField<T, TLanes>
        where TLanes : unmanaged, ILanes<TLanes>
    {
        (int vectors, int stride) = (Nodes / TLanes.Count, 2 * Names.Length);
        Span<T> room = Scratch<T>(vectors * (stride + 1)), points = room[..vectors], results = room[vectors..];
        for (int j = 0; j < vectors; j++)
        {
            points[j] = T.FromParts(Lanes.Load<TLanes>(in xs[j * TLanes.Count]), default);
        }

        Evaluate<T>(DerivativeParts.Equation, points, results);
        for (int row = 0; row < 2 * Columns.Length; row += IsDamped || HasStiffness ? 1 : 2)
        {
            for (int j = 0, slot = Slot(row); j < vectors; j++, slot += stride)
            {
                Lanes.Store(T.Real(results[slot]), ref Real[(row * Nodes) + (j * TLanes.Count)]);
                Lanes.Store(T.Imaginary(results[slot]), ref Imaginary[(row * Nodes) + (j * TLanes.Count)]);
            }
        }

        for (int j = 0; j < vectors && HasStiffness; j++)
        {
            T factor = _kernel.Stiffness(points[j], out T exponent);
            Store(factor, Factors, j * TLanes.Count);
            Store(exponent, Exponents, j * TLanes.Count);
        }

        static void Store(T z, Complex[] target, int first) =>
            TLanes.Interleave(T.Real(z), T.Imaginary(z), ref Unsafe.As<Complex, double>(ref target[first]));
    }

    /// <summary>Evaluates a part at one number, and keeps something of each term that is wanted.</summary>
    private void Reduce<T, TResult>(
        T x, Func<T, TResult> keep, Span<TResult> results, int part = DerivativeParts.Equation)
        where T : unmanaged, IKernelNumber<T>
    {
        Span<T> all = Scratch<T>(2 * Names.Length);
        Evaluate(part, new ReadOnlySpan<T>(in x), all);
        for (int row = 0; row < 2 * Columns.Length; row++)
        {
            results[row] = keep(all[Slot(row)]);
        }
    }

    private void Evaluate<T>(int part, ReadOnlySpan<T> xs, Span<T> results)
        where T : unmanaged, IKernelNumber<T>
    {
        if (!_isOfValue)
        {
            _kernel.Derivatives(part, xs, results);
            return;
        }

        for (int j = 0; j < xs.Length; j++)
        {
            results[2 * j] = _kernel.Coefficient(xs[j]);
        }
    }

    private int Slot(int row) => (2 * Columns[row / 2]) + (row % 2);

    /// <summary>So many zeros.</summary>
    private Span<T> Scratch<T>(int count)
        where T : unmanaged
    {
        int length = ((count * Unsafe.SizeOf<T>()) / sizeof(double)) + 1;
        _scratch = _scratch.Length >= length ? _scratch : new double[length];
        Span<T> room = MemoryMarshal.Cast<double, T>(_scratch.AsSpan())[..count];
        room.Clear();
        return room;
    }
}
