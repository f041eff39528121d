using System.Text.RegularExpressions;

namespace EpaSharp.Files.Pages;

/// <summary>Takes the folders out of the paths in a page's words. A page is mailed, and they would tell of the machine and its user.</summary>
internal sealed partial class FolderNames
{
    private static readonly char[] Separators = ['/', '\\'];

    /// <summary>The longest first, since one may end in another.</summary>
    private readonly string[] paths;

    private readonly string[] rootedFolders;

    /// <param name="known">The files and folders of the job. Only such a path can be told from other words if it is relative, or has spaces.</param>
    public FolderNames(IEnumerable<string> known)
    {
        var given = known.Where(path => path.Length > 0).Select(Path.TrimEndingDirectorySeparator).ToList();
        paths = LongestFirst(
            given.Concat(given.Select(Path.GetFullPath)).Where(path => path.IndexOfAny(Separators) >= 0)
        );
        var folders = given.SelectMany(path => Ancestors(Path.GetFullPath(path)));
        rootedFolders = LongestFirst(folders.Select(folder => folder + Path.DirectorySeparatorChar));
    }

    /// <summary>What follows the last separator, of either system.</summary>
    public static string FileOf(string path) => path[(path.LastIndexOfAny(Separators) + 1)..];

    public string Without(string text)
    {
        if (text.IndexOfAny(Separators) < 0)
            return text;
        foreach (string path in paths)
            text = text.Replace(path, FileOf(path), StringComparison.Ordinal);
        // What is left of a path stays rooted, so that the last step knows it.
        foreach (string folder in rootedFolders)
            text = text.Replace(folder, "/./", StringComparison.Ordinal);
        return Folders().Replace(text, "");
    }

    private static string[] LongestFirst(IEnumerable<string> texts) =>
        [.. texts.Distinct().OrderByDescending(text => text.Length)];

    /// <summary>Those with a space in their path: the pattern finds the others.</summary>
    private static IEnumerable<string> Ancestors(string path)
    {
        for (
            string? folder = Path.GetDirectoryName(path);
            folder?.Contains(' ') == true;
            folder = Path.GetDirectoryName(folder)
        )
            yield return folder;
    }

    /// <summary>The folders of a path that starts a word with a root, a drive, a share, a home or a dot.</summary>
    [GeneratedRegex(
        """(?<=^|[\s"'(=,])(?:[A-Za-z]:[\\/]|\\\\|~?/(?=[^\s/"'<>]+/)|\.\.?[\\/])(?:[^\s/\\"'<>,]+[\\/])*"""
    )]
    private static partial Regex Folders();
}
