namespace Wkb;

/// <summary>How a panel was solved.</summary>
public enum WkbMethod
{
    /// <summary>By the truncated WKB series, over any number of oscillations.</summary>
    Wkb,

    /// <summary>
    /// By one Taylor step of at most three radians, near a turning point or a narrow feature, or at low frequency.
    /// </summary>
    Taylor,
}
