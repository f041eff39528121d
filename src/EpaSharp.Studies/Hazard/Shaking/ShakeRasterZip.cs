using System.IO.Compression;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>
/// Reads the raster.zip of ShakeMap 4. Its Esri grids hold the mean and the standard deviation of each motion's natural
/// logarithm, of PGV in cm/s and of PGA in g. The centres of their cells are the points of the same map's grid.xml.
/// </summary>
internal sealed class ShakeRasterZip(ZipArchive archive, string path)
{
    private const string Velocity = "pgv_mean";
    private const int MaxHeaderBytes = 1 << 16;

    /// <summary>Each with the name and unit of its column in a grid.xml, and the most that it can be.</summary>
    private static readonly Layer[] Layers =
    [
        new Layer(Velocity, "PGV", "cm/s", IsLogarithm: true, Earthquake.MaxPgv),
        new Layer("pga_mean", "PGA", "g", IsLogarithm: true, Earthquake.MaxPga),
        new Layer("pgv_std", "STDPGV", "", IsLogarithm: false, double.MaxValue),
        new Layer("pga_std", "STDPGA", "", IsLogarithm: false, double.MaxValue),
    ];

    public static bool Recognizes(ZipArchive archive) =>
        archive.Entries.Any(entry => entry.Name.EndsWith(".hdr", StringComparison.OrdinalIgnoreCase));

    public ShakeGrid Read()
    {
        var frame = GridOf(Velocity)?.Frame
            ?? throw new InputException(
                $"this is not the raster.zip of ShakeMap 4, which has a {Velocity}.flt. Use the map's grid.xml, or unpack the zip and give `pgv_raster`.",
                path
            );
        var layers = Array.FindAll(Layers, layer => Find(layer.File + ".flt") is not null);
        var values = new float[frame.Columns * frame.Rows * layers.Length];
        foreach (var (field, layer) in layers.Index())
        {
            var grid = GridOf(layer.File)!;
            if (grid.Frame != frame)
                throw grid.Error($"its cells are not those of {Velocity}.flt.");
            for (int row = 0; row < frame.Rows; row++)
            {
                Cell[] cells = [.. Enumerable.Range(0, frame.Columns).Select(column => new Cell(column, row))];
                foreach (var (column, value) in grid.ValuesAt(cells).Index())
                    values[(row * frame.Columns + column) * layers.Length + field] = Plain(value, layer, grid);
            }
        }
        var fields = layers.Select(layer => (layer.Column, layer.Unit));
        return new ShakeGrid(ExtentOf(frame), frame.Columns, frame.Rows, [.. fields], [.. values]) { Path = path };
    }

    private static float Plain(double stored, Layer layer, Raster grid)
    {
        double value = layer.IsLogarithm ? Math.Exp(stored) : stored;
        if (value > layer.Max)
            throw grid.Error(
                Invariant(
                    $"it holds {stored:G4}, which is too much for the natural logarithm of a {layer.Column} in {layer.Unit}."
                )
            );
        return (float)value;
    }

    private Extent ExtentOf(RasterFrame frame)
    {
        var first = frame.PlaceOf(new CellPoint(0.5, 0.5));
        var last = frame.PlaceOf(new CellPoint(frame.Columns - 0.5, frame.Rows - 0.5));
        if (frame.Columns < 2 || frame.Rows < 2 || !new GeoPoint(first.X, first.Y).IsOnEarth)
            throw new InputException("a ShakeMap needs at least 2 by 2 points, in longitude and latitude.", path);
        return new Extent(first.X, last.Y, last.X, first.Y);
    }

    /// <summary>Null if the zip file lacks it.</summary>
    private BinaryGrid? GridOf(string name)
    {
        if (Find(name + ".flt") is not { } numbers)
            return null;
        var text = Find(name + ".hdr")
            ?? throw new InputException($"the zip file has {name}.flt, and lacks {name}.hdr.", path);
        var header = BinaryGrid.ParseHeader(
            TextFile.Decode(Unpack(text, MaxHeaderBytes)).Content,
            $"{path}/{text.Name}"
        );
        var frame = header.Frame();
        if ((long)frame.Columns * frame.Rows > ShakeGridReader.MaxPoints)
            throw Limits.Exceeded("the ShakeMap", ShakeGridReader.MaxPoints, "points", path);
        byte[] bytes = Unpack(numbers, ShakeGridReader.MaxPoints * sizeof(double));
        return new BinaryGrid($"{path}/{numbers.Name}", header, () => new MemoryStream(bytes));
    }

    private ZipArchiveEntry? Find(string name)
    {
        var found = archive
            .Entries.Where(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .ToList();
        return found.Count <= 1
            ? found.FirstOrDefault()
            : throw new InputException($"the zip file has more than one {name}.", path);
    }

    /// <summary>No more is unpacked than the entry states, so a false length cannot fill the memory.</summary>
    private byte[] Unpack(ZipArchiveEntry entry, int maxBytes)
    {
        if (entry.Length < 0 || entry.Length > maxBytes)
            throw Limits.Exceeded($"unpacked, its {entry.Name}", maxBytes, "bytes", path);
        byte[] bytes = new byte[entry.Length];
        using var content = entry.Open();
        if (content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            throw new InputException($"the zip file is damaged: its {entry.Name} is cut short.", path);
        return bytes;
    }

    private sealed record Layer(string File, string Column, string Unit, bool IsLogarithm, double Max);
}
