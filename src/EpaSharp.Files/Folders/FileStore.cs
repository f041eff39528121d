using System.Security.Cryptography;
using EpaSharp.Files.Layers;
using EpaSharp.Text;

namespace EpaSharp.Files.Folders;

/// <summary>Finds a study's files, where the user has them or among a shard's copies, and hashes each once.</summary>
internal sealed class FileStore(string? copies = null, IReadOnlyDictionary<string, string>? recorded = null)
{
    /// <summary>Enough to keep two inputs of one name apart.</summary>
    private const int HashLettersInPath = 12;

    /// <summary>The SHA-256 of each file that was used, by its path as given.</summary>
    public Dictionary<string, string> Hashes { get; } = [];

    /// <summary>The path to open.</summary>
    public string Locate(string path)
    {
        string? expected = recorded?.GetValueOrDefault(path);
        string actual = path;
        if (copies is not null)
        {
            // The hash becomes a part of a path, so it must be nothing else.
            if (expected is null || !expected.All(char.IsAsciiHexDigit))
                throw new InputException($"the shard has no copy of the input {path}.", copies);
            actual = CopyPath(copies, path, expected);
        }
        if (Hashes.ContainsKey(path))
            return actual;
        using var file = TextFile.Open(actual);
        if (!file.CanSeek)
            throw new InputException("a study's inputs must be files, so that its results can record them.", path);
        Hashes[path] = Convert.ToHexStringLower(SHA256.HashData(file));
        if (expected is not null && Hashes[path] != expected)
            throw new InputException("this copy of an input has changed since the shard was run.", actual);
        return actual;
    }

    /// <summary>The path, as given, of the file with the same name and this extension. Null if there is none.</summary>
    public string? FindBeside(string path, string extension) =>
        copies is null ? SideFiles.Find(path, extension) : SideFiles.Among(recorded?.Keys ?? [], path, extension);

    public void CopyInto(string folder)
    {
        foreach (var (path, hash) in Hashes)
        {
            var target = new FileInfo(CopyPath(folder, path, hash));
            if (target is { Exists: true, Length: > 0 })
            {
                if (Checksums.OfFile(target.FullName) == hash)
                    continue;
                throw new InputException(
                    "this copy of an input has been changed, so it is not replaced. Move it away.",
                    target.FullName
                );
            }
            using var source = TextFile.Open(path);
            using var copy = new PendingFile(target.FullName);
            source.CopyTo(copy.Stream);
            copy.Commit();
        }
    }

    /// <summary>A copy keeps its name, which tells its format and titles the report.</summary>
    private static string CopyPath(string folder, string path, string hash) =>
        Path.Combine(folder, hash[..Math.Min(HashLettersInPath, hash.Length)], path.Split('/', '\\')[^1]);
}
