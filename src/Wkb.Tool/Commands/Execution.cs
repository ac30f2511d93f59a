using System.CommandLine;
using Wkb.Tool.Files;
using Wkb.Tool.Input;
using Wkb.Tool.Output;
using Wkb.Tool.Plots;

namespace Wkb.Tool.Commands;

/// <summary>
/// Runs a command and delivers its result. Nothing is printed or replaced until all the work has succeeded.
/// </summary>
internal static class Execution
{
    public static void Run(Verb verb, ParseResult line, Terminal terminal, CancellationToken cancellation)
    {
        SharedOptions options = verb.Shared;
        using var progress =
            new ProgressBar(terminal.ErrorIsScreen && !line.GetValue(options.Quiet) ? terminal.Error : null);
        var session = new Session(line, options, progress, cancellation);
        var request = new Request(session);
        RequireDifferentFiles(request);
        using PendingFile? numbers = request[options.Output] is { } path and not "-"
            ? PendingFile.For(path, options.Output.Name)
            : null;
        using PendingFile? picture = request[options.Plot] is { } plot
            ? PendingFile.For(plot, options.Plot.Name)
            : null;
        bool isSvg = picture is not null && IsSvg(request[options.Plot]!);
        TableFormat format = request.Choice<TableFormat>(options.Format)
            ?? (numbers is null && terminal.OutIsScreen ? TableFormat.Table : TableFormat.Csv);

        Result result = request[options.Sweep] is { } sweep ? Sweep.Run(verb, session, sweep) : Job.Run(verb, request);
        if (picture is not null)
        {
            Draw(result, picture, isSvg, request);
        }

        void Write(TextWriter writer)
        {
            ResultTable.Write(writer, result.Columns, format, cancellation);
            writer.Flush();
        }

        progress.Begin("Writing");
        numbers?.Write(draft => Write(new StreamWriter(draft)));

        progress.End();
        cancellation.ThrowIfCancellationRequested();
        Delivery.Commit([.. new[] { picture, numbers }.OfType<PendingFile>()], () =>
        {
            if (numbers is null)
            {
                Write(terminal.Out);
            }
        });
        Array.ForEach(session.Notes.Lines(), terminal.Say);
    }

    private static void Draw(Result result, PendingFile picture, bool isSvg, Request request)
    {
        request.Progress.Begin("Drawing");
        using Figure figure = result.Draw();
        byte[] image = isSvg ? figure.Svg() : figure.Png();
        picture.Write(draft => draft.Write(image));
        if (Lettering.Family is null)
        {
            request.Notes.Warn("no font is installed, so the plot has no labels. Install one, such as DejaVu Sans.");
        }
    }

    private static bool IsSvg(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".svg" => true,
        ".png" => false,
        _ => throw new MistakeException($"--plot: '{path}' must end in .png or .svg."),
    };

    private static void RequireDifferentFiles(Request request)
    {
        SharedOptions options = request.Options;
        var files = new List<(string Option, Place Place)>();
        foreach (Option<string> option in new[] { options.Table, options.Output, options.Plot })
        {
            bool isTable = option == options.Table;
            if (request[option] is not [_, ..] path || (path == "-" && !isTable))
            {
                continue;
            }

            Place place = path == "-" ? Place.Standard(Place.Input) : Place.Of(path);
            if (files.Find(file => file.Place.IsSameFile(place)).Option is { } other)
            {
                throw new MistakeException($"{other} and {option.Name} name the same file.");
            }

            // A table may be typed on the terminal that gets the result.
            if (!isTable || place.Descriptor != Place.Input || Console.IsInputRedirected)
            {
                files.Add((option.Name, place));
            }
        }
    }
}
