namespace Wkb.Quantum;

/// <summary>How the solutions from the two ends meet at one energy.</summary>
/// <param name="Turns">The zeros of both, up to the meeting point.</param>
/// <param name="Angle">The sum of their angles since their last zeros.</param>
/// <param name="Spacing">dE/dΘ, where Θ = π·Turns + Angle.</param>
/// <param name="Noise">How far the errors of the mesh can move a level near this energy.</param>
/// <param name="Boundary">How many panels lie before the meeting point.</param>
internal readonly record struct Shot(double Turns, double Angle, double Spacing, double Noise, int Boundary)
{
    /// <summary>Θ − (index + 1)·π. It has the sign of E − E_index, wherever the solutions meet.</summary>
    public double Excess(double index) => ((Turns - index - 1) * Math.PI) + Angle;
}
