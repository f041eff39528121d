namespace EpaSharp.Studies.Geography;

/// <summary>Goes along a straight line through every cell of a raster that it crosses, however briefly.</summary>
internal struct CellWalk(RasterFrame frame, CellPoint start, CellPoint end)
{
    /// <summary>As a share of the line. A step is at least this long, so that the walk moves on at a cell's very edge.</summary>
    private const double ShortestStep = 1e-9;

    /// <summary>The cell of this step. It is not one of the raster's where the line is outside.</summary>
    public Cell Cell { get; private set; }

    /// <summary>Where the step starts, as a share of the line.</summary>
    public double From { get; private set; }

    /// <summary>Where it ends.</summary>
    public double To { get; private set; }

    public bool MoveNext()
    {
        if (To >= 1)
            return false;
        From = To;
        double nextColumn = NextEdge(start.Across, end.Across, frame.Columns);
        double nextRow = NextEdge(start.Down, end.Down, frame.Rows);
        To = Math.Min(1, Math.Max(From + ShortestStep, Math.Min(nextColumn, nextRow)));
        double middle = (From + To) / 2;
        var place = new CellPoint(
            double.Lerp(start.Across, end.Across, middle),
            double.Lerp(start.Down, end.Down, middle)
        );
        Cell = frame.Covers(place) ? frame.CellUnder(place) : new Cell(-1, -1);
        return true;
    }

    /// <summary>The share of the line at which it next meets one of the edges 0 to <paramref name="count"/>, or else 1.</summary>
    private readonly double NextEdge(double first, double last, int count)
    {
        double here = double.Lerp(first, last, From + ShortestStep);
        double edge = last > first ? Math.Max(0, Math.Floor(here) + 1) : Math.Min(count, Math.Ceiling(here) - 1);
        double share = (edge - first) / (last - first);
        return edge >= 0 && edge <= count && share > From ? share : 1;
    }
}
