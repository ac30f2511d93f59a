using Wkb.Arithmetic;
using Wkb.CompilerServices;

namespace Wkb.Interpreter;

/// <summary>A number that a routine starts from.</summary>
/// <param name="Place">Its place among the constants.</param>
/// <param name="Value">The nearest double, or the real part.</param>
/// <param name="Rest">What that leaves over, or the imaginary part.</param>
/// <param name="IsComplex">Which of the two.</param>
internal readonly record struct Literal(int Place, double Value, double Rest = 0, bool IsComplex = false)
{
    /// <summary>Its place among the numbers of a <see cref="Binding"/>, if its value comes from there.</summary>
    public int? Source { get; init; }
}

/// <summary>All in a routine that depends on no input. It is computed once for each number type and width.</summary>
/// <param name="literals">The numbers that it starts from.</param>
/// <param name="prelude">Computes the others from those.</param>
/// <param name="count">How many there are in all.</param>
/// <param name="binding">The values of the parameters, once there are any.</param>
internal unsafe struct Constants(Literal[] literals, Operation[] prelude, int count, Binding? binding = null)
{
    /// <summary>The last table made, which leads to those before it.</summary>
    private Table? _tables;

    /// <summary>The same for other parameters.</summary>
    public readonly Constants For(Binding other) => new(literals, prelude, count, other);

    /// <summary>The first constant. The address holds as long as the routine is alive.</summary>
    [MethodImpl(AggressiveInlining)]
    public T* In<T, TWidth>()
        where T : unmanaged, IKernelNumber<T>
        where TWidth : struct, IWidth
    {
        for (Table? table = _tables; table is not null; table = table.Next)
        {
            if (table is Table<T, TWidth>)
            {
                return (T*)table.First;
            }
        }

        return Add<T, TWidth>();
    }

    /// <summary>Threads may race here. Each keeps its own table, and all have the same numbers.</summary>
    [MethodImpl(NoInlining)]
    private T* Add<T, TWidth>()
        where T : unmanaged, IKernelNumber<T>
        where TWidth : struct, IWidth
    {
        Table table = new Table<T, TWidth>(count * TWidth.Count * sizeof(T));
        var first = (T*)table.First;
        foreach (Literal literal in literals)
        {
            (int place, double value, double rest, bool isComplex) = literal;
            value = literal.Source is int source ? binding!.Numbers[source] : value;
            T number = isComplex ? T.FromComplex(value, rest) : rest == 0 ? T.From(value) : T.From(value, rest);
            if (literal.Source is not null && literal.Source == binding!.Equation.EnergyPlace)
            {
                number = binding.Frozen.As<T>();
            }

            Machine<T, TWidth>.Fill(first + (place * TWidth.Count), number);
        }

        Machine<T, TWidth>.Run(prelude, new() { Constants = first }, binding?.FirstState ?? default);
        do
        {
            table.Next = Volatile.Read(ref _tables);
        }
        while (Interlocked.CompareExchange(ref _tables, table, table.Next) != table.Next);
        return first;
    }

    private abstract class Table
    {
        private readonly byte[] _memory;

        protected Table(int bytes)
        {
            _memory = GC.AllocateUninitializedArray<byte>(bytes + (Lanes.MaxCount * sizeof(double)), pinned: true);
            First = Lanes.Align(Unsafe.AsPointer(ref _memory[0]));
        }

        public void* First { get; }

        public Table? Next { get; set; }
    }

    private sealed class Table<T, TWidth>(int bytes) : Table(bytes);
}
