using System.CommandLine;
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
        var request = new Request(line, options, progress, cancellation);
        RequireDifferentFiles(request);
        using PendingFile? numbers = request[options.Output] is { } path and not "-"
            ? new(path, options.Output.Name)
            : null;
        using PendingFile? picture = request[options.Plot] is { } plot ? new(plot, options.Plot.Name) : null;
        bool isSvg = picture is not null && IsSvg(request[options.Plot]!);
        TableFormat format = request.Choice<TableFormat>(options.Format)
            ?? (numbers is null && terminal.OutIsScreen ? TableFormat.Table : TableFormat.Csv);

        Result result = verb.Run(request);
        if (picture is not null)
        {
            Draw(result, picture, isSvg, request);
        }

        if (numbers is not null)
        {
            progress.Begin("Writing");
            using var writer = new StreamWriter(numbers.Open());
            ResultTable.Write(writer, result.Columns, format, cancellation);
        }

        progress.End();
        cancellation.ThrowIfCancellationRequested();
        if (numbers is null)
        {
            ResultTable.Write(terminal.Out, result.Columns, format, cancellation);
            terminal.Out.Flush();
        }

        numbers?.Commit();
        picture?.Commit();
        request.Notes.ForEach(note => terminal.Error.WriteLine($"wkb: {note}"));
    }

    private static void Draw(Result result, PendingFile picture, bool isSvg, Request request)
    {
        request.Progress.Begin("Drawing");
        using Figure figure = result.Draw();
        using Stream file = picture.Open();
        file.Write(isSvg ? figure.Svg() : figure.Png());
        if (!Figure.HasFont)
        {
            request.Warn("no font is installed, so the plot has no labels. Install one, such as DejaVu Sans.");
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
        Option<string>[] files = [request.Options.Table, request.Options.Output, request.Options.Plot];
        IGrouping<string, Option<string>>? same = files
            .Where(option => request[option] is not (null or "" or "-"))
            .GroupBy(option => PendingFile.Resolve(request[option]!).FullName)
            .FirstOrDefault(group => group.Count() > 1);
        if (same is not null)
        {
            throw new MistakeException(
                $"{string.Join(" and ", same.Select(option => option.Name))} name the same file.");
        }
    }
}
