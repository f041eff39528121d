using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Restoration;

/// <summary>When the pumps, tanks and reservoirs of one realization return, and the power with them. No crew has a part in it.</summary>
internal sealed class FacilityReturns
{
    /// <summary>Hazus's curves put some chance at no time at all. Such a facility still fails at the strike.</summary>
    private const double MinRandomHours = 1;

    /// <summary>
    /// Hazus's restoration of a pumping plant and a tank, at the states that their fragility curves describe: moderate and extensive.
    /// A reservoir is taken as a treatment plant with moderate damage.
    /// </summary>
    public static readonly ImmutableArray<FacilityRepair> Hazus =
    [
        new FacilityRepair("pump", 3.1, 2.7),
        new FacilityRepair("tank", 93, 85),
        new FacilityRepair("reservoir", 1.9, 1.2),
    ];

    /// <summary>For pumps that have a chance of losing power and no time for it. A placeholder: after Northridge it took up to 3 days.</summary>
    public static readonly PowerOutage UsualPowerOutage = new(24, 72);

    private readonly PriorityQueue<Action<long>, (long Time, int Order)> pending = new();

    public FacilityReturns(RestorationStudy study, RestorationChance chance, NetworkRepairs repairs, ValveHolds valves)
    {
        var network = study.Quake.Network;
        var settings = study.Settings;
        var power = settings.PowerOutage ?? UsualPowerOutage;
        double hoursWithoutPower = power.MinHours + chance.PowerOutageShare() * (power.MaxHours - power.MinHours);
        double HoursOf(PlacedDamage outage) =>
            outage.IsPowerLoss ? hoursWithoutPower : HoursOut(network, settings, chance, outage);
        var outages = repairs.Remaining.Where(damage => NetworkRepairs.IsFacility(network, damage));
        foreach (var outage in NetworkRepairs.ByRepair(outages))
            Schedule(outage.Max(HoursOf), now => repairs.Repair(now, outage));

        // Where pumps have a chance of losing their power, the damage has already said which of them do.
        if (settings.PowerOutage is not { MaxHours: > 0 } || study.Quake.Damage.Power.HasChances)
            return;
        // A pump with no power passes no water, just as one whose valve is shut.
        foreach (int pump in network.Pumps.Where(pump => !power.Generators.Contains(network.LinkAt(pump).Id)))
            valves.Hold(0, power, new LinkEnd(pump, IsStart: true));
        Schedule(hoursWithoutPower, now => valves.ReleaseAll(now, power));
    }

    public long? NextTime => pending.TryPeek(out _, out var next) ? next.Time : null;

    public static bool IsKind(string id) => Hazus.Any(row => row.Id == id);

    public void Act(long now)
    {
        while (NextTime <= now)
            pending.Dequeue().Invoke(now);
    }

    /// <summary>A facility's own row comes before that of its kind, and that before Hazus.</summary>
    public static FacilityRepair CurveOf(CompiledNetwork network, RestorationSettings settings, PlacedDamage outage)
    {
        string kind = "pump";
        if (outage.IsNode)
            kind = network.Model.Nodes[outage.Element] is Tank ? "tank" : "reservoir";
        string id = outage.Describe(network.Model).Id;
        return settings.FacilityRepairs.LastOrDefault(row => row.Id == id)
            ?? settings.FacilityRepairs.LastOrDefault(row => row.Id == kind)
            ?? Hazus.First(row => row.Id == kind);
    }

    /// <summary>Pumps that draw from one node share their luck, as those of a station do.</summary>
    private static double HoursOut(
        CompiledNetwork network,
        RestorationSettings settings,
        RestorationChance chance,
        PlacedDamage outage
    )
    {
        var curve = CurveOf(network, settings, outage);
        if (curve.DeviationDays == 0)
            return 24 * curve.MeanDays;
        int node = outage.IsNode ? outage.Element : network.ModelFrom[outage.Element];
        double days = curve.MeanDays + curve.DeviationDays * chance.FacilityDeviate(node, isPump: !outage.IsNode);
        return Math.Max(MinRandomHours, 24 * days);
    }

    /// <summary>On a whole minute. Anything past the longest run is as good as never.</summary>
    private void Schedule(double hours, Action<long> action)
    {
        long minutes = (long)Math.Round(60 * Math.Min(hours, 2 * RestorationCheck.MaxHours));
        pending.Enqueue(action, (60 * minutes, pending.Count));
    }
}
