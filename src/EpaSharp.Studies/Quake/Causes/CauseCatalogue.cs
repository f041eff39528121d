using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;

namespace EpaSharp.Studies.Quake;

/// <summary>A realization's damage, with the cause of each.</summary>
/// <param name="Causes">Each once, in the order of their first damage.</param>
/// <param name="Damages">As the study drew them.</param>
/// <param name="CauseOfDamage">By damage: its place in <paramref name="Causes"/>.</param>
internal sealed record CausedDamage(List<LossCause> Causes, List<PlacedDamage> Damages, int[] CauseOfDamage);

/// <summary>Names the cause of each damage of a study. It never changes, and serves every thread.</summary>
internal sealed class CauseCatalogue
{
    /// <summary>Certain damage to more elements than this is one cause, since each further cause doubles the solves.</summary>
    private const int MaxGivenApart = 3;

    /// <summary>In mm. A diameter that was converted from inches still counts as the size that it was.</summary>
    private const double DiameterAllowance = 0.01;

    private static readonly LossCause AllGiven = new(
        CauseKind.Given,
        "damage",
        "the given damage",
        "preventing the given damage"
    );

    private static readonly LossCause GroundOutsideZones = new(
        CauseKind.Zone,
        "ground-deformation",
        "damage to pipes where the ground moves",
        "protecting the pipes where the ground moves"
    );

    private readonly DamageSource source;
    private readonly Network model;
    private readonly double trunkDiameter;
    private readonly bool namesEachGiven;
    private readonly bool hasDistribution;
    private readonly bool hasFires;
    private readonly LossCause trunkMains;
    private readonly Dictionary<PipeMaterial, LossCause> byMaterial;
    private readonly Dictionary<MapFeature, LossCause> byZone = [];
    private readonly Dictionary<(int Element, bool IsNode), LossCause> byFacility = [];

    public CauseCatalogue(QuakeStudy study, CauseSettings settings)
    {
        source = study.Damage;
        model = study.Network.Model;
        trunkDiameter = settings.TrunkDiameter;
        namesEachGiven = source.Certain.DistinctBy(ElementOf).Count() <= MaxGivenApart;
        hasDistribution = study.Customers.DemandFactors is not null;
        hasFires = study.HasFires;
        string size = Invariant($"{trunkDiameter:0.#} mm and over");
        trunkMains = new LossCause(
            CauseKind.TrunkMains,
            size,
            $"damage to trunk mains ({size})",
            $"strengthening the trunk mains ({size})"
        );
        bool hasTrunkMains = source.Inventory.Pipes.Any(IsTrunkMain);
        byMaterial = Enum.GetValues<PipeMaterial>().ToDictionary(each => each, each => OfMaterial(each, hasTrunkMains));
        foreach (var (index, zone) in study.Settings.Earthquake.Zones.Index())
        {
            if (zone is GroundZone polygon)
                byZone.TryAdd(polygon.Feature, OfZone(polygon, index + 1));
        }
        foreach (var facility in source.Facilities.All)
        {
            var cause = OfOutage(facility.Outages[0], facility.Row.Station);
            foreach (var outage in facility.Outages)
                byFacility[ElementOf(outage)] = cause;
        }
        OnlyCause = FindOnlyCause();
    }

    /// <summary>The cause of all damage, if the inputs allow no other; otherwise null.</summary>
    public LossCause? OnlyCause { get; }

    /// <summary>Draws a realization again. The sample of ground motion is the caller's own, and is overwritten.</summary>
    public CausedDamage Draw(int realization, GroundMotionSample motion)
    {
        List<DamageOrigin> origins = [];
        var damages = source.Draw(realization, motion, origins);
        var places = new OrderedDictionary<LossCause, int>();
        int[] causeOfDamage = new int[damages.Count];
        for (int i = 0; i < damages.Count; i++)
        {
            var cause = CauseOf(damages[i], origins[i]);
            places.TryAdd(cause, places.Count);
            causeOfDamage[i] = places[cause];
        }
        List<LossCause> causes = [.. places.Keys];
        if (hasDistribution)
            causes.Add(LossCause.Distribution);
        if (hasFires)
            causes.Add(LossCause.Fires);
        return new CausedDamage(causes, damages, causeOfDamage);
    }

    private static (int Element, bool IsNode) ElementOf(PlacedDamage damage) => (damage.Element, damage.IsNode);

