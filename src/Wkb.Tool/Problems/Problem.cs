using System.CommandLine;
using System.Numerics;
using Wkb.Tool.Commands;
using Wkb.Tool.Input;
using Wkb.Tool.Output;
using Wkb.Tool.Plots;

namespace Wkb.Tool.Problems;

/// <summary>The interval that a command works on.</summary>
internal enum Reach
{
    Any,

    Finite,

    /// <summary>From 0, or from where a table begins, to infinity.</summary>
    Radial,
}

/// <summary>An equation on its interval, with the words that a plot has for it.</summary>
internal sealed record Problem<T>(T Equation, double Epsilon, double From, double To, Caption Caption)
{
    public required Source Source { get; init; }

    public double Left => Math.Min(From, To);

    public double Right => Math.Max(From, To);

    public bool IsFinite => double.IsFinite(From) && double.IsFinite(To);

    public void RequireFinite(string otherwise)
    {
        if (!IsFinite)
        {
            throw new MistakeException(otherwise);
        }
    }
}

/// <summary>Builds the problem that a command line states, from a formula, a table, or both.</summary>
internal static class Problem
{
    public static Problem<IWkbPotential> Potential(Request request, Reach reach = Reach.Any)
    {
        SharedOptions options = request.Options;
        request.RefuseTogether(options.Mass, options.Stiffness);
        Source source = SourceOf(request, "V", reach, options.Mass, options.Stiffness, options.Weight);
        request.Subject = source.HasFurtherTerms ? "V, p or w" : "V(x)";
        IWkbPotential potential = source.Potential();

        // Any energy but 0 brings V, p and w into a(x).
        return Of(request, source, potential, reach, x => potential.AtEnergy(1).At(x));
    }

    public static Problem<IWkbCoefficient> Coefficient(Request request)
    {
        Source source = SourceOf(request, "a", Reach.Finite, request.Options.Damping);
        IWkbCoefficient coefficient = source.Coefficient();
        return Of(request, source, coefficient, Reach.Finite, coefficient.At);
    }

    public static WkbSpectrum Spectrum(Request request, Problem<IWkbPotential> problem) => Spectrum(
        request, problem, request.End(request.Options.AtFrom) ?? default, request.End(request.Options.AtTo) ?? default);

    public static WkbSpectrum Spectrum(Request request, Problem<IWkbPotential> problem, WkbEnd atFrom, WkbEnd atTo) =>
        new(problem.Equation, problem.Epsilon, problem.From, problem.To, atFrom, atTo, request.Solver);

    public static string Stated(string symbol, string formula) =>
        formula.AsSpan().ContainsAny("<>=") ? $"{symbol} = ({formula})" : $"{symbol} = {formula}";

    /// <summary>A function's value, or NaN where a table that it needs has ended.</summary>
    public static Complex Tried(Func<double, Complex> function, double x)
    {
        try
        {
            return function(x);
        }
        catch (Exception outside) when (outside is ArgumentOutOfRangeException or WkbException)
        {
            return Complex.NaN;
        }
    }

    private static Source SourceOf(Request request, string symbol, Reach reach, params Option<string>[] further)
    {
        SharedOptions options = request.Options;
        if (request[options.Table] is not null)
        {
            return request.Formula is null
                ? new PlainTable(request, symbol, further, continues: reach == Reach.Radial)
                : new FormulaSource(request, symbol);
        }

        if (request.Formula is null)
        {
            throw new MistakeException(
                $"Give {symbol}(x) as a formula in quotes, such as \"x^2\", or as a file with --table.");
        }

        return options.OfTable.FirstOrDefault(option => request[option] is not null) is { } stray
            ? throw new MistakeException($"{stray.Name} has a meaning only with --table.")
            : new FormulaSource(request, symbol);
    }

    private static Problem<T> Of<T>(Request request, Source source, T equation, Reach reach, Func<double, Complex> at)
    {
        SharedOptions options = request.Options;
        double End(Option<string> option, double otherwise) =>
            request[option] is { } text ? request.Formulas.Real(option.Name, text) : otherwise;

        (double from, double to) = source.Interval(reach == Reach.Finite, x => !Complex.IsNaN(Tried(at, x)));
        if (reach == Reach.Radial)
        {
            (from, to) = (Math.Max(from, 0), double.PositiveInfinity);
        }

        (from, to) = (End(options.From, from), End(options.To, to));
        bool isLeftOpen = request[options.From] is null || request[options.To] is null;
        if (isLeftOpen && request.Formula is not null && request[options.Table] is not null)
        {
            request.Notes.Note(
                $"the interval is from {ResultTable.Text(from, "G10")} to {ResultTable.Text(to, "G10")}.");
        }

        var caption = new Caption(Title(request, source), request.Formulas.Variable);
        return new(equation, request.Epsilon, from, to, source.Labelled(caption)) { Source = source };
    }

    private static string Title(Request request, Source source)
    {
        SharedOptions options = request.Options;
        (string Symbol, Option<string> Option)[] further =
        [
            ("m", options.Mass), ("p", options.Stiffness), ("w", options.Weight), ("γ", options.Damping),
            ("ε", options.Epsilon),
        ];
        IEnumerable<string> given =
            from part in further
            where request[part.Option] is not null
            select Stated(part.Symbol, request[part.Option]!);
        return string.Join(",   ", [source.Title, .. given, .. request.Formulas.Settings]);
    }
}
