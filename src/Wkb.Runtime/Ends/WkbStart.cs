namespace Wkb;

/// <summary>
/// A solution that is named by how it behaves at <c>from</c>, in place of its value and derivative there.
/// </summary>
public enum WkbStart
{
    /// <summary>
    /// The principal solution: the one with the larger exponent s, scaled so that y/|x − from|ˢ → 1. <c>from</c> may be
    /// a regular singular point. At an ordinary point s is 1.
    /// </summary>
    Regular = 1,

    /// <summary>exp(−i∫q)/√(2q) at the optimal order, real at <c>from</c>: the adiabatic vacuum.</summary>
    Wave = 2,
}
