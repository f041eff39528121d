using EpaSharp.Model;
using NetTopologySuite.Geometries;

namespace EpaSharp.Studies.Geography;

/// <summary>A cell of a raster, counted from 0 in the order of its file.</summary>
internal readonly record struct Cell(int Column, int Row);

/// <summary>A place in cells from a raster's first corner. The centre of the first cell is (0.5, 0.5).</summary>
internal readonly record struct CellPoint(double Across, double Down)
{
    public Cell Cell => new Cell((int)Math.Floor(Across), (int)Math.Floor(Down));
}

/// <summary>How many cells a raster has, and where they lie in its own coordinates. They may be turned or sheared.</summary>
/// <param name="Columns">The cells in a row.</param>
/// <param name="Rows">The cells in a column.</param>
/// <param name="Corner">The outer corner of the first cell, usually the north-west.</param>
/// <param name="ColumnStep">From one column to the next.</param>
/// <param name="RowStep">From one row to the next.</param>
internal sealed record RasterFrame(int Columns, int Rows, MapPoint Corner, MapPoint ColumnStep, MapPoint RowStep)
{
    /// <summary>Of columns, and of rows. The whole Earth at one second of arc has 1,296,000 columns.</summary>
    public const int MaxSide = 2_000_000;

    /// <summary>In cells: how far rounding may put a place beyond the edge.</summary>
    private const double EdgeTolerance = 1e-6;

    public bool HasArea => double.IsNormal(Determinant) && double.IsFinite(Envelope.Area);

    public MapPoint Middle => PlaceOf(new CellPoint(Columns / 2.0, Rows / 2.0));

    /// <summary>A raster of the whole Earth may overhang it by half a cell.</summary>
    public bool MayBeInDegrees => new Envelope(-361, 361, -91, 91).Covers(Envelope);

    public double CellSize => Math.Sqrt(Math.Abs(Determinant));

    public Envelope Envelope
    {
        get
        {
            var envelope = new Envelope();
            foreach (var (across, down) in (ReadOnlySpan<(int, int)>)[(0, 0), (Columns, 0), (0, Rows), (Columns, Rows)])
            {
                var corner = PlaceOf(new CellPoint(across, down));
                envelope.ExpandToInclude(corner.X, corner.Y);
            }
            return envelope;
        }
    }

    private double Determinant => ColumnStep.X * RowStep.Y - RowStep.X * ColumnStep.Y;

    public static RasterFrame NorthUp(int columns, int rows, MapPoint northWest, double width, double height) =>
        new RasterFrame(columns, rows, northWest, new MapPoint(width, 0), new MapPoint(0, -height));

    /// <summary>For a file that gives the centre of its first cell in place of the corner.</summary>
    public RasterFrame FromCentreToCorner() => this with { Corner = PlaceOf(new CellPoint(-0.5, -0.5)) };

    public MapPoint PlaceOf(CellPoint point) =>
        new MapPoint(
            Corner.X + point.Across * ColumnStep.X + point.Down * RowStep.X,
            Corner.Y + point.Across * ColumnStep.Y + point.Down * RowStep.Y
        );

    public CellPoint Find(MapPoint place)
    {
        double x = place.X - Corner.X;
        double y = place.Y - Corner.Y;
        return new CellPoint(
            (x * RowStep.Y - y * RowStep.X) / Determinant,
            (y * ColumnStep.X - x * ColumnStep.Y) / Determinant
        );
    }

    public bool Covers(CellPoint point) =>
        point.Across > -EdgeTolerance
        && point.Across < Columns + EdgeTolerance
        && point.Down > -EdgeTolerance
        && point.Down < Rows + EdgeTolerance;

    /// <summary>The nearest place that it covers.</summary>
    public CellPoint Clamp(CellPoint point) =>
        new CellPoint(Math.Clamp(point.Across, 0, Columns), Math.Clamp(point.Down, 0, Rows));

    public bool Has(Cell cell) => (uint)cell.Column < Columns && (uint)cell.Row < Rows;

    /// <summary>The cell under a place that the raster covers, also on its far edges.</summary>
    public Cell CellUnder(CellPoint point) =>
        new Cell(Math.Clamp((int)point.Across, 0, Columns - 1), Math.Clamp((int)point.Down, 0, Rows - 1));
}
