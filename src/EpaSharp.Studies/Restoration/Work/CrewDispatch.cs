using EpaSharp.Hydraulics;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Restoration;

/// <summary>
/// The crews of one realization. A free crew asks the policy for a job among the damage that is known, travels there, and clamps it,
/// or isolates it valve by valve and replaces it.
/// </summary>
internal sealed class CrewDispatch : IRepairPlan
{
    private readonly RestorationStudy study;
    private readonly CompiledNetwork network;
    private readonly RestorationSettings settings;
    private readonly NetworkRepairs repairs;
    private readonly IRepairPolicy policy;
    private readonly RestorationChance chance;
    private readonly ValveHolds valves;
    private readonly FacilityReturns facilities;
    private readonly Discovery discovery;
    private readonly WorkingCrew[] crews;

    /// <summary>Those that are not yet repaired.</summary>
    private readonly List<DamageSite> sites;
    private readonly HashSet<LinkEnd> knownToFail = [];
    private readonly List<(long Start, long End, CrewTask Task)> tasks = [];
    private long now;

    public CrewDispatch(
        RestorationStudy study,
        Workforce workforce,
        IRepairPolicy policy,
        NetworkRepairs repairs,
        int realization
    )
    {
        this.study = study;
        this.policy = policy;
        this.repairs = repairs;
        network = study.Quake.Network;
        settings = study.Settings;
        chance = new RestorationChance(study.Quake.Settings.Seed, realization);
        valves = new ValveHolds(repairs);
        facilities = new FacilityReturns(study, chance, repairs, valves);
        discovery = new Discovery(settings);
        crews =
        [
            .. workforce.Crews.Select(crew => new WorkingCrew(
                crew,
                network,
                study.Quake.Intact.Time,
                settings.StartHour
            )),
        ];
        var inPipes = repairs.Remaining.Where(damage => !NetworkRepairs.IsFacility(network, damage));
        sites =
        [
            .. NetworkRepairs
                .ByRepair(inPipes)
                .Select(damages => new DamageSite(network, damages, settings.RepairTimes)),
        ];
    }

    public long? NextTime
    {
        get
        {
            long next = facilities.NextTime ?? long.MaxValue;
            if (sites.Exists(site => !site.IsKnown))
                next = Math.Min(next, discovery.SearchTime);
            bool isWorkWaiting = sites.Exists(IsOpen);
            foreach (var crew in crews)
            {
                if (crew.Job is not null)
                    next = Math.Min(next, crew.BusyUntil);
                else if (isWorkWaiting)
                    next = Math.Min(next, crew.NextOnDuty(now));
            }
            return next < long.MaxValue ? next : null;
        }
    }

    /// <summary>The tasks begun before a time, cut off there.</summary>
    public IEnumerable<CrewTask> TasksBy(long end) =>
        tasks
            .Where(each => each.Start < end)
            .Select(each => each.Task with { EndHour = Seconds.ToHours(Math.Min(end, each.End)) });

    public long CrewSecondsBy(long now) => tasks.Sum(each => Math.Max(0, Math.Min(now, each.End) - each.Start));

    public void Act(long now)
    {
        this.now = now;
        facilities.Act(now);
        foreach (var crew in crews)
        {
            while (crew.Job is not null && crew.BusyUntil <= now)
                TakeNextStep(crew);
        }
    }

    public void Review(long now, DamagedNetwork solved)
    {
        discovery.Look(now, solved, sites);
        FieldReport? report = null;
        foreach (var crew in crews)
        {
            if (crew.Job is not null || crew.NextOnDuty(now) > now || !sites.Exists(IsOpen))
                continue;
            report ??= new FieldReport(study, solved.State, sites.FindAll(site => site.IsKnown), valves);
            var routes = crew.PlaceAt(now) is { } place
                ? new Routes(study.Quake.Intact.State, place, crew.MetresPerSecond)
                : null;
            var job = policy.Choose(sites.FindAll(IsOpen), report, site =>
                Seconds.ToHours(routes?.SecondsTo(site.Place) ?? 0)
            );
            job.Site.IsTaken = true;
            crew.Job = Steps(crew, job, routes?.SecondsTo(job.Site.Place) ?? 0).GetEnumerator();
            TakeNextStep(crew);
        }
    }

