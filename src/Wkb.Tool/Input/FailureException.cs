namespace Wkb.Tool.Input;

/// <summary>A problem that cannot be solved as posed, in the words of the command line.</summary>
internal sealed class FailureException(string message) : Exception(message);
