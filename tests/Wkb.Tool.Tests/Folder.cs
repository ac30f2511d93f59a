namespace Wkb.Tool.Tests;

/// <summary>An empty folder for one test.</summary>
internal sealed class Folder : IDisposable
{
    private readonly DirectoryInfo _directory = Directory.CreateTempSubdirectory("wkb-test-");

    public string[] Names => [.. _directory.GetFileSystemInfos().Select(entry => entry.Name).Order()];

    public string this[string name] => Path.Combine(_directory.FullName, name);

    /// <summary>Writes a file, and returns its path in quotes.</summary>
    public string Holding(string text, string name = "table.csv")
    {
        File.WriteAllText(this[name], text);
        return $"\"{this[name]}\"";
    }

    public void Dispose() => _directory.Delete(recursive: true);
}
