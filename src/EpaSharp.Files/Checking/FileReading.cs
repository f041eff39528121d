using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using static EpaSharp.Text.Numbers;

namespace EpaSharp.Files.Checking;

/// <summary>What a study took from one file.</summary>
internal sealed class FileReading
{
    public FileReading(InputFile file, MappedEarthquake earthquake)
    {
        File = file;
        var input = earthquake.Input;
        Taken = Describe(file, earthquake);
        var layer = input
            .Files.Layers.Find(each => each.Role == file.Role && each.Layer.Source.Path == file.Path)
            .Layer;
        var ofMap = layer?.SystemUsed ?? RasterOf(file, input.Settings.Earthquake)?.Raster.Projection;
        System = ofMap is null ? SystemOf(file, input) : Describe(ofMap);
        SideFiles =
        [
            .. input
                .Files.All.Where(side => side.Beside == file.Path)
                .Select(side => Path.GetFileName(side.Path))
                .Distinct(),
        ];
        var tables = input.Plan.JobLog.Fields.Tables.Where(table => table.Role == file.Role && table.Path == file.Path);
        Fields = [.. tables.SelectMany(table => table.Taken).Distinct()];
        Unused = [.. tables.SelectMany(table => table.Columns).Except(Fields.Select(each => each.Heading))];
    }

    public InputFile File { get; }

    /// <summary>The names of those that were read with it, as a .dbf is with a .shp.</summary>
    public string[] SideFiles { get; }

    /// <summary>In a few words; null if its fields say all.</summary>
    public string? Taken { get; }

    /// <summary>Its coordinate system; null if it holds no places.</summary>
    public string? System { get; }

    public (string Name, string Heading, string? Unit)[] Fields { get; }

    /// <summary>Its other columns.</summary>
    public string[] Unused { get; }

    public static string Describe(Projection system) =>
        system.EpsgCode is { } code && !system.Name.Contains(Invariant($"{code}"))
            ? Invariant($"{system.Name} (EPSG:{code})")
            : system.Name;

    /// <summary>Null for another kind of file, and for a raster that does nothing.</summary>
    private static HazardRaster? RasterOf(InputFile file, Earthquake earthquake) =>
        file.Role switch
        {
            "pgv-raster" => (earthquake.Shaking as RasterShaking)?.Pgv,
            "pga-raster" => earthquake.Rasters.Pga,
            "pgd-raster" => earthquake.Rasters.Pgd,
            "vs30-raster" => earthquake.Rasters.Vs30,
            _ => null,
        };

    private static string? SystemOf(InputFile file, StudyInput input) =>
        file.Role switch
        {
            "model" or "crs" => input.Settings.Earthquake.Projection is { } system ? Describe(system) : "not given",
            "shakemap" or "shakemap-uncertainty" or "gmf-sites" => "longitude and latitude",
            _ => null,
        };

    private static string? Describe(InputFile file, MappedEarthquake earthquake)
    {
        var input = earthquake.Input;
        var settings = input.Settings;
        var restoration = earthquake.Restoration;
        string Junctions(Func<JunctionData, bool> counts) => Count(settings.Junctions.Count(counts), "junction");
        return file.Role switch
        {
            "study" => Count(input.Plan.Given.Values.Keys.Count(key => IsKeyOf(input, key, file)), "key"),
            "model" => $"{input.Network}",
            "crs" => "the model's coordinate system",
            "pipes" when input.Register is { } register => RegisterListings.Describe(register),
            "zones" => OfZones(file, settings.Earthquake),
            "fault" when settings.Earthquake.Shaking is Rupture rupture =>
                $"a trace of {Count(rupture.Parts.Sum(part => part.Length), "point")} in {Count(rupture.Parts.Count, "part")}",
            "shakemap" or "gmf" or "pgv-raster" when earthquake.PgvRange is { } pgv => Invariant(
                $"a PGV of {pgv.Least:0.#} to {pgv.Most:0.#} cm/s at the pipes"
            ),
            "pga-raster" when settings.Earthquake.Rasters.Pga is not null => "the PGA, for facilities and liquefaction",
            "vs30-raster" when settings.Earthquake.Rasters.Vs30 is not null => "the Vs30 outside zones that give one",
            "pgd-raster" => "the PGD of pipes whose row and zone give none",
            "shakemap-uncertainty" => "the scatter of the shaking",
            "areas" =>
                $"{Count(earthquake.AreaOf.Values.Distinct().Count(), "district")}, with {Junctions(each => each.Area is not null)}",
            "population" => Invariant(
                $"{settings.Junctions.Sum(each => each.Population):N0} people at {Junctions(each => each.Population is not null)}"
            ),
            "critical" => Junctions(each => each.CriticalName is not null),
            "airtight" => Count(settings.AirtightJunctions.Length, "junction"),
            "distribution" => Count(settings.Distribution.Count, "junction"),
            "facilities" => Count(settings.Facilities.Count(row => !row.IsDefault), "row"),
            "damage" when settings.Replay is { } lists => $"the damage of {Count(lists.Count, "realization")}",
            "damage" => $"{Count(settings.CertainDamage?.Length ?? 0, "certain damage")}, with any other list's",
            "valves" when restoration is not null => Count(restoration.Valves.Count, "valve"),
            "events" when restoration?.Settings.Events is { } events => Count(events.Count, "event"),
            "crews"
                when restoration?.Workforces.FirstOrDefault(each => each.Name == Path.GetFileName(file.Path))
                    is { } workforce => Count(workforce.Crews.Count, "crew"),
            _ => null,
        };
    }

    private static bool IsKeyOf(StudyInput input, Setting key, InputFile file) =>
        input.Plan.Given.All(key).Any(value => value.File == file.Path);

    private static string OfZones(InputFile file, Earthquake earthquake)
    {
        var zones = earthquake
            .Zones.Where(zone => zone.Feature.File?.StartsWith(file.Path, StringComparison.Ordinal) == true)
            .ToList();
        return $"{Count(zones.Count(zone => zone is GroundZone), "zone")} and {Count(zones.Count(zone => zone is SurfaceFault), "surface fault")}";
    }
}
