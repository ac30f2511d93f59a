using static Wkb.Tests.Data.Given;

namespace Wkb.Tests.Data;

public class WkbModelTests
{
    [Fact]
    public void Each_binding_has_its_own_conditions_exponents_floors_and_functions()
    {
        var model = new WkbModel("(n > 2 ? x^n : -x^n) + floor(n/2) + U(n) + (x < n ? U(x) : 0)");
        IWkbPotential Bound(double n, double slope) =>
            model.Potential(Named(("n", n)), Named(("U", WkbFunction.FromTable([-9, 9], [-9 * slope, 9 * slope]))));

        IWkbPotential[] all = [Bound(3, 1), Bound(2, 10), Bound(2.5, 0), Bound(3, 2)];
        Assert.Equal(
            [-8 + 1 + 3 - 2, -4 + 1 + 20 - 20, double.NaN, -8 + 1 + 6 - 4],
            all.Select(v => Math.Round(v.At(-2).Real, 9)));
        Assert.Equal([64 + 1 + 3, -16 + 1 + 20, 32 + 1, 64 + 1 + 6], all.Select(v => Math.Round(v.At(4).Real, 9)));
    }

    [Fact]
    public void Threads_bind_and_solve_one_model_at_once()
    {
        var model = new WkbModel("x < 0 ? k^2*x^2 : (k*x)^n");
        Parallel.For(1, 200, k =>
        {
            IWkbPotential well = model.Potential(Named(("k", (double)k), ("n", 2)));
            Assert.Equal(3.0 * k, well.BoundState(1, -Infinity, Infinity, 1).Energy, 1e-12 * k);
        });
    }

    [Fact]
    public void New_values_read_and_build_nothing()
    {
        var model = new WkbModel("V0*sech(x/w)^2 + F*x");
        long Cost(double value)
        {
            Dictionary<string, double> parameters = Named(("V0", value), ("w", 2), ("F", 0.1));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(value, model.Potential(parameters).At(0));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Cost(1);
        Cost(2);
        Assert.InRange(Cost(3), 0, 3000);
    }

    [Fact]
    public void Other_names_are_read_anew()
    {
        var model = new WkbModel("step(x + 1) + e");
        Assert.Equal(1 + Math.E, model.Potential().At(2));
        Assert.Equal(6 + Math.E, model.Potential(Named(("step", 2.0))).At(2));
        Assert.Equal(3, model.Potential(Named(("e", 2.0))).At(2));
        WkbFunction step = WkbFunction.FromLayers([], [0, 3]);
        Assert.Equal(5, model.Coefficient(Named(("e", 2.0)), Named(("step", step))).At(2));
    }

    [Fact]
    public void A_formula_of_the_other_kind_of_equation_is_not_dropped_in_silence()
    {
        Assert.Equal(
            "mass", Assert.Throws<WkbFormulaException>(() => new WkbModel("1") { Mass = "2" }.Coefficient()).ParamName);
        Assert.Equal(
            "damping",
            Assert.Throws<WkbFormulaException>(() => new WkbModel("1") { Damping = "2" }.Potential()).ParamName);
    }
}
