namespace Wkb.Generator.Expansion;

/// <summary>The names of the numbers, besides x and the parameters, that a kernel's methods read.</summary>
internal static class Inputs
{
    public const string Energy = "Energy", EpsilonSquared = "epsilonSquared", Unit = "unit";
}
