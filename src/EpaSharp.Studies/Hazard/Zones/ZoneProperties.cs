using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>Turns the properties of a GeoJSON feature into a zone.</summary>
internal static class ZoneProperties
{
    private static readonly string[] OfPolygon =
    [
        "pgd_cm",
        "liquefaction",
        "susceptibility",
        "groundwater_m",
        "vs30_m_s",
        "ground",
    ];
    private static readonly string[] OfLine = ["offset_cm", "break_probability"];

    /// <summary>A zone's name, and what GIS programs add to every feature.</summary>
    private static readonly string[] Labels =
    [
        "name",
        "id",
        "fid",
        "objectid",
        "shape_area",
        "shape_leng",
        "shape_length",
    ];

    public static string Help =>
        $"A polygon takes {string.Join(", ", OfPolygon)}, and a line takes {string.Join(", ", OfLine)}.";

    public static Zone ZoneOf(MapFeature feature)
    {
        if (feature.IsPolygon)
        {
            return new GroundZone(feature)
            {
                UnknownProperties = CheckNames(feature, OfPolygon),
                Name = feature.Name,
                Pgd = feature.Number("pgd_cm", 0, GroundZone.MaxPgd),
                Liquefaction = feature.Number("liquefaction", 0, 1),
                Susceptibility = SusceptibilityNames.Of(feature, "susceptibility"),
                GroundwaterDepth = feature.Number("groundwater_m", 0, GroundZone.MaxGroundwaterDepth),
                Vs30 = feature.Number("vs30_m_s", GroundZone.MinVs30, GroundZone.MaxVs30),
                Landform = LandformOf(feature),
            };
        }
        if (feature.IsLine)
        {
            return new SurfaceFault(feature)
            {
                UnknownProperties = CheckNames(feature, OfLine),
                Offset = feature.Number("offset_cm", 0, GroundZone.MaxPgd),
                BreakProbability = feature.Number("break_probability", 0, 1),
            };
        }
        throw feature.Error("a zone is a polygon, or a line for a fault.");
    }

    /// <summary>Refuses a name that looks like a slip, and gives the other unknown ones.</summary>
    private static string[] CheckNames(MapFeature feature, string[] known)
    {
        string[] others = [.. feature.Properties.Keys.Except(known)];
        foreach (string name in others)
        {
            string? meant = Spelling.Nearest(name, known) ?? Array.Find(known, each => DiffersInUnit(name, each));
            if (meant is not null)
                throw feature.Error($"its property \"{name}\" is not known. Did you mean \"{meant}\"?");
        }
        if (!known.Any(feature.Properties.ContainsKey))
            throw feature.Error($"it has none of the properties {string.Join(", ", known)}, so it would do nothing.");
        return [.. others.Except(Labels)];
    }

    /// <summary>As pgd_m does from pgd_cm.</summary>
    private static bool DiffersInUnit(string name, string known) =>
        known.Contains('_') && name.Split('_')[0] == known.Split('_')[0];

    private static Landform? LandformOf(MapFeature feature)
    {
        if (!feature.Properties.TryGetValue("ground", out string? name))
            return null;
        int index = Array.IndexOf(Landforms.Names, name.ToLowerInvariant().Replace(' ', '-'));
        if (index < 0)
            throw feature.Error($"its ground is \"{name}\", which is not one of {string.Join(", ", Landforms.Names)}.");
        return (Landform)index;
    }
}
