namespace Wkb.Sampled;

/// <summary>A polynomial across or up to a removable point, from samples that keep away from it.</summary>
/// <param name="Low">Where it begins.</param>
/// <param name="High">Where it ends.</param>
/// <param name="Origin">See <see cref="Polynomial"/>.</param>
/// <param name="Scale">See <see cref="Polynomial"/>.</param>
/// <param name="Powers">See <see cref="Polynomial"/>.</param>
/// <param name="Error">The noise of the samples, as it is magnified on the way to the point.</param>
/// <param name="Size">The function's size, on the patch or as a whole.</param>
internal sealed record Patch(
    double Low, double High, double Origin, double Scale, double[] Powers, double Error, double Size)
{
    /// <summary>Not public: the record would then print it, and a ref struct cannot be boxed for that.</summary>
    internal Polynomial Polynomial => new(Origin, Scale, Powers);
}
