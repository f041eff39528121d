using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Studies.Survey;

/// <summary>A place on a route, its level, and the metres on the level from the place before it.</summary>
internal readonly record struct RouteStep(MapPoint Place, double Level, double Run);

/// <summary>The ground along a route. All its places are found first, so that the terrain's file is read once.</summary>
internal sealed class RouteProfile
{
    private const int MaxPlaces = 1_000_000;

    // The ellipsoid of WGS 84.
    private const double EquatorialRadius = 6378137;
    private const double EccentricitySquared = 0.00669437999014;

    /// <summary>In m: below the Dead Sea's floor, and above Everest.</summary>
    private const double LowestLevel = -1000;
    private const double HighestLevel = 9000;

    private readonly Terrain terrain;

    /// <summary>Of the route; null if it is in plain metres.</summary>
    private readonly Projection? system;

    private readonly List<MapPoint> places = [];
    private readonly double[] levels;

    /// <summary>By corner: the count of places up to and including it.</summary>
    private readonly List<int> ends = [];

    public RouteProfile(IEnumerable<RouteCorner> corners, Terrain terrain, SurveySettings settings)
    {
        this.terrain = terrain;
        system = settings.Projection ?? terrain.Projection;
        if (system is null && terrain.LooksLikeDegrees)
        {
            throw new InputException(
                "the terrain's coordinates look like degrees, and it states no system. Give `crs`: "
                    + "EPSG:4326 if it and the route are in longitude and latitude."
            );
        }
        foreach (var corner in corners)
        {
            AddPlacesTo(corner, settings.Spacing);
            ends.Add(places.Count);
        }
        levels = terrain.LevelsAt([.. places], system);
    }

    /// <summary>From the corner before, which is left out, to this one.</summary>
    /// <param name="number">Of the corner, from 0.</param>
    /// <param name="corner">For messages.</param>
    public IEnumerable<RouteStep> StepsTo(int number, RouteCorner corner)
    {
        for (int i = number == 0 ? 0 : ends[number - 1]; i < ends[number]; i++)
        {
            if (!double.IsFinite(levels[i]))
                throw Outside(corner, places[i]);
            if (levels[i] is < LowestLevel or > HighestLevel)
            {
                throw corner.Error(
                    Invariant($"the terrain's level is {levels[i]:G6} m at {InWords(places[i])}. ")
                        + "Check its unit, and whether that value stands for no data."
                );
            }
            yield return new RouteStep(places[i], levels[i], i == 0 ? 0 : Distance(places[i - 1], places[i]));
        }
    }

    private static string InWords(MapPoint place) => Invariant($"({place.X:G9}, {place.Y:G9})");

    private void AddPlacesTo(RouteCorner corner, double spacing)
    {
        var end = new MapPoint(corner.X, corner.Y);
        if (system is { IsDegrees: true } && new GeoPoint(end.X, end.Y) is { IsOnEarth: false } point)
            throw corner.Error(
                $"{point.WhyNotOnEarth} If the route is not in {system.Name}, give its system as `crs`."
            );
        if (places is not [.., var start])
        {
            places.Add(end);
            return;
        }
        double steps = Math.Ceiling(Distance(start, end) / spacing);
        if (steps == 0)
            throw corner.Error("this point of the route is the same as the one before.");
        if (!(places.Count + steps <= MaxPlaces))
            throw corner.Error(
                Invariant($"the route passes the limit of {MaxPlaces:N0} points. Give a longer `spacing`.")
            );
        for (int step = 1; step <= steps; step++)
            places.Add(
                new MapPoint(double.Lerp(start.X, end.X, step / steps), double.Lerp(start.Y, end.Y, step / steps))
            );
    }

    /// <summary>
    /// In metres. In a known system it is taken on the ellipsoid, by its radii of curvature halfway, so that neither the map's
    /// unit nor its scale matters.
    /// </summary>
    private double Distance(MapPoint start, MapPoint end)
    {
        if (system is null)
            return double.Hypot(end.X - start.X, end.Y - start.Y);
        var from = system.Locate(start);
        var to = system.Locate(end);
        var (sine, cosine) = Math.SinCos(double.DegreesToRadians((from.Lat + to.Lat) / 2));
        double squeeze = 1 - EccentricitySquared * sine * sine;
        double eastRadius = EquatorialRadius / Math.Sqrt(squeeze);
        double northRadius = eastRadius * (1 - EccentricitySquared) / squeeze;
        return double.Hypot(
            eastRadius * cosine * double.DegreesToRadians(Math.IEEERemainder(to.Lon - from.Lon, 360)),
            northRadius * double.DegreesToRadians(to.Lat - from.Lat)
        );
    }

    private InputException Outside(RouteCorner corner, MapPoint place)
    {
        var extent = terrain.Extent;
        string systems = terrain.Projection is { } own
            ? $" It is in {own.Name}, and the route is taken to be in {system!.Name}; `crs` names the route's system."
            : " It states no system, and is taken to be in the route's.";
        return corner.Error(
            $"the route is outside the terrain, or on a gap in it, at {InWords(place)}. "
                + Invariant(
                    $"The terrain spans x {extent.MinX:G9} to {extent.MaxX:G9} and y {extent.MinY:G9} to {extent.MaxY:G9}."
                )
                + (system is null ? "" : systems)
        );
    }
}
