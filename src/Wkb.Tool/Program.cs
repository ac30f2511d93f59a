using System.Text;
using Wkb.Tool.Commands;
using Wkb.Tool.Files;
using Wkb.Tool.Output;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows())
{
    Console.OutputEncoding = utf8;
}

var terminal = new Terminal(
    new StreamWriter(new StandardStream(Place.Output), utf8, bufferSize: 1 << 16),
    new StreamWriter(new StandardStream(Place.Error), utf8) { AutoFlush = true },
    !Console.IsOutputRedirected,
    !Console.IsErrorRedirected);
using var signals = new Signals(terminal);
return signals.Finish(Cli.Run(args, terminal, signals.Token));
