namespace Wkb;

/// <summary>How the points of a table are joined.</summary>
public enum WkbInterpolation
{
    /// <summary>By a not-a-knot cubic spline, whose error falls as the fourth power of the spacing. It restarts at a repeated x.</summary>
    Spline,

    /// <summary>By straight lines.</summary>
    Linear,

    /// <summary>Each value holds from its x to the next x in the table. The last value is not used.</summary>
    Steps,
}
