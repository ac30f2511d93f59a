namespace Wkb.CompilerServices;

// Powers with a fixed exponent p. Where p is known exactly as a double, that is passed too, and otherwise NaN.
public static partial class Jet
{
    /// <summary>Beyond this exponent, squaring loses more digits than Pow.</summary>
    private const int MostMultiplied = 1024;

    /// <summary>xᵖ, by multiplication and a square root where p is a known multiple of ½.</summary>
    public static T Raise<T>(T x, T p, double known)
        where T : unmanaged, IKernelNumber<T>
    {
        double size = Math.Abs(known);
        if (!(size < MostMultiplied && double.IsInteger(2 * size)))
        {
            return T.Pow(x, p);
        }

        T square = known < 0 ? T.From(1) / x : x, power = T.From(1);
        if (!double.IsInteger(size))
        {
            power = known < 0 ? T.From(1) / T.Sqrt(x) : T.Sqrt(x);
        }

        for (int n = (int)size; n > 0; n >>= 1)
        {
            power = (n & 1) == 0 ? power : power * square;
            square = n == 1 ? square : square * square;
        }

        return power;
    }

    /// <summary>w = uᵖ. A known whole p ≥ 0 is multiplied out, so that u may pass through zero.</summary>
    public static void Power<T>(ReadOnlySpan<T> u, T p, double known, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        if (!(known is >= 0 and < MostMultiplied && double.IsInteger(known)))
        {
            Power(Raise(u[0], p, known), u, p, w);
            return;
        }

        Copy([T.From(1)], w);
        for (int n = (int)known, bit = int.Log2(n); bit >= 0; bit--)
        {
            Square<T>(w, w);
            if (((n >> bit) & 1) != 0)
            {
                Multiply<T>(w, u, w);
            }
        }
    }

    /// <summary>w = uᵖ, given its value, from u·w' = p·w·u': k·u_0·w_k = Σ (p·j − (k − j))·u_j·w_(k−j).</summary>
    public static void Power<T>(T value, ReadOnlySpan<T> u, T p, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        T reciprocal = T.From(1) / u[0];
        w[0] = value;
        for (int k = 1; k < w.Length; k++)
        {
            int last = Math.Min(k, u.Length - 1);
            T sum = default, degree = T.From(last), rest = T.From(last - k);
            for (int j = last; j > 0; j--, degree -= T.From(1), rest -= T.From(1))
            {
                sum = T.MultiplyAdd(T.MultiplyAdd(p, degree, rest) * u[j], w[k - j], sum);
            }

            w[k] = sum * (reciprocal * Reciprocal<T>(k));
        }
    }
}
