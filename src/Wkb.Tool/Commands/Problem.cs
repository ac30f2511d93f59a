using System.CommandLine;
using Wkb.Tool.Input;

namespace Wkb.Tool.Commands;

/// <summary>An equation on its interval, with the words that a plot's title has for it.</summary>
internal sealed record Problem<T>(T Equation, double Epsilon, double From, double To, string Title)
{
    /// <summary>The real part of w(x), if there is a weight. Only a plot asks for it.</summary>
    public Lazy<Func<double, double>>? Weight { get; init; }

    public void RequireFinite(string otherwise)
    {
        if (!double.IsFinite(From) || !double.IsFinite(To))
        {
            throw new MistakeException(otherwise);
        }
    }
}

/// <summary>Builds the problem that a command line states, from a formula or from a table.</summary>
internal static class Problem
{
    public static Problem<IWkbPotential> Potential(Request request)
    {
        SharedOptions options = request.Options;
        request.RefuseTogether(options.Mass, options.Stiffness);
        if (TableOf(request, "V", options.Mass, options.Stiffness, options.Weight) is { } table)
        {
            return Of(request, table.Potential(), table, "V") with { Weight = table.Weight };
        }

        IWkbPotential potential = request.Formulas.Potential(
            request.Formula!, request[options.Mass], request[options.Stiffness], request[options.Weight], request.Warn);
        return Of(request, potential, null, "V") with
        {
            Weight = request[options.Weight] is { } weight
                ? new(() => RealPart(request.Formulas.Coefficient(weight, null)))
                : null,
        };
    }

    public static Problem<IWkbCoefficient> Coefficient(Request request) =>
        TableOf(request, "a", request.Options.Damping) is { } table
            ? Of(request, table.Coefficient(), table, "a")
            : Of(request, request.Formulas.Coefficient(request.Formula!, request[request.Options.Damping]), null, "a");

    public static WkbSpectrum Spectrum(Request request, Problem<IWkbPotential> problem) => new(
        problem.Equation,
        problem.Epsilon,
        problem.From,
        problem.To,
        request.End(request.Options.AtFrom),
        request.End(request.Options.AtTo),
        request.Solver);

    public static Func<double, double> RealPart(IWkbCoefficient function) => x => function.At(x).Real;

    private static string Stated(string symbol, string formula) =>
        formula.AsSpan().ContainsAny("<>=") ? $"{symbol} = ({formula})" : $"{symbol} = {formula}";

    private static TableInput? TableOf(Request request, string symbol, params Option<string>[] further)
    {
        SharedOptions options = request.Options;
        string? path = request[options.Table];
        if ((path is null) == (request.Formula is null))
        {
            throw new MistakeException(path is null
                ? $"Give {symbol}(x) as a formula in quotes, such as \"x^2\", or as a file with --table."
                : $"Give either the formula '{request.Formula}' or --table, not both.");
        }

        Option<string>? stray = new[] { options.Columns, options.Decimal, options.Interpolation }
            .FirstOrDefault(option => request[option] is not null);
        return path is not null ? new(request, path, symbol, further)
            : stray is null ? null
            : throw new MistakeException($"{stray.Name} has a meaning only with --table.");
    }

    private static Problem<T> Of<T>(Request request, T equation, TableInput? table, string symbol)
    {
        SharedOptions options = request.Options;
        double End(Option<string> option, double otherwise) =>
            request[option] is { } text ? request.Formulas.Real(option.Name, text) : otherwise;

        (string Symbol, Option<string> Option)[] further =
        [
            ("m", options.Mass), ("p", options.Stiffness), ("w", options.Weight), ("γ", options.Damping),
            ("ε", options.Epsilon),
        ];
        string[] title =
        [
            table is null ? Stated(symbol, request.Formula!) : Path.GetFileName(request[options.Table]!),
            .. further.Where(part => request[part.Option] is not null)
            .Select(part => Stated(part.Symbol, request[part.Option]!)),
            .. request.Formulas.Settings,
        ];
        return new(
            equation,
            request.Epsilon,
            End(options.From, table?.Least ?? double.NegativeInfinity),
            End(options.To, table?.Greatest ?? double.PositiveInfinity),
            string.Join(",   ", title));
    }
}