    private static bool IsOpen(DamageSite site) => site.IsKnown && !site.IsTaken;

    private static void TakeNextStep(WorkingCrew crew)
    {
        if (crew.Job!.MoveNext())
            crew.BusyUntil = crew.Job.Current;
        else
            crew.Job = null;
    }

    /// <summary>Gives the time at which each step ends, and goes on from there when that time has come.</summary>
    private IEnumerable<long> Steps(WorkingCrew crew, RepairJob job, long travelSeconds)
    {
        var site = job.Site;
        // The other breaks behind the same valves need no crew of their own to isolate them.
        var neighbours = site.NeedsIsolation ? TakeBreaksBeside(site) : [];
        yield return Spend(crew, CrewTaskKind.Travel, site, travelSeconds);
        if (site.NeedsIsolation)
        {
            foreach (long end in Isolate(crew, site))
                yield return end;
        }
        foreach (var neighbour in neighbours)
            neighbour.IsTaken = false;
        if (!job.OnlyIsolates)
        {
            var kind = site.Work == RepairWork.Clamp ? CrewTaskKind.Clamp : CrewTaskKind.Replace;
            yield return Spend(crew, kind, site, Math.Max(1, Seconds.FromHours(site.RepairHours)));
            repairs.Repair(now, site.Damages);
            valves.ReleaseAll(now, site);
            sites.Remove(site);
        }
        site.IsTaken = false;
        crew.FinishJobAt(site.Place, now);
    }

    private List<DamageSite> TakeBreaksBeside(DamageSite site)
    {
        var segment = study.ShutOffs.Planned(site.Link).Segment;
        var neighbours = sites.FindAll(other => IsOpen(other) && other.NeedsIsolation && segment.HasLink(other.Link));
        foreach (var neighbour in neighbours)
            neighbour.IsTaken = true;
        return neighbours;
    }

    /// <summary>A valve that is shut already, or is known to fail, costs no time.</summary>
    private IEnumerable<long> Isolate(WorkingCrew crew, DamageSite site)
    {
        bool Fails(LinkEnd valve) =>
            chance.ValveFails(network.ModelLink[valve.Link], valve.IsStart, settings.ValveFailure);
        long valveSeconds = Seconds.FromHours(settings.ValveHours);
        var planned = study.ShutOffs.Planned(site.Link);
        var actual = settings.ValveFailure > 0 ? study.ShutOffs.Actual(site.Link, Fails) : planned;
        foreach (var valve in study.ShutOffs.FailedIn(actual, Fails))
        {
            if (knownToFail.Add(valve))
                yield return Spend(crew, CrewTaskKind.Isolate, site, valveSeconds);
        }
        foreach (var valve in actual.Valves)
        {
            if (!valves.IsShut(valve))
                yield return Spend(crew, CrewTaskKind.Isolate, site, valveSeconds);
            valves.Hold(now, site, valve);
        }
        site.IsIsolated = true;

        // The valves stay shut until the other known breaks behind them are replaced too.
        foreach (
            var other in sites.Where(other =>
                other.IsKnown && other.NeedsIsolation && actual.Segment.HasLink(other.Link)
            )
        )
        {
            foreach (var valve in actual.Valves)
                valves.Hold(now, other, valve);
            other.IsIsolated = true;
        }
    }

    /// <summary>Books some work from now on, and gives the time at which it ends.</summary>
    private long Spend(WorkingCrew crew, CrewTaskKind kind, DamageSite site, long seconds)
    {
        long finish = now;
        foreach (var (start, end) in crew.Spells(now, seconds))
        {
            tasks.Add(
                (start, end, new CrewTask(crew.Name, kind, site.Id, Seconds.ToHours(start), Seconds.ToHours(end)))
            );
            finish = end;
        }
        return finish;
    }
}
