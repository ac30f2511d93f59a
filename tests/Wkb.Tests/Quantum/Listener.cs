namespace Wkb.Tests.Quantum;

/// <summary>Takes reports of progress on the thread that makes them.</summary>
internal sealed class Listener(Action<double> listen) : IProgress<double>
{
    public void Report(double value) => listen(value);
}
