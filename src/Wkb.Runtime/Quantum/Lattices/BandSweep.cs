namespace Wkb.Quantum;

/// <summary>One band at many phases. A long list shares the band's two edges, and a table between them.</summary>
internal sealed class BandSweep
{
    /// <summary>The edges and the table cost as much as this many searches. Measured.</summary>
    private const int FewestPhases = 8;

    /// <summary>A table's result is kept if its estimate is within this many of an edge's. Tuned.</summary>
    private const double MostLoss = 16;

    /// <summary>A band no wider than this many estimates of its edges is not searched inside.</summary>
    private const double Narrow = 4;

    /// <summary>With a table, a smaller batch is not worth a thread. Tuned.</summary>
    private const int SmallestBatch = 128, LargestBatch = 512;

    private readonly UnitCell _cell;
    private readonly BandEnergy _bottom, _top;
    private readonly BandTable? _table;
    private readonly double _spacing, _kinetic, _acceptable;

    private BandSweep(UnitCell cell, int band)
    {
        _cell = cell;
        (_bottom, _top) = (cell.Find(new(band, 1, 0)), cell.Find(new(band, -1, 0)));
        (_, _spacing, _kinetic) = cell.Guess.At(new(band, 0, 1));
        double error = Math.Max(_bottom.Error, _top.Error);
        double scale = Math.Max(_kinetic, Math.Max(0, Math.Max(_bottom.Energy, -_top.Energy)));
        _acceptable = Math.Min(MostLoss * error, Accuracy.OfEnergy(cell.Options) * scale);
        _table = _top.Low - _bottom.High > Narrow * error ? BandTable.Of(cell, band, _bottom.High, _top.Low) : null;
    }

    /// <summary>Replaces each phase by its energy, and returns the largest estimate.</summary>
    public static unsafe double Run(UnitCell cell, int band, double* numbers, int count)
    {
        BandSweep? sweep = count >= FewestPhases ? new(cell, band) : null;
        return Tasks.Batches(count, sweep?._table is null
            ? 1
            : SmallestBatch, LargestBatch, cell.Options, (first, length) =>
        {
            double worst = 0;
            foreach (ref double number in new Span<double>(numbers + first, length))
            {
                var point = BandPoint.Of(band, number);
                BandEnergy found = sweep?.Find(point) ?? cell.Find(point);
                (number, worst) = (found.Energy, Math.Max(worst, found.Error));
            }

            return worst;
        });
    }

    private BandEnergy Find(in BandPoint point)
    {
        if (point.Sin == 0)
        {
            return point.Cos > 0 ? _bottom : _top;
        }

        // A narrow band is a cosine, and a wide one nearly straight.
        double width = Math.Max(_top.Energy - _bottom.Energy, 0);
        double freedom = Math.Min(width / (Math.PI * _spacing), 1);
        double share = double.Lerp(0.5 * (1 - point.Cos), point.Height / Math.PI, freedom);
        var found = new BandEnergy(_bottom.Energy + (share * width), _bottom.Low, _top.High);
        if (_table is not null)
        {
            found = BandSearch.Run(_table, point, found, _spacing);
        }

        return found.Error <= _acceptable ? found : _cell.Find(point, found, _spacing, _kinetic);
    }
}
