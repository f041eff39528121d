using EpaSharp.Files.Maps;
using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Simplify;

namespace EpaSharp.Files.Pages;

/// <summary>An overlay as the page's script takes it: as shapes or, if they are too many, as a picture.</summary>
internal sealed record DrawnOverlay(
    string Name,
    OverlayLook Look,
    OverlayClass[] Classes,
    int[]? Frames,
    bool StartsShown,
    bool IsKeptWhole
)
{
    public DrawnShape[] Shapes { get; init; } = [];

    public OverlayPicture? Picture { get; init; }
}

/// <summary>Each part is a ring, a line or a point: x and y on the drawing's grid, and then the steps to each further point.</summary>
internal sealed record DrawnShape(int Class, string Label, int[][] Parts);

/// <summary>Clips overlays to the surroundings of the network, puts them on its drawing's grid, and simplifies them until they are small.</summary>
internal sealed class OverlayDrawing
{
    /// <summary>With its label, each shape takes some 40 bytes of the page, and each point 4.</summary>
    private const int MaxShapes = 4_000;
    private const int MaxPoints = 60_000;
    private const int MaxLabelLength = 160;

    /// <summary>In steps of the grid, a million of which span the network. The last is about half a pixel of the whole map.</summary>
    private static readonly double[] Tolerances = [5, 50, 500];

    /// <summary>Kept on each side of the network, as a share of its longer side.</summary>
    private const double Margin = 0.75;

    /// <summary>About 100 m, so that a network with hardly any extent still has surroundings.</summary>
    private const double MinSpanDegrees = 1e-3;

    /// <summary>An edge that is straight in degrees bends on the map, so none is left longer than this share of the window.</summary>
    private const double MaxEdgeShare = 1.0 / 16;
    private const int MaxPiecesOfEdge = 32;

    /// <summary>As a share of the window: about one cell of a picture that spans the network.</summary>
    private const double PictureDetail = 1.0 / 3500;

    private readonly Projection projection;
    private readonly Drawing drawing;

    /// <summary>In degrees. It may reach beyond 180°.</summary>
    private readonly Envelope window;

    /// <summary>Of a model in degrees, whose own longitudes may run from 0 to 360.</summary>
    private readonly double modelLongitude;

    private OverlayDrawing(NetworkMap map, Drawing drawing)
    {
        projection = map.Projection!;
        this.drawing = drawing;
        modelLongitude = map.Places[0].X;
        window = map.ExtentInDegrees();
        double degreeEast = Math.Cos(double.DegreesToRadians(window.Centre.Y));
        double span = Math.Max(MinSpanDegrees, Math.Max(window.Width * degreeEast, window.Height));
        window.ExpandBy(Margin * span / degreeEast, Margin * span);
        window = window.Intersection(new Envelope(window.MinX, window.MaxX, -90, 90));
    }

    /// <summary>Those that have something to show. A network that is not on Earth has none.</summary>
    public static List<DrawnOverlay> Of(List<Overlay> overlays, NetworkMap map, Drawing drawing)
    {
        if (overlays.Count == 0 || map.Projection is null || map.IsAutomatic)
            return [];
        var drawer = new OverlayDrawing(map, drawing);
        return [.. overlays.Select(drawer.Draw).Where(each => each.Shapes.Length > 0 || each.Picture is not null)];
    }

    private static double TurnsTowards(double longitude, double wanted) => 360 * Math.Round((wanted - longitude) / 360);

    private static int[] StepsOf(Coordinate[] points)
    {
        int[] steps = new int[2 * points.Length];
        var last = new Coordinate(0, 0);
        foreach (var (i, point) in points.Index())
        {
            steps[2 * i] = (int)(Math.Round(point.X) - Math.Round(last.X));
            steps[2 * i + 1] = (int)(Math.Round(point.Y) - Math.Round(last.Y));
            last = point;
        }
        return steps;
    }

    /// <summary>A ring that is smaller than the tolerance would vanish, so it keeps a few of its corners.</summary>
    private static Coordinate[] Simplified(Coordinate[] part, double tolerance)
    {
        const int Corners = 4;
        if (part.Length <= Corners + 1)
            return part;
        var simple = DouglasPeuckerLineSimplifier.Simplify(part, tolerance);
        if (simple.Length >= Corners || !part[0].Equals2D(part[^1]))
            return simple;
        return [.. Enumerable.Range(0, Corners + 1).Select(corner => part[corner * (part.Length - 1) / Corners])];
    }

    /// <summary>Its ends, and the vertices that lie at least so many degrees from the one kept before.</summary>
    private static Coordinate[] Thinned(CoordinateSequence line, double detail)
    {
        var kept = new List<Coordinate>();
        for (int i = 0; i < line.Count; i++)
        {
            bool isEnd = i == 0 || i == line.Count - 1;
            if (isEnd || Math.Max(Math.Abs(line.GetX(i) - kept[^1].X), Math.Abs(line.GetY(i) - kept[^1].Y)) >= detail)
                kept.Add(new Coordinate(line.GetX(i), line.GetY(i)));
        }
        return [.. kept];
    }

