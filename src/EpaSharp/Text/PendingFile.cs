using System.Text;

namespace EpaSharp.Text;

/// <summary>An output that is written under a temporary name and takes its own only when it is whole.</summary>
internal sealed class PendingFile : IDisposable
{
    private const int BufferBytes = 1 << 16;
    private readonly string path;
    private readonly string? temporary;
    private bool committed;

    public PendingFile(string path)
    {
        if (Directory.Exists(path))
            throw new InputException("this is a folder, and the name of a file to write is needed.", path);
        this.path = Resolve(path);
        if (IsDevice(this.path))
        {
            Stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, BufferBytes);
            return;
        }
        Directory.CreateDirectory(Path.GetDirectoryName(this.path)!);
        temporary = $"{this.path}.{Path.GetRandomFileName()[..8]}.partial";
        Stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Read, BufferBytes);
    }

    public FileStream Stream { get; }

    private static StringComparer PathComparer =>
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public static void WriteText(string path, Action<TextWriter> write, Encoding? encoding = null)
    {
        using var file = new PendingFile(path);
        using (var writer = file.OpenText(encoding))
            write(writer);
        file.Commit();
    }

    /// <summary>Deletes what a killed process left of an output. The caller must be the only writer.</summary>
    public static void RemoveLeftovers(string path)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        foreach (string leftover in Directory.GetFiles(folder, $"{Path.GetFileName(path)}.????????.partial"))
            File.Delete(leftover);
    }

    /// <summary>A file that is deleted when it is closed.</summary>
    public static FileStream Scratch() =>
        new(
            Path.Combine(Path.GetTempPath(), $"epasharp-{Path.GetRandomFileName()}"),
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.None,
            BufferBytes,
            FileOptions.DeleteOnClose
        );

    /// <summary>Refuses outputs that would replace an input, or each other.</summary>
    public static void Protect(IEnumerable<string?> inputs, IEnumerable<string?> outputs)
    {
        var read = inputs.OfType<string>().Select(Resolve).ToHashSet(PathComparer);
        var written = new HashSet<string>(PathComparer);
        foreach (string output in outputs.OfType<string>())
        {
            if (output.Length == 0)
                throw new InputException("the name of an output is empty.");
            if (LeadsToDevice(output))
                continue;
            if (read.Contains(Resolve(output)))
                throw new InputException("this is an input, and would be overwritten. Write elsewhere.", output);
            if (!written.Add(Resolve(output)))
                throw new InputException("this name is given to two outputs.", output);
        }
    }

    /// <summary>Whether two paths lead to one file. A device is none, and takes any number of outputs.</summary>
    public static bool AreSame(string first, string second) =>
        first.Length > 0 && !LeadsToDevice(first) && PathComparer.Equals(Resolve(first), Resolve(second));

    public StreamWriter OpenText(Encoding? encoding = null) =>
        new(Stream, encoding ?? TextFile.Utf8NoMark, BufferBytes, leaveOpen: true) { NewLine = "\n" };

    public void Commit()
    {
        Stream.Dispose();
        if (temporary is not null)
            File.Move(temporary, path, overwrite: true);
        committed = true;
    }

    public void Dispose()
    {
        if (committed)
            return;
        try
        {
            Stream.Dispose();
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            // The write has already failed, and that error is on its way to the user.
        }
        if (temporary is not null)
            File.Delete(temporary);
    }

    /// <summary>
    /// Whether a path leads to a device, which is written in place. Scripts for EPANET send unwanted outputs to the null device, also
    /// through a link, and a rename would replace it for the whole system.
    /// </summary>
    public static bool LeadsToDevice(string path) => IsDevice(Resolve(path));

    public static bool IsNullDevice(string fullPath) =>
        fullPath == "/dev/null" || fullPath.Equals(@"\\.\NUL", StringComparison.OrdinalIgnoreCase);

    private static bool IsDevice(string fullPath) =>
        OperatingSystem.IsWindows()
            ? fullPath.StartsWith(@"\\.\", StringComparison.Ordinal)
            : Path.GetDirectoryName(fullPath) is "/dev" or "/dev/fd" or "/dev/pts" or "/proc/self/fd";

    /// <summary>The full path with every symbolic link followed.</summary>
    public static string Resolve(string path)
    {
        if (path.Length == 0)
            return path;
        string full = Path.GetFullPath(path);
        if (IsDevice(full) || Path.GetDirectoryName(full) is not { } parent)
            return full;
        var entry = new FileInfo(Path.Combine(Resolve(parent), Path.GetFileName(full)));
        return entry.LinkTarget is null
            ? entry.FullName
            : Resolve(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
