namespace Wkb;

/// <summary>One stretch of a solution's interval.</summary>
public readonly record struct WkbPanel
{
    internal WkbPanel(double from, double to, WkbMethod method, int order) =>
        (From, To, Method, Order) = (from, to, method, order);

    /// <summary>Where the panel begins, in the direction of the solve.</summary>
    public double From { get; }

    /// <summary>Where it ends.</summary>
    public double To { get; }

    /// <summary>How it was solved.</summary>
    public WkbMethod Method { get; }

    /// <summary>The last S_n that was kept, or the degree of the Taylor polynomial.</summary>
    public int Order { get; }
}
