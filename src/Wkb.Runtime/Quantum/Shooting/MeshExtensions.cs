using System.Numerics;
using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>What scattering and bound states both ask of a mesh.</summary>
internal static class MeshExtensions
{
    /// <summary>
    /// |ψ(x)|² and its error. The estimate is relative to the envelope, which at a node or a high wall is far above
    /// |ψ|.
    /// </summary>
    public static double Square(
        this scoped in Mesh mesh, double x, Complex value, Complex slope, double estimate, out double error)
    {
        double wavenumber = mesh.WavenumberAt(Arguments.Within(x, mesh.From, mesh.To));
        double square = value.ToScalar().Norm();
        double off = estimate * Math.Sqrt(square + (slope / wavenumber).ToScalar().Norm());
        error = off * ((2 * Math.Sqrt(square)) + off);
        return square;
    }
}
