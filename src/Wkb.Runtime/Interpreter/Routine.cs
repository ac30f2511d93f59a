using Wkb.CompilerServices;

namespace Wkb.Interpreter;

/// <summary>
/// A flat list of operations with no branch: what the generator would write as a method, on one piece.
/// </summary>
/// <param name="constants">What depends on no input.</param>
/// <param name="operations">The rest.</param>
internal sealed unsafe class Routine(Constants constants, Operation[] operations)
{
    public required int RegisterCount { get; init; }

    /// <summary>Where each result is.</summary>
    public required Operand[] Results { get; init; }

    /// <summary>The operations from Stages[n] up to Stages[n + 1] add result n to those before it.</summary>
    public required int[] Stages { get; init; }

    /// <summary>Whether a condition has shaped it. Otherwise it serves every piece.</summary>
    public required bool DependsOnPiece { get; init; }

    /// <summary>Whether its constants depend on the parameters or the functions.</summary>
    public required bool NeedsBinding { get; init; }

    /// <summary>The same operations, for some values of the parameters.</summary>
    public Routine For(Binding binding) => !NeedsBinding ? this : new(constants.For(binding), operations)
    {
        RegisterCount = RegisterCount,
        Results = Results,
        Stages = Stages,
        DependsOnPiece = DependsOnPiece,
        NeedsBinding = true,
    };

    /// <summary>
    /// The only result, at one point. No number is copied: one just written in parts would stall the load.
    /// </summary>
    [MethodImpl(NoInlining)]
    public void Evaluate<T>(T* x, T* scale, in KernelState state, T* result)
        where T : unmanaged, IKernelNumber<T>
    {
        Unsafe.SkipInit(out Registers room);
        Unsafe.SkipInit(out Frame<T, OnePoint> frame);
        frame.Registers = room.Take<T>(RegisterCount);
        frame.Output = result;
        Run(ref frame, x, scale, state);
        if (Results[0].Space != Space.Output)
        {
            *result = *frame[Results[0]];
        }

        GC.KeepAlive(this);
    }

    /// <summary>The two results, at one point.</summary>
    [MethodImpl(NoInlining)]
    public T Pair<T>(T x, in KernelState state, out T second)
        where T : unmanaged, IKernelNumber<T>
    {
        Unsafe.SkipInit(out Registers room);
        Run(ref room, &x, null, state, out Frame<T, OnePoint> frame);
        T first = *frame[Results[0]];
        second = *frame[Results[1]];
        GC.KeepAlive(this);
        return first;
    }

    /// <summary>
    /// All results, at one point. The caller keeps the routine alive while it reads them from the frame.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void Run<T>(ref Registers room, T* x, T* scale, in KernelState state, out Frame<T, OnePoint> frame)
        where T : unmanaged, IKernelNumber<T>
    {
        Unsafe.SkipInit(out frame);
        frame.Registers = room.Take<T>(RegisterCount + 1);
        frame.Output = frame.Registers + RegisterCount;
        Run(ref frame, x, scale, state);
    }

    /// <summary>One result at all the points, in whose work space the stages before it have run.</summary>
    [MethodImpl(AggressiveInlining)]
    public void RunStage<T>(int stage, scoped in Points<T> at, in KernelState state)
        where T : unmanaged, IKernelNumber<T>
    {
        if (at.Count % EightPoints.Count == 0)
        {
            RunStage<T, EightPoints>(stage, at, state);
        }
        else if (at.Count % FourPoints.Count == 0)
        {
            RunStage<T, FourPoints>(stage, at, state);
        }
        else
        {
            RunStage<T, OnePoint>(stage, at, state);
        }
    }

