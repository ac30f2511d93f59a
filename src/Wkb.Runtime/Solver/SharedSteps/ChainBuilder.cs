using System.Buffers;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>Where a step lies, and how well its jets are known.</summary>
/// <param name="Half">The true half-width, with the sign of the direction.</param>
/// <param name="Offset">See <see cref="StepBlock{T, TLanes}.Offset"/>.</param>
/// <param name="Stretch">See there.</param>
/// <param name="ErrorOfB">A bound on the error of b + t·f.</param>
/// <param name="ErrorOfG">The same for g.</param>
internal readonly record struct StepFacts(double Half, double Offset, double Stretch, double ErrorOfB, double ErrorOfG);

/// <summary>
/// Collects the steps of a <see cref="StepChain"/>, and gives each its error. It does not know the formula. Correctness
/// rests on every count of roundings here.
/// </summary>
internal unsafe ref struct ChainBuilder<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The roundings in a matrix near the identity, and in its product with a state.</summary>
    private const double LeastRoundings = 4;

    /// <summary>
    /// Those of a polynomial step for each unit of its size, at which its terms cancel by cosh 2√size; and for the
    /// square of its drag, as in <see cref="TaylorStepError{TLanes}"/>.
    /// </summary>
    private const double RoundingsPerSize = 4, RoundingsPerDrag = 9;

    /// <summary>
    /// z rounds five times, which is half as many in √z. Doubling is squaring exp √z, so it doubles the error so far
    /// and adds its own.
    /// </summary>
    private const double RoundingsPerRadian = 2.5, RoundingsPerPart = 3;

    /// <summary>A flat step with more radians than 2 to this power has no digit.</summary>
    private const int MostDoublings = 50;

    /// <summary>A thicker layer than this many radians is not divided for its zeros to be counted. Tuned.</summary>
    private const double MostCounted = 48;

    /// <summary>
    /// The e-folds after which the state is rescaled. The error's square then stays far inside the range.
    /// </summary>
    private const double MostGrowth = 60;

    private readonly StepRequest _request;
    private readonly double _lowest;
    private readonly StepBlock<T, TLanes>* _block;
    private SharedStep[] _steps;
    private double[] _coefficients;
    private int _used;

    /// <summary>The polynomial steps that wait for the block to fill.</summary>
    private InlineArray8<(int Index, double ErrorOfB, double ErrorOfG)> _waiting;
    private int _lanes;

    private bool _countsZeros;
    private double _error, _noise, _phase, _fastest, _growth, _carried;
    private StepWavenumber _first, _last;

    /// <param name="request">What the chain is for.</param>
    /// <param name="pass">A pass over its stretch.</param>
    /// <param name="block">Aligned memory.</param>
    public ChainBuilder(in StepRequest request, in Pass pass, StepBlock<T, TLanes>* block)
    {
        (_request, _lowest, _countsZeros) = (request, pass.LowestWavenumber, request.CountsZeros);
        _steps = ArrayPool<SharedStep>.Shared.Rent(pass.Workspace.Breaks.Count + 64);
        _coefficients = ArrayPool<double>.Shared.Rent(4096);
        _block = block;
        Clear();
    }

    public int Count { get; private set; }

    public readonly bool IsFull => Count > _request.MostSteps;

    /// <summary>A constant layer, with z = z0 + factor·(E − origin).</summary>
    /// <param name="width">Its width, with the sign of the direction.</param>
    /// <param name="origin">See <see cref="SharedStep.Origin"/>.</param>
    /// <param name="z0">z there, with a bound on its error.</param>
    /// <param name="factor">dz/dE, with a bound on its relative error.</param>
    /// <returns>Whether it can be crossed.</returns>
    public bool AddFlat(
        double width,
        double origin,
        (Complex<Scalar> Value, double Error) z0,
        (Complex<Scalar> Value, double Error) factor)
    {
        EnergyWindow window = _request.Window;
        double size = SizeOf(z0.Value) + (SizeOf(factor.Value) * (window.Half + Math.Abs(window.Centre - origin)));
        double middle = z0.Value.Re.Value + (factor.Value.Re.Value * (window.Centre - origin));
        double change = factor.Value.Re.Value * window.Half, perWidth = 1 / width, perSquare = perWidth * perWidth;
        double radians = Math.Sqrt(size);
        Note(new(middle * perSquare, change * perSquare, _lowest), radians, Math.Abs(perWidth));

        // A solution that does not oscillate has one zero at most, however thick the layer is.
        double turning = _countsZeros ? Math.Sqrt(Math.Max(Math.Abs(change) - middle, 0)) : 0;
        _countsZeros &= turning <= MostCounted;
        int parts = _countsZeros ? 1 + (int)(turning / (2 * TaylorLimits.LargestRate)) : 1;
        double share = 1.0 / parts;
        radians *= share;
        int doublings = radians > 1 ? Math.ILogB(radians) + 1 : 0;
        if (doublings > MostDoublings || !double.IsFinite(radians + z0.Error + factor.Error))
        {
            return false;
        }

        double doubled = 1L << doublings, scale = share * share / (doubled * doubled);
        double rounding = LeastRoundings + (RoundingsPerRadian * radians) + (RoundingsPerPart * (doubled - 1));
        double error = (rounding * Lanes.Roundoff) + (0.5 * factor.Error * (1 + radians)) + TakeCarried();
        double excess = z0.Error * share * share / error;
        _noise += (z0.Error / (1 + radians)) + (0.5 * factor.Error * radians * parts);
        for (int part = 0; part < parts; part++)
        {
            ref SharedStep step = ref Append(StepKind.Flat, radians);
            (step.Count, step.Error, step.Pull, step.Origin) = ((short)doublings, error, excess * excess, origin);
            (step.Base, step.Factor) = (z0.Value.Times(scale), factor.Value.Times(scale));
            (step.Width, step.PerWidth) = (width * share * _request.Unit, parts * perWidth / _request.Unit);
            _error += error;
        }

        return true;
    }

    /// <summary>A step on which y'' = (b + t·f)·y + g·y'.</summary>
    public void AddPolynomial<TScalar>(
        scoped ReadOnlySpan<TScalar> b,
        scoped ReadOnlySpan<TScalar> f,
        scoped ReadOnlySpan<TScalar> g,
        in StepFacts facts)
        where TScalar : unmanaged, IField<TScalar, Scalar>
    {
        Gather(b, ref _block->B, ref _block->CountOfB);
        Gather(f, ref _block->F, ref _block->CountOfF);
        Gather(g, ref _block->G, ref _block->CountOfG);
        Lanes.At(ref _block->Offset, _lanes) = facts.Offset;
        Lanes.At(ref _block->Stretch, _lanes) = facts.Stretch;
        Lanes.At(ref _block->Half, _lanes) = facts.Half * _request.Unit;
        _waiting[_lanes++] = (Count, facts.ErrorOfB, facts.ErrorOfG + TakeCarried());

        // At a turning point the later coefficients take over, as in StepLayout.Wavenumber. This root is smaller.
        double perHalf = 1 / Math.Abs(facts.Half), perSquare = perHalf * perHalf;
        (double middle, double change) = (TScalar.Real(b[0]).Value, TScalar.Real(f[0]).Value);
        double later = Math.Abs(TScalar.Imaginary(b[0]).Value);
        for (int n = 1; n < Math.Min(b.Length, 3); n++)
        {
            later += ComplexOps<TScalar, Scalar>.Bound(b[n]).Value;
        }

        double radians = Math.Sqrt(Math.Abs(middle) + Math.Abs(change) + later);
        double floor = Math.Max(_lowest, Math.Sqrt(later) * perHalf);
        Note(new(middle * perSquare, change * perSquare, floor), 2 * radians, 0.5 * perHalf);
        Append(StepKind.Polynomial, g.IsEmpty ? 2 * radians : 2 * TaylorLimits.LargestRate);
        if (_lanes == TLanes.Count)
        {
            Flush();
        }
    }

    /// <summary>A place where y' becomes kick·y + ratio·y'.</summary>
    public void AddJump(Complex<Scalar> ratio, Complex<Scalar> kick, double kickError)
    {
        kick = kick.Times(1 / _request.Unit);
        double pull = SizeOf(kick), error = LeastRoundings * Lanes.Roundoff;
        ref SharedStep step = ref Append(StepKind.Jump, Math.Abs(Math.Log(SizeOf(ratio))) + Math.Log(1 + pull));
        pull += kickError / (_request.Unit * error);
        (step.Base, step.Factor, step.Error, step.Pull) = (kick, ratio, error, pull * pull);
        _error += error;
    }

    /// <summary>Counts a relative change of y' as an error of the next step.</summary>
    public void Carry(double change) => _carried += change;

    /// <summary>The chain, or null if it has no step or a number in it is not finite.</summary>
    public StepChain? Finish(bool isComplete, (int, double)[] stops)
    {
        Flush();
        var chain = new StepChain(_steps, Count, _coefficients)
        {
            Stride = sizeof(T) / sizeof(double),
            IsComplex = T.IsComplex,
            IsFlat = _used == 0,
            Stops = stops,
            CountsZeros = _countsZeros,
            Error = _error,
            Noise = _noise,
            Phase = _phase,
            Fastest = _fastest,
            Wavenumbers = (_first, _last),
        };
        if (isComplete && Count > 0 && !IsFull && double.IsFinite(_error + _phase))
        {
            return chain;
        }

        chain.Dispose();
        return null;
    }

    private static double SizeOf(Complex<Scalar> z) => T.IsComplex ? Math.Sqrt(z.Norm()) : Math.Abs(z.Re.Value);

    private static void Grow<TItem>(ref TItem[] array)
    {
        TItem[] larger = ArrayPool<TItem>.Shared.Rent(checked(2 * array.Length));
        array.CopyTo(larger, 0);
        ArrayPool<TItem>.Shared.Return(array);
        array = larger;
    }

    private double TakeCarried()
    {
        double carried = _carried;
        _carried = 0;
        return carried;
    }

    private void Note(in StepWavenumber wavenumber, double radians, double perWidth)
    {
        _first = _first.Floor == 0 ? wavenumber : _first;
        _last = wavenumber;
        _phase += radians;
        _fastest = double.MaxNative(_fastest, radians * perWidth);
    }

    [MethodImpl(AggressiveInlining)]
    private ref SharedStep Append(StepKind kind, double growth)
    {
        if (Count == _steps.Length)
        {
            Grow(ref _steps);
        }

        ref SharedStep step = ref _steps[Count++];
        _growth += growth;
        (step.Kind, step.Rescales) = (kind, !(_growth < MostGrowth));
        _growth = step.Rescales ? 0 : _growth;
        return ref step;
    }

    [MethodImpl(AggressiveInlining)]
    private readonly void Gather<TScalar>(
        scoped ReadOnlySpan<TScalar> source, ref StepBlock<T, TLanes>.Jet target, ref int count)
        where TScalar : unmanaged, IField<TScalar, Scalar>
    {
        for (; count < source.Length; count++)
        {
            target[count] = default;
        }

        for (int n = 0; n < source.Length; n++)
        {
            Lanes.At(ref target[n], _lanes) = TScalar.Real(source[n]).Value;
            if (T.IsComplex)
            {
                Lanes.At(ref target[n], TLanes.Count + _lanes) = TScalar.Imaginary(source[n]).Value;
            }
        }
    }

    private void Clear()
    {
        _lanes = _block->CountOfB = _block->CountOfF = _block->CountOfG = 0;
        _block->Offset = _block->Stretch = default;
        _block->Half = TLanes.From(1);
    }

    /// <summary>Expands the steps that wait.</summary>
    [MethodImpl(NoInlining)]
    private void Flush()
    {
        if (_lanes == 0)
        {
            return;
        }

        int stride = sizeof(T) / sizeof(double), count;
        if (_used + (4 * stride * StepBlock<T, TLanes>.MostPowers) > _coefficients.Length)
        {
            Grow(ref _coefficients);
        }

        fixed (double* matrices = &_coefficients[_used])
        {
            count = _block->Expand((T*)matrices);
        }

        for (int lane = 0; lane < _lanes; lane++)
        {
            ref SharedStep step = ref _steps[_waiting[lane].Index];
            (step.Count, step.Offset) = ((short)count, _used + lane);
            SetError(ref step, lane);
        }

        _used += 4 * stride * count;
        Clear();
    }

    /// <summary>
    /// An error δb of b moves y by 2δb·y and the slope by as much, and y reaches the slope only through b.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private void SetError(ref SharedStep step, int lane)
    {
        double size = Lanes.At(ref _block->Size, lane), drag = Lanes.At(ref _block->Drag, lane);
        double half = Lanes.At(ref _block->Half, lane), truncation = Lanes.At(ref _block->Truncation, lane);
        double rounding =
            Lanes.Roundoff * (LeastRoundings + (RoundingsPerSize * size) + (RoundingsPerDrag * drag * drag));
        double ofB = (2 * _waiting[lane].ErrorOfB) + truncation, ofG = 2 * _waiting[lane].ErrorOfG;
        step.Error = rounding + ofB + ofG;
        double pull = (((rounding + ofG) * 2 * size / Math.Sqrt(1 + size)) + ofB) / (step.Error * half);
        (step.Reach, step.Pull) = (4 * half * half / (1 + (2 * size)), pull * pull);
        _error += step.Error;
        _noise += ofB + ofG;
    }
}
