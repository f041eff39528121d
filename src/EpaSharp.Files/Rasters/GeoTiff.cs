using BitMiracle.LibTiff.Classic;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Files.Rasters;

/// <summary>One band of the first image of a GeoTIFF file. Its overviews are not used.</summary>
internal sealed class GeoTiff : Raster
{
    // The tags of GeoTIFF, and then GDAL's two.
    private const int PixelScaleTag = 33550;
    private const int TiePointTag = 33922;
    private const int TransformationTag = 34264;
    private const int MetadataTag = 42112;
    private const int NoDataTag = 42113;

    private readonly TiffLayout layout;
    private readonly int band;
    private readonly Mask? mask;

    private GeoTiff(TiffLayout layout, RasterFrame frame, int band, Mask? mask)
        : base(layout.Path, frame)
    {
        this.layout = layout;
        this.band = band;
        this.mask = mask;
    }

    protected override (int Columns, int Rows) Block => (layout.BlockColumns, layout.BlockRows);

    /// <summary>As in GDAL, an .aux.xml file comes before the tags, and they before a world file.</summary>
    public static GeoTiff Read(RasterSource source)
    {
        using var file = new TiffFile(source.Path);
        var layout = new TiffLayout(file, image: 0);
        if ((Photometric?)file.Integer(TiffTag.PHOTOMETRIC) is Photometric.YCBCR)
            throw new InputException("this is a picture in colour, and a raster of values is needed.", source.Path);
        var keys = new GeoKeys(file);
        var inner = GdalMetadata.OfTag(file.Text(MetadataTag), source.Path);
        var outer = source.Metadata;
        bool hasAlpha =
            layout.Bands > 1
            && file.ExtraSamples() is [.., (byte)ExtraSample.ASSOCALPHA or (byte)ExtraSample.UNASSALPHA];
        var names = Enumerable
            .Range(0, layout.Bands - (hasAlpha ? 1 : 0))
            .Select(i => outer.NameOf(i) ?? inner.NameOf(i));
        int band = source.ChooseBand([.. names]);
        var meaning = new BandMeaning(NoDataOf(file), Unit: source.IsOfLevels ? keys.VerticalUnit : null);
        var frame = outer.Frame(layout.Columns, layout.Rows)
            ?? FrameOf(file, layout, keys)
            ?? WorldFile.Frame(source, layout.Columns, layout.Rows)
            ?? throw new InputException(
                "nothing says where this TIFF lies: it has no GeoTIFF tags, and no world file (.tfw) is beside it.",
                source.Path
            );
        var projection = outer.Projection() ?? source.PrjFile() ?? keys.Projection();
        var mask = InnerMask(file, layout) ?? OuterMask(source, layout, band);
        return new GeoTiff(layout, frame, band, mask ?? (hasAlpha ? new Mask(layout, layout.Bands - 1) : null))
        {
            Projection = projection,
            Meaning = outer.Amend(inner.Amend(meaning, band), band),
        };
    }

    protected override ICellReader Open() => new Reader(this);

    private static double? NoDataOf(TiffFile file) =>
        file.Text(NoDataTag) is { Length: > 0 } text ? GdalMetadata.NoDataOf(text, file.Path) : null;

    private static RasterFrame? FrameOf(TiffFile file, TiffLayout layout, GeoKeys keys)
    {
        double[] matrix = file.Doubles(TransformationTag);
        double[] ties = file.Doubles(TiePointTag);
        RasterFrame frame;
        if (
            file.Doubles(PixelScaleTag) is [var width, var height, ..]
            && ties is [var column, var row, _, var x, var y, ..]
        )
        {
            if (height < 0)
                throw new InputException(
                    "its cells have a negative height, which programs take in different ways. Write it again with gdalwarp.",
                    file.Path
                );
            var northWest = new MapPoint(x - column * width, y + row * height);
            frame = RasterFrame.NorthUp(layout.Columns, layout.Rows, northWest, width, height);
        }
        else if (matrix is [var xByColumn, var xByRow, _, var cornerX, var yByColumn, var yByRow, _, var cornerY, ..])
        {
            frame = new RasterFrame(
                layout.Columns,
                layout.Rows,
                new MapPoint(cornerX, cornerY),
                new MapPoint(xByColumn, yByColumn),
                new MapPoint(xByRow, yByRow)
            );
        }
        else if (ties.Length > 0)
        {
            throw new InputException(
                "it is placed by control points, which are not read. Make it a regular grid with gdalwarp.",
                file.Path
            );
        }
        else
        {
            return null;
        }
        return keys.IsPixelPoint ? frame.FromCentreToCorner() : frame;
    }

    private static Mask? InnerMask(TiffFile file, TiffLayout masked)
    {
        for (int image = 1; image < TiffDirectories.MaxImages && file.MoveTo(image); image++)
        {
            if (file.Integer(TiffTag.SUBFILETYPE) == (int)FileType.MASK)
                return Mask.Of(new TiffLayout(file, image), masked, band: 0);
        }
        return null;
    }

    private static Mask? OuterMask(RasterSource source, TiffLayout masked, int band)
    {
        if (source.Beside(source.Extension + ".msk") is not { } path)
            return null;
        using var file = new TiffFile(path);
        return Mask.Of(new TiffLayout(file, image: 0), masked, band);
    }

    /// <summary>A band that is 0 where the raster has no data.</summary>
    private sealed record Mask(TiffLayout Layout, int Band)
    {
        /// <summary>A mask has one band for all, or one for each.</summary>
        public static Mask Of(TiffLayout layout, TiffLayout masked, int band) =>
            layout.Columns == masked.Columns && layout.Rows == masked.Rows
                ? new Mask(layout, Math.Min(band, layout.Bands - 1))
                : throw new InputException("the mask is not of the raster's size.", layout.Path);
    }

    private sealed class Reader(GeoTiff raster) : ICellReader
    {
        private readonly TiffRows values = new TiffRows(raster.layout);
        private readonly TiffRows? mask = raster.mask is null ? null : new TiffRows(raster.mask.Layout);

        public double Read(Cell cell)
        {
            if (mask is not null && mask.Read(cell, raster.mask!.Band) is null or 0)
                return NoValue;
            return values.Read(cell, raster.band) ?? raster.Meaning.NoData ?? 0;
        }

        public void Dispose()
        {
            values.Dispose();
            mask?.Dispose();
        }
    }
}
