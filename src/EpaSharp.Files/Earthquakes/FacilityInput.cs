using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The tanks and pumps that may fail: those of the table, and then all others if a curve is given for them.</summary>
internal static class FacilityInput
{
    public static readonly Setting PowerLoss = new(
        "power-loss",
        "P",
        "The chance that pumps lose the grid's power, where their rows give none (default: 0).",
        Dimension.Share
    );

    private static readonly string[] Columns =
    [
        "fragility",
        "median_g",
        "beta",
        "median_factor",
        "station",
        "pga_g",
        "power_loss",
        "generator",
        "strengthened_fragility",
        "strengthened_median_g",
        "strengthened_beta",
        "cost",
        "generator_cost",
    ];

    private static readonly string[] Yes = ["true", "yes", "y", "1"];
    private static readonly string[] No = ["false", "no", "n", "0"];

    public static List<FacilityData> Read(Network network, SettingValues given, InputFiles files)
    {
        string? tankCurve = DefaultCurve(given, StudyKeys.TankFragility, "tank");
        string? pumpCurve = DefaultCurve(given, StudyKeys.PumpFragility, "pump");
        // A row may be there for its cost or its power alone.
        FacilityData WithDefaultIfNone(FacilityData row)
        {
            string? curve = network.FindNode(row.Id) is Tank ? tankCurve : null;
            if (network.FindLink(row.Id) is Pump)
                curve = pumpCurve;
            return row.HasCurve || curve is null ? row : row with { Fragility = curve, IsDefault = true };
        }
        var listed = files.Table(StudyKeys.Facilities) is { } file ? ReadTable(file, network) : [];
        var listedIds = listed.Select(row => row.Id).ToHashSet();
        var otherTanks = network.Nodes.OfType<Tank>().Select(tank => tank.Id).Except(listedIds);
        var otherPumps = network.Links.OfType<Pump>().Select(pump => pump.Id).Except(listedIds);
        List<FacilityData> all =
        [
            .. listed.Select(WithDefaultIfNone),
            .. WithCurve(otherTanks, tankCurve),
            .. WithCurve(otherPumps, pumpCurve),
        ];
        return given.Number(PowerLoss, 0, 1) is { } chance ? PowerSupply.WithChance(network, all, chance) : all;
    }

    /// <summary>A table that <see cref="Read"/> takes.</summary>
    public static void Write(ResultFolder folder, string name, IEnumerable<FacilityData> facilities) =>
        folder.WriteTable(name, ["id", .. Columns], facilities, (row, facility) =>
            row.Text(facility.Id)
                .Text(facility.Fragility)
                .Exact(facility.Median)
                .Exact(facility.Beta)
                .Exact(facility.MedianFactor)
                .Text(facility.Station)
                .Exact(facility.Pga)
                .Exact(facility.PowerLossProbability)
                .Text(facility.HasGenerator ? "true" : null)
                .Text(facility.StrengthenedFragility)
                .Exact(facility.StrengthenedMedian)
                .Exact(facility.StrengthenedBeta)
                .Exact(facility.Cost)
                .Exact(facility.GeneratorCost)
        );

    private static List<FacilityData> ReadTable(TableFile file, Network network)
    {
        var table = file.Read(["id"], Columns);
        bool IsFacility(string id) => network.FindLink(id) is Pump || network.FindNode(id) is Tank or Reservoir;
        var ids = new IdMatcher(network, IsFacility, network.Nodes.Select(node => node.Id));
        var facilities = new List<FacilityData>();
        foreach (var row in table.Rows)
        {
            facilities.Add(
                new FacilityData(ids.Match(row, "id"))
                {
                    Fragility = row.Text("fragility")?.ToLowerInvariant(),
                    Median = row.Number("median_g", Dimension.Acceleration),
                    Beta = row.Number("beta", Dimension.Plain),
                    MedianFactor = row.Number("median_factor", Dimension.Plain),
                    Station = row.Text("station"),
                    Pga = row.Number("pga_g", Dimension.Acceleration),
                    PowerLossProbability = row.Number("power_loss", Dimension.Share),
                    HasGenerator = row.Choice("generator", [.. Yes, .. No]) < Yes.Length,
                    StrengthenedFragility = row.Text("strengthened_fragility")?.ToLowerInvariant(),
                    StrengthenedMedian = row.Number("strengthened_median_g", Dimension.Acceleration),
                    StrengthenedBeta = row.Number("strengthened_beta", Dimension.Plain),
                    Cost = row.Number("cost", Dimension.Plain),
                    GeneratorCost = row.Number("generator_cost", Dimension.Plain),
                    Origin = row.Origin,
                }
            );
        }
        table.Finish();
        return facilities;
    }

    /// <summary>Null unless the setting names a curve for that kind of facility.</summary>
    private static string? DefaultCurve(SettingValues given, Setting setting, string kind)
    {
        string[] curves = Array.FindAll(Facilities.CurveNames, name => name.StartsWith(kind, StringComparison.Ordinal));
        return given.Choice(setting, curves) is { } chosen ? curves[chosen] : null;
    }

    private static IEnumerable<FacilityData> WithCurve(IEnumerable<string> ids, string? curve) =>
        curve is null ? [] : ids.Select(id => new FacilityData(id) { Fragility = curve, IsDefault = true });
}
