using System.Globalization;
using System.Numerics;
using System.Text.Json;

namespace Wkb.References;

/// <summary>Reads the fields of a reference record, with no reflection.</summary>
internal static class Records
{
    /// <summary>The field, unless it is absent or null.</summary>
    public static JsonElement? Field(this JsonElement record, string name) =>
        record.TryGetProperty(name, out JsonElement field) && field.ValueKind != JsonValueKind.Null ? field : null;

    public static string? Text(this JsonElement record, string name) => record.Field(name)?.GetString();

    public static double Number(this JsonElement record, string name) => ToDouble(record.GetProperty(name));

    public static Complex Pair(this JsonElement record, string name) =>
        new(ToDouble(record.GetProperty(name)[0]), ToDouble(record.GetProperty(name)[1]));

    public static JsonElement[] List(this JsonElement record, string name) =>
        [.. record.GetProperty(name).EnumerateArray()];

    /// <summary>How far a value is from the field, with all of that field's digits.</summary>
    public static double Distance(this JsonElement record, string name, double value) =>
        Math.Abs((double)(DoubleDouble.Parse(record.Text(name)!, CultureInfo.InvariantCulture) - value));

    public static WkbEnd End(this JsonElement record, string name) => record.GetProperty(name) switch
    {
        { ValueKind: JsonValueKind.Array } pair => WkbEnd.Robin(pair[0].GetDouble(), pair[1].GetDouble()),
        var word => word.ValueEquals("neumann") ? WkbEnd.Neumann : WkbEnd.Natural,
    };

    public static Dictionary<string, double>? Parameters(this JsonElement record) =>
        record.Field("parameters")?.EnumerateObject().ToDictionary(
            entry => entry.Name, entry => entry.Value.GetDouble());

    public static IWkbPotential Potential(this JsonElement record) => WkbFormula.Potential(
        record.Text("potential")!,
        record.Parameters(),
        mass: record.Text("mass"),
        stiffness: record.Text("stiffness"),
        weight: record.Text("weight"));

    private static double ToDouble(JsonElement field) => field.ValueKind == JsonValueKind.String
        ? double.Parse(field.GetString()!, CultureInfo.InvariantCulture)
        : field.GetDouble();
}
