namespace Wkb.Tool.Files;

/// <summary>An ordinary file. Its draft lies beside it, and takes its name, its mode and its owner.</summary>
internal sealed class ReplacedFile(string label, FileInfo target) : PendingFile(label, target.DirectoryName!)
{
    private bool _isDelivered;

    /// <summary>Where the old file is kept until the run has succeeded.</summary>
    private string Backup => $"{Draft}.old";

    public override void Undo()
    {
        if (_isDelivered && File.Exists(Backup))
        {
            File.Move(Backup, target.FullName, overwrite: true);
        }
        else if (_isDelivered)
        {
            File.Delete(target.FullName);
        }
    }

    protected override Stream CreateDraft() => target.Exists ? CreatePrivateDraft() : File.Create(Draft);

    protected override void Deliver()
    {
        if (File.Exists(target.FullName))
        {
            if (!OperatingSystem.IsWindows())
            {
                Posix.CopyOwner(target.FullName, Draft);
                File.SetUnixFileMode(Draft, File.GetUnixFileMode(target.FullName));
            }

            File.Replace(Draft, target.FullName, Backup);
        }
        else
        {
            File.Move(Draft, target.FullName, overwrite: true);
        }

        _isDelivered = true;
    }

    protected override void Discard()
    {
        base.Discard();
        Delete(Backup);
    }
}
