using System.Text.Json;

namespace Wkb.Generator.Tests.Harness;

internal static class Reference
{
    public static JsonElement Read(string name) =>
        JsonSerializer.Deserialize<JsonElement>(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", name + ".json")));

    public static string Text(this JsonElement element, string property) => element.GetProperty(property).GetString()!;
}
