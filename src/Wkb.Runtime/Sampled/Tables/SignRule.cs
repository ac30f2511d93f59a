namespace Wkb.Sampled;

/// <summary>What a column may do between two entries of one sign.</summary>
internal enum SignRule
{
    /// <summary>Anything, as a potential may.</summary>
    Free,

    /// <summary>It keeps that sign or is zero, as a weight must.</summary>
    MayTouchZero,

    /// <summary>It does not come near zero either, as a mass must not.</summary>
    StaysClearOfZero,
}
