using Wkb.Tool.Input;

namespace Wkb.Tool.Output;

/// <summary>
/// A file that appears whole or not at all: it is written under another name, and renamed at the end.
/// </summary>
internal sealed class PendingFile : IDisposable
{
    private readonly string _draft;

    /// <summary>Devices and pipes, which must not be replaced, look like empty files.</summary>
    private readonly bool _writesInPlace;

    /// <summary>Makes sure, before the work begins, that the file can be written.</summary>
    public PendingFile(string path, string option)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new MistakeException($"{option}: '{path}' is not the name of a file.");
        }

        FileInfo target = Resolve(path);
        _writesInPlace = target.Exists
            ? target.Length == 0
            : new FileInfo(path).FullName.StartsWith("/dev/", StringComparison.Ordinal);
        Target = _writesInPlace ? path : target.FullName;
        string folder = _writesInPlace ? Path.GetTempPath() : target.DirectoryName!;
        _draft = Path.Combine(folder, $".wkb-{Path.GetRandomFileName()}");
        try
        {
            File.Create(_draft, 0, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(folder) ? "takes no new file" : "does not exist";
            throw new MistakeException($"{option}: cannot write {path}, because the folder {folder} {cause}.");
        }

        AppDomain.CurrentDomain.ProcessExit += Discard;
    }

    /// <summary>The file, behind any symbolic links.</summary>
    public string Target { get; }

    public static FileInfo Resolve(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file : new(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    public Stream Open() => File.Create(_draft);

    public void Commit()
    {
        if (_writesInPlace)
        {
            using FileStream draft = File.OpenRead(_draft);
            using var target = new FileStream(Target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            draft.CopyTo(target);
        }
        else
        {
            File.Move(_draft, Target, overwrite: true);
        }
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= Discard;
        Discard(this, EventArgs.Empty);
    }

    private void Discard(object? sender, EventArgs e) => File.Delete(_draft);
}
