using System.Numerics;

namespace Wkb.Solver;

/// <summary>A <see cref="Tally"/> with a complex value.</summary>
internal readonly record struct ComplexTally(Complex Value, double Size, double Error)
{
    public Tally Real => new(Value.Real, Size, Error);

    public Tally Imaginary => new(Value.Imaginary, Size, Error);

    public static ComplexTally operator +(ComplexTally left, ComplexTally right) =>
        new(left.Value + right.Value, left.Size + right.Size, left.Error + right.Error);

    public static ComplexTally operator *(ComplexTally integral, Complex factor) =>
        new(integral.Value * factor, integral.Size * factor.Magnitude, integral.Error * factor.Magnitude);

    /// <summary>This, with one more error.</summary>
    public ComplexTally Plus(double error) => this with { Error = Error + error };

    /// <summary>The whole error, where the states have that relative one.</summary>
    public double ErrorWith(double estimate) => Size == 0 ? Error : Error + (estimate * Size);
}

/// <summary>What one rule gives on one cell.</summary>
/// <param name="Sum">The integral, with the error that no halving would mend.</param>
/// <param name="Truncation">The error that halving would: what the rule leaves out, or what may hide from it.</param>
internal readonly record struct CellSum(ComplexTally Sum, double Truncation)
{
    /// <summary>An error below this share of the size is no reason to halve.</summary>
    private const double Slight = 1e-13;

    /// <summary>A product of two bounds may overrate an integral by this factor before halving is worth it.</summary>
    private const double Overrated = 1e3;

    /// <summary>
    /// What may lie beyond the cell, since the product of the states underflows while it still counts.
    /// </summary>
    public double Lost { get; init; }

    /// <summary>This, with the rounding of a factor of its integrand.</summary>
    /// <param name="rounding">A bound on that rounding.</param>
    /// <param name="largest">A bound on the factor.</param>
    /// <param name="rest">The integral of the size of all other factors.</param>
    /// <remarks>Where the factor grows as fast as the rest falls, halving mends it.</remarks>
    public CellSum WithRounding(double rounding, double largest, double rest) =>
        largest * rest > Overrated * Sum.Size && rounding * rest > Slight * Sum.Size
            ? this with { Truncation = Truncation + (rounding * rest) }
            : this with { Sum = Sum.Plus(rounding * rest) };

    /// <summary>The rule for values at the nodes.</summary>
    /// <param name="real">The real parts.</param>
    /// <param name="imaginary">The imaginary parts, or nothing.</param>
    /// <param name="size">The integral of the size that the states' error applies to.</param>
    /// <param name="from">One edge.</param>
    /// <param name="to">The other.</param>
    public static CellSum Of(
        ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary, double size, double from, double to)
    {
        (double value, double tail, double variation) = CellRule.Summary(real);
        (double other, double otherTail, double otherVariation) = imaginary.IsEmpty
            ? default
            : CellRule.Summary(imaginary);
        double width = Math.Abs(to - from);
        double spacing = 2 * Arithmetic.Lanes.Roundoff * Math.Max(Math.Abs(from), Math.Abs(to));
        return new(
            new(new(width * value, width * other), size, spacing * (variation + otherVariation)),
            width * (tail + otherTail));
    }
}
