using System.Globalization;
using System.Text.Json;
using Wkb.Tests.Hunts;

namespace Wkb.Tests.References;

/// <summary>Reads the files of tests/reference.</summary>
internal static class ReferenceFile
{
    public static T[] Load<T>(string name) => JsonSerializer.Deserialize<T[]>(
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", $"{name}.json")),
        JsonSerializerOptions.Web)!;

    public static DoubleDouble Parse(string text) => DoubleDouble.Parse(text, CultureInfo.InvariantCulture);

    public static Number Parse(string[] parts) => new(Parse(parts[0]), Parse(parts[1]));
}
