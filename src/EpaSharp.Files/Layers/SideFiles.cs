namespace EpaSharp.Files.Layers;

/// <summary>Finds the files that share another's name, as a .prj shares a shapefile's, in any case of letters.</summary>
internal static class SideFiles
{
    /// <param name="path">The main file.</param>
    /// <param name="extension">With its dot.</param>
    /// <returns>Null if there is none.</returns>
    public static string? Find(string path, string extension)
    {
        string exact = Path.ChangeExtension(path, extension);
        if (File.Exists(exact))
            return exact;
        string folder = path[..^Path.GetFileName(path).Length];
        try
        {
            var names = Directory.EnumerateFiles(folder.Length == 0 ? "." : folder).Select(Path.GetFileName);
            return Among(names.Select(name => folder + name), path, extension);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>The same among a list of paths, as of an archive.</summary>
    public static string? Among(IEnumerable<string> paths, string path, string extension)
    {
        string exact = Path.ChangeExtension(path, extension);
        var alike = paths.Where(each => each.Equals(exact, StringComparison.OrdinalIgnoreCase)).ToList();
        return alike.Contains(exact) ? exact : alike.Min(StringComparer.Ordinal);
    }
}
