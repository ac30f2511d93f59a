using System.Numerics;
using System.Text.Json;

namespace Wkb.References;

/// <summary>What tests/reference/README.md asks of each record, with every formula read at run time.</summary>
internal static class ReferenceChecks
{
    public static readonly string[] Files = ["spellings", "initial-value", "faults", "leads", "spectra"];

    /// <summary>How many records a file has, and a line for each limit that one of them misses.</summary>
    public static (int Cases, List<string> Misses) Run(string folder, string file)
    {
        using JsonDocument document = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, file + ".json")));
        JsonElement root = document.RootElement;
        JsonElement[] records = file == "spellings"
            ? [.. root.List("accepted"), .. root.List("refused")]
            : [.. root.EnumerateArray()];
        List<string> misses = [];
        foreach (JsonElement record in records)
        {
            string name = record.Text("name") ?? record.Text("text")!;
            IEnumerable<Bound> bounds = file switch
            {
                "spellings" => Spelling(record, root.Number("x")),
                "leads" => Scattering(record),
                "spectra" => Spectrum(record),
                _ => InitialValue(record),
            };
            try
            {
                misses.AddRange(
                    bounds.Where(bound => !(bound.Value <= bound.Most)).Select(bound => $"{name}: {bound}"));
            }
            catch (Exception failure) when (failure is WkbException or WkbFormulaException)
            {
                misses.Add($"{name}: {failure.Message}");
            }
        }

        return (records.Length, misses);
    }

    private static IEnumerable<Bound> Spelling(JsonElement record, double x)
    {
        string text = record.Text("text")!;
        if (record.Text("at") is not string at)
        {
            double value = record.Number("value");
            yield return new("error", (WkbFormula.Coefficient(text).At(x) - value).Magnitude, 1e-14 * Math.Abs(value));
            yield break;
        }

        int start = text.IndexOf(at, StringComparison.Ordinal), position = PositionOfMistake(text);
        yield return new("start of the marked text", start, position);
        yield return new("position", position, start + at.Length);
    }

    /// <summary>−1 if the text is accepted.</summary>
    private static int PositionOfMistake(string text)
    {
        try
        {
            WkbFormula.Coefficient(text);
            return -1;
        }
        catch (WkbFormulaException mistake)
        {
            return mistake.Position;
        }
    }

    private static IEnumerable<Bound> InitialValue(JsonElement record)
    {
        double? tolerance = record.Field("tolerance")?.GetDouble();
        WkbSolution y = WkbFormula
            .Coefficient(record.Text("coefficient")!, record.Parameters(), damping: record.Text("damping"))
            .Solve(
                record.Number("epsilon"),
                record.Number("from"),
                record.Number("to"),
                record.Pair("value"),
                record.Pair("derivative"),
                new() { Tolerance = tolerance });
        double error = record.List("points").Max(point =>
        {
            double Size(Complex value, Complex slope) =>
                double.Hypot(value.Magnitude, slope.Magnitude / point.Number("k"));
            (double x, Complex value, Complex slope) =
                (point.Number("x"), point.Pair("value"), point.Pair("derivative"));
            return Size(y.Value(x) - value, y.Derivative(x) - slope) / Size(value, slope);
        });
        if (record.Text("group") == "ill-conditioned")
        {
            yield return new("error beside the estimate", Math.Min(error, 0.1), y.ErrorEstimate);
            yield break;
        }

        yield return new("error", error, Math.Min(record.Number("limit"), y.ErrorEstimate));
        yield return new("estimate", y.ErrorEstimate, tolerance ?? (100 * record.Number("limit")));
    }

    private static IEnumerable<Bound> Scattering(JsonElement record)
    {
        WkbScatteringState state = record.Potential()
            .Scatter(record.Number("epsilon"), record.Number("from"), record.Number("to"), record.Number("energy"));
        double allowed = Math.Min(record.Number("limit"), state.ErrorEstimate);
        yield return new("error of ln T", record.Distance("logTransmission", state.LogTransmission), allowed);
        yield return new(
            "error of √R", Math.Abs(Math.Sqrt(state.Reflection) - Math.Sqrt(record.Number("reflection"))), allowed);
    }

    private static IEnumerable<Bound> Spectrum(JsonElement record)
    {
        WkbSpectrum spectrum = new(
            record.Potential(),
            record.Number("epsilon"),
            record.Number("from"),
            record.Number("to"),
            record.End("atFrom"),
            record.End("atTo"));
        foreach (JsonElement level in record.List("levels"))
        {
            WkbBoundState state = spectrum.State((int)level.Number("index"));
            double limit = level.Number("limit");
            yield return new("error", level.Distance("energy", state.Energy), Math.Min(limit, state.ErrorEstimate));
            yield return new("estimate", state.ErrorEstimate, 100 * limit);
        }

        if (record.Field("threshold") is not null)
        {
            yield return new(
                "error of the threshold", Math.Abs(spectrum.Threshold - record.Number("threshold")), 1e-15);
        }

        if (record.Field("count") is not null)
        {
            yield return new(
                "error of the count", Math.Abs(spectrum.CountBelow(spectrum.Threshold) - record.Number("count")), 0);
        }
    }

    private sealed record Bound(string What, double Value, double Most);
}
