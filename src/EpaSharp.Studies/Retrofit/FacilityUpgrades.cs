using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;

namespace EpaSharp.Studies.Retrofit;

/// <summary>What can be done for each tank and pumping station, what that costs, and the facilities once it is done.</summary>
internal sealed class FacilityUpgrades
{
    // Placeholders with no source, in the money of the default law of costs, by which 1 km of 200 mm pipe costs 300,000.
    public const double TankCost = 300_000;
    public const double StationCost = 150_000;
    public const double GeneratorCost = 100_000;

    /// <summary>A placeholder. Anchoring a steel tank multiplies Hazus's median by 1.8, and a pumping plant's by 1.3.</summary>
    public const double DefaultMedianFactor = 2;

    private readonly Network network;
    private readonly DamageSource damage;
    private readonly RetrofitSettings settings;
    private readonly IReadOnlyList<FacilityData> rows;

    /// <exception cref="InputException">A cost or a strengthened curve cannot be used.</exception>
    public FacilityUpgrades(QuakeStudy study, RetrofitSettings settings)
    {
        this.settings = settings;
        network = study.Network.Model;
        damage = study.Damage;
        rows = study.Settings.Facilities;
        var all = damage.Facilities.All;
        InputException.ThrowIfAnyError(all.SelectMany(ErrorsInCurve));
        Strengthened = new Facilities(
            network,
            all.SelectMany(each => RowsOf(each, isUpgraded: true)),
            damage.Coefficients
        );
        Candidates = [.. all.Select(OfFacility), .. damage.Power.Stations.Select(OfGenerator)];
    }

    /// <summary>Every facility with its strengthened curve, in the study's order.</summary>
    public Facilities Strengthened { get; }

    public Candidate[] Candidates { get; }

    /// <summary>What is not weighed, and why.</summary>
    public IEnumerable<string> Notes()
    {
        var all = damage.Facilities.All;
        var fragile = all.SelectMany(facility => facility.Outages).ToHashSet();
        bool CannotFail(int element, bool isNode) => !fragile.Contains(PlacedDamage.Outage(element, isNode));
        var tanks = network.Nodes.Where((node, i) => node is Tank && CannotFail(i, isNode: true));
        var pumps = network.Links.Where((link, i) => link is Pump && CannotFail(i, isNode: false));
        List<string> safe = [.. tanks.Select(tank => tank.Id), .. pumps.Select(pump => pump.Id)];
        if (safe.Count > 0)
            yield return $"with no fragility curve, these cannot fail and securing them is not weighed: {Numbers.Few(safe)}. "
                + "Give `tank_fragility`, `pump_fragility` or `facilities`.";
        if (!damage.Power.HasChances && network.Links.OfType<Pump>().Any())
            yield return "generators are not weighed, because no pump loses its power in this study. Give the chance of that as `power_loss`.";
        List<string> unpriced = [.. Candidates.Where(each => Pricing.IsUnlisted(each.Cost)).Select(NameOf)];
        if (unpriced.Count > 0)
            yield return $"under `only_listed`, these have no cost and are not weighed: {Numbers.Few(unpriced)}.";
        List<string> weaker =
        [
            .. all.Where((each, i) => IsNoStronger(each, Strengthened.All[i])).Select(each => each.Row.Id),
        ];
        if (weaker.Count > 0)
            yield return $"the strengthened curve has no higher median than the present one for {Numbers.Few(weaker)}.";
        List<string> shared =
        [
            .. all.Select(each => each.Row.Id).Where(id => IsPipe(id) && settings.Costs?.ContainsKey(id) == true),
        ];
        if (shared.Count > 0)
            yield return $"a pipe and a facility share the ID {Numbers.Few(shared)}, and `costs` prices the pipe. "
                + "Give the facility's cost in the table of `facilities`.";
    }

    /// <summary>Every facility, with these upgrades carried out.</summary>
    public ImmutableArray<FacilityData> RowsWith(IEnumerable<Candidate> plan)
    {
        var parts = plan.SelectMany(candidate => candidate.Parts).ToHashSet();
        var all = damage.Facilities.All;
        var withCurves = all.SelectMany((each, i) => RowsOf(each, parts.Contains(damage.PartOfFacility(i))));
        var powered = damage.Power.Stations.Where((_, i) => parts.Contains(damage.PartOfPower(i)));
        return
        [
            .. PowerSupply.WithGenerators(
                withCurves.Concat(rows.Where(row => row.IsOfPowerAlone)),
                [.. powered.SelectMany(station => station).Select(pump => pump.Row.Id)]
            ),
        ];
    }

    private static string NameOf(Candidate candidate) =>
        candidate.Kind == CandidateKind.Generator ? $"a generator for {candidate.Id}" : candidate.Id;

    private static bool IsNoStronger(Facilities.Facility before, Facilities.Facility after) =>
        before.IsBuried == after.IsBuried && after.Median <= before.Median;

    private static FacilityData? OwnCurveOf(Facilities.Facility facility) =>
        facility.Rows.Find(row => row.HasStrengthenedCurve);

