using System.Numerics;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>An equation between two ends with their conditions: all that modes need at any energy. It is immutable.</summary>
internal sealed class ModeProblem(Domain domain, WkbEnd atFrom, WkbEnd atTo, WkbOptions options)
{
    public Domain Domain => domain;

    public Equation Equation => domain.Equation;

    public WkbOptions Options => options;

    /// <summary>The end at <c>from</c>.</summary>
    public ModeEnd First { get; } = ModeEnd.Of(domain, atTo: false, atFrom, options);

    public ModeEnd Last { get; } = ModeEnd.Of(domain, atTo: true, atTo, options);

    /// <summary>Those of the ends that have one.</summary>
    public IEnumerable<Continuum> Continua => new[] { First.Continuum, Last.Continuum }.OfType<Continuum>();

    /// <summary>The distance to the nearest cut, or ∞.</summary>
    public double CutDistance(Complex energy) =>
        Math.Min(First.Continuum?.Distance(energy) ?? double.PositiveInfinity, Last.Continuum?.Distance(energy) ?? double.PositiveInfinity);

    /// <exception cref="ArgumentException">The rectangle meets a cut.</exception>
    public void CheckCuts(Region region, string name)
    {
        foreach ((ModeEnd end, double x) in new[] { (First, domain.From), (Last, domain.To) })
        {
            if (end.Continuum is not { } continuum || !region.Meets(continuum))
            {
                continue;
            }

            string threshold = Region.Text(continuum.Threshold);
            FormattableString message = continuum.Leaves
                ? (FormattableString)$"The rectangle meets the cut of the outgoing wave at x = {x:G10}, which runs straight down from the threshold {threshold}. Keep the rectangle to one side of it, or above the threshold."
                : $"The rectangle meets the continuum of the end at x = {x:G10}, a cut that begins at the threshold {threshold}. Keep the rectangle clear of it, or make that end Outgoing to find resonances.";
            throw new ArgumentException(FormattableString.Invariant(message), name);
        }
    }
}
