using NetTopologySuite.Geometries;

namespace EpaSharp.Files.Pages;

/// <summary>Shapes as square cells on a drawing's grid. Its size on the page has a bound, whatever their number.</summary>
internal sealed class OverlayPicture
{
    /// <summary>Along the longer side. Even if each cell has one of eight classes at random, the page grows by about 1 MB.</summary>
    private const int MaxCells = 1400;

    private readonly List<(int Row, double Across)> crossings = [];

    /// <summary>An empty picture that is large enough for these parts.</summary>
    internal OverlayPicture(IEnumerable<Coordinate[]> parts)
    {
        var box = new Envelope(parts.SelectMany(part => part));
        Left = (int)Math.Floor(box.MinX);
        Top = (int)Math.Floor(box.MinY);
        CellSize = 1 + (int)(box.MaxExtent / MaxCells);
        Columns = 1 + (int)Across(new Coordinate(box.MaxX, 0));
        Rows = 1 + (int)Down(new Coordinate(0, box.MaxY));
        Cells = new byte[Columns * Rows];
    }

    public int Left { get; }

    public int Top { get; }

    public int CellSize { get; }

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>Row by row: 0 where there is nothing, and otherwise one more than the class.</summary>
    public byte[] Cells { get; }

    /// <summary>A polygon too small to hold the middle of any cell is traced, so that it still shows.</summary>
    public void Paint(Coordinate[][] parts, int ofClass, bool isFilled)
    {
        byte value = (byte)(ofClass + 1);
        if (isFilled && Fill(parts, value))
            return;
        foreach (var part in parts)
            Trace(part, value);
    }

    private double Across(Coordinate point) => (point.X - Left) / CellSize;

    private double Down(Coordinate point) => (point.Y - Top) / CellSize;

    /// <summary>The first cell whose middle is not before this place.</summary>
    private static int CellFrom(double place) => (int)Math.Ceiling(place - 0.5);

    /// <summary>Along the middle of each row, the inside lies between an odd crossing of an edge and the next. Says if any cell was filled.</summary>
    private bool Fill(Coordinate[][] rings, byte value)
    {
        crossings.Clear();
        foreach (var ring in rings)
        {
            for (int i = 0; i < ring.Length; i++)
                AddCrossings(ring[i], ring[(i + 1) % ring.Length]);
        }
        crossings.Sort();
        bool hasFilled = false;
        for (int i = 0; i < crossings.Count; i += 2)
        {
            int first = CellFrom(crossings[i].Across);
            int count = CellFrom(crossings[i + 1].Across) - first;
            Cells.AsSpan(crossings[i].Row * Columns + first, count).Fill(value);
            hasFilled |= count > 0;
        }
        return hasFilled;
    }

    private void AddCrossings(Coordinate from, Coordinate to)
    {
        int end = CellFrom(Math.Max(Down(from), Down(to)));
        for (int row = CellFrom(Math.Min(Down(from), Down(to))); row < end; row++)
        {
            double share = (row + 0.5 - Down(from)) / (Down(to) - Down(from));
            crossings.Add((row, double.Lerp(Across(from), Across(to), share)));
        }
    }

    private void Trace(Coordinate[] line, byte value)
    {
        for (int i = 0; i < line.Length; i++)
        {
            var from = line[Math.Max(0, i - 1)];
            var to = line[i];
            int steps = 1 + (int)(from.Distance(to) / CellSize);
            for (int step = 1; step <= steps; step++)
            {
                double share = (double)step / steps;
                int column = Math.Min(Columns - 1, (int)double.Lerp(Across(from), Across(to), share));
                int row = Math.Min(Rows - 1, (int)double.Lerp(Down(from), Down(to), share));
                Cells[row * Columns + column] = value;
            }
        }
    }
}
