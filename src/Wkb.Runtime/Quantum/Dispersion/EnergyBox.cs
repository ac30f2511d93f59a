using Wkb.Arithmetic;
using Wkb.Generator.Expansion;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>The ranges on which it depends whether nodes count the levels.</summary>
/// <param name="Stiffness">p, apart from a positive factor.</param>
/// <param name="Factor">w/p.</param>
/// <param name="OfKinetic">∂(Ew − V)/∂E over p.</param>
/// <param name="OfStiffness">∂p/∂E over p.</param>
internal readonly record struct NodeSigns(Interval Stiffness, Interval Factor, Interval OfKinetic, Interval OfStiffness)
{
    public bool AreShown => Stiffness.Low > 0 && Factor.Low >= 0 && OfKinetic.Low >= 0 && OfStiffness.High <= 0
        && double.IsFinite(OfStiffness.Low) && !IsPartial;

    public bool AreBounded =>
        double.IsFinite(Stiffness.Size + Factor.Size + OfKinetic.Size + OfStiffness.Size) && !IsPartial;

    private bool IsPartial => Stiffness.IsPartial || OfKinetic.IsPartial || OfStiffness.IsPartial;

    /// <summary>How far they may be from being shown, without a dimension, in a window of that width.</summary>
    public double Doubt(double width)
    {
        double shortfall = Math.Max(-Math.Min(OfKinetic.Low, Factor.Low), 0);
        double size = Factor.Size + Math.Max(OfKinetic.High, double.Epsilon);
        return double.Epsilon + (Math.Max(OfStiffness.High, 0) * width) + (shortfall / size);
    }
}

/// <summary>An equation on a range of energies, on which its formulas keep their pieces.</summary>
internal sealed class EnergyBox
{
    /// <summary>A sum that is this far below its terms has only a few digits in double.</summary>
    private const double Cancelled = 1e-10;

    private readonly Equation _equation;
    private readonly double _low;

    /// <summary>The derivatives are linear in the eigenvalue, so its two extremes bound them.</summary>
    private readonly FormulaDerivatives[] _derivatives;

    public EnergyBox(Equation source, double low, double high)
    {
        (_equation, _low) = (source.At(low + (0.5 * (high - low)), 0.5 * (high - low)), low);
        double[] eigenvalues = _equation.HasWeight && low != high ? [low, high] : [low];
        _derivatives = Array.ConvertAll(eigenvalues, eigenvalue => _equation.ByEnergy(eigenvalue));
    }

    public NodeSigns Signs(Interval x, double piece)
    {
        (Interval stiffness, Interval factor) = _equation.SignRanges(x, piece);
        (Interval first, Interval ofStiffness) = _derivatives[0].SignRanges(x, piece);
        Interval second = _derivatives.Length > 1 ? _derivatives[1].SignRanges(x, piece).First : first;
        return new(stiffness, factor, first.Low <= second.Low ? first : second, ofStiffness);
    }

    public bool IsBounded(double x) => Signs(Interval.From(x), x).AreBounded;

    /// <summary>Whether the terms of ∂(Ew)/∂E cancel at a point, as they do far below a plasma's frequency.</summary>
    public bool Cancels(double x) =>
        Signs(Interval.From(x), x).OfKinetic.Size < Cancelled * Math.Abs(_low) * OfWeight(x, x).Size;

    /// <summary>Those of the deltas at a point.</summary>
    public NodeSigns OfDeltas(double x)
    {
        Interval sum = default;
        foreach (Crossing crossing in _derivatives[0].CrossingsAt(x).Where(crossing => crossing.Slope != 0))
        {
            Interval own =
                _derivatives[0].SignRanges(Interval.From(x), x, DerivativeParts.FirstSwitch + crossing.Index).Second;
            sum = own.Size == 0 ? sum : sum + (own / Interval.From(Math.Abs(crossing.Slope)));
        }

        return new(Interval.From(1), default, sum, default);
    }

    /// <summary>w over ∂w/∂E at a point: how far below these energies the weight would vanish.</summary>
    public double Headroom(double x, double piece) =>
        _equation.SignRanges(Interval.From(x), piece).Factor.High / Math.Max(OfWeight(x, piece).High, 0);

    /// <summary>∂w/∂E over p.</summary>
    private Interval OfWeight(double x, double piece) =>
        _derivatives[0].SignRanges(Interval.From(x), piece, DerivativeParts.Weight).First;
}
