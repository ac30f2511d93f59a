using System.Reflection;
using Row = Wkb.Benchmarks.Batches.Row;

namespace Wkb.Benchmarks;

/// <summary>
/// The solves and sweeps of <see cref="Batches"/> through <see cref="WkbFormula"/>, and reading their texts.
/// </summary>
internal static class FormulaRows
{
    public static IEnumerable<Row> All => [.. Solves(), .. Sweeps()];

    private static IEnumerable<Row> Solves()
    {
        foreach (Problem problem in Problem.Standard.Concat(Problem.Untuned))
        {
            Type type = problem.Coefficient.GetType();
            string formula = type.GetCustomAttribute<WkbCoefficientAttribute>()!.Formula;
            Dictionary<string, double> members = Members(problem.Coefficient);
            Problem read = problem with { Coefficient = WkbFormula.Coefficient(formula, members) };
            yield return new($"formula-{problem.Name}", () => read.SolveAndEvaluate());
            yield return new($"read-{problem.Name}", () => WkbFormula.Coefficient(formula, members));
        }
    }

    private static IEnumerable<Row> Sweeps()
    {
        var results = new double[SweepProblem.Count];
        foreach (SweepProblem problem in SweepProblem.Formulas)
        {
            IWkbPotential written = problem.Potential();
            string formula = written.GetType().GetCustomAttribute<WkbPotentialAttribute>()!.Formula;
            IWkbPotential potential = WkbFormula.Potential(formula, Members(written));
            (SweepProblem read, double[] energies) = (problem with { Potential = () => potential }, problem.Energies());
            yield return new($"formula-sweep-{problem.Name}", () =>
                QuantumRows.Sweep(read, energies, results), energies.Length);
        }
    }

    private static Dictionary<string, double> Members(object owner) => owner.GetType().GetProperties()
        .Where(member => member.PropertyType == typeof(double))
        .ToDictionary(member => member.Name, member => (double)member.GetValue(owner)!);
}
