using System.Collections.Concurrent;
using Wkb.Tool.Input;

namespace Wkb.Tool.Files;

/// <summary>A file that appears whole or not at all: it is written as a draft, and committed at the end.</summary>
internal abstract class PendingFile : IDisposable
{
    private static readonly ConcurrentDictionary<PendingFile, bool> s_open = [];

    private readonly string _label;

    /// <param name="label">The option and its text, for messages.</param>
    /// <param name="folder">Where the draft is kept.</param>
    protected PendingFile(string label, string folder)
    {
        _label = label;
        Draft = Path.Combine(folder, $".wkb-{Path.GetRandomFileName()}");
        try
        {
            File.Create(Draft, 0, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(folder) ? "takes no new file" : "does not exist";
            throw new IOException($"{label}, because the folder {folder} {cause}.");
        }

        s_open[this] = true;
    }

    protected string Draft { get; }

    /// <summary>Makes sure, before the work begins, that the file can be written.</summary>
    public static PendingFile For(string path, string option)
    {
        if (string.IsNullOrWhiteSpace(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new MistakeException($"{option}: '{path}' is not the name of a file.");
        }

        string label = $"{option}: cannot write {path}";
        Place place = Place.Of(path);
        if (DescriptorOf(place) is int descriptor)
        {
            return Posix.IsInherited(descriptor)
                ? new FilledFile(label, place with { Descriptor = descriptor })
                : throw new IOException($"{label}, because it is not open.");
        }

        var target = new FileInfo(place.FullName);
        if (Directory.Exists(target.FullName))
        {
            throw new MistakeException($"{option}: '{path}' is not the name of a file, but of a folder.");
        }

        if (target is { Exists: true, IsReadOnly: true })
        {
            throw new IOException($"{label}, because it is read-only.");
        }

        // Devices and pipes, which must not be replaced, look like empty files.
        return target is { Exists: true, Length: 0 } ? new FilledFile(label, place) : new ReplacedFile(label, target);
    }

    /// <summary>Deletes the drafts of a process that is about to be killed.</summary>
    public static void DiscardAll()
    {
        foreach (PendingFile file in s_open.Keys)
        {
            file.Discard();
        }
    }

    /// <summary>Writes the draft.</summary>
    public void Write(Action<Stream> write) => Labelled(() =>
    {
        using Stream draft = CreateDraft();
        write(draft);
    });

    public void Commit() => Labelled(Deliver);

    /// <summary>Takes back a commit, also one that has failed, as far as the kind of file allows.</summary>
    public abstract void Undo();

    public void Dispose()
    {
        s_open.TryRemove(this, out _);
        Discard();
    }

    protected abstract Stream CreateDraft();

    protected abstract void Deliver();

    protected virtual void Discard() => Delete(Draft);

    /// <summary>The folder may be gone, and that must not hide the failure which it has caused.</summary>
    protected static void Delete(string path)
    {
        if (File.Exists(path))
        {
            File.Delete(path);
        }
    }

    /// <summary>A draft that nobody else may read, since the file that it is for may be private.</summary>
    protected FileStream CreatePrivateDraft()
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return new(Draft, options);
    }

    /// <summary>A file to which the shell has sent standard output or error is added to, by whatever name.</summary>
    private static int? DescriptorOf(Place place) => place.Descriptor
        ?? new int?[] { Place.Output, Place.Error }.FirstOrDefault(n => place.IsSameFile(Place.Standard(n!.Value)));

    private void Labelled(Action action)
    {
        try
        {
            action();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // .NET ends the system's words with the path, which may be that of the draft.
            throw new IOException($"{_label}: {failure.Message.Split(" : '")[0].TrimEnd('.')}.", failure);
        }
    }
}
