using System.ComponentModel;

namespace Wkb.CompilerServices;

/// <summary>
/// A kernel for −ε²(pψ')' + Vψ = Ewψ, with a = (Ew − V)/p and γ = p'/2p. Its pieces do not depend on E.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IPotentialKernel : IKernel
{
    /// <summary>E, at first 0.</summary>
    double Energy { get; set; }

    /// <summary>Whether there is a w. Otherwise <see cref="EnergyFactor"/> is 1/p.</summary>
    bool HasWeight { get; }

    /// <summary>V(x), as the user wrote it.</summary>
    T Potential<T>(T x)
        where T : unmanaged, IKernelNumber<T>;

    /// <summary>∂a/∂E = w/p, with their common factors cancelled.</summary>
    T EnergyFactor<T>(T x)
        where T : unmanaged, IKernelNumber<T>;

    /// <summary>As <see cref="IKernel.CoefficientJet"/>, for <see cref="EnergyFactor"/>.</summary>
    int EnergyFactorJet<T>(T x, T unit, Span<T> jet, Span<T> work)
        where T : unmanaged, IKernelNumber<T>;

    /// <summary>The name of the eigenvalue, if it has one.</summary>
    string? EnergyName => null;

    /// <summary>Whether V, p or w uses that name.</summary>
    bool DependsOnEnergy => false;

    /// <summary>Whether it does so in a condition or a table, so that it is not analytic in the energy.</summary>
    bool HasPiecesInEnergy => false;

    /// <summary>
    /// Gives that name its value, which is at first 0, and forgets the piece. <see cref="Energy"/> stays as it is.
    /// </summary>
    void Freeze(FrozenEnergy energy)
    {
    }
}
