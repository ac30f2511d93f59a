using System.Diagnostics;

namespace Wkb.Tool.Tests;

/// <summary>Runs scripts in which wkb is a process of its own, with real descriptors and signals.</summary>
internal static class Shell
{
    /// <summary>Only a run that hangs takes this long.</summary>
    private static readonly TimeSpan s_patience = TimeSpan.FromMinutes(3);

    /// <summary>Runs a script of bash in a folder. The function wkb, and "${WKB[@]}", are the command.</summary>
    public static Outcome Run(Folder folder, string script)
    {
        const string Prelude = "WKB=(\"$0\" \"$1\"); wkb() { \"${WKB[@]}\" \"$@\"; }; ";
        string tool = Path.Combine(AppContext.BaseDirectory, "Wkb.Tool.dll");

        // Tests that a shell has put in the background ignore SIGINT, and would hand that on.
        string[] arguments = ["--default-signal", "bash", "-c", Prelude + script, Environment.ProcessPath!, tool];
        var start = new ProcessStartInfo("env", arguments)
        {
            WorkingDirectory = folder[""],
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process shell = Process.Start(start)!;
        Task<string> output = shell.StandardOutput.ReadToEndAsync();
        Task<string> error = shell.StandardError.ReadToEndAsync();
        if (!shell.WaitForExit(s_patience))
        {
            shell.Kill(entireProcessTree: true);
            Assert.Fail($"This did not end: {script}");
        }

        return new(shell.ExitCode, output.Result, error.Result);
    }
}

/// <summary>A test of what only Linux has.</summary>
internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs Linux.";
}

/// <inheritdoc cref="LinuxFactAttribute"/>
internal sealed class LinuxTheoryAttribute : TheoryAttribute
{
    public LinuxTheoryAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs Linux.";
}
