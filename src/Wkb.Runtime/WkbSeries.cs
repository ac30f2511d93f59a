using System.Numerics;

namespace Wkb;

/// <summary>The terms S_n of the WKB series on one interval.</summary>
/// <typeparam name="T"><see cref="double"/> or <c>DoubleDouble</c>.</typeparam>
public sealed class WkbSeries<T>
    where T : struct, INumber<T>
{
    internal WkbSeries()
    {
    }
}
