using System.ComponentModel;

namespace Wkb.CompilerServices;

/// <summary>
/// The points at which a kernel computes one term, and where the results go. A term is one loop over them, so that
/// its constants stay in registers and no vector is passed by value.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Points<T>
    where T : unmanaged, IKernelNumber<T>
{
    private readonly ref readonly T _xs;
    private readonly ref T _terms;
    private readonly ref T _work;
    private readonly double _epsilon;

    /// <param name="count">How many points there are.</param>
    /// <param name="xs">The first of them.</param>
    /// <param name="epsilon">ε.</param>
    /// <param name="terms">The first of as many results.</param>
    /// <param name="work">The first of <see cref="IKernel.TermWorkSize"/> numbers for each point.</param>
    [MethodImpl(AggressiveInlining)]
    internal Points(int count, ref readonly T xs, double epsilon, ref T terms, ref T work)
    {
        _xs = ref xs;
        _terms = ref terms;
        _work = ref work;
        (Count, _epsilon) = (count, epsilon);
    }

    /// <summary>How many points there are.</summary>
    public int Count { get; }

    /// <summary>ε², in the precision of <typeparamref name="T"/>.</summary>
    public T EpsilonSquared
    {
        [MethodImpl(AggressiveInlining)]
        get => T.From(_epsilon) * T.From(_epsilon);
    }

    internal ref readonly T FirstX => ref _xs;

    /// <summary>One point.</summary>
    [MethodImpl(AggressiveInlining)]
    public T X(int j) => Unsafe.Add(ref Unsafe.AsRef(in _xs), (uint)j);

    /// <summary>Where its term goes.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref T Term(int j) => ref Unsafe.Add(ref _terms, (uint)j);

    /// <summary>The numbers, so many for each point, that it keeps from one order to the next.</summary>
    [MethodImpl(AggressiveInlining)]
    public Slots<T> Work(int j, int size) => new(ref Unsafe.Add(ref _work, (uint)(j * size)));
}

/// <summary>Terms at a single point.</summary>
internal static class Points
{
    /// <inheritdoc cref="IKernel.Term"/>
    [MethodImpl(AggressiveInlining)]
    public static T Term<TKernel, T>(ref TKernel kernel, int n, T x, double epsilon, ref T work)
        where TKernel : IKernel
        where T : unmanaged, IKernelNumber<T>
    {
        Unsafe.SkipInit(out T term);
        kernel.Term(n, new Points<T>(1, in x, epsilon, ref term, ref work));
        return term;
    }

    /// <summary>A = a − ε²(γ² + γ').</summary>
    public static T Effective<TKernel, T>(ref TKernel kernel, T x, double epsilon)
        where TKernel : struct, IKernel
        where T : unmanaged, IKernelNumber<T>
    {
        if (!kernel.IsDamped)
        {
            return kernel.Coefficient(x);
        }

        Span<T> work = stackalloc T[kernel.TermWorkSize + 1];
        return Term(ref kernel, 0, x, epsilon, ref work[0]);
    }
}
