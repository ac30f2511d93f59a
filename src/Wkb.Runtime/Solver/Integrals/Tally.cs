namespace Wkb.Solver;

/// <summary>An integral with its estimate.</summary>
/// <param name="Value">The integral.</param>
/// <param name="Size">That of the integrand's size, to which a relative error of the states applies.</param>
/// <param name="Error">The error of the quadrature and of its rounding, for states that are exact.</param>
internal readonly record struct Tally(double Value, double Size, double Error)
{
    public static Tally operator +(Tally left, Tally right) =>
        new(left.Value + right.Value, left.Size + right.Size, left.Error + right.Error);

    public static Tally operator *(Tally integral, double factor) =>
        new(integral.Value * factor, integral.Size * Math.Abs(factor), integral.Error * Math.Abs(factor));

    /// <summary>This, with one more error.</summary>
    public Tally Plus(double error) => this with { Error = Error + error };
}
