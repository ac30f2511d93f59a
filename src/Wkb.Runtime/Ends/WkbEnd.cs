using System.Globalization;
using Wkb.Solver;

namespace Wkb;

/// <summary>
/// What holds at one end of a <see cref="WkbSpectrum"/>'s interval. The default is <see cref="Natural"/>.
/// </summary>
public readonly record struct WkbEnd
{
    private WkbEnd(double ofValue, double ofFlux, Sheet sheet) => (OfValue, OfFlux, Sheet) = (ofValue, ofFlux, sheet);

    /// <summary>
    /// ψ = 0 at a regular end, and the principal (Friedrichs) solution at a singular or an infinite one.
    /// </summary>
    public static WkbEnd Natural => default;

    /// <summary>pψ' = 0. It is allowed wherever 1/p, V and w are integrable at the end.</summary>
    public static WkbEnd Neumann => new(0, 1, Sheet.Dying);

    /// <summary>A wave that leaves, for all but levels. Beyond a regular end V, p and w keep their values.</summary>
    public static WkbEnd Outgoing => new(0, 0, Sheet.Leaving);

    /// <summary>The same, for a search in the frequency.</summary>
    internal static WkbEnd OutgoingInFrequency => new(0, 0, Sheet.Ringing);

    /// <summary>a.</summary>
    internal double OfValue { get; }

    /// <summary>b.</summary>
    internal double OfFlux { get; }

    internal Sheet Sheet { get; }

    internal bool IsOutgoing => Sheet != Sheet.Dying;

    internal bool IsRobin => OfValue != 0 || OfFlux != 0;

    /// <summary>
    /// aψ + b·pψ' = 0, with ψ' along x at either end. It is allowed wherever 1/p, V and w are integrable at the end.
    /// </summary>
    /// <exception cref="ArgumentException">A number is not finite, or both are zero.</exception>
    public static WkbEnd Robin(double a, double b)
    {
        Arguments.Finite(a);
        Arguments.Finite(b);
        return a != 0 || b != 0
            ? new(a, b, Sheet.Dying)
            : throw new ArgumentException("a and b must not both be zero.", nameof(b));
    }

    /// <summary>The end as it is written in code, such as <c>Robin(1, 2)</c>.</summary>
    public override string ToString() =>
        IsOutgoing ? nameof(Outgoing)
        : !IsRobin ? nameof(Natural)
        : OfValue == 0 ? nameof(Neumann)
        : string.Create(CultureInfo.InvariantCulture, $"Robin({OfValue}, {OfFlux})");
}
