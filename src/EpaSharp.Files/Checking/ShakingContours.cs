using EpaSharp.Files.Maps;
using EpaSharp.Files.Pages;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Linemerge;

namespace EpaSharp.Files.Checking;

/// <summary>Lines of equal PGV over the network, by marching squares on a grid of samples.</summary>
internal sealed class ShakingContours
{
    /// <summary>Along each side of the network's box.</summary>
    private const int Samples = 49;

    /// <summary>From weak to strong.</summary>
    private static readonly string[] Colours = ["#8fd0c6", "#5bb5b0", "#35979f", "#237688", "#1c556c", "#14354a"];

    private readonly Envelope box;

    /// <summary>Row by row, in cm/s; NaN where it is not known.</summary>
    private readonly double[] pgv;

    private ShakingContours(MappedEarthquake earthquake, NetworkMap map)
    {
        box = map.ExtentInDegrees();
        pgv = SampleShaking(earthquake) ?? SamplePipes(earthquake, map);
    }

    /// <summary>None unless the shaking is on a map, and varies.</summary>
    public static Overlay[] Of(MappedEarthquake earthquake, NetworkMap map)
    {
        bool isOnMap = earthquake.Input.Settings.Earthquake.Shaking is not null && map.Projection is not null;
        if (earthquake.Quake is null || !isOnMap)
            return [];
        var contours = new ShakingContours(earthquake, map);
        double[] levels = contours.Levels();
        string LabelOf(double level) => Invariant($"{level:G4} cm/s");
        string ColourOf(int grade) => Colours[Colours.Length - levels.Length + grade];
        var classes = levels.Select((level, grade) => new OverlayClass(LabelOf(level), ColourOf(grade)));
        var shapes = levels.Select(
            (level, grade) => new OverlayShape(contours.LinesAt(level), grade, () => LabelOf(level))
        );
        return [new Overlay("Shaking (PGV)", OverlayLook.Dashed, [.. classes], [.. shapes])];
    }

    private Coordinate PlaceOf(int sample) =>
        new(
            double.Lerp(box.MinX, box.MaxX, sample % Samples / (Samples - 1.0)),
            double.Lerp(box.MinY, box.MaxY, sample / Samples / (Samples - 1.0))
        );

    /// <summary>Null if the shaking does not cover the whole box, or depends on a raster of soil, which is read only at the pipes.</summary>
    private double[]? SampleShaking(MappedEarthquake earthquake)
    {
        if (earthquake.Input.Settings.Earthquake.Rasters.Vs30 is not null)
            return null;
        var points = Enumerable.Range(0, Samples * Samples).Select(PlaceOf);
        GeoPoint[] places = [.. points.Select(point => new GeoPoint(Math.IEEERemainder(point.X, 360), point.Y))];
        var damage = earthquake.Quake!.Damage;
        try
        {
            var sites = new Sites(
                places,
                Array.ConvertAll(places, damage.Hazard.GroundAt),
                FirstFacility: places.Length
            );
            var shaking = earthquake.Input.Settings.Earthquake.Shaking!.At(sites, damage.Coefficients);
            if (earthquake.Input.Settings.Earthquake.ConvertsShaking)
                shaking = shaking.DividedBy(PipeHazard.LargerOverMean(damage.Coefficients));
            return Array.ConvertAll(shaking.Typical, motion => motion.Pgv);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Each sample is the mean of the pipes that start nearest to it.</summary>
    private double[] SamplePipes(MappedEarthquake earthquake, NetworkMap map)
    {
        static int Nearest(double offset, double span) => span > 0 ? (int)Math.Round((Samples - 1) * offset / span) : 0;
        int SampleOf(InventoryPipe pipe)
        {
            var place = map.Projection!.Locate(map.Places[map.Model.NodeIndex(pipe.Pipe.From)]);
            double east = box.Width / 2 + Math.IEEERemainder(place.Lon - box.Centre.X, 360);
            return Samples * Nearest(place.Lat - box.MinY, box.Height) + Nearest(east, box.Width);
        }
        var means = earthquake
            .Pipes.GroupBy(each => SampleOf(each.Pipe))
            .Select(near => (near.Key, near.Average(each => each.Hazard.Pgv)));
        return ReportBlocks.Spread(Samples * Samples, means);
    }

    /// <summary>Round numbers within the range of the samples, no more of them than there are colours.</summary>
    private double[] Levels()
    {
        const double LeastRange = 0.1;
        double[] known = Array.FindAll(pgv, double.IsFinite);
        if (known.Length == 0 || known.Max() - known.Min() < LeastRange)
            return [];
        double least = known.Min();
        double most = known.Max();
        double leastStep = (most - least) / Colours.Length;
        double power = Math.Pow(10, Math.Floor(Math.Log10(leastStep)));
        double step = power * Array.Find([1, 2, 5, 10], multiple => multiple * power >= leastStep);
        var levels = Enumerable.Range(1, Colours.Length).Select(count => step * (Math.Floor(least / step) + count));
        return [.. levels.Where(level => level < most)];
    }

    /// <summary>Each square is cut in two triangles, in which a contour can run only one way.</summary>
    private MultiLineString LinesAt(double level)
    {
        var merger = new LineMerger();
        for (int row = 0; row < Samples - 1; row++)
        {
            for (int column = 0; column < Samples - 1; column++)
            {
                int corner = row * Samples + column;
                AddCrossing(merger, level, corner, corner + 1, corner + Samples + 1);
                AddCrossing(merger, level, corner, corner + Samples, corner + Samples + 1);
            }
        }
        return new MultiLineString([.. merger.GetMergedLineStrings().Cast<LineString>()]);
    }

    /// <summary>The corners come in rising order, so that two triangles find the same point on the edge that they share.</summary>
    private void AddCrossing(LineMerger merger, double level, int first, int second, int third)
    {
        if (double.IsNaN(pgv[first] + pgv[second] + pgv[third]))
            return;
        var ends = new List<Coordinate>();
        foreach (var (from, to) in new[] { (first, second), (second, third), (first, third) })
        {
            if ((pgv[from] < level) == (pgv[to] < level))
                continue;
            double share = (level - pgv[from]) / (pgv[to] - pgv[from]);
            ends.Add(new LineSegment(PlaceOf(from), PlaceOf(to)).PointAlong(share));
        }
        if (ends.Count > 0)
            merger.Add(new LineString([.. ends]));
    }
}
