using Wkb.Tool.Files;

namespace Wkb.Tool.Output;

/// <summary>Standard output or standard error, either of which may be closed or full.</summary>
/// <remarks>A result that cannot be written is a failure. A message that cannot is dropped.</remarks>
internal sealed class StandardStream : Stream
{
    private readonly Stream? _stream;
    private readonly bool _isOutput;

    public StandardStream(int descriptor)
    {
        _isOutput = descriptor == Place.Output;
        if (Posix.IsInherited(descriptor))
        {
            _stream = _isOutput ? Console.OpenStandardOutput() : Console.OpenStandardError();
        }
    }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        try
        {
            (_stream ?? throw new IOException("it is closed")).Write(buffer, offset, count);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            if (_isOutput)
            {
                throw new IOException($"Cannot write to standard output: {failure.GetBaseException().Message}.");
            }
        }
    }

    public override void Flush() => _stream?.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
