using EpaSharp.Model;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;
using EpaSharp.Validation;
using MathNet.Numerics.Distributions;

namespace EpaSharp.Studies.Damage;

/// <summary>The tanks and pumping stations that can fail. The pumps of one station fail together.</summary>
internal sealed class Facilities
{
    public static readonly string[] CurveNames = Coefficients.NamesUnder("fragility");
    private const string Buried = "tank-buried";

    private readonly Network network;
    private readonly Coefficients coefficients;
    private readonly List<Problem> problems = [];
    private readonly OrderedDictionary<string, Facility> byStation = [];
    private readonly Dictionary<string, string> stationOfPump = [];

    /// <exception cref="InputException">A row names no facility, has no usable curve, or disagrees with its station.</exception>
    public Facilities(Network network, IEnumerable<FacilityData> rows, Coefficients coefficients)
    {
        this.network = network;
        this.coefficients = coefficients;
        foreach (var row in rows.Where(row => !row.IsOfPowerAlone))
        {
            if (ErrorIn(row) is { } error)
                problems.Add(row.Origin.Error(error));
            else if (PumpOf(network, row) is { } pump)
                AddPump(row, pump);
            else
                AddTank(row);
        }
        InputException.ThrowIfAnyError(problems);
        All = [.. byStation.Values];
    }

    public Facility[] All { get; }

    /// <summary>What a user should know of how the rows were taken.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Null for a tank. Where a pump and a tank share an ID, only a tank's curve means the tank.</summary>
    public static Pump? PumpOf(Network network, FacilityData row)
    {
        bool hasTankCurve = row.Fragility?.StartsWith("tank", StringComparison.Ordinal) == true;
        if (hasTankCurve && network.FindNode(row.Id) is Tank or Reservoir)
            return null;
        return network.FindLink(row.Id) as Pump;
    }

    /// <summary>Pumps that join the same two nodes stand in one station, unless the table says otherwise.</summary>
    public static string StationOf(FacilityData row, Pump pump) =>
        row.Station is null ? $"pumps {pump.From} {pump.To}" : $"station {row.Station}";

    /// <summary>NaN if its shaking is not known.</summary>
    public double FailureChance(int index, PipeHazard hazard, GroundMotionSample sample) =>
        All[index].FailureChance(hazard.AtFacility(index, sample));

    public void Draw(PipeHazard hazard, GroundMotionSample sample, RandomStream random, List<PlacedDamage> damages)
    {
        foreach (int failed in DrawFailures(facility => hazard.AtFacility(facility, sample), random))
            damages.AddRange(All[failed].Outages);
    }

    /// <summary>The places in <see cref="All"/> of those that fail.</summary>
    public IEnumerable<int> DrawFailures(Func<int, FacilityLoad> loadOf, RandomStream random)
    {
        for (int i = 0; i < All.Length; i++)
        {
            if (random.Uniform() < All[i].FailureChance(loadOf(i)))
                yield return i;
        }
    }

    /// <summary>
    /// The outages of <see cref="Draw"/> beside those of the same facilities with other curves, from the same random numbers. Each
    /// comes after its facility's place in <see cref="All"/>.
    /// </summary>
    public IEnumerable<(int Facility, PlacedDamage? Before, PlacedDamage? After)> DrawBeside(
        Facilities stronger,
        Func<int, FacilityLoad> loadOf,
        RandomStream random
    )
    {
        for (int i = 0; i < All.Length; i++)
        {
            double uniform = random.Uniform();
            var load = loadOf(i);
            bool failsBefore = uniform < All[i].FailureChance(load);
            bool failsAfter = uniform < stronger.All[i].FailureChance(load);
            if (!failsBefore && !failsAfter)
                continue;
            foreach (var outage in All[i].Outages)
                yield return (i, failsBefore ? outage : null, failsAfter ? outage : null);
        }
    }

