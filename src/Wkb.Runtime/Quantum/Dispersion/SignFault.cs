namespace Wkb.Quantum;

/// <summary>Why nodes do not count the levels at some place and energy.</summary>
internal sealed record SignFault(string Reason, double X, double Energy)
{
    public const string NoValue = "the formulas have no value", NoWeight = "the weight is 0";

    public WkbException Refusal() => new(
        WkbFailure.WrongSign,
        $"Near the energy {Energy:G6} nodes no longer count the levels: {Reason} at x = {X:G10}. Levels need p > 0, "
        + $"∂p/∂E ≤ 0 and ∂(Ew − V)/∂E ≥ 0 from the lowest one up. Find the others with Modes.",
        X)
    { Energy = Energy };
}
