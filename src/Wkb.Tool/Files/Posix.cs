using System.Runtime.InteropServices;
using System.Text;

namespace Wkb.Tool.Files;

/// <summary>What the C library knows of files and .NET does not tell.</summary>
internal static class Posix
{
    /// <summary>F_GETFD and FD_CLOEXEC, which are the same on Linux and macOS.</summary>
    private const int GetFlags = 1, ClosesOnExec = 1;

    /// <summary>Linux's AT_FDCWD, and STATX_UID | STATX_GID.</summary>
    private const int WorkingFolder = -100, OwnerAndGroup = 0x18;

    /// <summary>The size of struct statx and two places in it, in words of 32 bits. No processor differs.</summary>
    private const int StatusWords = 64, OwnerWord = 5, GroupWord = 6;

    private const int Unchanged = -1;

    /// <summary>
    /// Whether the caller handed this descriptor to the process. If it closed one, the runtime uses that number for
    /// a file or a pipe of its own, which it marks to be closed on exec.
    /// </summary>
    public static bool IsInherited(int descriptor) =>
        OperatingSystem.IsWindows() || (fcntl(descriptor, GetFlags) & ClosesOnExec) == 0;

    /// <summary>Gives a file the group and the owner of another, as far as Linux allows this user to.</summary>
    public static void CopyOwner(string from, string to)
    {
        int[] status = new int[StatusWords];
        try
        {
            if (OperatingSystem.IsLinux() && statx(WorkingFolder, Name(from), 0, OwnerAndGroup, status) == 0)
            {
                _ = chown(Name(to), Unchanged, status[GroupWord]);
                _ = chown(Name(to), status[OwnerWord], Unchanged);
            }
        }
        catch (EntryPointNotFoundException)
        {
            // musl has statx only from 1.2.5. The file then belongs to whoever wrote it.
        }
    }

    private static byte[] Name(string path) => Encoding.UTF8.GetBytes($"{path}\0");

    [DllImport("libc")]
    private static extern int fcntl(int descriptor, int command);

    [DllImport("libc")]
    private static extern int statx(int folder, byte[] path, int flags, int mask, [Out] int[] status);

    [DllImport("libc")]
    private static extern int chown(byte[] path, int owner, int group);
}