    private string? ErrorIn(FacilityData row)
    {
        if (network.FindLink(row.Id) is not Pump && network.FindNode(row.Id) is not (Tank or Reservoir))
            return $"the model has no tank, reservoir or pump \"{row.Id}\".{ElementKinds.Hint(network, row.Id, "facility", [])}";
        if (row.Fragility is { } name && !CurveNames.Contains(name))
        {
            return $"there is no fragility curve \"{name}\".{Spelling.Suggest(name, CurveNames)} "
                + $"The curves are {string.Join(", ", CurveNames)}.";
        }
        if (!(MedianOf(row) > 0 && BetaOf(row) > 0))
            return $"{row.Id} needs a fragility, or a median_g and a beta above 0.";
        if (row.MedianFactor is not (null or (> 0 and < double.PositiveInfinity)))
            return $"the median_factor of {row.Id} must be above 0.";
        if (row.Median > Earthquake.MaxPga || row.Pga is not (null or (>= 0 and <= Earthquake.MaxPga)))
            return Invariant(
                $"the acceleration of {row.Id} is not between 0 and {Earthquake.MaxPga} g. Check its unit."
            );
        return null;
    }

    private double? MedianOf(FacilityData row) => row.Median ?? OfNamedCurve(row, "median");

    private double? BetaOf(FacilityData row) => row.Beta ?? OfNamedCurve(row, "beta");

    private double? OfNamedCurve(FacilityData row, string part) =>
        row.Fragility is null ? null : coefficients[$"fragility.{row.Fragility}.{part}"];

    private void AddTank(FacilityData row)
    {
        AddTo($"tank {row.Id}", row, row.Id, PlacedDamage.Outage(network.NodeIndex(row.Id), isNode: true));
        if (row.Station is not null)
            Notes.Add($"the station of {row.Id} does nothing, because only pumps fail together.");
    }

    private void AddPump(FacilityData row, Pump pump)
    {
        string station = StationOf(row, pump);
        stationOfPump.TryAdd(row.Id, station);
        if (stationOfPump[row.Id] == station)
            AddTo(station, row, pump.From, PlacedDamage.Outage(network.LinkIndex(row.Id), isNode: false));
        else
            problems.Add(row.Origin.Error($"pump {row.Id} is listed twice, in different stations."));
    }

    /// <summary>A station takes its curve and its place from its first row.</summary>
    private void AddTo(string station, FacilityData row, string node, PlacedDamage outage)
    {
        var own = new Facility(row, node, MedianOf(row)!.Value * (row.MedianFactor ?? 1), BetaOf(row)!.Value, []);
        byStation.TryAdd(station, own);
        var facility = byStation[station];
        facility.Rows.Add(row);
        if (!facility.Outages.Contains(outage))
            facility.Outages.Add(outage);
        if (facility.FailsLike(own))
            return;
        if (row.IsDefault)
            Notes.Add(
                $"pump {row.Id} fails with {facility.Row.Id}, which joins the same nodes, and not by {row.Fragility}."
            );
        else
            problems.Add(row.Origin.Error(Disagreement(row, facility.Row)));
    }

    private static string Disagreement(FacilityData row, FacilityData first)
    {
        string where = first.Origin.Line > 0 ? $" {first.Origin.Place}" : "";
        if (row.Id == first.Id)
            return $"{row.Id} is also listed{where}, with another curve or pga_g.";
        string station = row.Station is null
            ? "one station, because they join the same two nodes"
            : $"the station \"{row.Station}\"";
        return $"{row.Id} and {first.Id}{where} are in {station}, and their curves or pga_g differ. "
            + "A station fails as a whole: give its pumps the same values, or different names in the column station.";
    }

    internal sealed record Facility(
        FacilityData Row,
        string Node,
        double Median,
        double Beta,
        List<PlacedDamage> Outages
    )
    {
        /// <summary>Those of all its pumps, of which <see cref="Row"/> is the first.</summary>
        public List<FacilityData> Rows { get; } = [];

        /// <summary>Whether its curve is one of ground deformation, and not of PGA.</summary>
        public bool IsBuried => Row is { Fragility: Buried, Median: null };

        public bool FailsLike(Facility other) =>
            Median == other.Median && Beta == other.Beta && IsBuried == other.IsBuried && Row.Pga == other.Row.Pga;

        /// <summary>Φ(ln(demand/median)/β), and for a buried tank times the chance that its ground liquefies at all.</summary>
        public double FailureChance(FacilityLoad load) =>
            IsBuried ? load.Liquefaction * Curve(load.Pgd) : Curve(Row.Pga ?? load.Pga);

        private double Curve(double demand)
        {
            if (!Motion.IsKnown(demand))
                return double.NaN;
            return demand > 0 ? Normal.CDF(0, Beta, Math.Log(demand / Median)) : 0;
        }
    }
}
