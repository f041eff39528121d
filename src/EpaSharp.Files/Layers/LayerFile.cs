using System.Text;
using EpaSharp.Text;

namespace EpaSharp.Files.Layers;

/// <summary>A file of map features, and what it takes to read it.</summary>
/// <param name="Path">The file to open.</param>
/// <param name="CodePage">For text that is not Unicode, where the file does not name its own.</param>
/// <param name="Report">Takes the warnings.</param>
internal sealed record LayerFile(string Path, Encoding? CodePage, Action<Problem> Report)
{
    private static readonly string[] Containers = [".gpkg", ".zip"];

    /// <summary>The layer that was asked for, in a file that may hold several.</summary>
    public string? Choice { get; init; }

    /// <summary>Gives the path of the file of the same name with another extension, or null if there is none.</summary>
    public Func<string, string?> Beside { get; init; } = extension => SideFiles.Find(Path, extension);

    /// <summary>Where the model lies, if that is known.</summary>
    public Func<ModelPlace?> Model { get; init; } = () => null;

    /// <summary>As the user wrote it.</summary>
    public string Name => Choice is null ? Path : $"{Path}:{Choice}";

    /// <summary>Parts FILE.gpkg:layer. The colon must follow the extension, so that of a drive letter is left alone.</summary>
    public static (string Path, string? Choice) Split(string path)
    {
        foreach (string extension in Containers)
        {
            int start = path.IndexOf(extension + ':', StringComparison.OrdinalIgnoreCase);
            int colon = start + extension.Length;
            if (start >= 0)
                return (path[..colon], colon + 1 < path.Length ? path[(colon + 1)..] : null);
        }
        return (path, null);
    }

    /// <summary>Whether a setting that may be other things too names a layer.</summary>
    public static bool IsNamedBy(string text)
    {
        string path = Split(text).Path;
        return Containers
            .Concat([".shp", "json"])
            .Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
    }

    public static bool Recognizes(FileKind? kind) =>
        kind == FileKind.Shapefile
        || kind == FileKind.Zip
        || kind == FileKind.GeoPackage
        || kind == FileKind.Sqlite
        || kind == FileKind.Json;

    /// <exception cref="InputException">It is no layer, or a damaged one.</exception>
    public Layer Open()
    {
        const string Needed = "a layer (a shapefile, a GeoPackage or GeoJSON)";
        var kind = FileKind.Of(Path);
        if (kind == FileKind.Shapefile)
            return Guard(() => new ShapefileLayer(this, new LooseShapefile(this)));
        if (kind == FileKind.Zip)
            return Guard(() => new ShapefileLayer(this, new ZippedShapefile(this)));
        if (kind == FileKind.GeoPackage || kind == FileKind.Sqlite)
            return Guard(() => new GeoPackageLayer(this));
        if (kind is not null && kind != FileKind.Json)
            throw kind.Refusal(Needed, Path);
        return Guard(() => new GeoJsonLayer(this));
    }

    /// <summary>The one that was asked for, or the only one.</summary>
    public string Choose(IReadOnlyList<string> layers)
    {
        if (Choice is null && layers.Count == 1)
            return layers[0];
        string? chosen = layers.FirstOrDefault(name => name == Choice)
            ?? layers.FirstOrDefault(name => name.Equals(Choice, StringComparison.OrdinalIgnoreCase));
        if (chosen is not null)
            return chosen;
        string names = Numbers.Few([.. layers], 30);
        if (Choice is not null)
            throw new InputException($"the file has no layer \"{Choice}\". It has {names}.", Path);
        string example = $"{System.IO.Path.GetFileName(Path)}:{layers[0]}";
        throw new InputException($"the file has several layers: {names}. Choose one, as in {example}.", Path);
    }

    public InputException Error(string message) => new(message, Name);

    public void Warn(string message) => Report(new Problem(message) { File = Name, IsWarning = true });

    /// <summary>The libraries throw a dozen kinds of exception for a damaged file.</summary>
    public T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (IsOfDamage(error))
        {
            throw Error($"the file is damaged, and cannot be read: {error.Message}");
        }
    }

    public static bool IsOfDamage(Exception error) =>
        error is not (InputException or OutOfMemoryException or OperationCanceledException);
}
