using EpaSharp.Model;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;
using MathNet.Numerics.Distributions;

namespace EpaSharp.Studies.Damage;

/// <summary>A tank or pump that shaking may put out of service, by a named fragility curve or its own median (g) and spread.</summary>
internal sealed record FacilityData(
    string Id,
    string? Fragility,
    double? Median = null,
    double? Beta = null,
    string? Station = null,
    double? Pga = null,
    Origin Origin = default
);

/// <summary>The tanks and pumping stations that can fail. The pumps of one station fail together.</summary>
internal sealed class Facilities
{
    public static readonly string[] CurveNames = Coefficients.NamesUnder("fragility");
    private const string Buried = "tank-buried";

    public Facilities(Network network, IEnumerable<FacilityData> rows, Coefficients coefficients)
    {
        var problems = new List<Problem>();
        var byStation = new OrderedDictionary<string, Facility>();
        foreach (var row in rows)
        {
            var (pump, tank) = (network.FindLink(row.Id) as Pump, network.FindNode(row.Id) is Tank or Reservoir);
            bool isTank = tank && (pump is null || row.Fragility?.StartsWith("tank", StringComparison.Ordinal) == true);
            double? Of(string part) => CurveNames.Contains(row.Fragility) ? coefficients[$"fragility.{row.Fragility}.{part}"] : null;
            double? median = row.Median ?? Of("median"),
                beta = row.Beta ?? Of("beta");
            string? fault =
                pump is null && !tank ? $"the model has no tank, reservoir or pump \"{row.Id}\"."
                : row.Fragility is { } name && Of("median") is null
                    ? $"there is no fragility curve \"{name}\".{Spelling.Suggest(name, CurveNames)} The curves are {string.Join(", ", CurveNames)}."
                : !(median > 0 && beta > 0) ? $"{row.Id} needs a fragility, or a median_g and a beta above 0."
                : row.Median > 10 || row.Pga is < 0 or > 10 ? $"the acceleration of {row.Id} is not between 0 and 10 g. Check its unit."
                : null;
            if (fault is not null)
            {
                problems.Add(row.Origin.Error(fault));
                continue;
            }
            // Pumps that join the same two nodes stand in one station, unless the table says otherwise.
            string station =
                isTank ? $"tank {row.Id}"
                : row.Station is null ? $"pumps {pump!.From} {pump.To}"
                : $"station {row.Station}";
            if (!byStation.TryGetValue(station, out var facility))
                byStation[station] = facility = new(row, isTank ? row.Id : pump!.From, median!.Value, beta!.Value, []);
            var outage = new Wound(isTank ? network.NodeIndex(row.Id) : network.LinkIndex(row.Id), DamageKind.OutOfService, 0.5, 0, isTank);
            if (!facility.Outages.Contains(outage))
                facility.Outages.Add(outage);
        }
        InputException.ThrowIfAnyError(problems);
        All = [.. byStation.Values];
    }

    public Facility[] All { get; }

    /// <summary>Φ(ln(shaking/median)/β); NaN if its shaking is not known.</summary>
    public double FailureChance(int index, PipeHazard hazard, Exposure exposure)
    {
        var (facility, (pga, pgd)) = (All[index], hazard.AtFacility(index, exposure));
        double demand = facility.Row is { Fragility: Buried, Median: null } ? pgd : facility.Row.Pga ?? pga;
        return demand > 0 ? Normal.CDF(0, facility.Beta, Math.Log(demand / facility.Median)) : demand;
    }

    public void Draw(PipeHazard hazard, Exposure exposure, RandomStream random, List<Wound> wounds)
    {
        for (int i = 0; i < All.Length; i++)
        {
            if (random.Uniform() < FailureChance(i, hazard, exposure))
                wounds.AddRange(All[i].Outages);
        }
    }

    internal sealed record Facility(FacilityData Row, string Node, double Median, double Beta, List<Wound> Outages);
}
