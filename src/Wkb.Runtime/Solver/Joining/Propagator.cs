using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>What carrying initial values through a mesh gives.</summary>
internal struct Propagation
{
    /// <summary>(y, y') at the far end.</summary>
    public State Arrival;

    /// <summary>See <see cref="WkbSolution.ErrorEstimate"/>.</summary>
    public double Estimate;

    /// <summary>What the estimate would be if no error outgrew the solution.</summary>
    public double Unamplified;

    /// <summary>The end of the panel on which the estimate is reached.</summary>
    public double WorstX;
}

/// <summary>Carries initial values and their errors through the panels, and leaves each panel its start.</summary>
internal static class Propagator
{
    [MethodImpl(AggressiveInlining)]
    public static void Run(scoped in Mesh mesh, Complex value, Complex derivative, out Propagation outcome)
    {
        if (mesh.Panels[0].Is(PanelTraits.Complex))
        {
            Propagator<Complex<Scalar>>.Run(mesh, value, derivative, out outcome);
        }
        else
        {
            Propagator<Scalar>.Run(mesh, value, derivative, out outcome);
        }
    }
}

/// <inheritdoc cref="Propagator"/>
/// <typeparam name="T">The type of the matrices' entries.</typeparam>
internal partial struct Propagator<T>
    where T : unmanaged, IField<T, Scalar>
{
    /// <summary>
    /// Inside a Taylor step k varies, and the error can exceed that at the ends. Measured on random problems.
    /// </summary>
    private const double StepSpread = 1.5;

    /// <summary>
    /// An error that has outgrown the solution by this much, and is near 1, may hide a far smaller true solution.
    /// </summary>
    private const double Swamped = 100;

    /// <summary>
    /// Up to this |m11·m22|, a step's product with a state cancels by no more than its own error allows for.
    /// </summary>
    private const double MildStep = 1.5;

    /// <summary>
    /// The roundings in an entry of a growing step's matrix, whose terms do not cancel, and in its product.
    /// </summary>
    private const double ProductRoundings = 2;

    private State _state;
    private ErrorEllipse<T> _errors;

    /// <summary>The errors that only multiply the solution, which no matrix amplifies.</summary>
    private double _scaleError;

    /// <summary>The largest error of dense output, which is not passed on.</summary>
    private double _localError;

    [MethodImpl(NoInlining)]
    public static void Run(scoped in Mesh mesh, Complex value, Complex derivative, out Propagation outcome)
    {
        Propagator<T> run = default;
        run._state.Value = value.ToScalar();
        run._state.Derivative = derivative.ToScalar();
        double worst = 0;
        double worstX = mesh.From;
        foreach (ref Panel panel in mesh.Panels)
        {
            double error = panel.Is(PanelTraits.Wkb) ? run.CrossWkb(mesh, ref panel)
                : panel.Is(PanelTraits.Critical) ? run.CrossCritical(ref panel, mesh.Damping(panel))
                : run.CrossStep(ref panel);
            if (!(error <= worst) && worst < double.PositiveInfinity)
            {
                (worst, worstX) = (double.IsNaN(error) ? double.PositiveInfinity : error, panel.To);
            }
        }

        double unamplified = run._errors.Total + run._scaleError + run._localError;
        double estimate = Math.Sqrt(worst) + run._scaleError + run._localError;
        run._state.CopyTo(out outcome.Arrival);
        outcome.Estimate = value == 0 && derivative == 0 ? 0 : AgainstTrueSolution(estimate, unamplified);
        (outcome.Unamplified, outcome.WorstX) = (unamplified, worstX);
    }

    /// <summary>
    /// So far the error is relative to the computed solution; the true one may be smaller by as much.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static double AgainstTrueSolution(double estimate, double unamplified) =>
        estimate < 0.5 ? estimate / (1 - estimate)
        : estimate <= Swamped * unamplified ? Math.Min(2 * estimate, double.MaxValue)
        : double.MaxValue;

    [MethodImpl(AggressiveInlining)]
    private static double Square(double x) => x * x;

    [MethodImpl(AggressiveInlining)]
    private static T Entry(Complex<Scalar> z) => ComplexOps<T, Scalar>.From(z);

    /// <summary>A Taylor step, a bridge or a junction.</summary>
    /// <returns>The square of the largest relative error on the panel.</returns>
    [MethodImpl(NoInlining)]
    private double CrossStep(ref Panel panel)
    {
        Enter(ref panel);
        double reach = Square(0.5 * (panel.To - panel.From));
        double pull = Square(panel.Pull);
        double wavenumber = Square(panel.Wavenumber);
        AddError(panel.Error, reach, pull);
        double before = Measure(wavenumber);
        Map(Entry(panel.M11), Entry(panel.M12), Entry(panel.M21), Entry(panel.M22));
        _state.LogScale += panel.Growth;
        if (T.Abs(Entry(panel.M11) * Entry(panel.M22)) > MildStep || panel.Growth != 0)
        {
            AddCancellation(panel);
        }

        AddError(panel.Error, reach, pull);

        // Behind a junction the wavenumber is that of the next panel, which measures for itself.
        return Square(StepSpread) * (panel.Is(PanelTraits.Junction) ? before : Math.Max(before, Measure(wavenumber)));
    }

    /// <summary>
    /// The rounding of M·y is relative to |M|·|y|, which is larger than the result where the solution decays.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private void AddCancellation(in Panel panel)
    {
        double value = panel.Start.Value.Norm();
        double derivative = panel.Start.Derivative.Norm();
        _errors.Add(
            ProductRoundings * Lanes.Roundoff,
            (panel.M11.Norm() * value) + (panel.M12.Norm() * derivative),
            (panel.M21.Norm() * value) + (panel.M22.Norm() * derivative));
    }

    /// <returns>The square of the largest relative error on the panel.</returns>
    [MethodImpl(NoInlining)]
    private double CrossWkb(scoped in Mesh mesh, ref Panel panel)
    {
        Enter(ref panel);
        ref WkbEnds ends = ref mesh.Ends(panel);
        _localError = Math.Max(_localError, ends.LocalError);
        double worst = panel.Is(PanelTraits.Damped)
            ? CrossDamped(panel, ends, mesh.Damping(panel))
            : CrossUndamped(panel, ends);
        return Square(ends.Spread) * worst;
    }

    /// <summary>Takes (u, u') across a WKB panel, and returns the square of the larger error at its ends.</summary>
    [MethodImpl(AggressiveInlining)]
    private double CrossUndamped(in Panel panel, in WkbEnds ends)
    {
        double wavenumber = ends.Q0.Norm();
        AddError(panel.Error, 1 / wavenumber, wavenumber);
        double before = Measure(wavenumber);
        if (panel.Is(PanelTraits.Parting))
        {
            MapWaves(panel, ends);
        }
        else
        {
            Map(Entry(panel.M11), Entry(panel.M12), Entry(panel.M21), Entry(panel.M22));
        }

        _state.LogScale += panel.Growth;
        wavenumber = ends.Q1.Norm();
        double reach = 1 / wavenumber;

        // An error in θ moves the solution along its derivative by θ, and so never turns one wave into the other.
        T q = Entry(ends.Q1);
        T z = Entry(ends.Z1);
        T inverse = T.Scale(ComplexOps<T, Scalar>.Conjugate(q), new(reach));
        Complex<Scalar> turned = ComplexOps<T, Scalar>.Combine(inverse, _state.Derivative, z * inverse, _state.Value);
        Complex<Scalar> slope = ComplexOps<T, Scalar>.Combine(
            panel.Is(PanelTraits.Growing) ? q : -q, _state.Value, -z, turned);
        _errors.AddAlong(ends.PhaseError, turned, slope);
        AddError(panel.Error, reach, wavenumber);
        return Math.Max(before, Measure(wavenumber));
    }

    /// <summary>The errors can go by the matrix: their ellipse is never thinner than its rounding.</summary>
    [MethodImpl(NoInlining)]
    private void MapWaves(in Panel panel, in WkbEnds ends)
    {
        TwoWaves<T>.Of(ends).Apply(ref _state.Value, ref _state.Derivative);
        _errors.Map(Entry(panel.M11), Entry(panel.M12), Entry(panel.M21), Entry(panel.M22));
    }

    /// <summary>Brings the state into a range where its squares are safe, and leaves it to the panel.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Enter(ref Panel panel)
    {
        double size = Math.Abs(_state.Value.Re.Value) + Math.Abs(_state.Value.Im.Value)
            + Math.Abs(_state.Derivative.Re.Value) + Math.Abs(_state.Derivative.Im.Value);
        if (size is not (> 1e-40 and < 1e40) and not 0)
        {
            Rescale(size);
        }

        _state.CopyTo(out panel.Start);
    }

    [MethodImpl(AggressiveInlining)]
    private readonly double Measure(double wavenumberSquared) =>
        _errors.RelativeSquared(_state.Value.Norm(), _state.Derivative.Norm(), wavenumberSquared);

    /// <summary>An error relative to hypot(|u|, √reach·|u'|) in u, and to hypot(|u'|, √pull·|u|) in u'.</summary>
    [MethodImpl(AggressiveInlining)]
    private void AddError(double size, double reach, double pull)
    {
        double value = _state.Value.Norm();
        double derivative = _state.Derivative.Norm();
        _errors.Add(size, value + (reach * derivative), derivative + (pull * value));
    }

    [MethodImpl(AggressiveInlining)]
    private void Map(T m11, T m12, T m21, T m22)
    {
        Complex<Scalar> value = _state.Value;
        Complex<Scalar> derivative = _state.Derivative;
        _state.Value = ComplexOps<T, Scalar>.Combine(m11, value, m12, derivative);
        _state.Derivative = ComplexOps<T, Scalar>.Combine(m21, value, m22, derivative);
        _errors.Map(m11, m12, m21, m22);
    }

    /// <summary>
    /// Moves a whole power of e from the state into its scale, in two halves that neither overflow nor underflow.
    /// </summary>
    [MethodImpl(NoInlining)]
    private void Rescale(double size)
    {
        double half = Math.Round(0.5 * Math.Log(Math.Min(size, double.MaxValue)));
        T factor = T.From(Math.Exp(-half));
        Map(factor, default, default, factor);
        Map(factor, default, default, factor);
        _state.LogScale += 2 * half;
        _scaleError += 4 * Lanes.Roundoff;
    }
}