    private static LossCause OfMaterial(PipeMaterial material, bool hasTrunkMains)
    {
        string word = material == PipeMaterial.Pvc ? "PVC" : material.Name();
        string pipes = hasTrunkMains ? $"the smaller {word} pipes" : $"the {word} pipes";
        return new LossCause(CauseKind.Pipes, material.Name(), $"damage to {pipes}", $"strengthening {pipes}");
    }

    /// <summary>Zones of one name are one cause. One with no name goes by its number among the zones.</summary>
    private static LossCause OfZone(GroundZone zone, int number)
    {
        string id = string.IsNullOrWhiteSpace(zone.Name) ? Invariant($"zone {number}") : zone.Name;
        return new LossCause(CauseKind.Zone, id, $"ground failure in {id}", $"protecting the pipes in {id}");
    }

    private LossCause CauseOf(PlacedDamage damage, DamageOrigin origin) =>
        origin switch
        {
            DamageOrigin.Certain => OfGiven(damage),
            DamageOrigin.Fault => LossCause.Fault,
            DamageOrigin.Deformation => OfDeformation(damage),
            _ when damage.IsPowerLoss => LossCause.Power,
            _ when damage.Kind == DamageKind.OutOfService => OfFacility(damage),
            _ => OfPipe(PipeAt(damage)),
        };

    private InventoryPipe PipeAt(PlacedDamage damage) =>
        source.Inventory.Pipes[source.Inventory.PipeOf[damage.Element]];

    private bool IsTrunkMain(InventoryPipe pipe) => pipe.DiameterMm >= trunkDiameter - DiameterAllowance;

    private LossCause OfPipe(InventoryPipe pipe) => IsTrunkMain(pipe) ? trunkMains : byMaterial[pipe.Material];

    private LossCause OfDeformation(PlacedDamage damage)
    {
        var ground = source.Hazard.GroundAlong(source.Inventory.PipeOf[damage.Element], damage.Position);
        return ground.MovesWith is { } zone ? byZone[zone] : GroundOutsideZones;
    }

    /// <summary>A replayed list can put out of service what the study knows as no facility.</summary>
    private LossCause OfFacility(PlacedDamage outage) =>
        byFacility.GetValueOrDefault(ElementOf(outage)) ?? OfOutage(outage, station: null);

    /// <summary>A station has the ID of its first pump.</summary>
    private LossCause OfOutage(PlacedDamage outage, string? station)
    {
        if (!outage.IsNode && model.Links[outage.Element] is Pipe)
            return OfPipe(PipeAt(outage));
        string id = IdOf(outage);
        bool isPump = !outage.IsNode && model.Links[outage.Element] is Pump;
        string title = isPump ? $"pumping station {station ?? id}" : $"{NounOf(outage)} {id}";
        return new LossCause(CauseKind.Facility, id, $"the failure of {title}", $"securing {title}");
    }

    private LossCause OfGiven(PlacedDamage damage)
    {
        if (!namesEachGiven)
            return AllGiven;
        string title = $"{NounOf(damage)} {IdOf(damage)}";
        return new LossCause(CauseKind.Given, IdOf(damage), $"the given damage to {title}", $"protecting {title}");
    }

    private string IdOf(PlacedDamage damage)
    {
        var described = damage.Describe(model);
        return described.IsNode ? $"node:{described.Id}" : described.Id;
    }

    private string NounOf(PlacedDamage damage)
    {
        if (damage.IsNode)
            return model.Nodes[damage.Element] is Tank ? "tank" : "reservoir";
        return model.Links[damage.Element] switch
        {
            Pipe => "pipe",
            Pump => "pump",
            _ => "valve",
        };
    }

    private LossCause? FindOnlyCause()
    {
        if (source.ListedNumbers is not null || source.Hazard.UsesDeformation)
            return null;
        HashSet<LossCause> possible = [.. source.Certain.Select(OfGiven), .. byFacility.Values];
        if (hasDistribution)
            possible.Add(LossCause.Distribution);
        if (hasFires)
            possible.Add(LossCause.Fires);
        if (source.Power.CanFail)
            possible.Add(LossCause.Power);
        if (source.Hazard.Crossings.Count > 0)
            possible.Add(LossCause.Fault);
        double[] repairs = source.TypicalRepairs();
        foreach (var (index, pipe) in source.Inventory.Pipes.Index())
        {
            if (repairs[index] > 0 || source.Hazard.RatesVary)
                possible.Add(OfPipe(pipe));
        }
        return possible.Count == 1 ? possible.Single() : null;
    }
}
