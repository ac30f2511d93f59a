using Wkb.CompilerServices;

namespace Wkb.Interpreter;

/// <summary>
/// Runs a·b and a·b + c, which are nine tenths of a high term, on four or eight points. A sum of products stays in the
/// processor's registers until it is whole, and a constant factor is loaded once. That halves their time.
/// </summary>
internal static unsafe class Products<T, TWidth>
    where T : unmanaged, IKernelNumber<T>
    where TWidth : struct, IWidth
{
    /// <summary>Runs operations as long as they are such products, and returns how many that was.</summary>
    [MethodImpl(NoInlining)]
    public static int Run(ReadOnlySpan<Operation> operations, in Frame<T, TWidth> frame)
    {
        Four low = default, high = default;
        bool eight = TWidth.Count == 8;
        int done = 0;
        for (; (uint)done < (uint)operations.Length && operations[done].IsProduct; done++)
        {
            ref readonly Operation operation = ref operations[done];
            T* a = frame[operation.A], b = frame[operation.B];
            if (operation.Instruction == Instruction.Multiply)
            {
                if (operation.A.Space == Space.Constants)
                {
                    T factor = *a;
                    low.Multiply(factor, b);
                    if (eight) { high.Multiply(factor, b + 4); }
                }
                else
                {
                    low.Multiply(a, b);
                    if (eight) { high.Multiply(a + 4, b + 4); }
                }
            }
            else
            {
                if (!operation.AddsToLast)
                {
                    T* c = frame[operation.C];
                    low.Load(c);
                    if (eight) { high.Load(c + 4); }
                }

                if (operation.A.Space == Space.Constants)
                {
                    T factor = *a;
                    low.AddProduct(factor, b);
                    if (eight) { high.AddProduct(factor, b + 4); }
                }
                else
                {
                    low.AddProduct(a, b);
                    if (eight) { high.AddProduct(a + 4, b + 4); }
                }
            }

            if (!operation.IsPartialSum)
            {
                T* w = frame[operation.Result];
                low.Store(w);
                if (eight) { high.Store(w + 4); }
            }
        }

        return done;
    }

    private struct Four
    {
        private T _0, _1, _2, _3;

        [MethodImpl(AggressiveInlining)]
        public void Load(T* c)
        {
            _0 = c[0];
            _1 = c[1];
            _2 = c[2];
            _3 = c[3];
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void Store(T* w)
        {
            w[0] = _0;
            w[1] = _1;
            w[2] = _2;
            w[3] = _3;
        }

        [MethodImpl(AggressiveInlining)]
        public void Multiply(T a, T* b)
        {
            _0 = a * b[0];
            _1 = a * b[1];
            _2 = a * b[2];
            _3 = a * b[3];
        }

        [MethodImpl(AggressiveInlining)]
        public void Multiply(T* a, T* b)
        {
            _0 = a[0] * b[0];
            _1 = a[1] * b[1];
            _2 = a[2] * b[2];
            _3 = a[3] * b[3];
        }

        [MethodImpl(AggressiveInlining)]
        public void AddProduct(T a, T* b)
        {
            _0 = T.MultiplyAdd(a, b[0], _0);
            _1 = T.MultiplyAdd(a, b[1], _1);
            _2 = T.MultiplyAdd(a, b[2], _2);
            _3 = T.MultiplyAdd(a, b[3], _3);
        }

        [MethodImpl(AggressiveInlining)]
        public void AddProduct(T* a, T* b)
        {
            _0 = T.MultiplyAdd(a[0], b[0], _0);
            _1 = T.MultiplyAdd(a[1], b[1], _1);
            _2 = T.MultiplyAdd(a[2], b[2], _2);
            _3 = T.MultiplyAdd(a[3], b[3], _3);
        }
    }
}
