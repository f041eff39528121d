using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Damage;

/// <summary>
/// The pumping stations that can lose their power. A grid fails over a whole region, so one random number serves them all: a
/// pump loses its power where that number is below its own chance.
/// </summary>
internal sealed class PowerSupply
{
    /// <exception cref="InputException">A chance is impossible, or is given for what is not a pump.</exception>
    public PowerSupply(Network network, IReadOnlyList<FacilityData> rows)
    {
        var given = rows.Where(row => row.PowerLossProbability is not null || row.HasGenerator).ToList();
        InputException.ThrowIfAnyError(given.Select(row => ErrorIn(network, row)).OfType<Problem>());
        var atRisk = given
            .Where(row => row is { PowerLossProbability: > 0, HasGenerator: false })
            .DistinctBy(row => row.Id);
        GridPump PumpOf(FacilityData row) =>
            new GridPump(
                row,
                PlacedDamage.Outage(network.LinkIndex(row.Id), isNode: false) with
                {
                    IsPowerLoss = true,
                }
            );
        Stations =
        [
            .. atRisk
                .GroupBy(row => Facilities.StationOf(row, (Pump)network.FindLink(row.Id)!))
                .Select(station => station.Select(PumpOf).ToArray()),
        ];
        HasChances = given.Exists(row => row.PowerLossProbability is not null);
    }

    /// <summary>Each with those of its pumps that have no generator.</summary>
    public GridPump[][] Stations { get; }

    /// <summary>Whether any pump has a chance of losing the grid, be it 0 or made good by a generator.</summary>
    public bool HasChances { get; }

    /// <summary>Whether the earthquake of a study can stop any pump in this way.</summary>
    public bool CanFail => Stations.Length > 0;

    /// <summary>The rows, with one more for each pump that has none, and with this chance for each pump that has none.</summary>
    public static List<FacilityData> WithChance(Network network, IEnumerable<FacilityData> rows, double chance)
    {
        bool IsPump(FacilityData row) => Facilities.PumpOf(network, row) is not null;
        List<FacilityData> all =
        [
            .. rows.Select(row =>
                IsPump(row) ? row with { PowerLossProbability = row.PowerLossProbability ?? chance } : row
            ),
        ];
        var unlisted = network
            .Links.OfType<Pump>()
            .Select(pump => pump.Id)
            .Except(all.Where(IsPump).Select(row => row.Id));
        return
        [
            .. all,
            .. unlisted.Select(id => new FacilityData(id) { PowerLossProbability = chance, IsDefault = true }),
        ];
    }

    /// <summary>The rows, with a generator at these pumps.</summary>
    public static List<FacilityData> WithGenerators(
        IEnumerable<FacilityData> rows,
        IReadOnlyCollection<string> pumps
    ) =>
        [
            .. rows.Select(row =>
                row.PowerLossProbability is not null && pumps.Contains(row.Id) ? row with { HasGenerator = true } : row
            ),
        ];

    /// <summary>The pumps that stop, each after the place of its station in <see cref="Stations"/>.</summary>
    public IEnumerable<(int Station, PlacedDamage Outage)> Draw(RandomStream random)
    {
        double uniform = random.Uniform();
        foreach (var (station, pumps) in Stations.Index())
        {
            foreach (var pump in pumps.Where(pump => uniform < pump.Row.PowerLossProbability))
                yield return (station, pump.Outage);
        }
    }

    private static Problem? ErrorIn(Network network, FacilityData row)
    {
        if (Facilities.PumpOf(network, row) is null)
            return row.Origin.Error($"{row.Id} is not a pump, so it takes no power_loss or generator.");
        if (row.PowerLossProbability is not (null or (>= 0 and <= 1)))
            return row.Origin.Error($"the power_loss of {row.Id} is a chance, and must lie between 0 and 1.");
        return null;
    }

    internal sealed record GridPump(FacilityData Row, PlacedDamage Outage);
}
