using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// Counts the scale of a solution again where it has come through more e-folds than a double counts exactly. Behind
/// such a wall the sum drops the growth of every ordinary panel, so no difference of two scales can be believed.
/// </summary>
/// <remarks>A mesh that is counted again has been carried, and not multiplied since.</remarks>
internal static class ExactScale
{
    /// <summary>Just below 2⁵¹, from where on the growth across one panel drops its low part too.</summary>
    private const double Largest = 2e15;

    public static bool IsRounded(double logScale) => Math.Abs(logScale) > Largest;

    /// <summary>The e-folds by which a state at x may be off: 0, unless its scale or its panel's is rounded.</summary>
    public static double Doubt(scoped in Mesh mesh, double x, in State state)
    {
        int panel = mesh.Locate(x);
        double size = Math.Max(Math.Abs(state.LogScale), panel < 0 ? 0 : Math.Abs(mesh.Panels[panel].Start.LogScale));
        return IsRounded(size) && state.Size(1) > 0 ? 8 * Lanes.Roundoff * size : 0;
    }

    /// <summary>Multiplies the solution by a factor, and divides it by the scale with which it arrived.</summary>
    public static void ScaleToArrival(this scoped in Mesh mesh, Complex factor, double logScale)
    {
        if (IsRounded(logScale))
        {
            CountFrom(mesh, mesh.Panels.Length);
            logScale = 0;
        }

        mesh.Multiply(factor, -logScale);
    }

    /// <summary>Makes the scale 0 at one boundary, around which the others are then exact.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="boundary">How many panels lie before it.</param>
    public static void CountFrom(scoped in Mesh mesh, int boundary)
    {
        Wide<Scalar>[] scales = Count(mesh);
        for (int i = 0; i < mesh.Panels.Length; i++)
        {
            mesh.Panels[i].Start.LogScale = (scales[i] - scales[boundary]).High;
        }
    }

    /// <summary>The scale at each boundary, from the growth across each panel alone.</summary>
    private static Wide<Scalar>[] Count(scoped in Mesh mesh)
    {
        var scales = new Wide<Scalar>[mesh.Panels.Length + 1];
        scales[0] = Wide<Scalar>.From(mesh.Panels[0].Start.LogScale);
        for (int i = 0; i < mesh.Panels.Length; i++)
        {
            State start = mesh.Panels[i].Start;
            Propagator.Run(
                mesh.Part(i..(i + 1)), start.Value.ToComplex(), start.Derivative.ToComplex(), out Propagation outcome);
            mesh.Panels[i].Start = start;

            // On entering the next panel a whole power of e may have moved from the values into the scale.
            double moved = i + 1 == mesh.Panels.Length
                ? 0
                : Math.Round(Math.Log(outcome.Arrival.Size(1)) - Math.Log(mesh.Panels[i + 1].Start.Size(1)));
            scales[i + 1] = scales[i] + Wide<Scalar>.From(outcome.Arrival.LogScale) + Wide<Scalar>.From(moved);
        }

        return scales;
    }
}