    private static string Shortened(string label) =>
        label.Length <= MaxLabelLength ? label : string.Concat(label.EnumerateRunes().Take(MaxLabelLength)) + "…";

    /// <summary>Null if even the coarsest tolerance leaves too many points.</summary>
    private static DrawnShape[]? AsShapes(List<(OverlayShape Shape, Coordinate[][] Parts)> placed)
    {
        if (placed.Count > MaxShapes)
            return null;
        foreach (double tolerance in Tolerances)
        {
            var simple = placed.ConvertAll(each => Array.ConvertAll(each.Parts, part => Simplified(part, tolerance)));
            if (simple.Sum(parts => parts.Sum(part => part.Length)) > MaxPoints)
                continue;
            DrawnShape Drawn(OverlayShape shape, Coordinate[][] parts) =>
                new(shape.Class, Shortened(shape.Label()), Array.ConvertAll(parts, StepsOf));
            return [.. placed.Select(each => each.Shape).Zip(simple, Drawn)];
        }
        return null;
    }

    private DrawnOverlay Draw(Overlay overlay)
    {
        List<(OverlayShape Shape, Coordinate[][] Parts)> placed = [];
        // Projecting vertices is most of the work, and a picture cannot show those that share a cell.
        double detail = overlay.Shapes.Count > MaxShapes ? PictureDetail * window.MinExtent : 0;
        foreach (var shape in overlay.Shapes)
        {
            var parts = PartsOf(shape.Degrees, overlay.IsKeptWhole, detail);
            if (parts.Length > 0)
                placed.Add((shape, parts));
        }
        var drawn = new DrawnOverlay(
            overlay.Name,
            overlay.Look,
            overlay.Classes,
            overlay.Frames,
            overlay.StartsShown,
            overlay.IsKeptWhole
        );
        if (AsShapes(placed) is { } shapes)
            return drawn with { Shapes = shapes };
        var picture = new OverlayPicture(placed.SelectMany(each => each.Parts));
        foreach (var (shape, parts) in placed)
            picture.Paint(parts, shape.Class, isFilled: overlay.Look == OverlayLook.Filled);
        return drawn with { Picture = picture };
    }

    /// <summary>The rings, lines or points of a shape that are to be drawn, on the grid.</summary>
    private Coordinate[][] PartsOf(Geometry shape, bool isKeptWhole, double detail)
    {
        var box = shape.EnvelopeInternal;
        if (box.IsNull)
            return [];
        var near = window.Copy();
        near.Translate(TurnsTowards(window.Centre.X, box.Centre.X), 0);
        if (!isKeptWhole && !near.Intersects(box))
            return [];
        if (!isKeptWhole && shape is ILineal && !near.Covers(box))
            shape = OverlayNGRobust.Overlay(shape, shape.Factory.ToGeometry(near), OverlayNG.INTERSECTION);
        IEnumerable<Coordinate[]> parts =
            shape is IPuntal
                ? shape.Coordinates.Select(point => new[] { point })
                : LinearComponentExtracter
                    .GetLines(shape)
                    .Cast<LineString>()
                    .Select(line => Thinned(line.CoordinateSequence, detail));
        if (!isKeptWhole && shape is IPolygonal && !near.Covers(box))
            parts = parts.Select(new RingClipper(near).Clip);
        return [.. parts.Select(OnGrid).Where(part => part.Length > 0)];
    }

    private Coordinate[] OnGrid(Coordinate[] degrees)
    {
        var points = new List<Coordinate>(degrees.Length);
        for (int i = 0; i < degrees.Length; i++)
        {
            var from = degrees[Math.Max(0, i - 1)];
            var to = degrees[i];
            double needed = Math.Ceiling(from.Distance(to) / (MaxEdgeShare * window.Width));
            int pieces = (int)Math.Clamp(needed, 1, MaxPiecesOfEdge);
            for (int piece = 1; piece <= pieces; piece++)
            {
                double share = (double)piece / pieces;
                if (
                    OnGrid(new GeoPoint(double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share))) is
                    { } point
                )
                    points.Add(point);
            }
        }
        return [.. points];
    }

    /// <summary>Null for a place that the model's system cannot show, which must not cost a study its page.</summary>
    private Coordinate? OnGrid(GeoPoint place)
    {
        MapPoint point;
        try
        {
            point = projection.Project(place with { Lon = Math.IEEERemainder(place.Lon, 360) });
        }
        catch (Exception error) when (error is InputException or ArgumentException or ArithmeticException)
        {
            return null;
        }
        if (projection.IsDegrees)
            point = point with { X = point.X + TurnsTowards(point.X, modelLongitude) };
        var (across, down) = drawing.OnGrid(point);
        // The step between any two points must fit a whole number.
        const double Reach = int.MaxValue / 2;
        return Math.Abs(across) < Reach && Math.Abs(down) < Reach ? new Coordinate(across, down) : null;
    }
}
