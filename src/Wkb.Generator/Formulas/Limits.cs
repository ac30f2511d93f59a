namespace Wkb.Generator.Formulas;

/// <summary>The bounds that keep any formula from stalling the compiler or overflowing its stack.</summary>
internal static class Limits
{
    public const int Characters = 10_000;

    /// <summary>With each use of a definition written out. Products and sums are walked in that form.</summary>
    public const int WrittenOutCharacters = 100_000;

    public const int Nesting = 200;

    /// <summary>Bits in a numerator or a denominator: enough for the product of any three doubles.</summary>
    public const int ExactBits = 4096;

    /// <summary>The decimal digits in <see cref="ExactBits"/>.</summary>
    public const int ExactDigits = 1233;
}
