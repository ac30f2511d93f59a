using System.Text;
using System.Text.Unicode;
using Wkb.Tool.Files;
using Wkb.Tool.Input;

namespace Wkb.Tool.Tables;

/// <summary>Reads a whole file as text, in whichever encoding it was saved.</summary>
internal static class TextFile
{
    /// <summary>Room for five million rows of two numbers with all their digits.</summary>
    public const int MaxMegabytes = 256;

    private const int MaxBytes = MaxMegabytes << 20;

    /// <param name="path">A file or a pipe, or "-" for standard input.</param>
    public static string Read(string path)
    {
        using Stream source = Open(path);
        return Read(source, path);
    }

    public static string Read(Stream source, string name)
    {
        using var bytes = new MemoryStream(source.CanSeek ? Allowed(source.Length, name) : 0);
        byte[] block = new byte[1 << 16];
        for (int count; (count = source.Read(block)) > 0;)
        {
            Allowed(bytes.Length + count, name);
            bytes.Write(block, 0, count);
        }

        bytes.Position = 0;
        using var reader = new StreamReader(bytes, Unmarked(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));

        // DOS ended a file with Ctrl-Z.
        string text = reader.ReadToEnd().TrimEnd('\x1A');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new MistakeException($"{name} is not text. Save a workbook or a binary array as CSV.")
            : text;
    }

    private static Stream Open(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new MistakeException($"--table: '{path}' is not the name of a file.");
        }

        Place place = path == "-" ? Place.Standard(Place.Input) : Place.Of(path);
        if (place.Descriptor is int descriptor && !Posix.IsInherited(descriptor))
        {
            throw new IOException($"--table: cannot read {path}, because it is not open.");
        }

        if (path == "-")
        {
            return Console.OpenStandardInput();
        }

        if (Directory.Exists(place.FullName))
        {
            throw new MistakeException($"{path} is a folder. Give --table a file.");
        }

        return File.Exists(place.FullName)
            ? new FileStream(place.FullName, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
            : throw new IOException($"There is no file '{path}'.");
    }

    private static int Allowed(long length, string name) => length <= MaxBytes
        ? (int)length
        : throw new MistakeException($"{name} is larger than {MaxMegabytes} MB, the limit for a table. Thin it out.");

    /// <summary>The encoding to assume if there is no byte-order mark.</summary>
    private static Encoding Unmarked(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
    };
}
