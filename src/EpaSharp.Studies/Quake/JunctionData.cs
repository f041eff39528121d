using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace EpaSharp.Studies.Quake;

/// <summary>What planners know of a junction.</summary>
/// <param name="Id">The junction's ID in the model.</param>
public sealed record JunctionData(string Id)
{
    /// <summary>The name of its service area.</summary>
    public string? Area { get; init; }

    /// <summary>The people that it serves.</summary>
    public double? Population { get; init; }

    /// <summary>What it is, if it is a hospital or the like.</summary>
    public string? CriticalName { get; init; }

    /// <summary>
    /// Metres of pressure that it needs for full service, in place of <see cref="QuakeSettings.RequiredPressure"/>. Where demand
    /// is fixed, it draws all of that at a lower pressure too, and counts as served only in part.
    /// </summary>
    public double? RequiredPressure { get; init; }

    internal Origin Origin { get; init; }

    /// <summary>Every junction, with the first of the areas that covers it, if any does.</summary>
    /// <param name="network">The model. All its nodes need coordinates.</param>
    /// <param name="crs">Its coordinate system, as in <see cref="Earthquake.Crs"/>.</param>
    /// <param name="areas">At least one.</param>
    /// <exception cref="Text.InputException">The model cannot be put on a map, or no area holds a junction.</exception>
    public static IReadOnlyList<JunctionData> InAreas(Network network, string crs, IEnumerable<ServiceArea> areas)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(crs);
        ArgumentNullException.ThrowIfNull(areas);
        ServiceArea[] given = [.. areas];
        if (given.Length == 0 || given.Contains(null))
            throw new ArgumentException("Give at least one area, and none that is null.", nameof(areas));
        return InAreas(network, Projection.Parse(crs), given);
    }

    internal static List<JunctionData> InAreas(Network network, Projection? projection, ServiceArea[] areas)
    {
        var map = new NetworkGeography(network, projection, "a map of service areas");
        var index = new STRtree<int>();
        for (int i = 0; i < areas.Length; i++)
            index.Insert(areas[i].Feature.Shape.EnvelopeInternal, i);
        var junctions = new List<JunctionData>();
        foreach (var junction in network.Nodes.OfType<Junction>())
        {
            var place = map.Of(junction.Id);
            var near = index.Query(new Envelope(place.Lon, place.Lon, place.Lat, place.Lat)).Order();
            var area = near.Select(i => areas[i]).FirstOrDefault(area => area.Feature.Covers(place));
            junctions.Add(new JunctionData(junction.Id) { Area = area?.Name });
        }
        if (junctions.Exists(junction => junction.Area is not null))
            return junctions;
        var first = areas[0].Feature;
        throw first.Error($"neither it nor any other polygon holds a junction. {first.Extent.Beside(map.Extent)}");
    }
}
