using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>What carrying initial values through a mesh gives.</summary>
internal struct Propagation
{
    /// <summary>(y, y') at the far end.</summary>
    public State End;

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
internal struct Propagator<T>
    where T : unmanaged, IField<T, Scalar>
{
    /// <summary>Inside a Taylor step k varies, and the error can exceed that at the ends. Measured on random problems.</summary>
    private const double StepSpread = 1.5;

    /// <summary>An error that has outgrown the solution by this much, and is near 1, may hide a far smaller true solution.</summary>
    private const double Swamped = 100;

    private State _state;
    private ErrorEllipse<T> _errors;

    /// <summary>The errors that only multiply the solution, which no matrix amplifies.</summary>
    private double _scaleError;

    [MethodImpl(NoInlining)]
    public static void Run(scoped in Mesh mesh, Complex value, Complex derivative, out Propagation outcome)
    {
        Propagator<T> run = default;
        run._state.Value = value.ToScalar();
        run._state.Derivative = derivative.ToScalar();
        double worst = 0, worstX = mesh.From, local = 0;
        foreach (ref Panel panel in mesh.Panels)
        {
            double error = run.Cross(mesh, ref panel, ref local);
            if (!(error <= worst) && worst < double.PositiveInfinity)
            {
                (worst, worstX) = (double.IsNaN(error) ? double.PositiveInfinity : error, panel.To);
            }
        }

        // So far the error is relative to the computed solution; the true one may be smaller by as much.
        double unamplified = run._errors.Total + run._scaleError + local, estimate = Math.Sqrt(worst) + run._scaleError + local;
        estimate = estimate < 0.5 ? estimate / (1 - estimate) : estimate <= Swamped * unamplified ? Math.Min(2 * estimate, double.MaxValue) : double.MaxValue;
        run._state.CopyTo(out outcome.End);
        (outcome.Estimate, outcome.Unamplified, outcome.WorstX) = (value == 0 && derivative == 0 ? 0 : estimate, unamplified, worstX);
    }

    [MethodImpl(AggressiveInlining)]
    private static double Square(double x) => x * x;

    /// <returns>The square of the largest relative error on the panel.</returns>
    [MethodImpl(NoInlining)]
    private double Cross(scoped in Mesh mesh, ref Panel panel, ref double local)
    {
        double size = Math.Abs(_state.Value.Re.Value) + Math.Abs(_state.Value.Im.Value) + Math.Abs(_state.Derivative.Re.Value) + Math.Abs(_state.Derivative.Im.Value);
        if (size is not (> 1e-40 and < 1e40) and not 0)
        {
            Rescale(size);
        }

        bool damped = panel.Is(PanelTraits.Damped), wkb = panel.Is(PanelTraits.Wkb);
        double reach, pull, wavenumber, before = 0;
        if (wkb)
        {
            wavenumber = pull = mesh.Ends(panel).Q0.Norm();
            reach = 1 / pull;
        }
        else
        {
            (reach, pull, wavenumber) = (Square(0.5 * (panel.To - panel.From)), Square(panel.Pull), Square(panel.Wavenumber));
        }

        if (damped)
        {
            before = Measure(Square(mesh.Damping(panel).K0));
            Shear(mesh.Damping(panel).Gamma0, mesh.Damping(panel).GammaError, mesh.Damping(panel).K0);
        }

        _state.CopyTo(out panel.Start);
        AddError(panel.Error, reach, pull);
        before = damped ? before : Measure(wavenumber);
        Map(ComplexOps<T, Scalar>.From(panel.M11), ComplexOps<T, Scalar>.From(panel.M12), ComplexOps<T, Scalar>.From(panel.M21), ComplexOps<T, Scalar>.From(panel.M22));
        _state.LogScale += panel.Growth;
        double spread = StepSpread;
        if (wkb)
        {
            ref WkbEnds ends = ref mesh.Ends(panel);
            wavenumber = pull = ends.Q1.Norm();
            reach = 1 / pull;
            spread = ends.Spread;
            local = Math.Max(local, ends.LocalError);

            // An error in θ moves the solution along its derivative by θ, and so never turns one wave into the other.
            T q = ComplexOps<T, Scalar>.From(ends.Q1), z = ComplexOps<T, Scalar>.From(ends.Z1), inverse = T.Scale(ComplexOps<T, Scalar>.Conjugate(q), new(reach));
            Complex<Scalar> turned = ComplexOps<T, Scalar>.Combine(inverse, _state.Derivative, z * inverse, _state.Value);
            _errors.AddAlong(ends.PhaseError, turned, ComplexOps<T, Scalar>.Combine(panel.Is(PanelTraits.Growing) ? q : -q, _state.Value, -z, turned));
        }

        AddError(panel.Error, reach, pull);
        if (damped)
        {
            Undamp(mesh.Damping(panel));
            wavenumber = Square(mesh.Damping(panel).K1);
        }

        return Square(spread) * Math.Max(before, Measure(wavenumber));
    }

    [MethodImpl(AggressiveInlining)]
    private readonly double Measure(double wavenumberSquared) => _errors.RelativeSquared(_state.Value.Norm(), _state.Derivative.Norm(), wavenumberSquared);

    /// <summary>An error relative to hypot(|u|, √reach·|u'|) in u, and to hypot(|u'|, √pull·|u|) in u'.</summary>
    [MethodImpl(AggressiveInlining)]
    private void AddError(double size, double reach, double pull)
    {
        double value = _state.Value.Norm(), derivative = _state.Derivative.Norm();
        _errors.Add(size, value + (reach * derivative), derivative + (pull * value));
    }

    [MethodImpl(AggressiveInlining)]
    private void Map(T m11, T m12, T m21, T m22)
    {
        Complex<Scalar> value = _state.Value, derivative = _state.Derivative;
        _state.Value = ComplexOps<T, Scalar>.Combine(m11, value, m12, derivative);
        _state.Derivative = ComplexOps<T, Scalar>.Combine(m21, value, m22, derivative);
        _errors.Map(m11, m12, m21, m22);
    }

    /// <summary>Adds γ times the value to the derivative, which turns y' into u' and back.</summary>
    [MethodImpl(NoInlining)]
    private void Shear(Complex<Scalar> gamma, double error, double wavenumber)
    {
        Map(T.From(1), default, ComplexOps<T, Scalar>.From(gamma), T.From(1));
        double size = (2 * Lanes.Roundoff) + (error / (wavenumber + Math.Sqrt(gamma.Norm())));
        _errors.Add(size, 0, Square(error / size) * _state.Value.Norm());
    }

    [MethodImpl(NoInlining)]
    private void Undamp(in DampedEnds damping)
    {
        Shear(-damping.Gamma1, damping.GammaError, damping.K1);
        T factor = T.Scale(T.Exp(T.FromParts(default, -damping.Integral.Im)), Waves<T, Scalar>.SplitExp(-damping.Integral.Re, default, out Scalar whole));
        Map(factor, default, default, factor);
        _state.LogScale += whole.Value;
        _scaleError += damping.Error;
    }

    /// <summary>Moves a whole power of e from the state into its scale, in two halves that neither overflow nor underflow.</summary>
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
