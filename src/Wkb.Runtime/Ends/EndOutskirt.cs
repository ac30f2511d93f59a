using System.Numerics;
using Wkb.Arithmetic;

namespace Wkb.Solver;

/// <summary>
/// The solution that an end selects, outside its panels: its series, or else one more solve from farther out.
/// </summary>
internal sealed class EndOutskirt : Outskirt
{
    private readonly End _end;
    private readonly Complex _energy;
    private readonly Launch _launch;

    private EndOutskirt(End end, Complex energy, double inner, Launch launch)
        : base(end.X, inner) => (_end, _energy, _launch) = (end, energy, launch);

    public override bool IsNil => _launch.Underflows;

    /// <summary>What lies before a mesh that was solved from a launch, if anything.</summary>
    /// <param name="end">The end.</param>
    /// <param name="energy">E.</param>
    /// <param name="launch">The launch.</param>
    /// <param name="mesh">The mesh.</param>
    public static EndOutskirt? Before(End end, Complex energy, in Launch launch, scoped in Mesh mesh)
    {
        if (!launch.IsRough || launch.Underflows)
        {
            return launch.X == end.X ? null : new(end, energy, launch.X, launch);
        }

        int good = 0;
        for (double depth = 0; good < mesh.Panels.Length - 1 && depth < Solver.End.RoundingDepth; good++)
        {
            ref Panel panel = ref mesh.Panels[good];
            Complex<Scalar> trace = panel.M11 + panel.M22;
            Complex<Scalar> determinant = (panel.M11 * panel.M22) - (panel.M12 * panel.M21);
            depth += panel.Is(PanelTraits.Wkb)
                ? panel.Growth - 1
                : Math.Acosh(Math.Max(0.5 * Math.Sqrt(trace.Norm() / Math.Sqrt(determinant.Norm())), 1));
        }

        return new(end, energy, mesh.Panels[good].From, launch);
    }

    public override Func<double, State> Reaching(double farthest, State inner)
    {
        if (double.IsInfinity(farthest) && _end is DecayingEnd { Equation.IsDamped: true })
        {
            throw new ArgumentOutOfRangeException(
                null, farthest, "x must be finite: where p varies, ψ may have no limit at infinity.");
        }

        if (IsNil || (farthest == End && _end is DecayingEnd))
        {
            return _ => default;
        }

        Func<double, State> solution = _launch.Series is { } series ? series.At
            : _launch.IsExponential ? x => Exponential(_launch, x)
            : Solve(farthest);
        State own = solution(Inner);

        // The larger of value and slope, by the distance to the farthest point, sets the scale.
        double length = Math.Min(Math.Abs(farthest - Inner), Math.Abs(Inner) + 1);
        bool byValue = own.Value.Norm() >= 1e-4 * length * length * own.Derivative.Norm();
        Complex<Scalar> factor = byValue ? inner.Value / own.Value : inner.Derivative / own.Derivative;
        return x =>
        {
            State state = solution(x);
            state.Value *= factor;
            state.Derivative *= factor;
            state.LogScale += inner.LogScale - own.LogScale;
            return state;
        };
    }

    private static State Exponential(in Launch launch, double x) => new()
    {
        Value = launch.Value.ToScalar(),
        Derivative = launch.Slope.ToScalar(),
        LogScale = (launch.Slope / launch.Value).Real * (x - launch.X),
    };

    private Func<double, State> Solve(double farthest)
    {
        Launch launch = _end.Require(_energy, cover: _end is DecayingEnd ? farthest : Inner);
        Pass pass = _end.Equation.Prepare(Workspace.Rent(), launch.X, Inner, WkbOptions.Default);
        if (_energy.Imaginary == 0)
        {
            _end.Equation.Build(_energy.Real, ref pass);
        }
        else
        {
            _end.Equation.Build(_energy, ref pass);
        }

        Propagator.Run(pass.Workspace.Mesh, launch.Value, launch.Slope, out _);
        var solution = new WkbSolution(pass.Workspace.Mesh, 0, null);
        pass.Workspace.Return();
        return x => solution.Mesh.Locate(x) >= 0 ? Evaluator.Scaled(solution.Mesh, x)
            : launch.IsExponential ? Exponential(launch, x)
            : launch.Series?.At(x) ?? default;
    }
}
