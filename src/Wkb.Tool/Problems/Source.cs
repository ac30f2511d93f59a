using System.Numerics;
using Wkb.Tool.Plots;

namespace Wkb.Tool.Problems;

/// <summary>Where an equation comes from: a formula, a table, or a formula that calls a table's columns.</summary>
internal abstract class Source
{
    /// <summary>What a plot's title calls it.</summary>
    public abstract string Title { get; }

    /// <summary>Whether a potential has a p or a w.</summary>
    public abstract bool HasFurtherTerms { get; }

    protected static (double From, double To) WholeLine => (double.NegativeInfinity, double.PositiveInfinity);

    public abstract IWkbCoefficient Coefficient();

    public abstract IWkbPotential Potential();

    /// <summary>What a plot draws below the levels: the real part of V, or of V/w, and its name.</summary>
    /// <param name="potential">What <see cref="Potential"/> gave.</param>
    /// <param name="name">What V is called.</param>
    /// <param name="lowest">The lowest level, for a V or a w that depends on the energy.</param>
    public abstract (Func<double, double> At, string Name) Height(IWkbPotential potential, string name, double lowest);

    /// <summary>The ends that hold where --from or --to is left out.</summary>
    /// <param name="mustBeFinite">Whether the command has no use for an infinite end.</param>
    /// <param name="isDefined">Whether the equation has a value at some x.</param>
    public abstract (double From, double To) Interval(bool mustBeFinite, Func<double, bool> isDefined);

    /// <summary>A caption with the names and units that a table has for the axes.</summary>
    public abstract Caption Labelled(Caption caption);

    protected static (Func<double, double> At, string Name) Ratio(
        Func<double, Complex> potential, IWkbCoefficient? weight, string name) => weight is null
        ? (x => potential(x).Real, name)
        : (x => potential(x).Real / weight.At(x).Real, $"{name}/w");
}
