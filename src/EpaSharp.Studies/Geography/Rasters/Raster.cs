using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Studies.Geography;

/// <summary>One pass over the stored numbers of a raster.</summary>
internal interface ICellReader : IDisposable
{
    /// <summary>Cells are asked for block by block, and in a block row by row. The same cell may come twice running.</summary>
    double Read(Cell cell);

    /// <summary>Checks whatever can be checked only at the end.</summary>
    void Finish() { }
}

/// <summary>What a band's stored numbers mean: value = number × scale + offset, unless the number marks a gap.</summary>
internal sealed record BandMeaning(double? NoData = null, double Scale = 1, double Offset = 0, string? Unit = null)
{
    /// <summary>Programs mark gaps with the largest float, and round it in many ways when they say so.</summary>
    private const double LargestValue = 1e30;

    /// <summary>Whether the values are natural logarithms of what is wanted.</summary>
    public bool IsLogarithm { get; init; }

    /// <summary>Turns the raster's unit into ours.</summary>
    public double Factor { get; init; } = 1;

    public double ValueOf(double stored)
    {
        bool isMarked = NoData is { } mark && (stored == mark || stored == (float)mark);
        if (isMarked || Math.Abs(stored) > LargestValue)
            return Raster.NoValue;
        double value = stored * Scale + Offset;
        return Factor * (IsLogarithm ? Math.Exp(value) : value);
    }
}

/// <summary>One band of a raster. It holds no cells: those that are asked for are read from its file in one pass.</summary>
internal abstract class Raster
{
    /// <summary>For a cell with no data, and for one beyond the edge.</summary>
    public const double NoValue = double.NaN;

    protected Raster(string path, RasterFrame frame)
    {
        Path = path;
        Frame = frame;
        if (!frame.HasArea)
            throw Error("its cells have no size, or no place that is a number.");
    }

    public string Path { get; }

    public RasterFrame Frame { get; }

    /// <summary>Null if nothing says which system it is in.</summary>
    public Projection? Projection { get; set; }

    public BandMeaning Meaning { get; set; } = new BandMeaning();

    /// <summary>The cells that are stored together, unless a block is a whole row.</summary>
    protected virtual (int Columns, int Rows) Block => (Frame.Columns, 1);

    public static bool HasValue(double value) => !double.IsNaN(value);

    public InputException Error(string cause) => new InputException(cause, Path);

    /// <summary>In the order of the cells.</summary>
    /// <exception cref="InputException">The file is damaged.</exception>
    public double[] ValuesAt(ReadOnlySpan<Cell> cells)
    {
        int[] order = InStoredOrder(cells);
        double[] values = new double[cells.Length];
        using var reader = Open();
        foreach (int index in order)
            values[index] = Frame.Has(cells[index]) ? Meaning.ValueOf(reader.Read(cells[index])) : NoValue;
        reader.Finish();
        return values;
    }

    /// <summary>Where a place on Earth lies among the cells. The raster must have a system.</summary>
    public CellPoint Find(GeoPoint place)
    {
        var point = Projection!.Project(place);
        if (!Projection.IsDegrees)
            return Frame.Find(point);
        // Longitudes are taken about the middle, so that a raster may cross 180° or count from 0 to 360.
        double middle = Frame.Middle.X;
        return Frame.Find(new MapPoint(middle + Math.IEEERemainder(point.X - middle, 360), point.Y));
    }

    protected abstract ICellReader Open();

    private int[] InStoredOrder(ReadOnlySpan<Cell> cells)
    {
        var (blockColumns, blockRows) = Block;
        long blocksAcross = (Frame.Columns - 1) / blockColumns + 1;
        long[] ranks = new long[cells.Length];
        int[] order = new int[cells.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            order[i] = i;
            if (!Frame.Has(cells[i]))
                continue;
            var (blockColumn, column) = Math.DivRem(cells[i].Column, blockColumns);
            var (blockRow, row) = Math.DivRem(cells[i].Row, blockRows);
            long block = blockRow * blocksAcross + blockColumn;
            ranks[i] = (block * blockRows + row) * blockColumns + column;
        }
        Array.Sort(ranks, order);
        return order;
    }
}
