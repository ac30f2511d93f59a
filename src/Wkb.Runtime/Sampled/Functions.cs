using System.ComponentModel;
using Wkb.Arithmetic;
using Wkb.Sampled;

namespace Wkb.CompilerServices;

/// <summary>
/// How a kernel calls a <see cref="WkbFunction"/>. It locates a piece when it chooses its own, and then evaluates that
/// piece, continued analytically beyond its ends.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Functions
{
    /// <summary>The value of a member, which a formula calls by that name.</summary>
    /// <exception cref="ArgumentNullException">It is null.</exception>
    public static WkbFunction Require(WkbFunction? function, string name) =>
        function ?? throw new ArgumentNullException(name, $"The function '{name}' is null, and the formula calls it.");

    /// <summary>The number of the piece that holds an argument.</summary>
    public static double Locate(WkbFunction function, double u) => function.Knots.Locate(u);

    /// <summary>The same for <see cref="IKernel.SelectThinPiece"/>.</summary>
    public static double Locate<T>(WkbFunction function, T u)
        where T : unmanaged, IKernelNumber<T> =>
        function.Knots.Locate(Deciding.Precise(u).High, Deciding.Precise(u).Low);

    /// <summary>A derivative of a piece, which is NaN if that lies outside the range.</summary>
    public static double At(WkbFunction function, double piece, int order, double u) =>
        At(function, piece, order, new Scalar(u));

    /// <inheritdoc cref="At(WkbFunction, double, int, double)"/>
    [MethodImpl(NoInlining)]
    public static T At<T>(WkbFunction function, double piece, int order, T u)
        where T : unmanaged, IKernelNumber<T>
    {
        int index = (int)piece;
        return !function.Knots.Covers(index) ? T.From(double.NaN)
            : function.Pieces is { } pieces ? ContinuedPolynomial.At(pieces[index - 1], order, u)
            : function.Layers!.At(index, order, u);
    }

    /// <summary>w = that derivative of the jet u.</summary>
    [MethodImpl(NoInlining)]
    public static void Jet<T>(WkbFunction function, double piece, int order, ReadOnlySpan<T> u, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        int index = (int)piece;
        if (!function.Knots.Covers(index))
        {
            w.Fill(T.From(double.NaN));
        }
        else if (order == 0 && u.Length == 2)
        {
            w[Expand(function, index, u[0], u[1], w)..].Clear();
        }
        else
        {
            Compose(function, index, order, u, w);
        }
    }

    /// <summary>
    /// The Taylor coefficients in t of a piece at u + unit·t. It returns how many are not known to be 0.
    /// </summary>
    [MethodImpl(NoInlining)]
    private static int Expand<T>(WkbFunction function, int piece, in T u, in T unit, Span<T> jet)
        where T : unmanaged, IKernelNumber<T>
    {
        if (function.Pieces is not { } pieces)
        {
            return function.Layers!.Jet(piece, u, unit, jet);
        }

        Polynomial polynomial = pieces[piece - 1];
        if (polynomial.Powers is [double constant])
        {
            jet[0] = T.From(constant);
            return 1;
        }

        return polynomial.Jet(u, unit, 0, jet, stackalloc T[polynomial.Powers.Length]);
    }

    /// <summary>Horner's rule on jets, for the piece's own series in (u − u₀)/unit.</summary>
    [MethodImpl(NoInlining)]
    private static void Compose<T>(WkbFunction function, int piece, int order, ReadOnlySpan<T> u, Span<T> w)
        where T : unmanaged, IKernelNumber<T>
    {
        // A power of 2 near the piece's own length keeps the coefficients in range, and rounds nothing.
        double scale = function.Pieces is { } pieces ? pieces[piece - 1].Scale : function.Layers!.Scale(piece);
        scale = Math.ScaleB(1, Math.ILogB(scale));
        Span<T> series = stackalloc T[w.Length + order], offset = stackalloc T[u.Length];
        series = series[..Expand(function, piece, u[0], T.From(1 / scale), series)];
        for (int k = 0; k < order; k++)
        {
            CompilerServices.Jet.Differentiate<T>(T.From(scale), series, series);
            series = series[..Math.Max(series.Length - 1, 1)];
        }

        CompilerServices.Jet.Scale(T.From(scale), u, offset);
        offset[0] = default;
        w.Clear();
        for (int k = Math.Min(series.Length, w.Length) - 1; k >= 0; k--)
        {
            // The k factors that are still to come move all past this many out of sight.
            Span<T> part = w[..^k];
            CompilerServices.Jet.Multiply<T>(part, offset, part);
            w[0] = series[k];
        }
    }
}
