using System.Security.Cryptography;
using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Tables;
using EpaSharp.Cli.Terminal;
using EpaSharp.Text;

namespace EpaSharp.Cli.Study;

/// <summary>A file that a study read, with the setting that named it.</summary>
internal sealed record InputFile(string Role, string Path, string Sha256);

/// <summary>Opens a study's files and keeps a record of them, so that results can name their inputs and never replace them.</summary>
internal sealed class InputFiles(Settings given, Screen screen)
{
    public List<InputFile> All { get; } = [];

    public IEnumerable<string> Paths => All.Select(file => file.Path);

    public string Use(string role, string path)
    {
        using var file = TextFile.Open(path);
        if (!file.CanSeek) throw new InputException("a study's inputs must be files, so that its results can record them.", path);
        All.Add(new(role, path, Convert.ToHexStringLower(SHA256.HashData(file))));
        return path;
    }

    public string? Use(Flag flag) => given.Path(flag) is { } path ? Use(flag.Name, path) : null;

    public TableFile Table(string role, string path, Func<string, bool>? isForeign = null) =>
        new(Use(role, path), given.CodePage, screen.Report) { IsForeign = isForeign ?? (_ => false) };

    public TableFile? Table(Flag flag, Func<string, bool>? isForeign = null) => given.Path(flag) is { } path ? Table(flag.Name, path, isForeign) : null;
}
