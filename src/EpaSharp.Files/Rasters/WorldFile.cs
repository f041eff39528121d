using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Files.Rasters;

/// <summary>Six numbers beside an image that place it: the steps of a column and of a row, and the centre of its first cell.</summary>
internal static class WorldFile
{
    private static readonly string[] Extensions = [".tfw", ".tifw", ".tiffw", ".wld"];

    /// <summary>Null if there is no such file.</summary>
    public static RasterFrame? Frame(RasterSource source, int columns, int rows)
    {
        if (Extensions.Select(source.Beside).FirstOrDefault(found => found is not null) is not { } path)
            return null;
        string[] words = TextFile.Read(path).Content.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (
            Array.ConvertAll(words, word => GridHeader.NumberOf(word))
            is not [{ } xByColumn, { } yByColumn, { } xByRow, { } yByRow, { } x, { } y]
        )
            throw new InputException("a world file must hold six numbers, and nothing else.", path);
        var centred = new RasterFrame(
            columns,
            rows,
            new MapPoint(x, y),
            new MapPoint(xByColumn, yByColumn),
            new MapPoint(xByRow, yByRow)
        );
        return centred.FromCentreToCorner();
    }
}
