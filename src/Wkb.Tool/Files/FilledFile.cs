using Microsoft.Win32.SafeHandles;

namespace Wkb.Tool.Files;

/// <summary>A device, a pipe, an empty file, or one that is already open. Its draft is copied into it.</summary>
internal sealed class FilledFile(string label, Place place) : PendingFile(label, Path.GetTempPath())
{
    private bool _wasOpened;

    /// <summary>Only an empty file has grown, and can be emptied again.</summary>
    public override void Undo()
    {
        if (_wasOpened && place.Descriptor is null && new FileInfo(place.FullName) is { Exists: true, Length: > 0 })
        {
            File.WriteAllBytes(place.FullName, []);
        }
    }

    protected override Stream CreateDraft() => CreatePrivateDraft();

    protected override void Deliver()
    {
        using FileStream draft = File.OpenRead(Draft);
        using Stream target = Open();
        _wasOpened = true;
        draft.CopyTo(target);

        // A FileStream counts its own position. Asking for its handle tells that to whoever writes next.
        _ = (target as FileStream)?.SafeFileHandle;
    }

    private Stream Open()
    {
        switch (place.Descriptor)
        {
            case Place.Output:
                return Console.OpenStandardOutput();
            case Place.Error:
                return Console.OpenStandardError();
            case int descriptor:
                var open = new FileStream(new SafeFileHandle(descriptor, ownsHandle: false), FileAccess.Write);
                if (open.CanSeek)
                {
                    open.Seek(0, SeekOrigin.End);
                }

                return open;
            default:
                return new FileStream(place.FullName, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        }
    }
}
