namespace Wkb.Sampled;

/// <summary>Ends a fit that met more noise than it may accept. <see cref="FitRequest"/> turns it into advice.</summary>
/// <param name="name">What messages call the function.</param>
/// <param name="x">Where the noise was met.</param>
/// <param name="noise">Its size.</param>
/// <param name="largest">The function's largest size.</param>
internal sealed class NoiseException(string name, double x, double noise, double largest) : Exception
{
    public double X => x;

    /// <summary>The noise as a share of the function's largest size.</summary>
    public double Share => noise / largest;

    /// <param name="level">A value of the option with which the fit has been seen to succeed.</param>
    public WkbException Advice(double level)
    {
        string size =
            InvariantText.Of($"its noise is about {noise:0.0e0}, or {Share:0.0e0} of its largest size");
        string advice = InvariantText.Of($"Pass noise: {level:0e0} to accept it, or use FromTable.");
        return new(WkbFailure.NotSmooth, $"{name} is too noisy to fit near x = {x:G10}: {size}. {advice}", x);
    }

    public WkbException Refusal()
    {
        string cause = InvariantText.Of(
            $"it varies too fast for {FunctionFit.MaxPieces} pieces, or has noise of about {noise:0.0e0}");
        const string Remedy = "that the noise option cannot accept. Shorten the range, or use FromTable.";
        return new(WkbFailure.NotSmooth, $"{name} cannot be fitted near x = {x:G10}: {cause} {Remedy}", x);
    }
}
