using Wkb.CompilerServices;

namespace Wkb.Interpreter;

/// <summary>A flat list of operations with no branch: what the generator would write as one method, on one piece.</summary>
/// <param name="literals">The numbers that it starts from.</param>
/// <param name="prelude">Computes the other constants from those. Its registers are the constants themselves.</param>
/// <param name="constantCount">How many constants there are in all.</param>
/// <param name="operations">What depends on the inputs.</param>
internal sealed unsafe class Routine(Literal[] literals, Operation[] prelude, int constantCount, Operation[] operations)
{
    /// <summary>An array of the constants for each number type that has run it. It is replaced, never changed.</summary>
    private object[] _tables = [];

    public required int RegisterCount { get; init; }

    /// <summary>Where each result is, as an operand.</summary>
    public required int[] Results { get; init; }

    /// <summary>The operations from Stages[n] up to Stages[n + 1] add result n to those before it.</summary>
    public required int[] Stages { get; init; }

    /// <summary>Whether a condition on x has shaped it. Otherwise it serves every piece.</summary>
    public required bool DependsOnPiece { get; init; }

    /// <summary>The first result at one point.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Value<T>(in T x, double energy, double[] floors)
        where T : unmanaged, IKernelNumber<T> => Run(x, x, energy, floors)[Results[0]];

    /// <summary>All results at one point. They last until this thread runs another routine.</summary>
    [MethodImpl(AggressiveInlining)]
    public Values<T> Run<T>(in T x, in T scale, double energy, double[] floors)
        where T : unmanaged, IKernelNumber<T>
    {
        T* registers = Registers.Take<T>(RegisterCount);
        T[] table = Constants<T>();
        registers[Registers.X] = x;
        registers[Registers.Scale] = scale;
        registers[Registers.Energy] = T.From(energy);
        if (operations.Length > 0)
        {
            fixed (T* constants = table)
            {
                Machine<T>.Run<OnePoint>(operations, registers, 1, constants, floors);
            }
        }

        return new(registers, table);
    }

    /// <summary>One result at all the points, in whose work space the stages before it have run.</summary>
    public void RunStage<T>(int stage, scoped in Points<T> at, double energy, double[] floors)
        where T : unmanaged, IKernelNumber<T>
    {
        int count = at.Count, result = Results[stage];
        fixed (T* registers = &at.Work(0, RegisterCount), constants = Constants<T>())
        {
            if (stage == 0)
            {
                T epsilonSquared = at.EpsilonSquared, level = T.From(energy);
                for (int j = 0; j < count; j++)
                {
                    registers[(Registers.X * count) + j] = at.X(j);
                    registers[(Registers.Scale * count) + j] = epsilonSquared;
                    registers[(Registers.Energy * count) + j] = level;
                }
            }

            ReadOnlySpan<Operation> part = operations.AsSpan(Stages[stage]..Stages[stage + 1]);
            Machine<T>.Run<ManyPoints>(part, registers, count, constants, floors);
            for (int j = 0; j < count; j++)
            {
                at.Term(j) = result < 0 ? constants[~result] : registers[(result * count) + j];
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private T[] Constants<T>()
        where T : unmanaged, IKernelNumber<T>
    {
        foreach (object table in _tables)
        {
            if (table.GetType() == typeof(T[]))
            {
                return Unsafe.As<T[]>(table);
            }
        }

        return AddConstants<T>();
    }

    /// <summary>Threads may race here. Each computes the same numbers, and a table that is lost is computed again.</summary>
    [MethodImpl(NoInlining)]
    private T[] AddConstants<T>()
        where T : unmanaged, IKernelNumber<T>
    {
        var table = new T[constantCount];
        foreach ((int place, double value, double rest, bool isComplex) in literals)
        {
            table[place] = isComplex ? T.FromComplex(value, rest) : rest == 0 ? T.From(value) : T.From(value, rest);
        }

        fixed (T* constants = table)
        {
            Machine<T>.Run<OnePoint>(prelude, constants, 1, constants, []);
        }

        Volatile.Write(ref _tables, [.. _tables, table]);
        return table;
    }

    /// <summary>The operands after a run at one point.</summary>
    internal readonly ref struct Values<T>(T* registers, T[] constants)
        where T : unmanaged
    {
        public ref readonly T this[int operand]
        {
            [MethodImpl(AggressiveInlining)]
            get => ref operand < 0 ? ref constants[~operand] : ref registers[operand];
        }
    }
}
