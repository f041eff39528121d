namespace EpaSharp.Text;

/// <summary>Room for data that nobody asked to keep. It is in memory while it is small, and then in a file that leaves nothing behind.</summary>
internal sealed class ScratchStream : Stream
{
    private const int MaxBytesInMemory = 8 << 20;
    private Stream store = new MemoryStream();

    public override bool CanRead => true;
    public override bool CanSeek => true;
    public override bool CanWrite => true;
    public override long Length => store.Length;

    public override long Position
    {
        get => store.Position;
        set => store.Position = value;
    }

    public bool IsInMemory => store is MemoryStream;

    /// <summary>Saves a copy later, if the size is known beforehand.</summary>
    public void Expect(long bytes)
    {
        if (bytes <= MaxBytesInMemory || store is not MemoryStream memory)
            return;
        var file = PendingFile.Scratch();
        store = file;
        // A file with no name goes away even if the process is killed.
        if (!OperatingSystem.IsWindows())
            File.Delete(file.Name);
        memory.WriteTo(file);
        file.Position = memory.Position;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        Expect(store.Position + buffer.Length);
        store.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void WriteByte(byte value) => Write([value]);

    public override int Read(Span<byte> buffer) => store.Read(buffer);

    public override int Read(byte[] buffer, int offset, int count) => store.Read(buffer, offset, count);

    public override long Seek(long offset, SeekOrigin origin) => store.Seek(offset, origin);

    public override void SetLength(long value) => store.SetLength(value);

    public override void Flush() => store.Flush();

    protected override void Dispose(bool disposing)
    {
        try
        {
            store.Dispose();
        }
        catch (IOException)
        {
            // A full disk refuses the last of the buffer, which nobody will read.
        }
        base.Dispose(disposing);
    }
}
