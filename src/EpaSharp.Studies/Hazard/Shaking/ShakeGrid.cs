using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>Named values at the points of a regular grid, in single precision because a ShakeMap may have millions.</summary>
/// <param name="extent">Of its outermost points.</param>
/// <param name="width">Its points from west to east.</param>
/// <param name="height">Its points from north to south.</param>
/// <param name="fields">What each point has.</param>
/// <param name="values">Point by point from the north-west corner, longitude fastest.</param>
internal sealed class ShakeGrid(
    Extent extent,
    int width,
    int height,
    List<(string Name, string Unit)> fields,
    List<float> values
)
{
    /// <summary>In cells: how far rounding may put a site beyond the grid's edge.</summary>
    private const double EdgeTolerance = 1e-6;

    /// <summary>Null for a grid that was given in code.</summary>
    public string? Path { get; init; }

    /// <summary>The earthquake in words, if the file names it.</summary>
    public string? Event { get; init; }

    /// <summary>Null unless the file states one that an earthquake can have.</summary>
    public double? Magnitude { get; init; }

    public static ShakeGrid Of(Extent extent, List<Layer> layers)
    {
        int height = layers[0].Rows.Length;
        int width = layers[0].Rows.FirstOrDefault()?.Length ?? 0;
        if (width < 2 || height < 2)
            throw new InputException("a grid needs at least 2 by 2 points.");
        foreach (var layer in layers)
        {
            if (layer.Rows.Length != height || Array.Exists(layer.Rows, row => row?.Length != width))
                throw new InputException(
                    Invariant($"the grid's {layer.Name} must have {height} rows of {width} values.")
                );
            if (!layer.Rows.SelectMany(row => row).All(value => value >= 0 && value <= layer.Max))
                throw new InputException(
                    Invariant($"the grid's {layer.Name} must be from 0 to {layer.Max}. Check its unit.")
                );
        }
        var values = new List<float>();
        for (int row = 0; row < height; row++)
        {
            for (int point = 0; point < width; point++)
            {
                foreach (var layer in layers)
                    values.Add((float)layer.Rows[row][point]);
            }
        }
        return new ShakeGrid(extent, width, height, layers.ConvertAll(layer => (layer.Name, layer.Unit)), values);
    }

    /// <summary>Null if the grid lacks it. With no units listed, any will do.</summary>
    public Column? FindColumn(string name, params (string Unit, double Factor)[] units)
    {
        int index = fields.FindIndex(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (index < 0)
            return null;
        if (units.Length == 0)
            return new Column(index, Factor: 1);
        foreach (var (unit, factor) in units)
        {
            if (unit.Equals(fields[index].Unit, StringComparison.OrdinalIgnoreCase))
                return new Column(index, factor);
        }
        string known = string.Join(" or ", units.Select(each => each.Unit).Where(unit => unit != ""));
        throw Error($"its {name} is in the unit \"{fields[index].Unit}\", and must be in {known}.");
    }

    public float ValueAt(int row, int point, Column column) =>
        values[(row * width + point) * fields.Count + column.Index];

    /// <summary>Bilinear between the four points around each site.</summary>
    public double[] At(GeoPoint[] sites, Column column)
    {
        // A file's stated spacing is rounded, so it is worked out from the bounds.
        double degreesWide = extent.East - extent.West;
        double[] found = new double[sites.Length];
        for (int i = 0; i < sites.Length; i++)
        {
            // Longitudes are taken about the grid's middle, so that it may lie across the 180th meridian.
            double degreesEast =
                Math.IEEERemainder(sites[i].Lon - extent.West - degreesWide / 2, 360) + degreesWide / 2;
            double x = degreesEast / degreesWide * (width - 1);
            double y = (extent.North - sites[i].Lat) / (extent.North - extent.South) * (height - 1);
            if (!IsWithin(x, width) || !IsWithin(y, height))
                throw Error($"the model lies outside this map. {extent.Beside(Extent.Of(sites))}");
            found[i] = column.Factor * Interpolate(x, y, column);
        }
        return found;
    }

    public InputException Error(string cause) => new(cause, Path);

    private static bool IsWithin(double cells, int points) =>
        cells > -EdgeTolerance && cells < points - 1 + EdgeTolerance;

    /// <summary>At so many cells east and south of the first point.</summary>
    private double Interpolate(double x, double y, Column column)
    {
        int left = Math.Clamp((int)x, 0, width - 2);
        int top = Math.Clamp((int)y, 0, height - 2);
        double Checked(int row, int point)
        {
            double value = ValueAt(row, point, column);
            if (!Raster.HasValue(value))
                throw Error($"its {fields[column.Index].Name} has no data under some of the model.");
            return value >= 0 ? value : throw Error($"its {fields[column.Index].Name} is negative under the model.");
        }
        double Along(int row) => double.Lerp(Checked(row, left), Checked(row, left + 1), x - left);
        return double.Lerp(Along(top), Along(top + 1), y - top);
    }

    /// <summary>A field's position among a point's values, and the factor that its unit calls for.</summary>
    internal readonly record struct Column(int Index, double Factor);

    /// <summary>One field of a grid that is given in code, with the largest value that it may have.</summary>
    internal sealed record Layer(string Name, string Unit, double[][] Rows, double Max);
}
