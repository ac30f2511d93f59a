using System.Numerics;

namespace Wkb.Solver;

/// <summary>The solution that an end selects, which is a launch times exp(<paramref name="Log"/>).</summary>
internal readonly record struct ModeStart(Launch Launch, Complex Log = default);

/// <summary>An end that is set up for a range of energies, so that its solution is analytic in E there.</summary>
/// <param name="At">The solution at an energy, found as finely as the solver can or not.</param>
/// <param name="Reach">The outermost point at which anything can be reflected.</param>
internal sealed record Anchor(Func<Complex, bool, ModeStart> At, double Reach)
{
    /// <summary>Whether parts of the range would each be served much better by an anchor of their own.</summary>
    public bool IsStrained { get; init; }

    /// <summary>The ray along which its waves are brought in, if they leave the real axis.</summary>
    public ComplexPath? Path { get; init; }
}
