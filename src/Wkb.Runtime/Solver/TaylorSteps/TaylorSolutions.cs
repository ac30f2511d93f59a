using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// The power series of two solutions of y'' = b(t)·y + g(t)·y', from (1, 0) and (0, 1) at t = 0, one equation in each
/// lane: (n + 1)(n + 2)·c_(n+2) = Σ b_j·c_(n−j) + Σ g_j·(n − j + 1)·c_(n−j+1). Their coefficients alternate in memory.
/// </summary>
internal static unsafe class TaylorSolutions<T, TLanes>
    where T : unmanaged, IField<T, TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>Computes coefficients until what is left out is within the budget in the lanes that matter.</summary>
    /// <param name="pull">b.</param>
    /// <param name="drag">g, which may have no coefficients.</param>
    /// <param name="weight">
    /// How much more an error counts in the first solution, whose slope is compared with k·h.
    /// </param>
    /// <param name="budget">The error allowed.</param>
    /// <param name="lanes">A bit for each lane that matters.</param>
    /// <param name="c">Receives up to <see cref="TaylorLimits.MaxDegree"/> + 1 pairs.</param>
    /// <param name="sizes">As much scratch space.</param>
    /// <param name="error">A bound on what is left out.</param>
    /// <returns>The degree.</returns>
    [MethodImpl(NoInlining)]
    public static int Expand(
        in StepPolynomial<T, TLanes> pull,
        in StepPolynomial<T, TLanes> drag,
        in TLanes weight,
        double budget,
        uint lanes,
        T* c,
        TLanes* sizes,
        out TLanes error)
    {
        T* b = pull.Coefficients;
        T* g = drag.Coefficients;
        int count = pull.Count;
        int dragCount = drag.Count;
        (c[0], c[1], c[2], c[3]) = (T.From(1), default, default, T.From(1));
        (sizes[0], sizes[1]) = (weight, TLanes.From(1));
        int reach = dragCount == 0 ? 0 : Pad(b, count, g, dragCount);
        for (int degree = 3; ; degree += 2)
        {
            TLanes before, latest;
            if (dragCount == 0)
            {
                NextPair(b, count, degree, c, weight, out before, out latest);
            }
            else
            {
                NextDampedPair(pull, drag, reach, degree, c, weight, out before, out latest);
            }

            TLanes allowed = TLanes.From(0.5 * budget * degree);
            (sizes[degree - 1], sizes[degree]) = (before, latest);
            bool isLast = degree == TaylorLimits.MaxDegree;
            if (isLast || (TLanes.LessMask((latest + before) * pull.Size, allowed) & lanes) == lanes)
            {
                // Small last terms prove nothing where b = t⁸. The residual is exactly the products not yet used.
                TLanes residual = default, suffix = latest;
                for (int j = 0; j < count; j++)
                {
                    suffix += j < degree ? sizes[degree - 1 - j] : default;
                    residual = TLanes.MultiplyAdd(ComplexOps<T, TLanes>.Bound(b[j]), suffix, residual);
                }

                suffix = default;
                for (int j = 0; j < dragCount; j++)
                {
                    suffix += j < degree ? sizes[degree - j] * TLanes.From(degree - j) : default;
                    residual = TLanes.MultiplyAdd(ComplexOps<T, TLanes>.Bound(g[j]), suffix, residual);
                }

                if (isLast || (TLanes.LessMask(residual, allowed) & lanes) == lanes)
                {
                    error = residual * TLanes.From(2.0 / degree);
                    return degree;
                }
            }
        }
    }

    /// <summary>
    /// The coefficients of this degree and the one before, and their sizes. Two degrees at a time make four chains. The
    /// newest coefficients come last, so that rounds overlap too.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static void NextPair(
        T* b, int count, int degree, T* c, in TLanes weight, out TLanes before, out TLanes latest)
    {
        T evenFirst = default, evenSecond = default, oddSecond = default;
        T oddFirst = degree - 2 < count ? b[degree - 2] : default;
        int top = Math.Min(degree - 3, count - 1);
        for (T* factor = b + top, earlier = c + (2 * (degree - 3 - top)); factor >= b; factor--, earlier += 2)
        {
            T coefficient = *factor;
            AddProduct(ref evenFirst, coefficient, earlier, 0);
            AddProduct(ref evenSecond, coefficient, earlier, 1);
            AddProduct(ref oddFirst, coefficient, earlier, 2);
            AddProduct(ref oddSecond, coefficient, earlier, 3);
        }

        before = Store(evenFirst, evenSecond, degree - 1, weight, c);
        latest = Store(oddFirst, oddSecond, degree, weight, c);
    }

    /// <summary>The same with damping, where c_m enters c_(m+j+1) with the one factor b_(j−1) + m·g_j.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void NextDampedPair(
        in StepPolynomial<T, TLanes> pull,
        in StepPolynomial<T, TLanes> drag,
        int reach,
        int degree,
        T* c,
        in TLanes weight,
        out TLanes before,
        out TLanes latest)
    {
        int top = Math.Min(degree - 2, reach);
        T evenFirst = default, evenSecond = default, oddFirst = default, oddSecond = default;
        T lastB = pull.At(top), lastG = drag.At(top + 1), m = T.From(degree - 2 - top);
        T* earlier = c + (2 * (degree - 2 - top));
        for (T* b = pull.Coefficients + top - 1, g = drag.Coefficients + top; ; b--, g--, earlier += 2)
        {
            T odd = T.MultiplyAdd(m, lastG, lastB);
            AddProduct(ref oddFirst, odd, earlier, 0);
            AddProduct(ref oddSecond, odd, earlier, 1);
            lastG = *g;
            if (g == drag.Coefficients)
            {
                break;
            }

            lastB = *b;
            T even = T.MultiplyAdd(m, lastG, lastB);
            AddProduct(ref evenFirst, even, earlier, 0);
            AddProduct(ref evenSecond, even, earlier, 1);
            m += T.From(1);
        }

        T newest = m * lastG;
        AddProduct(ref evenFirst, newest, earlier, 0);
        AddProduct(ref evenSecond, newest, earlier, 1);
        before = Store(evenFirst, evenSecond, degree - 1, weight, c);
        newest = (m + T.From(1)) * lastG;
        AddProduct(ref oddFirst, newest, earlier, 2);
        AddProduct(ref oddSecond, newest, earlier, 3);
        latest = Store(oddFirst, oddSecond, degree, weight, c);
    }

    /// <summary>Pads b and g with zeros up to the last j that has a b_(j−1) or a g_j, and returns it.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int Pad(T* b, int count, T* g, int dragCount)
    {
        int reach = Math.Min(Math.Max(count, dragCount - 1), TaylorLimits.JetLength - 1);
        for (int j = count; j < reach; j++)
        {
            b[j] = default;
        }

        for (int j = dragCount; j <= reach; j++)
        {
            g[j] = default;
        }

        return reach;
    }

    /// <summary>Stores a pair of coefficients, and returns its size.</summary>
    [MethodImpl(AggressiveInlining)]
    private static TLanes Store(T first, T second, int degree, in TLanes weight, T* c)
    {
        TLanes inverse = TLanes.From(1.0 / (degree * (degree - 1)));
        (first, second) = (T.Scale(first, inverse), T.Scale(second, inverse));
        c[2 * degree] = first;
        c[(2 * degree) + 1] = second;
        return TLanes.MultiplyAdd(ComplexOps<T, TLanes>.Bound(first), weight, ComplexOps<T, TLanes>.Bound(second));
    }

    [MethodImpl(AggressiveInlining)]
    private static void AddProduct(ref T sum, T factor, T* source, int index)
    {
        if (typeof(T) == typeof(TLanes))
        {
            TLanes.AddProduct(ref Unsafe.As<T, TLanes>(ref sum), T.Real(factor), (double*)source, index * TLanes.Count);
        }
        else
        {
            sum = T.MultiplyAdd(factor, source[index], sum);
        }
    }
}
