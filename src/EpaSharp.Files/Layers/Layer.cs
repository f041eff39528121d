using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;
using NetTopologySuite.Geometries;

namespace EpaSharp.Files.Layers;

/// <summary>Features in one coordinate system, under named columns. Each format says how they are stored; this puts them on Earth.</summary>
internal abstract class Layer(LayerFile file)
{
    /// <summary>Of one feature as it is stored: some 4,000,000 vertices of a shapefile.</summary>
    public const int MaxFeatureBytes = 64 << 20;

    public const int MaxColumns = 2000;

    /// <summary>About 2 km. What lies so near the model is kept, for the edges of its maps.</summary>
    private const double NearDegrees = 0.02;

    private readonly SortedSet<int> mended = [];
    private Extent? modelExtent;

    public abstract string[] Columns { get; }

    /// <summary>They are read from the file each time that they are gone through, and never held.</summary>
    public IEnumerable<Feature> Features
    {
        get
        {
            using var features = ReadFeatures().GetEnumerator();
            Func<bool> next = features.MoveNext;
            for (int count = 1; Source.Guard(next); count++)
            {
                if (count > Limits.TableRows)
                    throw Limits.Exceeded("the layer", Limits.TableRows, "features", Source.Name);
                yield return features.Current;
            }
        }
    }

    public LayerFile Source => file;

    /// <summary>Its own or the model's; null until a shape has been put on Earth.</summary>
    public Projection? SystemUsed { get; private set; }

    /// <summary>Why its system is not known, and how to give it one.</summary>
    protected abstract string WhyNoSystem { get; }

    /// <summary>It is sought when a shape is first needed, so that a layer without one still serves as a plain table.</summary>
    private Projection Projection => SystemUsed ??= FindSystem();

    public InputException Error(int feature, string message) =>
        Source.Error(Invariant($"feature {feature}: {message}"));

    /// <summary>Says once what was done to its shapes.</summary>
    public void ReportMending()
    {
        if (mended.Count == 0)
            return;
        string numbers = Numbers.Few([.. mended.Select(number => Invariant($"{number}"))]);
        Source.Warn(
            $"mended the outline of {Numbers.Count(mended.Count, "feature")} where it crossed itself, overlapped or was open (number {numbers})."
        );
    }

    /// <summary>Null if nothing is left of it, as of a polygon with no area.</summary>
    public Geometry? Place(Geometry stored, int feature)
    {
        var projection = Projection;
        var placed = Shapes.Move(stored, point => Locate(projection, point, feature), !projection.IsDegrees);
        if (placed is not null)
            placed = Antimeridian.Unwrap(placed);
        try
        {
            if (placed is not IPolygonal || Shapes.IsValid(placed))
                return placed;
            NoteMended(feature);
            return Shapes.Mend(placed);
        }
        catch (Exception error) when (LayerFile.IsOfDamage(error))
        {
            throw Error(feature, $"its outline is not valid, and cannot be mended: {error.Message}");
        }
    }

    /// <param name="box">In the layer's own coordinates.</param>
    public bool IsFarFromModel(Envelope box)
    {
        var projection = Projection;
        if (Source.Model() is not { } model || box.Intersects(model.Box))
            return false;
        modelExtent ??= Around(model.Box, model.Projection);
        if (modelExtent is not { } near || Around(box, projection) is not { } extent)
            return false;
        double degreesEast = Math.IEEERemainder((extent.West + extent.East - near.West - near.East) / 2, 360);
        double halfWidths = (extent.East - extent.West + near.East - near.West) / 2;
        return Math.Abs(degreesEast) > halfWidths || extent.South > near.North || extent.North < near.South;
    }

    protected void NoteMended(int feature) => mended.Add(feature);

    protected abstract IEnumerable<Feature> ReadFeatures();

    /// <summary>Null if the file names none.</summary>
    protected abstract Projection? ReadSystem();

    /// <summary>A box in degrees that surely holds this one, whose sides bow when they are projected. Null if a corner is off the Earth.</summary>
    private static Extent? Around(Envelope box, Projection projection)
    {
        try
        {
            var corners = Extent.Of([
                projection.Locate(new MapPoint(box.MinX, box.MinY)),
                projection.Locate(new MapPoint(box.MinX, box.MaxY)),
                projection.Locate(new MapPoint(box.MaxX, box.MinY)),
                projection.Locate(new MapPoint(box.MaxX, box.MaxY)),
            ]);
            double margin = NearDegrees / 2 + Math.Max(corners.East - corners.West, corners.North - corners.South) / 4;
            return new Extent(
                corners.West - margin,
                corners.South - margin,
                corners.East + margin,
                corners.North + margin
            );
        }
        catch (InputException)
        {
            return null;
        }
    }

    private GeoPoint Locate(Projection projection, MapPoint point, int feature)
    {
        var asDegrees = new GeoPoint(point.X, point.Y);
        if (projection == Projection.Wgs84)
            return asDegrees.IsOnEarth ? asDegrees : throw Error(feature, asDegrees.WhyNotOnEarth);
        try
        {
            return projection.Locate(point);
        }
        catch (InputException)
        {
            throw Error(
                feature,
                Invariant($"({point.X}, {point.Y}) does not fit the layer's system, {projection.Name}.")
            );
        }
    }

    private Projection FindSystem()
    {
        if (Source.Guard(ReadSystem) is { } own)
        {
            foreach (string warning in own.Warnings)
                Source.Warn(warning);
            return own;
        }
        // Coordinates of another system would hardly fall on the model's by chance.
        var model = Source.Model();
        if (model is null || !Features.Any(feature => feature.Stored?.EnvelopeInternal.Intersects(model.Box) == true))
            throw Source.Error($"the layer's coordinate system is not known. {WhyNoSystem}");
        Source.Warn(
            $"the layer names no coordinate system. The model's, {model.Projection.Name}, is assumed, since their coordinates overlap."
        );
        return model.Projection;
    }
}
