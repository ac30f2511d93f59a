namespace Wkb.Solver;

/// <summary>What an <see cref="Overlap"/> integrates: F·u·v, F·u'·v', or a sum of such.</summary>
internal interface IDensity
{
    /// <summary>Fills in the values at the nodes of a cell, which lies on one piece.</summary>
    /// <returns>
    /// Their <see cref="CellRule.Sum"/>, with the size that the states' error applies to, and the rounding of F.
    /// </returns>
    Tally Sample(double from, double to, scoped ReadOnlySpan<double> xs, scoped Span<double> values);

    /// <summary>Whether more than is allowed may lie between the nodes of the cell that was sampled last.</summary>
    bool Hides(double from, double to, in Tally seen, double allowed);
}