    private static IEnumerable<Problem> ErrorsInCurve(Facilities.Facility facility)
    {
        if (OwnCurveOf(facility) is not { } first)
            yield break;
        static (string?, double?, double?) CurveOf(FacilityData row) =>
            (row.StrengthenedFragility, row.StrengthenedMedian, row.StrengthenedBeta);
        if (facility.Rows.Find(row => row.HasStrengthenedCurve && CurveOf(row) != CurveOf(first)) is { } other)
            yield return other.Origin.Error(
                $"{other.Id} and {first.Id} are one station, and their strengthened curves differ."
            );
        if (first.StrengthenedMedian is not (null or > 0) || first.StrengthenedBeta is not (null or > 0))
            yield return first.Origin.Error(
                $"the strengthened_median_g and strengthened_beta of {first.Id} must be above 0."
            );
        if (facility.IsBuried && first is { StrengthenedMedian: not null })
            yield return first.Origin.Error(
                $"{first.Id} is buried and fails by deformation, so it takes no strengthened_median_g."
            );
        string kind = facility.Outages[0].IsNode ? "tank" : "pump";
        if (first.StrengthenedFragility is { } name && !name.StartsWith(kind, StringComparison.Ordinal))
            yield return first.Origin.Error(
                $"the strengthened_fragility of {first.Id} is \"{name}\", which is no {kind}'s curve."
            );
    }

    private bool IsPipe(string id) => network.FindLink(id) is Pipe;

    /// <summary>A row for each of its pumps, all with the curve by which the station fails.</summary>
    private IEnumerable<FacilityData> RowsOf(Facilities.Facility facility, bool isUpgraded)
    {
        var curve = isUpgraded ? Upgraded(facility) : facility.Row;
        foreach (var row in facility.Rows.DistinctBy(row => row.Id))
        {
            var same = row with
            {
                Fragility = curve.Fragility,
                Median = curve.Median,
                Beta = curve.Beta,
                MedianFactor = curve.MedianFactor,
                Pga = curve.Pga,
                IsDefault = false,
            };
            yield return isUpgraded
                ? same with
                {
                    StrengthenedFragility = null,
                    StrengthenedMedian = null,
                    StrengthenedBeta = null,
                }
                : same;
        }
    }

    private FacilityData Upgraded(Facilities.Facility facility)
    {
        var row = facility.Row;
        if (OwnCurveOf(facility) is not { } own)
            return row with { MedianFactor = (row.MedianFactor ?? 1) * (settings.MedianFactor ?? DefaultMedianFactor) };
        if (own.StrengthenedFragility is { } name)
            row = row with { Fragility = name, Median = null, Beta = null, MedianFactor = null };
        if (own.StrengthenedMedian is { } median)
            row = row with { Median = median, MedianFactor = null };
        return row with { Beta = own.StrengthenedBeta ?? row.Beta };
    }

    private Candidate OfFacility(Facilities.Facility facility, int index)
    {
        var first = facility.Outages[0];
        double? cost = OwnCost(facility.Rows, "cost", row => row.Cost ?? Listed(row.Id)?.Cost);
        var candidate = first.IsNode
            ? OfNode(first.Element, cost)
            : OfStation(CandidateKind.Pump, facility.Outages, cost ?? Placeholder(StationCost));
        return candidate with
        {
            Parts = [damage.PartOfFacility(index)],
            HasPlaceholderCost = cost is null,
            HasPlaceholderCurve = OwnCurveOf(facility) is null && settings.MedianFactor is null,
        };
    }

    private Candidate OfGenerator(PowerSupply.GridPump[] pumps, int index)
    {
        double? cost = OwnCost(pumps.Select(pump => pump.Row), "generator_cost", row =>
            row.GeneratorCost ?? Listed(row.Id)?.GeneratorCost
        );
        return OfStation(
            CandidateKind.Generator,
            [.. pumps.Select(pump => pump.Outage)],
            cost ?? Placeholder(GeneratorCost)
        ) with
        {
            Parts = [damage.PartOfPower(index)],
            HasPlaceholderCost = cost is null,
        };
    }

    private Candidate OfNode(int node, double? cost)
    {
        var kind = network.Nodes[node] is Tank ? CandidateKind.Tank : CandidateKind.Reservoir;
        return new Candidate(network.Nodes[node].Id, kind, cost ?? Placeholder(TankCost)) { Node = node };
    }

    /// <summary>It goes by the ID of its first pump.</summary>
    private Candidate OfStation(CandidateKind kind, List<PlacedDamage> pumps, double cost)
    {
        var first = network.Links[pumps[0].Element];
        return new Candidate(first.Id, kind, cost)
        {
            Links = [.. pumps.Select(pump => pump.Element)],
            Ends = (first.From, first.To),
        };
    }

    private double Placeholder(double cost) => settings.IsOnlyListed ? Pricing.Unlisted : cost;

    private ElementCost? Listed(string id) => IsPipe(id) ? null : settings.Costs?.GetValueOrDefault(id);

    /// <summary>That of a whole station, which any of its rows may give.</summary>
    private static double? OwnCost(IEnumerable<FacilityData> members, string column, Func<FacilityData, double?> costOf)
    {
        FacilityData[] priced = [.. members.Where(row => costOf(row) is not null)];
        if (priced is not [var first, ..])
            return null;
        List<Problem> problems = [];
        if (costOf(first) is not (> 0 and < double.PositiveInfinity))
            problems.Add(first.Origin.Error($"the {column} of {first.Id} must be above 0."));
        else if (Array.Find(priced, row => costOf(row) != costOf(first)) is { } other)
            problems.Add(
                other.Origin.Error(
                    $"{other.Id} and {first.Id} are one station, and their {column} differs. Give that of the whole station once."
                )
            );
        InputException.ThrowIfAnyError(problems);
        return costOf(first);
    }
}
