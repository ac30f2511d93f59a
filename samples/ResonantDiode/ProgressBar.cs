namespace ResonantDiode;

/// <summary>A line of the console that fills up. It only appends, so it also reads well in a log.</summary>
internal sealed class ProgressBar : IProgress<double>
{
    private const int Width = 40;

    private int _drawn;

    public ProgressBar(string label) => Console.Write($"{label,-14}[");

    public void Report(double value)
    {
        int reached = (int)(value * Width);
        if (reached > _drawn)
        {
            Console.Write(new string('#', reached - _drawn) + (reached == Width ? $"]{Environment.NewLine}" : ""));
            _drawn = reached;
        }
    }
}
