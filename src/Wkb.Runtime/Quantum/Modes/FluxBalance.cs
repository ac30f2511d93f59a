using System.Numerics;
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
    /// <summary>The radians or e-folds in one stretch of the quadrature.</summary>
    private const double StretchPhase = 2;

    /// <summary>The most stretches. A state with more wavelengths than this keeps the error of its energy.</summary>
    private const int MostStretches = 100_000;

    /// <summary>A stretch is left out if |ψ| is below the least double at both of its ends.</summary>
    private const double Underflow = -745;

    /// <summary>A coefficient that is off by no more roundoffs than this is within the state's own estimate.</summary>
    private const double UsualRoundings = 32;

    private readonly Equation _equation;
    private readonly double _energy;
    private int _stretches;

    /// <summary>
    /// The factor of Im E and the other side, each with the sum of the sizes of its terms and with its own error.
    /// </summary>
    private Sum _norm, _loss;

    private FluxBalance(Equation equation, double energy) => (_equation, _energy) = (equation, energy);

    /// <summary>Im E and its error, which is infinite if the balance is of no use.</summary>
    public static (double Value, double Error) Of(ModeRoot root, ModeState state)
    {
        Mismatch mismatch = root.Mismatch;
        var balance = new FluxBalance(mismatch.Problem.Equation, root.Energy.Real);
        if (IsClosed(mismatch.First) && IsClosed(mismatch.Last) && Math.Abs(root.Energy.Imaginary) <= root.Error)
        {
            // W is real on the real axis, so a zero off it would have a twin, and there is only one.
            return (0, 0);
        }

        if (!balance.Add(state.First.Mesh) || !balance.Add(state.Second.Mesh))
        {
            return (0, double.PositiveInfinity);
        }

        double trial = Math.Abs(root.Energy.Imaginary) > root.Error ? root.Energy.Imaginary : -root.Error;
        balance.Add(mismatch.First, state.First.Mesh, trial, root.Error);
        balance.Add(mismatch.Last, state.Second.Mesh, trial, root.Error);
        (Sum norm, Sum loss) = (balance._norm, balance._loss);
        double normError = ((2 * state.Estimate * norm.Size) + norm.Error) / Math.Abs(norm.Value);
        double value = loss.Value / norm.Value;
        double error = (((2 * state.Estimate * loss.Size) + loss.Error) / Math.Abs(norm.Value))
            + (normError * Math.Abs(value));
        return normError < 0.1 && state.Estimate < 0.1 ? (value + 0, 1.25 * error) : (0, double.PositiveInfinity);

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
            _loss.Error += launch.Value == 0 ? 0 : double.PositiveInfinity;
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
        _loss.Add(-weight * flux, weight * Math.Abs(flux), weight * own);
        _loss.Error += flux == 0 ? 0 : 4 * double.Epsilon;
        _norm.Add(
            weight * slope, weight * Math.Abs(slope), flux != 0 ? 0 : weight * Math.Abs(slope) * Relative(launch));
    }

    private static double Relative(in Launch launch) =>
        launch.SlopeError == 0 ? 0 : Math.Min(100 * launch.SlopeError / launch.Slope.Magnitude, 1);

    private bool Add(scoped in Mesh mesh)
    {
        foreach (ref Panel panel in mesh.Panels)
        {
            double k = Math.Max(mesh.Wavenumber(panel, atEnd: false), mesh.Wavenumber(panel, atEnd: true));
            if (!panel.Is(PanelTraits.Junction))
            {
                Add(mesh, panel.From, panel.To, k);
            }
        }

        return _stretches <= MostStretches;
    }

    private void Add(scoped in Mesh mesh, double from, double to, double k)
    {
        if (_stretches > MostStretches || (IsNil(mesh, from, k) && IsNil(mesh, to, k)))
        {
            return;
        }

        double middle = from + (0.5 * (to - from));
        if (k * Math.Abs(to - from) > StretchPhase && middle != from && middle != to)
        {
            Add(mesh, from, middle, k);
            Add(mesh, middle, to, k);
            return;
        }

        _stretches++;
        bool precise = (_equation.IsDamped && _equation.IsComplex) || Cancels(from, to);
        (Sum norm, Sum loss) = Integrate(mesh, from, to, k, GaussRule.Fine, precise);
        (Sum roughNorm, Sum roughLoss) = Integrate(mesh, from, to, k, GaussRule.Rough, precise);
        _norm.Add(norm.Value, norm.Size, Math.Abs(norm.Value - roughNorm.Value));
        _loss.Add(loss.Value, loss.Size, loss.Error + Math.Abs(loss.Value - roughLoss.Value));
    }

    private bool IsNil(scoped in Mesh mesh, double x, double k)
    {
        State state = Evaluator.Scaled(mesh, x);
        double size = state.Value.ToComplex().Magnitude + (state.Derivative.ToComplex().Magnitude / k);
        return (2 * (state.LogScale + Math.Log(size))) + _equation.Stiffness(x, x).Log < Underflow;
    }

    /// <summary>
    /// Whether a part of V or w that the balance uses loses digits in double. It may then be off by the same share at
    /// every node, which the two rules would not show.
    /// </summary>
    private bool Cancels(double from, double to)
    {
        if (!(_equation.IsComplex || _equation.HasFactor))
        {
            return false;
        }

        static bool Differ(double rough, double precise) =>
            Math.Abs(rough - precise) > UsualRoundings * Lanes.Roundoff * Math.Abs(precise);
        double x = double.Lerp(from, to, GaussRule.Rough.Nodes[1]), piece = Breaks.Inside(from, to);
        ((_, Complex v, Complex w), (_, Complex trueV, Complex trueW)) =
            (Coefficients(x, piece, precise: false), Coefficients(x, piece, precise: true));
        return Differ(v.Imaginary, trueV.Imaginary) || Differ(w.Real, trueW.Real)
            || Differ(w.Imaginary, trueW.Imaginary);
    }

    private (Sum Norm, Sum Loss) Integrate(
        scoped in Mesh mesh, double from, double to, double k, GaussRule rule, bool precise)
    {
        int count = rule.Nodes.Length;
        Span<double> xs = stackalloc double[count];
        Span<Complex> values = stackalloc Complex[count], slopes = stackalloc Complex[count];
        rule.Place(from, to, xs);
        Evaluator.Fill(mesh, xs, values, slopes);
        (Sum norm, Sum loss) = (default, default);
        double piece = Breaks.Inside(from, to);
        for (int j = 0; j < count; j++)
        {
            (Complex p, Complex v, Complex w) = Coefficients(xs[j], piece, precise);
            double length = rule.Weights[j] * Math.Abs(to - from);
            double square = values[j].Magnitude * values[j].Magnitude * length;
            double kinetic = Math.Pow(_equation.Epsilon * slopes[j].Magnitude, 2) * length;
            double envelope = square + (kinetic / Math.Pow(_equation.Epsilon * k, 2));
            double absorption = v.Imaginary - (_energy * w.Imaginary);
            norm.Add(w.Real * square, Math.Abs(w.Real) * envelope, 0);

            // With a complex p, V and w are products, whose imaginary parts may cancel.
            double rounding = 8 * Lanes.Roundoff * Math.Abs(p.Imaginary) / p.Magnitude
                * (v.Magnitude + (Math.Abs(_energy) * w.Magnitude));
            double size = Math.Abs(v.Imaginary) + Math.Abs(_energy * w.Imaginary)
                + (Math.Abs(p.Imaginary) * Math.Pow(_equation.Epsilon * k, 2));
            loss.Add((p.Imaginary * kinetic) + (absorption * square), size * envelope, rounding * square);
        }

        return (norm, loss);
    }

    private (Complex P, Complex V, Complex W) Coefficients(double x, double piece, bool precise)
    {
        // In double the offset holds what p adds to V, which is real unless the equation is complex and damped.
        PreciseSample sample = precise ? _equation.Sample(Wide<Scalar>.From(x), piece) : default;
        (Complex offset, Complex factor) =
            precise ? (sample.Base.Narrow(), sample.Factor.Narrow()) : _equation.Sample(x);
        Complex p = _equation.HasStiffness ? _equation.Stiffness(x, piece).Value : 1;
        return (p, -offset * p, factor * p);
    }

    private record struct Sum(double Value, double Size, double Error)
    {
        public void Add(double value, double size, double error) =>
            this = new(Value + value, Size + size, Error + error);
    }
}
