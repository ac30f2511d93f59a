using System.Numerics;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>A stretch of one piece in x, or a delta, at which a <see cref="SignProof"/> looks.</summary>
internal readonly record struct Place(double From, double To)
{
    /// <summary>
    /// Intervals may overestimate where a derivative touches 0, so a stretch gets only so many cells.
    /// </summary>
    public const int MostCells = 48;

    /// <summary>A derivative that is negative by this share of w/p is rounding.</summary>
    private const double Noise = 1e-12;

    /// <summary>A change by this share, between two energies that differ by rounding, is a jump.</summary>
    private const double Jump = 1e-9;

    /// <summary>At so many points that is looked for.</summary>
    private const int JumpPoints = 8;

    /// <summary>Whether it lies on the way to infinity, where a formula may overflow at any energy.</summary>
    public bool IsFar { get; init; }

    public bool IsDelta { get; init; }

    /// <summary>A point of its piece.</summary>
    public double Piece => Breaks.Inside(From, To);

    /// <summary>The signs at a point of it.</summary>
    public NodeSigns Signs(EnergyBox box, double x) => Signs(box, x, x);

    /// <summary>A point at which the signs are not shown for all energies of a box, if one is found.</summary>
    public (double X, NodeSigns Signs)? Undecided(EnergyBox box)
    {
        Queue<(double From, double To)> cells = new([(From, To)]);
        for (int count = 0; count < MostCells && cells.TryDequeue(out (double From, double To) cell); count++)
        {
            if (Signs(box, cell.From, cell.To).AreShown)
            {
                continue;
            }

            double x = Breaks.Inside(cell.From, cell.To);
            if (Signs(box, x) is { AreShown: false } signs)
            {
                return (x, signs);
            }

            cells.Enqueue((cell.From, x));
            cells.Enqueue((x, cell.To));
        }

        return null;
    }

    /// <summary>What is wrong at a point of it and at one energy, if anything.</summary>
    public SignFault? FaultAt(Equation source, double x, double energy)
    {
        var box = new EnergyBox(source, energy, energy);
        NodeSigns signs = Signs(box, x);
        string? reason = signs.Stiffness.High < 0 ? "p is negative"
            : signs.OfStiffness.Low > 0 ? "p rises with the energy"
            : signs.OfKinetic.High < -Noise * signs.Factor.Size ? "Ew − V falls with the energy"
            : signs.Factor.High < 0 ? "the weight is negative"
            : !IsDelta && !IsFar && box.Headroom(x, Piece) == 0 ? SignFault.NoWeight
            : !signs.AreBounded && !IsFar ? SignFault.NoValue
            : null;
        return reason is null ? null : new(reason, x, energy);
    }

    /// <summary>A point at which the formulas jump, between two energies that only rounding parts.</summary>
    /// <param name="below">The equation at the lower one.</param>
    /// <param name="above">That at the upper one.</param>
    /// <param name="energy">The lower one.</param>
    /// <param name="scale">The size of the energies at hand.</param>
    public double? Jumps(Equation below, Equation above, double energy, double scale)
    {
        if (IsDelta)
        {
            Complex strength = below.DeltaStrength(From).Narrow();
            return (above.DeltaStrength(From).Narrow() - strength).Magnitude > Jump * strength.Magnitude ? From : null;
        }

        for (int j = 0; j < JumpPoints; j++)
        {
            double x = double.Lerp(From, To, (j + 0.5) / JumpPoints);
            (Complex offset, Complex factor) = below.Sample(Wide<Scalar>.From(x), Piece).Narrow();
            (Complex otherOffset, Complex otherFactor) = above.Sample(Wide<Scalar>.From(x), Piece).Narrow();
            Complex change = otherOffset - offset + (energy * (otherFactor - factor));
            if (change.Magnitude > Jump * (offset.Magnitude + (scale * factor.Magnitude))
                || Math.Abs(below.Stiffness(x, Piece).LogOver(above.Stiffness(x, Piece))) > Jump)
            {
                return x;
            }
        }

        return null;
    }

    private NodeSigns Signs(EnergyBox box, double from, double to) =>
        IsDelta ? box.OfDeltas(From) : box.Signs(Interval.Between(from, to), Piece);
}
