using System.Numerics;

namespace Wkb.Solver;

/// <summary>The solution that an end selects, at the point where the solver takes over.</summary>
/// <param name="X">That point.</param>
/// <param name="Value">y. A real solution is positive next to the end.</param>
/// <param name="Slope">y'.</param>
internal readonly record struct Launch(double X, Complex Value, Complex Slope)
{
    /// <summary>The error of y', given y.</summary>
    public double SlopeError { get; init; }

    /// <summary>∫wy² between the end and <see cref="X"/>, over p(X).</summary>
    public Complex Norm { get; init; }

    /// <summary>How many zeros a real solution has there, with one at X but none at the end.</summary>
    public int Zeros { get; init; }

    /// <summary>The solution there, if it is known.</summary>
    public PowerSolution? Series { get; init; }

    /// <summary>
    /// Whether the start is only roughly right, and the solution is good only some e-folds farther in.
    /// </summary>
    public bool IsRough { get; init; }

    /// <summary>Whether y and √p·y are below the least double from there on, beside their sizes farther in.</summary>
    public bool Underflows { get; init; }

    /// <summary>Whether the equation has settled there, so that y goes on to the end as one exponential.</summary>
    public bool IsExponential { get; init; }

    /// <summary>
    /// Adds the launch's own error, and that of E/ε², to the first panel of a mesh that starts there.
    /// </summary>
    public void CountError(scoped in Mesh mesh, double energyError)
    {
        // By Green's identity δE changes y·y' by δE·∫wy²/ε²p.
        double value = Complex.Abs(Value);
        double wronskian = (IsRough ? 0 : SlopeError * value)
            + (energyError * Complex.Abs(Norm));
        if (wronskian == 0 || mesh.From == mesh.To)
        {
            return;
        }

        ref Panel panel = ref mesh.Panels[0];
        double slope = Complex.Abs(Slope);
        double half = 0.5 * Math.Abs(panel.To - panel.From);
        if (panel.Is(PanelTraits.Wkb))
        {
            double k = mesh.Wavenumber(panel, atEnd: false);
            panel.Error += wronskian / ((k * value * value) + (slope * slope / k));
            return;
        }

        // The error is put into y', unless y is nearly zero.
        double pull = value > 0.1 * half * slope ? wronskian / (value * value) : 0;
        double error = pull > 0 ? pull * half : wronskian / (half * slope * slope);
        panel.Pull = ((panel.Pull * panel.Error) + pull) / (panel.Error + error);
        panel.Error += error;
    }
}
