using Wkb.Solver;

namespace Wkb.Tests.Solver;

public partial class StepControlTests
{
    [Fact]
    public void Steps_that_all_have_room_stop_shrinking()
    {
        const int Lanes = 8;
        double room = StepControl.Room(size: 1e-12, error: 1e-30, degree: 3, budget: 1e-16);
        var control = new StepControl(1);
        (double earlier, double later) = (2e-6, 1e-6);
        control.Follow(room * earlier, room * later, later, distance: 3e-6, failed: false);

        StepPlan plan = control.Plan(0, 1, Lanes, resolution: 1e-16);
        Assert.InRange(plan.First, later, 1);
        Assert.InRange(plan.Growth, 1, 2);
    }

    [Fact]
    public void A_part_of_a_plan_has_the_same_edges()
    {
        var plan = new StepPlan(From: 1, To: -14, Count: 4, First: -1, Growth: 2);
        Assert.Equal(new StepPlan(1, -2, 2, -1, 2), plan.Part(0, 2));
        Assert.Equal(new StepPlan(0, -14, 3, -2, 2), plan.Part(1, 3));
    }

    [Fact]
    public void A_narrow_feature_takes_few_panels_wherever_it_lies()
    {
        var random = new Random(1);
        for (int i = 0; i < 1000; i++)
        {
            (double centre, double width) = (random.NextDouble(), Math.Pow(10, -2 - (5 * random.NextDouble())));
            double epsilon = Math.Pow(10, -1 - (3 * random.NextDouble()));
            IWkbCoefficient feature = i % 2 == 0 ? new Bump(centre, width) : new Step(centre, width);
            Assert.InRange(feature.Solve(epsilon, 0, 1, 1, 0).Panels.Count, 3, 200);
        }
    }

    [WkbCoefficient("1 + exp(-((x - Centre)/Width)^2)")]
    private sealed partial record Bump(double Centre, double Width);

    [WkbCoefficient("2 + tanh((x - Centre)/Width)")]
    private sealed partial record Step(double Centre, double Width);
}
