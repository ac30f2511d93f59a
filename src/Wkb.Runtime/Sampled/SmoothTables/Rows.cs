namespace Wkb.Sampled;

/// <summary>Rows of a table with rising xs, and the absolute error of each value.</summary>
internal readonly ref struct Rows(ReadOnlySpan<double> xs, ReadOnlySpan<double> values, ReadOnlySpan<double> noise)
{
    public readonly ReadOnlySpan<double> Xs = xs, Values = values, Noise = noise;

    public int Length => Xs.Length;

    public Rows Slice(int start, int length) =>
        new(Xs.Slice(start, length), Values.Slice(start, length), Noise.Slice(start, length));
}
