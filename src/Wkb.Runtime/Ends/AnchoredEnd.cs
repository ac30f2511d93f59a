using System.Numerics;

namespace Wkb.Solver;

/// <summary>An end whose launches are those of an anchor, and so are analytic in E across its range.</summary>
internal sealed class AnchoredEnd(End end, Anchor anchor) : End(end.Equation, end.X, end.Inward)
{
    public override Launch? Start(Complex energy, double depth = RoundingDepth, double cover = double.NaN) =>
        anchor.At(energy, false).Launch;

    /// <summary>The logarithm of the factor by which the launch is still to be multiplied for that.</summary>
    public Complex Log(double energy) => anchor.At(energy, false).Log;
}
