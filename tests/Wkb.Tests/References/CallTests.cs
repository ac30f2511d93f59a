using System.Globalization;
using System.Numerics;
using Wkb.Tests.Hunts;
using Wkb.Tests.Support;

namespace Wkb.Tests.References;

/// <summary>calls.json: each case is the body of a function that returns a value and its absolute estimate.</summary>
public class CallTests
{
    private static readonly Case[] s_cases = ReferenceFile.Load<Case>("calls");

    public static TheoryData<string> Names(string group) =>
        [.. s_cases.Where(c => c.Group == group).Select(c => c.Name)];

    [Theory]
    [MemberData(nameof(Names), "silent")]
    public void What_samples_would_miss_is_right_or_refused(string name) => Check(name);

    [Theory]
    [MemberData(nameof(Names), "refused")]
    public void An_awkward_problem_is_solved_with_a_useful_estimate(string name) => Check(name);

    [Theory]
    [MemberData(nameof(Names), "functions")]
    public void Data_in_a_formula_is_within_its_limit_and_its_estimate(string name) => Check(name);

    [Theory]
    [MemberData(nameof(Names), "waves")]
    public void A_wave_is_within_its_limit_and_its_estimate(string name) => Check(name);

    [Theory]
    [MemberData(nameof(Names), "gradients")]
    public void A_derivative_or_an_integral_is_within_its_limit_and_its_estimate(string name) => Check(name);

    [Theory]
    [MemberData(nameof(Names), "energy")]
    public void A_formula_that_names_the_energy_is_within_its_limit_and_its_estimate(string name) => Check(name);

    [Theory]
    [MemberData(nameof(Names), "propagate")]
    public void Many_initial_value_problems_are_within_their_limit_and_their_estimate(string name) => Check(name);

    private static void Check(string name)
    {
        Case call = s_cases.Single(c => c.Name == name);
        Func<(Complex, double)> run = Compile(call);
        Complex value;
        double estimate;
        try
        {
            (value, estimate) = Hunt.InTime(_ => run());
        }
        catch (Exception refusal) when (call.MayRefuse && refusal is WkbException or ArgumentException)
        {
            return;
        }

        double[] expected = [.. call.Expected.Select(part => double.Parse(part, CultureInfo.InvariantCulture))];
        double error = (value - new Complex(expected[0], expected[1])).Magnitude;
        double limit = call.Limit ?? double.PositiveInfinity;
        Assert.InRange(error, 0, limit);
        if (!double.IsNaN(estimate))
        {
            Assert.InRange(estimate, error - call.Accuracy, 1000 * limit);
        }
    }

    private static Func<(Complex, double)> Compile(Case call) => Compiler.Build(
        $$"""
        #pragma warning disable CS8019
        using System;
        using System.Collections.Generic;
        using System.Linq;
        using System.Numerics;
        using Wkb;
        using static Wkb.WkbFormula;
        {{call.Declare}}
        public static class Call
        {
            const double inf = double.PositiveInfinity, none = double.NaN;
            public static (Complex, double) Run() { {{call.Code}} }
        }
        """).GetType("Call")!.GetMethod("Run")!.CreateDelegate<Func<(Complex, double)>>();

    private sealed record Case(
        string Name,
        string Group,
        string Code,
        string? Declare,
        string[] Expected,
        double? Limit,
        double Accuracy,
        bool MayRefuse);
}
