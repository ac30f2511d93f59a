using Wkb.Tool.Input;
using Wkb.Tool.Output;
using Wkb.Tool.Plots;

namespace Wkb.Tool.Commands;

/// <summary>Runs a job for each value of a parameter, and puts their rows one below the other.</summary>
internal static class Sweep
{
    private const string Option = "--sweep";

    public static Result Run(Verb verb, Session session, string text)
    {
        (string name, double[] values) = Parse(session, text);
        bool isDrawn = session.Line.GetValue(session.Options.Plot) is not null;
        var tables = new List<Column[]>();
        var outlines = new List<Func<Outline>>();
        long rows = 0;
        session.Progress.Begin("Sweep");
        foreach (double value in values)
        {
            session.Cancellation.ThrowIfCancellationRequested();
            session.Notes.Job = $"{name} = {ResultTable.Text(value, "G10")}";
            var request = new Request(session, (name, value));
            Result result = Job.Run(verb, request);
            RequireMeaning(verb, request, name, result.Columns);
            rows += result.Columns[0].Values.Length;
            if (rows > Grid.MaxCount)
            {
                throw new MistakeException(
                    FormattableString.Invariant($"{Option}: all jobs may have {Grid.MaxCount:N0} rows together."));
            }

            tables.Add(result.Columns);
            if (isDrawn)
            {
                outlines.Add(result.Outline);
            }

            session.Progress.Report((double)tables.Count / values.Length);
        }

        session.Notes.Job = null;
        return new(Stacked(name, values, tables), () => SweepPlot.Draw(name, values, outlines), () => outlines[0]());
    }

    /// <summary>The values may use the names of --set, up to the first that depends on the swept one.</summary>
    private static (string Name, double[] Values) Parse(Session session, string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] name, var list])
        {
            throw new MistakeException(
                $"{Option}: '{text}' is not of the form NAME=FIRST:LAST:COUNT, as in {Option} g=0:1:11.");
        }

        if (name == session.Variable)
        {
            throw new MistakeException($"{Option}: {name} is the variable.");
        }

        IEnumerable<string> settings = Formulas.Split(session.Settings)
            .TakeWhile(setting => !Identifiers.Mentions(setting.Value, name))
            .Select(setting => $"{setting.Name}={setting.Value}");
        var formulas = new Formulas(session.Variable, settings, null, session.Models);
        return (name, Grid.Parse(Option, list, formulas, session.Notes.Warn));
    }

    private static void RequireMeaning(Verb verb, Request request, string name, Column[] columns)
    {
        if (!request.Formulas.Uses(name))
        {
            throw new MistakeException($"{Option}: no formula uses {name}.{Job.OptionLike(verb, name)}");
        }

        if (columns.Any(column => column.Name == name))
        {
            throw new MistakeException($"{Option}: the result has a column {name} too. Rename the parameter.");
        }
    }

    /// <summary>Jobs may differ in their columns, as when only some solutions are complex.</summary>
    private static Column[] Stacked(string name, double[] values, List<Column[]> tables)
    {
        IEnumerable<double> Rows(Column[] table, Column like) =>
            table.FirstOrDefault(column => column.Name == like.Name)?.Values
            ?? Enumerable.Repeat(like.Absent, table[0].Values.Length);
        return
        [
            new(name, [.. tables.SelectMany((table, job) => Enumerable.Repeat(values[job], table[0].Values.Length))]),
            .. tables.SelectMany(table => table).DistinctBy(column => column.Name)
                .Select(like => like with { Values = [.. tables.SelectMany(table => Rows(table, like))] }),
        ];
    }
}
