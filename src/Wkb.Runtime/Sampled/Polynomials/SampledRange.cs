namespace Wkb.Sampled;

/// <summary>The stretch on which a function or a table is known.</summary>
internal readonly record struct SampledRange(double Low, double High)
{
    public double Length => High - Low;

    /// <summary>x, or the end of the range if x lies a few doubles beyond it.</summary>
    /// <exception cref="ArgumentOutOfRangeException">x is farther outside, or NaN.</exception>
    [MethodImpl(AggressiveInlining)]
    public double Within(double x, [CallerArgumentExpression(nameof(x))] string name = "") =>
        x >= Low && x <= High ? x : NearerEnd(x, name);

    public ArgumentOutOfRangeException Outside(double x, string name)
    {
        const string Advice = "Nothing is extrapolated: stay inside it, or sample a wider range.";
        return new(name, x, InvariantText.Of($"{name} = {x} is outside the sampled range, {this}. {Advice}"));
    }

    public override string ToString() => InvariantText.Of($"from {Low} to {High}");

    private double NearerEnd(double x, string name)
    {
        try
        {
            return Arguments.Within(x, Low, High, name);
        }
        catch (ArgumentOutOfRangeException)
        {
            throw Outside(x, name);
        }
    }
}
