using System.ComponentModel;
using System.Numerics;

namespace Wkb.CompilerServices;

/// <summary>What the generated <c>Series</c> method calls.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SeriesCalls
{
    /// <summary>The terms of the WKB series on one interval.</summary>
    public static WkbSeries<T> Series<TKernel, T>(TKernel kernel, T from, T to, int degree, int maxOrder, WkbDifferentiation differentiation = WkbDifferentiation.Exact)
        where TKernel : struct, IKernel
        where T : struct, INumber<T> => throw new NotImplementedException();
}
