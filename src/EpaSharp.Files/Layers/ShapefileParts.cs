using System.IO.Compression;
using EpaSharp.Text;

namespace EpaSharp.Files.Layers;

/// <summary>The files that make up one shapefile.</summary>
internal interface IShapefileParts
{
    /// <summary>Null if it has no part with this extension. The .shp can be read in any order.</summary>
    Stream? Open(string extension);
}

/// <summary>A shapefile whose parts lie beside each other in a folder.</summary>
internal sealed class LooseShapefile(LayerFile file) : IShapefileParts
{
    /// <summary>All are sought at once, so that they count as inputs whether or not they come to be read.</summary>
    private readonly Dictionary<string, string?> paths = new()
    {
        [".shp"] = file.Path,
        [".shx"] = file.Beside(".shx"),
        [".dbf"] = file.Beside(".dbf"),
        [".prj"] = file.Beside(".prj"),
        [".cpg"] = file.Beside(".cpg"),
    };

    public Stream? Open(string extension) => paths[extension] is { } path ? TextFile.Open(path) : null;
}

/// <summary>A shapefile in a zip archive, in any of its folders. Nothing is unpacked to the disk.</summary>
internal sealed class ZippedShapefile : IShapefileParts
{
    private readonly LayerFile file;
    private readonly List<string> entries;
    private readonly string main;

    public ZippedShapefile(LayerFile file)
    {
        this.file = file;
        using var archive = new ZipArchive(TextFile.Open(file.Path));
        entries = [.. archive.Entries.Select(entry => entry.FullName).Where(IsContent)];
        var shapefiles = entries.FindAll(name => name.EndsWith(".shp", StringComparison.OrdinalIgnoreCase));
        if (shapefiles.Count == 0)
            throw file.Error(WhyNoShapefile());
        List<string> names = shapefiles.ConvertAll(name => name.Split('/', '\\')[^1][..^".shp".Length]);
        if (names.Distinct(StringComparer.OrdinalIgnoreCase).Count() < names.Count)
            names = shapefiles.ConvertAll(name => name[..^".shp".Length]);
        bool hasExtension = file.Choice?.EndsWith(".shp", StringComparison.OrdinalIgnoreCase) == true;
        var asked = hasExtension ? file with { Choice = file.Choice![..^".shp".Length] } : file;
        main = shapefiles[names.IndexOf(asked.Choose(names))];
    }

    public Stream? Open(string extension)
    {
        if (SideFiles.Among(entries, main, extension) is not { } name)
            return null;
        using var archive = new ZipArchive(TextFile.Open(file.Path));
        var entry = archive.GetEntry(name)!;
        if (entry.Length > Limits.FileBytes)
            throw Limits.Exceeded(name, Limits.FileBytes >> 20, "MB unpacked", file.Name);
        if (entry.IsEncrypted)
            throw file.Error("the archive has a password. Unpack it first.");
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)entry.Length);
        using var content = entry.Open();
        content.ReadExactly(bytes);
        return new MemoryStream(bytes, writable: false);
    }

    /// <summary>macOS adds a shadow of each file to the archives that it makes.</summary>
    private static bool IsContent(string name) =>
        !name.EndsWith('/') && !name.Split('/', '\\')[^1].StartsWith("._", StringComparison.Ordinal);

    private string WhyNoShapefile()
    {
        if (entries.Exists(name => name.EndsWith(".gdbtable", StringComparison.OrdinalIgnoreCase)))
            return "this is a zipped file geodatabase. Export its layer as a GeoPackage or a shapefile.";
        if (entries.Contains("xl/workbook.xml"))
            return "this is an Excel workbook. Give its name the extension .xlsx.";
        return entries.Count == 0
            ? "this is an empty zip archive."
            : $"this is a zip archive with no shapefile in it. It holds {Numbers.Few(entries)}. Unpack what you need.";
    }
}
