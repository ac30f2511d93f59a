using Real = Wkb.DoubleDouble;

namespace Wkb.Tests.Hunts;

/// <summary>A row of wells, with a barrier between each two and at each side.</summary>
/// <param name="Member">The formulas.</param>
/// <param name="Epsilon">ε.</param>
/// <param name="Low">The lower end, which lies in a lead.</param>
/// <param name="High">The upper end.</param>
/// <param name="Inner">An interval that ends within the outer barriers.</param>
/// <param name="Breaks">The jumps, and points that the oracle must not step over.</param>
/// <param name="Wells">How many wells there are.</param>
/// <param name="Height">Roughly that of the barriers.</param>
internal sealed record Structure(
    Family.Member Member,
    double Epsilon,
    double Low,
    double High,
    (double Low, double High) Inner,
    double[] Breaks,
    int Wells,
    double Height)
{
    public Equation Equation { get; } = Member.Equation(Epsilon);

    public Slice[] Slices(double from, double to, double energy) =>
        Equation.Divide(from, to, Breaks.Select(x => (Real)x), energy);

    public double[] Points(Attempt draw, double from, double to) => InitialValues.Points(draw, from, to, Breaks);

    public override string ToString() => InvariantText.Of($"{Member}, epsilon {Epsilon}");
}
