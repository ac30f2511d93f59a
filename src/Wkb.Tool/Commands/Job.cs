using System.Text.RegularExpressions;
using Wkb.Tool.Input;

namespace Wkb.Tool.Commands;

/// <summary>Runs a command once, and puts the library's refusals into the terms of its command line.</summary>
internal static partial class Job
{
    private const string SetE = "--set E=VALUE";

    public static Result Run(Verb verb, Request request)
    {
        try
        {
            Result result = verb.Run(request);
            string sweep = request[request.Options.Sweep] ?? "";
            foreach (string name in request.Formulas.Unused.Where(name => !Identifiers.Mentions(sweep, name)))
            {
                request.Notes.Warn($"--set: no formula uses {name}.{OptionLike(verb, name)}");
            }

            return result;
        }
        catch (AggregateException many) when (many.GetBaseException() is WkbException failure)
        {
            throw Reworded(failure, verb, request);
        }
        catch (WkbException failure)
        {
            throw Reworded(failure, verb, request);
        }
        catch (MistakeException mistake) when (verb.Options.Contains(request.Options.Energy)
            && request[request.Options.Energy] is null
            && mistake.Message.Contains(SetE, StringComparison.Ordinal))
        {
            throw new MistakeException(mistake.Message.Replace(
                SetE, $"{SetE}; if it is the energy, write --energy E", StringComparison.Ordinal));
        }
        catch (ArgumentException refusal)
        {
            throw new MistakeException(request.Notes.InJob(verb.Advised(Messages.Of(refusal), request)));
        }
    }

    /// <summary>A hint for a parameter that has the name of an option.</summary>
    public static string OptionLike(Verb verb, string name)
    {
        string option = name is "eps" or "ε" ? "--epsilon" : $"--{name}";
        return verb.Options.Any(own => own.Name == option) ? $" To use it as that option, add {option} {name}." : "";
    }

    private static FailureException Reworded(WkbException failure, Verb verb, Request request)
    {
        string message = Messages.Of(failure.Message)
            .Replace("a(x)/ε²", request.Subject == "a(x)" ? "a(x)/ε²" : "(E − V)/ε²", StringComparison.Ordinal)
            .Replace("a(x) or the damping", Either(request.Subject), StringComparison.Ordinal)
            .Replace("a(x)", request.Subject, StringComparison.Ordinal);
        message = LoneX().Replace(message, _ => request.Formulas.Variable);
        return new(request.Notes.InJob(verb.Advised(message, request)));
    }

    /// <summary>A potential has no damping but what its p gives it.</summary>
    private static string Either(string subject) => subject == "a(x)" ? "a(x) or the damping" : subject;

    [GeneratedRegex(@"\bx\b")]
    private static partial Regex LoneX();
}
