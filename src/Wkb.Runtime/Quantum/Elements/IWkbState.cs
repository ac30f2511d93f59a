using Wkb.Solver;

namespace Wkb;

/// <summary>A bound or a continuum state, for <see cref="WkbIntegrals"/>. Only this library implements it.</summary>
public interface IWkbState
{
    /// <summary>E.</summary>
    double Energy { get; }

    internal JoinedSolution Wave { get; }
}
