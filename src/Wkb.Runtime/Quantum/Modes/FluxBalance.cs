using System.Runtime.InteropServices;
using Wkb.Arithmetic;
using Wkb.CompilerServices;
using Wkb.Solver;

namespace Wkb.Quantum;

/// <summary>
/// The imaginary part of a narrow mode, from what its state loses. The equation times ψ* gives
/// Im E·∫Re w·|ψ|² = ∫(ε²·Im p·|ψ'|² + Im(V − Re E·w)·|ψ|²) − ε²·Σ Im(ψ*·p·∂ψ), with ∂ outwards at each end.
/// Every term is small of itself and not by cancellation, so the result is accurate relatively however small it is.
/// </summary>
internal sealed class FluxBalance
{
    /// <summary>The most cells. A state with more wavelengths than this keeps the error of its energy.</summary>
    private const int MostCells = 40_000;

    /// <summary>A norm or a state with a larger relative error than this is of no use.</summary>
    private const double MostError = 0.1;

    private readonly Equation _equation;
    private readonly double _energy;

    /// <summary>The factor of Im E, and the other side.</summary>
    private Tally _norm, _loss;

    private FluxBalance(Equation equation, double energy) => (_equation, _energy) = (equation, energy);

    /// <summary>Im E and its error, or null if the balance is of no use.</summary>
    public static (double Value, double Error)? Of(ModeRoot root, JoinedSolution state)
    {
        Mismatch mismatch = root.Mismatch;
        var balance = new FluxBalance(mismatch.Problem.Equation, root.Energy.Real);
        if (IsClosed(mismatch.First) && IsClosed(mismatch.Last) && Math.Abs(root.Energy.Imaginary) <= root.Error)
        {
            // W is real on the real axis, so a zero off it would have a twin, and there is only one.
            return (0, 0);
        }

        Mesh first = state.Segments[0].Wave.Mesh, second = state.Segments[1].Wave.Mesh;
        if (!balance.TryAdd(first) || !balance.TryAdd(second))
        {
            return null;
        }

        double trial = Math.Abs(root.Energy.Imaginary) > root.Error ? root.Energy.Imaginary : -root.Error;
        balance.Add(mismatch.First, first, trial, root.Error);
        balance.Add(mismatch.Last, second, trial, root.Error);
        (Tally norm, Tally loss) = (balance._norm, balance._loss);
        double normError = ((2 * state.Estimate * norm.Size) + norm.Error) / Math.Abs(norm.Value);
        double value = loss.Value / norm.Value;
        double error = (((2 * state.Estimate * loss.Size) + loss.Error) / Math.Abs(norm.Value))
            + (normError * Math.Abs(value));
        return normError < MostError && state.Estimate < MostError ? (value + 0, 1.25 * error) : null;

        bool IsClosed(Anchor anchor) => !mismatch.Problem.Equation.IsComplex
            && anchor.At(root.Energy.Real, true).Launch is { Value.Imaginary: 0, Slope.Imaginary: 0 };
    }

    /// <summary>The flux through an end, as a straight line in Im E. At a closed end it is all slope.</summary>
    private void Add(Anchor anchor, scoped in Mesh mesh, double trial, double energyError)
    {
        double piece = Breaks.Inside(mesh.Panels[0].From, mesh.Panels[0].To);
        double epsilonSquared = _equation.Epsilon * _equation.Epsilon;
        Launch launch = anchor.At(_energy, true).Launch;
        if (launch.Value == 0 || launch.X != mesh.From)
        {
            _loss = _loss.Plus(launch.Value == 0 ? 0 : double.PositiveInfinity);
            return;
        }

        StiffnessValue stiffness = _equation.Stiffness(mesh.From, piece);
        State state = Evaluator.Scaled(mesh, mesh.From);
        double weight = epsilonSquared
            * Math.Exp(stiffness.Log + (2 * (state.LogScale + Math.Log(state.Value.ToComplex().Magnitude))));
        double outward = mesh.To < mesh.From ? 1 : -1;
        double Flux(in Launch at) =>
            at.X == launch.X ? outward * (stiffness.Phase * at.Slope / at.Value).Imaginary : double.NaN;
        double flux = Flux(launch);
        double slope = (Flux(anchor.At(new(_energy, trial), true).Launch) - flux) / trial;

        // The slope of an open end is a difference of rounded fluxes, but Im E, which it multiplies, is no larger than
        // the step.
        double own = flux == 0
            ? 0
            : (4 * launch.SlopeError / launch.Value.Magnitude)
                + Math.Abs(Flux(anchor.At(_energy + energyError, true).Launch) - flux);
        _loss += (new Tally(-flux, Math.Abs(flux), own) * weight).Plus(flux == 0 ? 0 : 4 * double.Epsilon);
        _norm += new Tally(slope, Math.Abs(slope), flux != 0 ? 0 : Math.Abs(slope) * Relative(launch)) * weight;
    }

    private static double Relative(in Launch launch) =>
        launch.SlopeError == 0 ? 0 : Math.Min(100 * launch.SlopeError / launch.Slope.Magnitude, 1);

    /// <summary>Adds the integrals over one half, from the meeting point outwards, unless it is too long.</summary>
    private bool TryAdd(scoped in Mesh mesh)
    {
        List<double> edges = [];
        foreach (ref Panel panel in mesh.Panels)
        {
            if (!Cells.TryAdd(mesh, panel, edges, MostCells))
            {
                return false;
            }
        }

        edges.Add(mesh.To);
        edges.Reverse();
        var norm = new BalanceDensity(_equation, mesh, _energy, isLoss: false);
        _norm += new Overlap().Over(ref norm, CollectionsMarshal.AsSpan(edges));
        if (_equation.IsComplex)
        {
            var loss = new BalanceDensity(_equation, mesh, _energy, isLoss: true);
            _loss += new Overlap().Over(ref loss, CollectionsMarshal.AsSpan(edges));
        }

        return true;
    }
}
