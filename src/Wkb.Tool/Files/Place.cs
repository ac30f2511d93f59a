using System.Text.RegularExpressions;

namespace Wkb.Tool.Files;

/// <summary>Where a path leads when the system follows it.</summary>
/// <param name="FullName">The full path, without links, "." or "..".</param>
/// <param name="Descriptor">The open file of this process that it names, as /dev/stdout names 1.</param>
/// <remarks>
/// .NET removes "folder/.." from a path as text, which is wrong if the folder is a link. So every file is opened by
/// the path that is found here.
/// </remarks>
internal sealed partial record Place(string FullName, int? Descriptor)
{
    public const int Input = 0, Output = 1, Error = 2;

    /// <summary>Linux gives up after as many.</summary>
    private const int MostLinks = 40;

    /// <summary>The file behind a descriptor, where the system tells it, and otherwise the path.</summary>
    private string File => Descriptor is null ? FullName : new FileInfo(FullName).LinkTarget ?? FullName;

    /// <exception cref="IOException">The links form a loop, or ".." follows what is no folder.</exception>
    public static Place Of(string path)
    {
        // Windows itself removes ".." as text.
        string full = OperatingSystem.IsWindows()
            ? Path.GetFullPath(path)
            : Path.Combine(Environment.CurrentDirectory, path);
        var rest = new Stack<string>();
        string reached = Enter(full, rest, "");
        for (int links = 0; rest.TryPop(out string? name);)
        {
            if (name == "..")
            {
                reached = Directory.Exists(reached)
                    ? Path.GetDirectoryName(reached) ?? reached
                    : throw new IOException($"The folder {reached} in '{path}' does not exist.");
                continue;
            }

            string next = Path.Combine(reached, name);
            if (rest.Count == 0 && DescriptorOf(next) is int descriptor)
            {
                return new(next, descriptor);
            }

            string? target = new FileInfo(next).LinkTarget;
            if (target is not null && ++links > MostLinks)
            {
                throw new IOException($"The links in '{path}' form a loop.");
            }

            reached = target is null ? next : Enter(target, rest, reached);
        }

        return new(reached, null);
    }

    /// <summary>Standard input, output or error.</summary>
    public static Place Standard(int descriptor) => new($"/dev/fd/{descriptor}", descriptor);

    public bool IsSameFile(Place other) => string.Equals(
        File, other.File, OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    /// <summary>Puts the names of a path ahead of the rest, and gives the folder from which they lead.</summary>
    private static string Enter(string path, Stack<string> rest, string folder)
    {
        string root = Path.GetPathRoot(path) ?? "";
        char[] separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];
        foreach (string name in path[root.Length..].Split(separators).Where(name => name is not ("" or ".")).Reverse())
        {
            rest.Push(name);
        }

        return root.Length > 0 ? root : folder;
    }

    private static int? DescriptorOf(string path) =>
        OpenFile().Match(path) is { Success: true, Groups: [_, var process, var number] }
        && (!process.Success || process.Value == $"{Environment.ProcessId}")
            ? int.Parse(number.Value, CultureInfo.InvariantCulture)
            : null;

    [GeneratedRegex(@"^(?:/dev|/proc/([0-9]+)(?:/task/[0-9]+)?)/fd/([0-9]{1,9})$")]
    private static partial Regex OpenFile();
}
