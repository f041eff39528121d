using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Studies.Geography;

/// <summary>
/// A coordinate system, as the way between its coordinates and longitude and latitude in WGS 84. Its x is the easting or the longitude,
/// as in a GIS file, whatever order EPSG lists. It never changes, so threads may share it.
/// </summary>
internal sealed class Projection
{
    /// <summary>About 10 km. Areas of use are drawn tightly, and a town on the border of a zone keeps to one system.</summary>
    private const double AreaMarginDegrees = 0.1;

    private readonly SystemDefinition system;
    private readonly MapGrid grid;

    private Projection(string definition, string name, SystemDefinition system)
    {
        Definition = definition;
        Name = name;
        this.system = system;
        grid = new MapGrid(system);
        Warnings = system.Datum.Shift.IsKnown ? [] : [NoShiftWarning(place: "")];
    }

    public static Projection Wgs84 => field ??= Parse("EPSG:4326");

    /// <summary>The text that it was made from.</summary>
    public string Definition { get; }

    /// <summary>The code if it was given by one, and otherwise the name in its text.</summary>
    public string Name { get; }

    /// <summary>Whether its coordinates are angles. They may still be grads, or on another datum, so they too go through <see cref="Locate"/>.</summary>
    public bool IsDegrees => system.Conversion is null;

    /// <summary>Null unless it is a system of EPSG's. For a compound system it is the horizontal part's.</summary>
    public int? EpsgCode => int.TryParse(system.Code, CultureInfo.InvariantCulture, out int code) ? code : null;

    /// <summary>The length of the map's unit. Not a number if <see cref="IsDegrees"/>.</summary>
    public double MetresPerUnit => IsDegrees ? double.NaN : system.Unit;

    /// <inheritdoc cref="MapGrid.WorldWidth"/>
    public double? WorldWidth => grid.WorldWidth();

    /// <summary>Sentences for the user about this system, such as that its datum has no known shift.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>From a code of EPSG or Esri, or from WKT as a .prj file has it.</summary>
    /// <exception cref="InputException">It is neither, or is a system that has not been checked.</exception>
    public static Projection Parse(string text, string? file = null)
    {
        text = text.Trim();
        string name = "";
        try
        {
            if (SystemCode.Find(text, file) is { Code: { } code } listed)
            {
                string fullCode = code.Contains(':') ? code : "EPSG:" + code;
                name = $" {fullCode} ({listed.Name})";
                return new Projection(text, fullCode, listed);
            }
            var nodes = WktParser.Parse(text, file) ?? throw new InputException(WhyNotASystem(text), file);
            name = nodes[0].Name == "" ? "" : $" \"{nodes[0].Name}\"";
            var system = WktSystem.Read(nodes);
            return new Projection(text, system.Name, system);
        }
        catch (UnusableSystemException error)
        {
            throw new InputException(
                $"the coordinate system{name} cannot be used: {error.Message} "
                    + "Give another definition of it, or convert the data to another system in a GIS.",
                file
            );
        }
    }

    /// <summary>Whether coordinates in one are coordinates in the other, however each was written.</summary>
    public bool IsSameAs(Projection other) => system.Datum.Key == other.system.Datum.Key && grid.AgreesWith(other.grid);

    /// <exception cref="InputException">The point cannot be in this system.</exception>
    public GeoPoint Locate(MapPoint point, string? model = null)
    {
        var onDatum = grid.ToDegrees(point);
        if (onDatum.IsOnEarth)
            return system.Datum.Shift.ToWgs84(onDatum);
        string cause = IsDegrees
            ? new GeoPoint(point.X, point.Y).WhyNotOnEarth
            : Invariant($"({point.X}, {point.Y}) is off its map. Check the system and its unit.");
        throw new InputException($"the model's coordinates do not fit {Name}: {cause}", model);
    }

    /// <summary>The way back from longitude and latitude. A point that the system cannot map gives coordinates that are not finite.</summary>
    public MapPoint Project(GeoPoint point) => grid.FromDegrees(system.Datum.Shift.FromWgs84(point));

    /// <summary>All of <see cref="Warnings"/>, and those that depend on where the data lie.</summary>
    /// <param name="places">As <see cref="Locate"/> gave them.</param>
    /// <param name="subject">Whose they are, such as "the model".</param>
    public List<string> WarningsAt(IReadOnlyCollection<GeoPoint> places, string subject)
    {
        List<string> warnings = [.. Warnings];
        int outside = places.Count(place => system.AreaOfUse.DegreesTo(place) > AreaMarginDegrees);
        if (outside > 0)
        {
            warnings.Add(
                $"{(outside < places.Count ? "part of " : "")}{subject} lies outside the area of use of {Title}. "
                    + $"That covers {system.AreaOfUse}; {subject} covers {Extent.Of(places)}. Check the system, its zone and its unit."
            );
        }
        if (system.Datum.Shift.IsKnown && !places.All(system.Datum.Shift.IsKnownAt))
            warnings.Add(NoShiftWarning($" where {subject} lies"));
        return warnings;
    }

    /// <summary>Whether it was given by a code, and puts these points in its area of use with no shift of datum.</summary>
    public bool IsPlainAt(IEnumerable<MapPoint> points)
    {
        GeoPoint[] places = [.. points.Select(grid.ToDegrees)];
        return Name != system.Name
            && Array.TrueForAll(places, place => system.Datum.Shift.ToWgs84(place) == place)
            && WarningsAt(places, "it").Count == 0;
    }

    private string Title => Name == system.Name ? Name : $"{Name} ({system.Name})";

    private static string WhyNotASystem(string text)
    {
        const string wanted = "Give an EPSG code such as EPSG:32610, a .prj file or WKT.";
        if (text == "")
            return $"the coordinate system is empty. {wanted}";
        if (text.Contains("+proj=", StringComparison.Ordinal) || text.StartsWith("+init=", StringComparison.Ordinal))
            return $"the coordinate system is a PROJ string, which is not read. {wanted}";
        if (text.StartsWith("Projection", StringComparison.OrdinalIgnoreCase))
            return $"the coordinate system is in ArcInfo's old form of keywords, which is not read. {wanted}";
        if (text.StartsWith('{'))
            return $"the coordinate system is JSON, which is not read. {wanted}";
        return "the coordinate system is not an EPSG code such as EPSG:32610, a .prj file or WKT.";
    }

    /// <summary>Most datums on an ellipsoid of WGS 84's size are tied to satellites, as it is. The older ones were each fitted to one region.</summary>
    private string NoShiftWarning(string place)
    {
        string error = system.Datum.Ellipsoid.IsWithin(3, Ellipsoid.Wgs84)
            ? "Its ellipsoid is a modern one, so the error is probably under 2 m, though a few such datums are 200 m off."
            : "Positions are likely to be 100 to 1,000 m off. A .prj file with TOWGS84 can give the shift.";
        return $"no shift to WGS 84 is known for the datum \"{system.Datum.Name}\" of {Title}{place}, so none is made. {error}";
    }
}
