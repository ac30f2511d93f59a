namespace Wkb.Quantum;

/// <summary>
/// Chooses the energies at which to shoot: by Newton's method on the phase Θ, inside the bounds that the node count
/// has shown. Across a cluster of levels Θ is a staircase, and each fallback is for one of its parts.
/// </summary>
internal struct Bracket()
{
    /// <summary>After this many steps in a row that neither converge nor halve the bracket, one is a bisection.</summary>
    private const int Patience = 3;

    private double _step = double.PositiveInfinity;
    private double _stepBefore = double.PositiveInfinity;
    private double _widthBefore = double.PositiveInfinity;
    private int _stalls;

    public double Low { get; private set; } = double.NegativeInfinity;

    public double High { get; private set; } = double.PositiveInfinity;

    public readonly double Width => High - Low;

    public void Add(double energy, double excess) => (Low, High) = excess < 0 ? (energy, High) : (Low, energy);

    /// <param name="energy">The energy last added.</param>
    /// <param name="excess">Θ there, less its value at the level.</param>
    /// <param name="spacing">dE/dΘ.</param>
    /// <param name="least">The least step that means anything.</param>
    public double Next(double energy, double excess, double spacing, double least)
    {
        double step = Length(Math.Max(Math.Abs(excess) * spacing, least), Math.Abs(excess), spacing, least);
        (_stepBefore, _step) = (_step, step);
        return excess < 0 ? energy + step : energy - step;
    }

    private double Length(double newton, double excess, double spacing, double least)
    {
        double width = Width;
        if (double.IsInfinity(width))
        {
            return newton < 0.5 * _stepBefore ? newton : Math.Max(newton, 4 * Math.Max(_step, _stepBefore));
        }

        if (newton < width && newton < 0.5 * Math.Min(_stepBefore, 2 * _step))
        {
            return newton;
        }

        (_stalls, _widthBefore) = width <= 0.5 * _widthBefore ? (0, width) : (_stalls + 1, _widthBefore);
        if (_stalls >= Patience)
        {
            return 0.5 * width;
        }

        if (newton < 0.5 * width)
        {
            // Between two levels of a cluster the slope is too steep by as much as it is too flat outside.
            return Math.Min(Math.Sqrt(newton) * Math.Sqrt(width), 0.5 * width);
        }

        // Newton's step overshoots where other levels are nearer than it supposes. Then the next level leads to them.
        double neighbour = (excess % Math.PI) * spacing;
        return excess > Math.PI && neighbour < 0.99 * width && neighbour > least ? neighbour : 0.5 * width;
    }
}