    /// <summary>All results at all the points, each in its slot of the point's stretch of a span.</summary>
    public void Scatter<T>(
        ReadOnlySpan<T> xs, in KernelState state, ReadOnlySpan<int> slots, Span<T> results, int stride)
        where T : unmanaged, IKernelNumber<T>
    {
        if (xs.Length % FourPoints.Count == 0)
        {
            Scatter<T, FourPoints>(xs, state, slots, results, stride);
        }
        else
        {
            Scatter<T, OnePoint>(xs, state, slots, results, stride);
        }
    }

    [MethodImpl(NoInlining)]
    private void Scatter<T, TWidth>(
        ReadOnlySpan<T> xs, in KernelState state, ReadOnlySpan<int> slots, Span<T> results, int stride)
        where T : unmanaged, IKernelNumber<T>
        where TWidth : struct, IWidth
    {
        Unsafe.SkipInit(out Registers room);
        Unsafe.SkipInit(out Frame<T, TWidth> frame);
        frame.Registers = room.Take<T>((RegisterCount + 2) * TWidth.Count);
        frame.Output = frame.Registers + (RegisterCount * TWidth.Count);
        frame.Variable = frame.Output + TWidth.Count;
        frame.Constants = constants.In<T, TWidth>();
        Machine<T, TWidth>.Fill(frame[new(Registers.Energy)], T.From(state.Energy));
        for (int first = 0; first < xs.Length; first += TWidth.Count)
        {
            xs.Slice(first, TWidth.Count).CopyTo(new(frame.Variable, TWidth.Count));
            Machine<T, TWidth>.Run(operations, frame, state);
            for (int index = 0; index < slots.Length; index++)
            {
                T* values = frame[Results[index]];
                for (int j = 0; j < TWidth.Count; j++)
                {
                    results[((first + j) * stride) + slots[index]] = values[j];
                }
            }
        }

        GC.KeepAlive(this);
    }

    [MethodImpl(AggressiveInlining)]
    private void Run<T>(ref Frame<T, OnePoint> frame, T* x, T* scale, in KernelState state)
        where T : unmanaged, IKernelNumber<T>
    {
        frame.Constants = constants.In<T, OnePoint>();
        frame.Variable = x;
        frame.Registers[Registers.Energy] = T.From(state.Energy);
        if (scale is not null)
        {
            frame.Registers[Registers.Scale] = *scale;
        }

        Machine<T, OnePoint>.Run(operations, frame, state);
    }

    /// <summary>Each group of points has its registers in the work space of those points.</summary>
    [MethodImpl(NoInlining)]
    private void RunStage<T, TWidth>(int stage, scoped in Points<T> at, in KernelState state)
        where T : unmanaged, IKernelNumber<T>
        where TWidth : struct, IWidth
    {
        ReadOnlySpan<Operation> part = operations.AsSpan(Stages[stage]..Stages[stage + 1]);
        Unsafe.SkipInit(out Frame<T, TWidth> frame);
        frame.Constants = constants.In<T, TWidth>();
        for (int first = 0; first < at.Count; first += TWidth.Count)
        {
            fixed (T* registers = &at.Work(first, RegisterCount)[0], xs = &at.FirstX, terms = &at.Term(first))
            {
                frame.Registers = registers;
                frame.Variable = xs + first;
                frame.Output = terms;
                if (stage == 0)
                {
                    Machine<T, TWidth>.Fill(frame[new(Registers.Scale)], at.EpsilonSquared);
                    Machine<T, TWidth>.Fill(frame[new(Registers.Energy)], T.From(state.Energy));
                }

                Machine<T, TWidth>.Run(part, frame, state);
                Machine<T, TWidth>.Copy(frame[Results[stage]], terms);
            }
        }

        GC.KeepAlive(this);
    }
}

/// <summary>What a routine reads from its kernel.</summary>
/// <param name="Energy">E.</param>
/// <param name="Floors">
/// The values of the floors on the piece, and the pieces of the functions. Copies share the array, so it is never
/// changed.
/// </param>
/// <param name="Binding">The parameters and the functions.</param>
internal record struct KernelState(double Energy, double[] Floors, Binding Binding);
