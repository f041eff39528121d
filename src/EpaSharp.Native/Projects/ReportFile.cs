namespace EpaSharp.Native.Projects;

/// <summary>
/// The file of a report, which others may read while it grows. Lines are written in the middle of a solve, which a full disk must not
/// break off, so a failure is only noted here.
/// </summary>
internal sealed class ReportFile(string path)
    : FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0)
{
    /// <summary>Why the first lost line was lost; null while none has been.</summary>
    public string? Failure { get; private set; }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            base.Write(buffer);
        }
        catch (Exception error) when (OutputPaths.IsFailure(error))
        {
            Failure ??= error.Message;
        }
    }

    public void Empty()
    {
        // A device such as /dev/null has no length to set.
        if (Length > 0)
            SetLength(0);
        Position = 0;
        Failure = null;
    }
}
