using System.CommandLine;
using System.Numerics;
using Wkb.Tool.Input;
using Wkb.Tool.Output;
using Wkb.Tool.Plots;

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

    public SolveCommand()
        : base(
            "solve",
            "The solution of ε²y'' + a(x)y = 0: x, y, dy, and y_im, dy_im if it is complex.",
            "wkb solve \"exp(5*x)\" --epsilon 0.01 --from 0 --to 1 --points 200",
            "wkb solve \"1\" --damping \"1/(2*x)\" --from 0 --to 30 --start regular")
    {
        Shared.From.Description = "Where the solution starts. [default: the table's least x]";
        Shared.To.Description = "Where it ends. [default: the table's greatest x]";
        Takes("a(x), in quotes.", _points, _value, _derivative, _start, Shared.Damping);
    }

    public override Result Run(Request request)
    {
        request.RefuseTogether(_start, _value, _derivative);
        int count = request.Whole(_points, 2, Grid.MaxCount) ?? DefaultPoints;
        Problem<IWkbCoefficient> problem = Problem.Coefficient(request);
        problem.RequireFinite("solve needs a finite interval, as in --from 0 --to 1.");
        request.Progress.Begin("Solving");
        WkbSolution solution = Solve(request, problem);
        request.NoteEstimate("the relative error of y", solution.ErrorEstimate);

        double[] xs = Grid.Of(problem.From, problem.To, count);
        Complex[] values = new Complex[count], slopes = new Complex[count];
        solution.Evaluate(xs, values, slopes);
        if (Array.FindIndex(values, value => !Complex.IsFinite(value)) is >= 0 and int overflow)
        {
            request.Warn($"y is past the range of a double at x = {ResultTable.Text(xs[overflow], "G6")}.");
        }

        bool isComplex = values.Concat(slopes).Any(value => value.Imaginary != 0);
        Column[] columns = [new("x", xs), Part("y", values, z => z.Real), Part("dy", slopes, z => z.Real)];
        return new(
            isComplex
                ? [.. columns, Part("y_im", values, z => z.Imaginary), Part("dy_im", slopes, z => z.Imaginary)]
                : columns,
            () => SolutionPlot.Draw(request.Caption(problem), solution, problem.From, problem.To, isComplex));
    }

    private static Column Part(string name, Complex[] values, Converter<Complex, double> part) =>
        new(name, Array.ConvertAll(values, part));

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
