using System.Runtime.InteropServices;
using Wkb.Tool.Files;
using Wkb.Tool.Output;

namespace Wkb.Tool.Commands;

/// <summary>Lets the run tidy up after Ctrl-C or another signal, and then lets the signal kill the process.</summary>
/// <remarks>A shell ends a loop only if its command dies by the signal. The exit code 130 is not enough.</remarks>
internal sealed class Signals : IDisposable
{
    /// <summary>Work that does not look at the token, such as a wait for input, is cut off after this long.</summary>
    private static readonly TimeSpan s_grace = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stop = new();
    private readonly ManualResetEventSlim _finished = new();
    private readonly PosixSignalRegistration[] _registrations;
    private readonly Terminal _terminal;

    public Signals(Terminal terminal)
    {
        _terminal = terminal;
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        _registrations = [.. signals.Select(signal => PosixSignalRegistration.Create(signal, Stop))];
    }

    public CancellationToken Token => _stop.Token;

    /// <summary>Gives the exit code back, unless a signal has come.</summary>
    public int Finish(int code)
    {
        _finished.Set();
        if (_stop.IsCancellationRequested)
        {
            // Only the first process of a container outlives this, since no signal kills it by default.
            Thread.Sleep(2 * s_grace);
        }

        return code;
    }

    public void Dispose()
    {
        Array.ForEach(_registrations, registration => registration.Dispose());
        _finished.Dispose();
        _stop.Dispose();
    }

    /// <summary>The signal is not cancelled, so it takes its course when this returns.</summary>
    private void Stop(PosixSignalContext signal)
    {
        _stop.Cancel();
        if (!_finished.Wait(s_grace))
        {
            PendingFile.DiscardAll();
            _terminal.Error.Write(_terminal.ErrorIsScreen ? Environment.NewLine : "");
            _terminal.Say("stopped.");
        }
    }
}
