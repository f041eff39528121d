namespace EpaSharp.Studies.Geography;

/// <summary>The ways of taking a raster's value at a place. Each reads the file once for all its places.</summary>
internal static class RasterSampling
{
    private const int Corners = 4;
    private static readonly Cell Outside = new Cell(-1, -1);

    /// <summary>The value of the cell under each place.</summary>
    public static double[] ByCell(this Raster raster, CellPoint[] places)
    {
        var frame = raster.Frame;
        return raster.ValuesAt(Array.ConvertAll(places, at => frame.Covers(at) ? frame.CellUnder(at) : Outside));
    }

    /// <summary>The four cells whose centres surround each place. All four lack a value if the place is outside.</summary>
    public static Surroundings[] Around(this Raster raster, CellPoint[] places)
    {
        var frame = raster.Frame;
        var cells = new Cell[Corners * places.Length];
        Array.Fill(cells, Outside);
        for (int i = 0; i < places.Length; i++)
        {
            if (!frame.Covers(places[i]))
                continue;
            var first = FirstCorner(frame, places[i]);
            int nextColumn = Math.Min(first.Column + 1, frame.Columns - 1);
            int nextRow = Math.Min(first.Row + 1, frame.Rows - 1);
            cells[Corners * i] = first;
            cells[Corners * i + 1] = new Cell(nextColumn, first.Row);
            cells[Corners * i + 2] = new Cell(first.Column, nextRow);
            cells[Corners * i + 3] = new Cell(nextColumn, nextRow);
        }
        double[] values = raster.ValuesAt(cells);
        var found = new Surroundings[places.Length];
        for (int i = 0; i < places.Length; i++)
        {
            var first = cells[Corners * i];
            found[i] = new Surroundings(
                values.AsMemory(Corners * i, Corners),
                Across: places[i].Across - 0.5 - first.Column,
                Down: places[i].Down - 0.5 - first.Row
            );
        }
        return found;
    }

    /// <summary>For each place, the value of the nearest cell that has one, at most so many columns and rows away.</summary>
    public static double[] Nearest(this Raster raster, CellPoint[] places, int reach)
    {
        int side = 2 * reach + 1;
        var cells = new List<Cell>();
        foreach (var place in places)
        {
            var own = raster.Frame.CellUnder(place);
            for (int i = 0; i < side * side; i++)
                cells.Add(new Cell(own.Column - reach + i % side, own.Row - reach + i / side));
        }
        double[] values = raster.ValuesAt([.. cells]);
        double[] nearest = new double[places.Length];
        Array.Fill(nearest, Raster.NoValue);
        for (int place = 0; place < places.Length; place++)
        {
            double least = double.PositiveInfinity;
            for (int i = place * side * side; i < (place + 1) * side * side; i++)
            {
                double across = cells[i].Column + 0.5 - places[place].Across;
                double distance = double.Hypot(across, cells[i].Row + 0.5 - places[place].Down);
                if (!Raster.HasValue(values[i]) || distance >= least)
                    continue;
                least = distance;
                nearest[place] = values[i];
            }
        }
        return nearest;
    }

    private static Cell FirstCorner(RasterFrame frame, CellPoint place) =>
        new Cell(
            Math.Clamp((int)(place.Across - 0.5), 0, Math.Max(0, frame.Columns - 2)),
            Math.Clamp((int)(place.Down - 0.5), 0, Math.Max(0, frame.Rows - 2))
        );
}

/// <summary>The values at the centres of the four cells around a place.</summary>
/// <param name="Values">The upper two, and then the lower two.</param>
/// <param name="Across">The place's share of the way from the left ones to the right. It is below 0 or above 1 in the raster's outer half cell.</param>
/// <param name="Down">Likewise, from the upper ones to the lower.</param>
internal readonly record struct Surroundings(Memory<double> Values, double Across, double Down)
{
    /// <summary>Of the cell that the place is in.</summary>
    public double OwnValue => Values.Span[(Across < 0.5 ? 0 : 1) + (Down < 0.5 ? 0 : 2)];

    /// <summary>Bilinear, with its slope carried on to the raster's edge. There is no value if any of the four has none.</summary>
    public double Extended()
    {
        var values = Values.Span;
        return double.Lerp(double.Lerp(values[0], values[1], Across), double.Lerp(values[2], values[3], Across), Down);
    }

    /// <summary>Bilinear, and never beyond the four values. Cells with no data, as on a coast, leave their weight to the others.</summary>
    public double Weighted()
    {
        double across = Math.Clamp(Across, 0, 1);
        double down = Math.Clamp(Down, 0, 1);
        ReadOnlySpan<double> weights =
        [
            (1 - across) * (1 - down),
            across * (1 - down),
            (1 - across) * down,
            across * down,
        ];
        double sum = 0;
        double weight = 0;
        for (int corner = 0; corner < weights.Length; corner++)
        {
            if (!Raster.HasValue(Values.Span[corner]))
                continue;
            sum += weights[corner] * Values.Span[corner];
            weight += weights[corner];
        }
        return weight > 0 ? sum / weight : Raster.NoValue;
    }
}
