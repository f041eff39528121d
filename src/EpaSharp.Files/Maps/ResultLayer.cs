using EpaSharp.Files.Tables;
using EpaSharp.Model;

namespace EpaSharp.Files.Maps;

/// <summary>A property of every feature of a layer: numbers (NaN for none) or texts.</summary>
internal sealed record Property(string Name, double[]? Numbers = null, string?[]? Texts = null)
{
    /// <summary>Its numbers count or name things, so a database holds them as integers.</summary>
    public bool IsWhole { get; init; }

    /// <summary>With the digits of the tables; null if the feature has no number.</summary>
    public double? NumberAt(int feature) =>
        Numbers is not null && double.IsFinite(Numbers[feature])
            ? Text.Numbers.RoundToDigits(Numbers[feature], CsvOutput.Digits)
            : null;
}

/// <summary>Features for a GIS, in any format: in WGS 84 if their system is known, and otherwise in the model's own coordinates.</summary>
internal sealed class ResultLayer
{
    /// <summary>The columns that a GeoPackage needs for itself.</summary>
    public const string KeyColumn = "fid";
    public const string ShapeColumn = "geom";

    /// <summary>The seventh decimal of a degree is about a centimetre.</summary>
    private const int DegreeDecimals = 7;

    private ResultLayer(
        string name,
        bool isOfLines,
        NetworkMap map,
        IEnumerable<MapPoint[]?> shapes,
        IEnumerable<Property> properties
    )
    {
        MapPoint InDegrees(MapPoint point)
        {
            var place = map.Projection!.Locate(point);
            double longitude = Math.IEEERemainder(place.Lon, 360);
            return new MapPoint(Math.Round(longitude, DegreeDecimals), Math.Round(place.Lat, DegreeDecimals));
        }

        // A pipe across 180° runs on past it, or a GIS would draw it round the world.
        static MapPoint[] Unbroken(MapPoint[] line) =>
            Array.ConvertAll(line, point => point with { X = point.X + 360 * Math.Round((line[0].X - point.X) / 360) });
        Name = name;
        IsOfLines = isOfLines;
        IsInDegrees = map.Projection is not null;
        Shapes =
        [
            .. shapes.Select(shape =>
                IsInDegrees && shape is not null ? Unbroken(Array.ConvertAll(shape, InDegrees)) : shape
            ),
        ];
        Properties = [.. WithDistinctNames(properties)];
    }

    public string Name { get; }

    public bool IsOfLines { get; }

    public bool IsInDegrees { get; }

    /// <summary>By feature: its points, or null if the model does not say where it is.</summary>
    public MapPoint[]?[] Shapes { get; }

    public Property[] Properties { get; }

    public static ResultLayer OfPoints(
        string name,
        NetworkMap map,
        IEnumerable<MapPoint?> places,
        IEnumerable<Property> properties
    )
    {
        static MapPoint[]? ShapeOf(MapPoint? place) => place is { } point ? [point] : null;
        return new ResultLayer(name, isOfLines: false, map, places.Select(ShapeOf), properties);
    }

    public static ResultLayer OfLines(
        string name,
        NetworkMap map,
        IEnumerable<MapPoint[]?> routes,
        IEnumerable<Property> properties
    ) => new(name, isOfLines: true, map, routes, properties);

    /// <summary>A GIS takes names that differ only in their case for one, and a name can come from the user's own, such as a crew table's.</summary>
    private static IEnumerable<Property> WithDistinctNames(IEnumerable<Property> properties)
    {
        var taken = new HashSet<string>([KeyColumn, ShapeColumn], StringComparer.OrdinalIgnoreCase);
        foreach (var property in properties)
        {
            string name = property.Name;
            for (int number = 2; taken.Contains(name); number++)
                name = Invariant($"{property.Name}_{number}");
            taken.Add(name);
            yield return property with
            {
                Name = name,
            };
        }
    }
}
