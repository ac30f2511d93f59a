namespace Wkb.Tool.Files;

/// <summary>Commits the files of a run together: if one fails, the others are as they were.</summary>
internal static class Delivery
{
    /// <param name="files">The files, with their drafts written.</param>
    /// <param name="print">Writes what goes to standard output.</param>
    /// <remarks>A pipe may block until the run is stopped, so nothing is replaced before all pipes are fed.</remarks>
    public static void Commit(PendingFile[] files, Action print)
    {
        try
        {
            Array.ForEach([.. files.OfType<FilledFile>()], file => file.Commit());
            print();
            Array.ForEach([.. files.OfType<ReplacedFile>()], file => file.Commit());
        }
        catch
        {
            Array.ForEach(files, file => file.Undo());
            throw;
        }
    }
}
