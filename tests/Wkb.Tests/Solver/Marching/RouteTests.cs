using Wkb.Solver;

namespace Wkb.Tests.Solver;

public partial class RouteTests
{
    private const double From = -3, To = 4;

    private readonly Equation _equation = Equation.Of(new Graded(), 0.5, From, To);
    private readonly Workspace _workspace = new();

    [Fact]
    public void A_nearby_energy_keeps_the_panels_and_from_the_third_on_blends_its_steps()
    {
        double[] first = Edges(Pass(6, follows: false));
        Assert.NotEqual(first, Edges(new RouteTests().Pass(6.01, follows: false)));
        Assert.All([6.01, 6.0101, 6.0101], energy => Assert.Equal(first, Edges(Pass(energy, follows: true))));

        Route route = _workspace.Route;
        route.BeginPart(6.0101, From, To);
        Assert.True(route.TryFind(_workspace.Mesh.Panels.ToArray().First(IsStep).From, To, out Leg leg));
        Assert.Equal((6.01, 6), (leg.Newer.Energy, leg.Older.Energy));
    }

    [Fact]
    public void A_part_may_run_backwards_and_end_inside_a_block()
    {
        Pass(6, follows: false);
        Panel[] panels = _workspace.Mesh.Panels.ToArray();
        int last = Array.FindIndex(panels, IsStep) + 1;
        Pass part = _equation.Prepare(_workspace, To, panels[last].From, WkbOptions.Default);
        part.Route = _workspace.Route;
        part.Route.BeginPart(6, part.From, part.To);
        Assert.Null(_equation.TryBuild(6.0, ref part));
        Assert.Equal(panels[last..].Reverse().Select(p => p.From), Edges(part), (x, y) => Math.Abs(x - y) < 1e-14);
    }

    [Fact]
    public void Workspaces_in_use_are_never_the_same_one()
    {
        (Workspace outer, Workspace inner) = (Workspace.Rent(), Workspace.Rent());
        inner.Return();
        outer.Return();
        outer.Return();
        Assert.Equal([inner, outer], [Workspace.Rent(), Workspace.Rent()]);
        Assert.DoesNotContain(Workspace.Rent(), new[] { outer, inner });
    }

    private static bool IsStep(Panel panel) => !panel.Is(PanelTraits.Wkb);

    private static double[] Edges(Pass pass) => [.. pass.Workspace.Mesh.Panels.ToArray().Select(panel => panel.To)];

    private Pass Pass(double energy, bool follows)
    {
        Pass pass = _equation.Prepare(_workspace, From, To, WkbOptions.Default);
        pass.Route = _workspace.Route;
        pass.Route.Begin(energy, follows);
        Assert.Null(_equation.TryBuild(energy, ref pass));
        return pass;
    }

    [WkbPotential("x^2 + x^4", Mass = "1 + 0.2*tanh(x)")]
    private sealed partial class Graded;
}
