namespace Wkb.Arithmetic;

/// <summary>The argument of a point in the plane.</summary>
internal static class Angle
{
    /// <summary>π − <see cref="Math.PI"/>.</summary>
    public const double PiLow = 1.2246467991473532e-16;

    /// <summary>atan2(y, x) in (−π, π]. A zero of either sign counts as positive.</summary>
    public static T Of<T>(T x, T y)
        where T : unmanaged, IReal<T>
    {
        T pi = T.From(Math.PI, PiLow), across = T.Abs(x), up = T.Abs(y);
        T larger = T.IfLess(across, up, up, across), smaller = T.IfLess(across, up, across, up);
        T angle = T.Atan(smaller / T.IfLess(larger, T.From(double.Epsilon), T.From(1), larger));
        angle = T.IfLess(across, up, (T.From(0.5) * pi) - angle, angle);
        angle = T.IfLess(x, default, pi - angle, angle);
        return T.IfLess(y, default, -angle, angle);
    }
}
