using System.Diagnostics;

namespace Wkb.Tool.Output;

/// <summary>A line of the terminal that shows how far long work has come, and is erased at its end.</summary>
/// <remarks>A timer draws it, so the seconds also run while a call has nothing to report.</remarks>
internal sealed class ProgressBar : IProgress<double>, IDisposable
{
    private const int Width = 30;

    /// <summary>Work that ends sooner shows no bar.</summary>
    private static readonly TimeSpan s_delay = TimeSpan.FromSeconds(1), s_period = TimeSpan.FromSeconds(0.1);

    private readonly Lock _gate = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly TextWriter? _terminal;
    private readonly ManualResetEventSlim _done = new();
    private readonly Thread? _drawer;
    private string _stage = "";
    private double _fraction;

    /// <param name="terminal">Where to draw, or null for nowhere.</param>
    public ProgressBar(TextWriter? terminal)
    {
        _terminal = terminal;

        // A thread of its own, since a sweep keeps the whole pool busy.
        _drawer = terminal is null ? null : new(DrawUntilDone) { IsBackground = true };
        _drawer?.Start();
    }

    /// <summary>A bar that is not drawn.</summary>
    public static ProgressBar None { get; } = new(null);

    /// <summary>Starts a new stage of the work, from nothing.</summary>
    public void Begin(string stage)
    {
        lock (_gate)
        {
            (_stage, _fraction) = (stage, 0);
        }
    }

    public void Report(double value) => Volatile.Write(ref _fraction, value);

    /// <summary>Erases the bar for good, so that other text can be written.</summary>
    public void End()
    {
        _done.Set();
        _drawer?.Join();
    }

    public void Dispose()
    {
        End();
        _done.Dispose();
    }

    private void DrawUntilDone()
    {
        string drawn = "";
        for (TimeSpan wait = s_delay; !_done.Wait(wait); wait = s_period)
        {
            string line = Line();
            _terminal!.Write(line == drawn ? "" : $"\r{line.PadRight(drawn.Length)}");
            drawn = line;
        }

        _terminal!.Write(drawn.Length > 0 ? $"\r{new string(' ', drawn.Length)}\r" : "");
    }

    private string Line()
    {
        lock (_gate)
        {
            double fraction = Math.Clamp(_fraction, 0, 1);
            string bar = new string('#', (int)(fraction * Width)).PadRight(Width, '.');
            string share = fraction > 0 ? $" [{bar}] {(int)(100 * fraction),3}%" : "";
            return $"{_stage}{share}  {(int)_clock.Elapsed.TotalSeconds} s";
        }
    }
}
