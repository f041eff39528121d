using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>A raster of shaking or of the ground, in our unit. Every value that is taken from it is checked.</summary>
/// <param name="raster">It must have a coordinate system.</param>
/// <param name="quantity">What it holds.</param>
/// <param name="isUnitStated">If not, values that suggest another unit get a warning.</param>
internal sealed class HazardRaster(Raster raster, RasterQuantity quantity, bool isUnitStated)
{
    /// <summary>In cells. A coarse map's coast cuts off piers and bridges by about one.</summary>
    public const int CoastReach = 2;

    /// <summary>A logarithm of a motion is never below this, and a mark for no data, such as −9999, usually is.</summary>
    private const double LeastLogarithm = -30;

    public Raster Raster => raster;

    /// <summary>How far beyond its edge, in km, a place may lie and take the shaking at the edge.</summary>
    public double ReachKm { get; init; }

    public string FileName => Path.GetFileName(raster.Path);

    /// <summary>For the start of a message.</summary>
    public string Title => $"the {quantity.Name} raster {FileName}";

    /// <exception cref="InputException">It covers none of the places, as under a wrong coordinate system.</exception>
    public CellPoint[] Find(GeoPoint[] places) => RequireAnyCovered(Array.ConvertAll(places, raster.Find), places, "");

    /// <summary>As <see cref="Find"/>, with the places that are outside but within <see cref="ReachKm"/> moved to the edge.</summary>
    public CellPoint[] FindWithinReach(GeoPoint[] places, List<string> notes)
    {
        var points = Array.ConvertAll(places, raster.Find);
        double farthestKm = 0;
        for (int i = 0; ReachKm > 0 && i < points.Length; i++)
        {
            if (raster.Frame.Covers(points[i]) || !double.IsFinite(points[i].Across + points[i].Down))
                continue;
            var onEdge = raster.Frame.Clamp(points[i]);
            double km = places[i].KilometresTo([raster.Projection!.Locate(raster.Frame.PlaceOf(onEdge))]);
            if (km > ReachKm)
                continue;
            points[i] = onEdge;
            farthestKm = Math.Max(farthestKm, km);
        }
        if (farthestKm > 0)
            notes.Add(
                Invariant(
                    $"the model lies up to {farthestKm:G3} km beyond {Title}, and there takes the values at its edge."
                )
            );
        return RequireAnyCovered(points, places, " If the values at its edge hold for the model, give `raster_reach`.");
    }

    /// <summary>The end of a message about places that it does not cover.</summary>
    public string Beside(GeoPoint[] places)
    {
        var own = raster.Frame.Envelope;
        if (raster.Projection!.IsDegrees)
            return new Extent(own.MinX, own.MinY, own.MaxX, own.MaxY).Beside(Extent.Of(places));
        var model = Array.ConvertAll(places, raster.Projection.Project);
        return Invariant(
                $"In {raster.Projection.Name}, it covers x {own.MinX:F0} to {own.MaxX:F0} and y {own.MinY:F0} to {own.MaxY:F0}; "
            )
            + Invariant($"the model covers x {model.Min(at => at.X):F0} to {model.Max(at => at.X):F0} ")
            + Invariant(
                $"and y {model.Min(at => at.Y):F0} to {model.Max(at => at.Y):F0}. Check the coordinate system (`crs`)."
            );
    }

    /// <summary>The value of the cell under each place.</summary>
    public double[] ByCell(CellPoint[] points, List<string> notes) => Checked(raster.ByCell(points), notes);

    public double[] ValuesAt(Cell[] cells, List<string> notes) => Checked(raster.ValuesAt(cells), notes);

    /// <summary>Bilinear. A place amid cells with no data takes the nearest value within <see cref="CoastReach"/>.</summary>
    public double[] Smooth(CellPoint[] points, List<string> notes)
    {
        var surroundings = raster.Around(points);
        bool hasZero = false;
        foreach (var around in surroundings)
        {
            foreach (double value in around.Values.Span)
                CheckRange(value);
            hasZero |= around.Values.Span.Contains(0);
        }
        if (hasZero)
            notes.Add(
                $"{Title} is exactly 0 under some of the model, which is taken as no shaking. If 0 stands for no data, mark it so with gdal_translate -a_nodata 0."
            );
        double[] values = Array.ConvertAll(surroundings, around => around.Weighted());
        int[] gaps =
        [
            .. Enumerable
                .Range(0, points.Length)
                .Where(i => !Raster.HasValue(values[i]) && raster.Frame.Covers(points[i])),
        ];
        if (gaps.Length == 0)
            return Checked(values, notes);
        double[] nearest = raster.Nearest(Array.ConvertAll(gaps, gap => points[gap]), CoastReach);
        foreach (var (gap, value) in gaps.Zip(nearest))
            values[gap] = value;
        if (Array.Exists(nearest, Raster.HasValue))
            notes.Add(
                Invariant(
                    $"{Title} has no data under some of the model, which takes the nearest value within {CoastReach} cells."
                )
            );
        return Checked(values, notes);
    }

    private static string Advice(string? units) =>
        units is null ? "" : $" If it is in {units}, give that after its name, as in FILE:{units.Split(' ', ',')[0]}.";

    private CellPoint[] RequireAnyCovered(CellPoint[] points, GeoPoint[] places, string advice)
    {
        if (points.Length > 0 && !Array.Exists(points, raster.Frame.Covers))
            throw raster.Error($"the model lies outside this raster. {Beside(places)}{advice}");
        return points;
    }

    private double[] Checked(double[] values, List<string> notes)
    {
        double peak = 0;
        foreach (double value in values)
        {
            CheckRange(value);
            if (value > peak)
                peak = value;
        }
        if (isUnitStated || peak == 0)
            return values;
        if (peak <= quantity.UsualPeak.From)
            notes.Add(
                Invariant($"{Title} reaches only {peak:G3} {quantity.Unit} under the model.") + Advice(quantity.IfLow)
            );
        if (peak > quantity.UsualPeak.To)
            notes.Add(
                Invariant($"{Title} reaches {peak:G3} {quantity.Unit} under the model.") + Advice(quantity.IfHigh)
            );
        return values;
    }

    private void CheckRange(double value)
    {
        if (!Raster.HasValue(value) || (value >= quantity.Min && value <= quantity.Max))
            return;
        string? units = value switch
        {
            _ when isUnitStated => null,
            < LeastLogarithm or 0 => null,
            < 0 => quantity.IfNegative,
            _ => value < quantity.Min ? quantity.IfLow : quantity.IfHigh,
        };
        throw raster.Error(
            Invariant(
                $"its {quantity.Name} is {value:G6} {quantity.Unit} under the model, and must be from {quantity.Min} to {quantity.Max}."
            )
                + (units is null ? " Check its unit." : Advice(units))
                + " If that value stands for no data, mark it so with gdal_translate -a_nodata."
        );
    }
}
