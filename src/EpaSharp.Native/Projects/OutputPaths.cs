using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Projects;

/// <summary>Checks on the names that a caller gives for files to be written.</summary>
internal static class OutputPaths
{
    /// <summary>
    /// Whether an output leads to an input. .NET cannot see a hard link, so a file with the input's length and time counts as one:
    /// reports are written in place, and would empty the model through it.
    /// </summary>
    public static bool MayBeOneFile(string input, string output)
    {
        if (output.Length == 0)
            return false;
        if (PendingFile.AreSame(input, output))
            return true;
        var read = new FileInfo(PendingFile.Resolve(input));
        var written = new FileInfo(PendingFile.Resolve(output));
        return read is { Exists: true, Length: > 0 }
            && written.Exists
            && written.Length == read.Length
            && written.LastWriteTimeUtc == read.LastWriteTimeUtc;
    }

    /// <summary>Refuses what C's fopen would. The engine would create a missing folder, which programs for EPANET do not expect.</summary>
    public static void RequireFolder(string output, EpanetError code)
    {
        if (output.Length == 0)
            throw new ToolkitException(code, "the name of the file is empty.");
        if (Directory.Exists(output))
            throw new ToolkitException(code, $"{output} is a folder, and the name of a file is needed.");
        string? folder = Path.GetDirectoryName(Path.GetFullPath(output));
        if (!Directory.Exists(folder))
            throw new ToolkitException(
                code,
                $"{output} cannot be written, because the folder {folder} does not exist."
            );
    }

    /// <summary>Whether an error says that a file cannot be made or written. A write past a limit on its size is out of range.</summary>
    public static bool IsFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    /// <summary>Writes a file, and gives any failure this code.</summary>
    public static void Write(string output, EpanetError code, Action write)
    {
        RequireFolder(output, code);
        try
        {
            write();
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw new ToolkitException(code, $"{output} cannot be written: {error.Message}");
        }
    }
}
