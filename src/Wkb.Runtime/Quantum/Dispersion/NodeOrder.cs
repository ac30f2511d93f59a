using Wkb.Arithmetic;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The window of energies in which nodes count the levels, for one search. A <see cref="SignProof"/> holds on all of
/// it. It grows as the search moves, and never across a pole in E.
/// </summary>
internal sealed class NodeOrder
{
    /// <summary>
    /// The edge of the window has been reached when a step must be the first share of its energies. A window that is
    /// still the point 0 has none, and takes the second share of the step that was wanted.
    /// </summary>
    private const double Edge = 1e-13, EdgeAtZero = 1e-60;

    private readonly SignProof _proof;
    private double _low, _high;

    /// <param name="source">The equation, which names the energy.</param>
    /// <param name="from">One end.</param>
    /// <param name="to">The other.</param>
    /// <param name="options">The caller's options.</param>
    /// <exception cref="WkbException">The nodes count nothing at any energy that is tried.</exception>
    public NodeOrder(Equation source, double from, double to, WkbOptions options)
    {
        _proof = new FirstEnergy(source, from, to, options).Find();
        _low = _high = Start;
    }

    /// <summary>The first energy of the window.</summary>
    public double Start => _proof.Start;

    /// <summary>A window for another search.</summary>
    public NodeOrder Copy() => (NodeOrder)MemberwiseClone();

    /// <summary>
    /// An energy of the window on the way from one of its own to another, as far on as it can be grown.
    /// </summary>
    /// <exception cref="WkbException">It cannot be grown that way at all.</exception>
    public double Toward(double energy, double target)
    {
        double edge = Math.Clamp(target, _low, _high);
        double least = Math.Max(Edge * Math.Max(_high - _low, Math.Abs(edge)), EdgeAtZero * Math.Abs(target - edge));
        for (; edge != target; target = edge + (0.5 * (target - edge)))
        {
            if (_proof.Fault(Math.Min(edge, target), Math.Max(edge, target)) is not { } fault)
            {
                (_low, _high) = (Math.Min(_low, target), Math.Max(_high, target));
                return target;
            }

            if (Math.Abs(target - edge) <= least + (4 * Lanes.Roundoff * Math.Abs(edge)))
            {
                return edge != energy ? edge : throw fault.Refusal();
            }
        }

        return edge;
    }
}
