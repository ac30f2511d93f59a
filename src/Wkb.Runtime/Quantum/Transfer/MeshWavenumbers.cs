using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>The local wavenumbers by which the errors on a mesh are measured.</summary>
internal static class MeshWavenumbers
{
    /// <summary>That at the nearer end of the panel that holds x.</summary>
    public static double WavenumberAt(this scoped in Mesh mesh, double x)
    {
        ref Panel panel = ref mesh.Panels[mesh.Locate(x)];
        return mesh.ErrorWavenumber(panel, atEnd: Math.Abs(x - panel.To) < Math.Abs(x - panel.From));
    }

    public static double LargestWavenumber(this scoped in Mesh mesh)
    {
        double largest = 0;
        foreach (ref Panel panel in mesh.Panels)
        {
            largest = Math.Max(largest, mesh.Wavenumber(panel, atEnd: false));
            largest = Math.Max(largest, mesh.Wavenumber(panel, atEnd: true));
        }

        return largest;
    }
}
