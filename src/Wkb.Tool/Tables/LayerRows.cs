namespace Wkb.Tool.Tables;

/// <summary>The rows of a stack: a half-space, the layers in the order of rising x, and the other half-space.</summary>
internal sealed class LayerRows
{
    public const string Thickness = "thickness", Roughness = "roughness";

    private readonly double[] _thicknesses, _roughness;

    /// <param name="file">The table.</param>
    /// <param name="lines">The line of each row.</param>
    /// <param name="thicknesses">Of each row; NaN where the cell holds no finite number.</param>
    /// <param name="roughness">Of the edge at which each row begins, if there is such a column.</param>
    /// <param name="warn">Receives each doubt.</param>
    public LayerRows(
        TableFile file, List<int> lines, List<double> thicknesses, List<double>? roughness, Action<string> warn)
    {
        if (lines.Count < 2)
        {
            throw file.Mistake(lines[0], "layers need a first and a last row, for the two half-spaces.");
        }

        _thicknesses = [.. thicknesses[1..^1]];
        _roughness = [.. roughness?[1..] ?? []];
        RequireLengths(file, lines, _thicknesses, Thickness);
        RequireLengths(file, lines, _roughness, Roughness);
        foreach (int row in new[] { 0, lines.Count - 1 }.Where(row => Math.Abs(thicknesses[row]) > 0))
        {
            warn(
                $"{file.Name}, line {lines[row]}: this row is a half-space, so its thickness is not used. If it is a "
                + "layer, add a row for what lies beyond it.");
        }

        if (roughness is [> 0, ..] && roughness.Distinct().Count() > 1)
        {
            throw file.Mistake(
                lines[0],
                "a roughness belongs to the edge at which its row begins, and the first row has none. Write 0 here, "
                + "and each edge's roughness in the row after it.");
        }
    }

    /// <summary>The place of the last edge. The first is at 0.</summary>
    public double Total => (double)_thicknesses.Aggregate(default(DoubleDouble), (sum, layer) => sum + layer);

    public WkbFunction Function(List<double> values) => WkbFunction.FromLayers(_thicknesses, [.. values], _roughness);

    private static void RequireLengths(TableFile file, List<int> lines, double[] lengths, string name)
    {
        if (Array.FindIndex(lengths, length => !(length >= 0)) is >= 0 and int index)
        {
            throw file.Mistake(lines[index + 1], $"the {name} must be a finite number, from 0 up.");
        }
    }
}
