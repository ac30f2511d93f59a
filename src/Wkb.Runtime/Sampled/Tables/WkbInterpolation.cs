namespace Wkb;

/// <summary>How the points of a table are joined.</summary>
public enum WkbInterpolation
{
    /// <summary>
    /// By a not-a-knot cubic spline, whose error falls as the fourth power of the spacing. It restarts at a repeated x.
    /// Where it would leave its data by more than their whole range, as beside a steep step, it is monotone instead.
    /// </summary>
    Spline,

    /// <summary>By straight lines.</summary>
    Linear,

    /// <summary>Each value holds from its x to the next x in the table. The last value is not used.</summary>
    Steps,

    /// <summary>By cubics with a continuous slope, each of which stays between its two values.</summary>
    Monotone,
}
