namespace Wkb;

/// <summary>Why a problem cannot be solved. Later releases may add kinds, and may reword messages.</summary>
public enum WkbFailure
{
    /// <summary>A formula or a function has a pole, is undefined or overflows, where a value is needed.</summary>
    NotFinite = 1,

    /// <summary>
    /// A formula or a function is too rough or too noisy for the call, or an integral does not converge.
    /// </summary>
    NotSmooth = 2,

    /// <summary>p, w or a has a sign that the call cannot take.</summary>
    WrongSign = 3,

    /// <summary>The equation does not settle towards an end.</summary>
    NoLimit = 4,

    /// <summary>What was asked for does not exist, such as a lowest level or a pure wave.</summary>
    NoSolution = 5,

    /// <summary>The call is not for this kind of problem, as levels are not for a complex potential.</summary>
    Unsupported = 6,

    /// <summary>The answer needs more panels, pieces, energies or modes than are allowed.</summary>
    TooMuchWork = 7,

    /// <summary>The error may exceed <see cref="WkbOptions.Tolerance"/>.</summary>
    ToleranceOutOfReach = 8,

    /// <summary>The answer lies beyond the range or the precision of doubles.</summary>
    BeyondDoubles = 9,
}
