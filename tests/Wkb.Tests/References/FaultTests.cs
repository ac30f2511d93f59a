using Wkb.Tests.Hunts;
using Wkb.Tests.Support;

namespace Wkb.Tests.References;

/// <summary>faults.json.</summary>
public class FaultTests
{
    private static readonly InitialValueCase[] s_cases = ReferenceFile.Load<InitialValueCase>("faults");

    public static TheoryData<string> Names(string group) =>
        [.. s_cases.Where(c => c.Group == group).Select(c => c.Name)];

    [Theory]
    [MemberData(nameof(Names), "repaired")]
    public void An_awkward_formula_is_within_its_limit_and_its_estimate(string name) => Check(name);

    [Theory]
    [MemberData(nameof(Names), "damping")]
    public void Strong_damping_is_within_its_limit_and_its_estimate(string name) => Check(name);

    [Theory]
    [MemberData(nameof(Names), "ill-conditioned")]
    public void An_ill_conditioned_case_has_an_estimate_that_admits_it(string name)
    {
        (_, double error, double estimate) = Solve(name);
        Assert.InRange(estimate, Math.Min(error, 0.1), double.MaxValue);
    }

    private static void Check(string name)
    {
        (double limit, double error, double estimate) = Solve(name);
        Assert.InRange(error, 0, limit);
        Assert.InRange(estimate, error, 100 * limit);
    }

    private static (double Limit, double Error, double Estimate) Solve(string name)
    {
        InitialValueCase c = s_cases.Single(c => c.Name == name);
        IWkbCoefficient coefficient = Compiler.Coefficients([(c.Coefficient, c.Damping, c.Parameters)])[0];
        WkbSolution solution = Hunt.InTime(_ => c.Solve(coefficient));
        return (c.Limit, c.ErrorOf(solution), solution.ErrorEstimate);
    }
}
