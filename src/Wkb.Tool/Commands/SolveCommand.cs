using System.CommandLine;
using System.Numerics;
using Wkb.Tool.Input;
using Wkb.Tool.Output;
using Wkb.Tool.Plots;
using Wkb.Tool.Problems;

namespace Wkb.Tool.Commands;

internal sealed class SolveCommand : Verb
{
    private const int DefaultPoints = 201;

    private readonly Option<string> _points =
        SharedOptions.Text("--points", "N", $"How many equally spaced points to print. [default: {DefaultPoints}]");

    private readonly Option<string> _value = SharedOptions.Text("--value", "NUMBER", "y at --from. [default: 1]");
    private readonly Option<string> _derivative =
        SharedOptions.Text("--derivative", "NUMBER", "y' at --from. [default: 0]");

    private readonly Option<string> _start = SharedOptions.Text(
        "--start", "regular|wave", "In place of those two: the solution that is regular at a pole, or the pure wave.");

    private readonly Option<bool> _log =
        SharedOptions.Flag("--log", "Prints ln|y|, arg y and y'/y, which never overflow: x, ln_y, arg_y, dy_over_y.");

    public SolveCommand()
        : base(
            "solve",
            "The solution of ε²y'' + a(x)y = 0: x, y, dy, and y_im, dy_im if it is complex.",
            "wkb solve \"exp(5*x)\" --epsilon 0.01 --from 0 --to 1 --points 200",
            "wkb solve \"1\" --damping \"1/(2*x)\" --from 0 --to 30 --start regular",
            "wkb solve \"-x\" --from 0 --to 1000 --log")
    {
        Shared.From.Description = "Where the solution starts. [default: the table's least x]";
        Shared.To.Description = "Where it ends. [default: the table's greatest x]";
        Takes("a(x), in quotes.", _points, _value, _derivative, _start, _log, Shared.Damping);
    }

    public override Result Run(Request request)
    {
        request.RefuseTogether(_start, _value, _derivative);
        int count = request.Whole(_points, 2, Grid.MaxCount) ?? DefaultPoints;
        Problem<IWkbCoefficient> problem = Problem.Coefficient(request);
        problem.RequireFinite("solve needs a finite interval, as in --from 0 --to 1.");
        request.Progress.Begin("Solving");
        WkbSolution solution = Solve(request, problem);
        double[] xs = Grid.Of(problem.From, problem.To, count);
        Complex[] values = new Complex[count], slopes = new Complex[count];
        solution.Evaluate(xs, values, slopes);
        bool isComplex = values.Concat(slopes).Any(value => value.Imaginary != 0);
        bool isLogarithmic = request.Has(_log);
        bool leavesRange = !isLogarithmic && WarnOfRange(request, solution, xs, values, slopes);
        request.Notes.NoteEstimate("the relative error of y", solution.ErrorEstimate, holdsEverywhere: !leavesRange);
        return new(
            isLogarithmic ? Logarithms(solution, xs, request.Cancellation) : Plain(xs, values, slopes, isComplex),
            () => SolutionPlot.Draw(problem, solution, isComplex, isLogarithmic || leavesRange),
            () => SolutionPlot.Outline(problem, solution, isLogarithmic));
    }

    private static Column[] Plain(double[] xs, Complex[] values, Complex[] slopes, bool isComplex)
    {
        Column[] y = Column.Parts("y", values), dy = Column.Parts("dy", slopes);
        return isComplex
            ? [new("x", xs), y[0], dy[0], y[1] with { Absent = 0 }, dy[1] with { Absent = 0 }]
            : [new("x", xs), y[0], dy[0]];
    }

    private static Column[] Logarithms(WkbSolution solution, double[] xs, CancellationToken cancellation)
    {
        Complex[] logarithms = new Complex[xs.Length], ratios = new Complex[xs.Length];
        for (int i = 0; i < xs.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            logarithms[i] = solution.LogValue(xs[i]);
            ratios[i] = solution.LogDerivative(xs[i]);
        }

        Column[] log = Column.Parts("ln_y", logarithms), ratio = Column.Parts("dy_over_y", ratios);
        Column[] columns = [new("x", xs), log[0], log[1] with { Name = "arg_y" }, ratio[0]];
        return ratios.Any(value => value.Imaginary != 0) ? [.. columns, ratio[1] with { Absent = 0 }] : columns;
    }

    /// <summary>Warns of points at which y overflows or underflows.</summary>
    /// <returns>Whether there is such a point.</returns>
    private static bool WarnOfRange(Request request, WkbSolution solution, double[] xs, Complex[] ys, Complex[] slopes)
    {
        IEnumerable<int> points = Enumerable.Range(0, xs.Length);
        string Place(int i) => $"{request.Formulas.Variable} = {ResultTable.Text(xs[i], "G6")}";

        // At a pole, where the solve may start, an infinite slope is the true one. So is the 0 of a zero.
        int over = points.FirstOrDefault(i => !Complex.IsFinite(ys[i]) || (i > 0 && !Complex.IsFinite(slopes[i])), -1);
        bool IsZero(int i) => double.IsNegativeInfinity(solution.LogValue(xs[i]).Real);
        int[] under = [.. points.Where(i => ys[i].Magnitude < Doubles.LeastNormal && !IsZero(i))];
        if (over >= 0)
        {
            string what = Complex.IsFinite(ys[over]) ? "y'" : "y";
            request.Notes.OfJob($"{what} is past the range of a double at {Place(over)}. --log prints ln|y|.", true);
        }

        if (under.Length > 0)
        {
            request.Notes.OfJob(
                $"y is below the range of a double at {under.Length} of the points, from {Place(under[0])} to "
                + $"{Place(under[^1])}, and is 0 or has lost digits. --log prints ln|y|.",
                isWarning: true);
        }

        return over >= 0 || under.Length > 0;
    }

    private WkbSolution Solve(Request request, Problem<IWkbCoefficient> problem)
    {
        (IWkbCoefficient a, double epsilon, double from, double to, _) = problem;
        Complex Initial(Option<string> option, string otherwise) =>
            request.Formulas.Constant(option.Name, request[option] ?? otherwise);
        return request.Choice<WkbStart>(_start) is { } start
            ? a.Solve(epsilon, from, to, start, request.Solver)
            : a.Solve(epsilon, from, to, Initial(_value, "1"), Initial(_derivative, "0"), request.Solver);
    }
}
