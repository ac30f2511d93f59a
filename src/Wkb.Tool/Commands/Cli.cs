using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Wkb.Tool.Input;
using Wkb.Tool.Output;

namespace Wkb.Tool.Commands;

internal enum ExitCode
{
    Success = 0,

    /// <summary>The problem cannot be solved as posed, or a file cannot be read or written.</summary>
    Failure = 1,

    /// <summary>The command line or the table is wrong.</summary>
    Mistake = 2,

    /// <summary>What a shell reports for Ctrl-C.</summary>
    Stopped = 130,
}

/// <summary>Parses a command line, runs its command, and turns whatever goes wrong into one message.</summary>
internal static class Cli
{
    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            Dispatch(arguments, terminal, cancellation);
            terminal.Out.Flush();
            return (int)ExitCode.Success;
        }
        catch (Exception exception)
        {
            (ExitCode code, string message) = Explain(exception);
            terminal.Say(message);
            return (int)code;
        }
    }

    private static void Dispatch(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var wkb = new Command("wkb", "Solves the 1D Schrödinger equation, from a formula or a table.")
        {
            new HelpOption("--help", "-h"),
            new VersionOption(),
            new LevelsCommand(),
            new SolveCommand(),
            new TransmissionCommand(),
            new BandsCommand(),
            new ModesCommand(),
            new PhasesCommand(),
        };

        // With bundling, a formula such as -h*x would be taken for options.
        var configuration = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        string[] words = arguments is [] or ["help", ..] ? [.. arguments.Skip(1), "--help"] : arguments;
        ParseResult line = wkb.Parse(words, configuration);
        if (line.Action is not (null or ParseErrorAction))
        {
            line.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            if (line.Action is HelpAction)
            {
                WriteExamples(line.CommandResult.Command, terminal.Out);
            }

            return;
        }

        string verbs = string.Join(", ", wkb.Subcommands.Select(command => command.Name));
        Verb verb = line.CommandResult.Command as Verb ?? throw new MistakeException(
            $"'{arguments[0]}' is not a command. Begin with one of {verbs}.");
        RequireUnderstood(line, verb);
        Execution.Run(verb, line, terminal, cancellation);
    }

    private static void WriteExamples(Command command, TextWriter output)
    {
        output.WriteLine("Examples:");
        foreach (
            string example in (command as Verb)?.Examples
                ?? command.Subcommands.Cast<Verb>().Select(verb => verb.Examples[0]))
        {
            output.WriteLine($"  {example}");
        }

        output.WriteLine();
        output.WriteLine("A number may be any constant formula, such as pi/2, and an end may be inf or -inf.");
    }

    /// <summary>The parser takes an unknown option for the formula, and the next option for a missing value.</summary>
    private static void RequireUnderstood(ParseResult line, Verb verb)
    {
        static bool IsOption(string word) => word is ['-', '-', >= 'A', ..];
        foreach (OptionResult given in line.CommandResult.Children.OfType<OptionResult>())
        {
            if (given.Option.Arity.MinimumNumberOfValues > 0
                && (given.Tokens.Count == 0 || given.Tokens.Any(t => IsOption(t.Value))))
            {
                throw new MistakeException(
                    $"{given.Option.Name} needs a value: {given.Option.Name} {given.Option.HelpName}.");
            }
        }

        string[] loose =
        [
            .. line.GetResult(verb.Shared.Formula)?.Tokens.Select(token => token.Value) ?? [], .. line.UnmatchedTokens,
        ];
        string help = $"See wkb {verb.Name} --help.";
        if (loose.FirstOrDefault(IsOption) is { } unknown)
        {
            throw new MistakeException($"{verb.Name} has no option {unknown}. {help}");
        }

        if (line.UnmatchedTokens.Count > 0)
        {
            throw new MistakeException(
                $"'{line.UnmatchedTokens[0]}' was not expected. Put a formula in quotes. {help}");
        }

        if (line.Errors.Count > 0)
        {
            throw new MistakeException($"{line.Errors[0].Message} {help}");
        }
    }

    private static (ExitCode Code, string Message) Explain(Exception exception) => exception switch
    {
        AggregateException { InnerException: { } first } => Explain(first),
        OperationCanceledException => (ExitCode.Stopped, "stopped."),
        MistakeException => (ExitCode.Mistake, exception.Message),
        ArgumentException refusal => (ExitCode.Mistake, Messages.Of(refusal)),
        WkbException => (ExitCode.Failure, Messages.Of(exception.Message)),
        FailureException or IOException or UnauthorizedAccessException => (ExitCode.Failure, exception.Message),
        OutOfMemoryException => (ExitCode.Failure, "There is not enough memory. Ask for fewer points."),
        _ => (
            ExitCode.Failure,
            $"A fault in wkb itself ({exception.GetType().Name}): {exception.GetBaseException().Message}"),
    };
}
