namespace Wkb.Tests.Support;

/// <summary>The checkout in which the tests were built.</summary>
internal static class Repository
{
    public static readonly string Root = FindRoot(AppContext.BaseDirectory);

    public static string Read(string path) => File.ReadAllText(Path.Combine(Root, path));

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Wkb.sln")) ? folder : FindRoot(Directory.GetParent(folder)!.FullName);
}
