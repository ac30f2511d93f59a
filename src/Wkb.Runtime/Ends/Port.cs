using System.Numerics;

namespace Wkb.Solver;

/// <summary>
/// The two waves of a lead at one energy, at the point where the solver takes over. With d for the distance outwards,
/// (dy/dd)/y is ±i·<see cref="Rate"/> − <see cref="Drift"/>.
/// </summary>
internal struct Port
{
    /// <summary>The wave that leaves and is 1 there, or the solution that a closed end selects.</summary>
    public Launch Launch;

    public Complex Rate;
    public Complex Drift;

    /// <summary>The relative error of the waves' slopes, and of <see cref="LogGain"/>.</summary>
    public double Error;

    /// <summary>Re(p·rate)/|p|, or 0 if nothing arrives in the lead.</summary>
    public double Flux;

    /// <summary>p there, unless the equation has none.</summary>
    public StiffnessValue Stiffness;

    /// <summary>
    /// At infinity the wave that leaves is amplitude·exp(logGain + ikd), and the one that comes is
    /// amplitude·exp(−logGain − ikd), where d is x or −x. At a finite end this is 0.
    /// </summary>
    public Complex LogGain;

    /// <summary>The whole turns, in radians, that are left out of <see cref="LogGain"/> to keep its digits.</summary>
    public double Turns;

    /// <summary>That amplitude, by which the flux is conserved. At a finite end it is 1.</summary>
    public Complex Amplitude;

    /// <summary>Whether no wave passes the end.</summary>
    public bool IsWall;

    /// <summary>
    /// Whether the waves tend to none that could fix their phase, so that only their fluxes mean anything.
    /// </summary>
    public bool LacksPhase;

    /// <summary>η of a tail that falls as 1/x, where kd − η·ln 2kd stands for kd in the waves at infinity.</summary>
    public double Eta;
}
