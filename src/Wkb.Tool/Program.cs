using System.Runtime.InteropServices;
using System.Text;
using Wkb.Tool.Commands;
using Wkb.Tool.Output;

// Work that does not look at the token, such as a wait for standard input, is cut off after this long.
TimeSpan grace = TimeSpan.FromSeconds(1);

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var output = new StreamWriter(Console.OpenStandardOutput(), utf8, bufferSize: 1 << 16);
if (OperatingSystem.IsWindows())
{
    Console.OutputEncoding = utf8;
}

var error = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };

using var stop = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTermination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

return Cli.Run(args, new Terminal(output, error, !Console.IsOutputRedirected, !Console.IsErrorRedirected), stop.Token);

void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    stop.Cancel();
    new Thread(() =>
    {
        Thread.Sleep(grace);
        error.WriteLine($"{(Console.IsErrorRedirected ? "" : Environment.NewLine)}wkb: stopped.");
        Environment.Exit((int)ExitCode.Stopped);
    })
    { IsBackground = true }.Start();
}
