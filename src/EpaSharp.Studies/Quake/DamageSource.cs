using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Quake;

/// <summary>One damage, to a pipe as it is and to the same pipe strengthened; null where it loses no water. Its pipe is -1 if no plan can change it.</summary>
internal readonly record struct Incident(int Pipe, Wound? Before, Wound? After);

/// <summary>The damage of each realization of a study: drawn, certain or replayed. It never changes, and serves every thread.</summary>
internal sealed class DamageSource
{
    /// <summary>Expected in one realization. A larger number comes from a wrong unit, not from an earthquake.</summary>
    public const int MostDamages = 1_000_000;

    private const int AveragedRealizations = 400;
    private readonly Dictionary<int, Wound[]>? replay;
    private readonly DamageSampler sampler;
    private readonly long seed;
    private readonly int? events;

    /// <summary>Each has its own random numbers, so that adding one kind of damage leaves the others as they were.</summary>
    private enum Purpose
    {
        Pipes,
        Shaking,
        Faults,
        Facilities,
        Strengthening,
    }

    /// <exception cref="InputException">The settings do not fit the model, or give no hazard.</exception>
    public DamageSource(Network network, QuakeSettings settings)
    {
        Coefficients = new(settings.Coefficients);
        var leaks = new LeakTable(Coefficients);
        (Inventory, Facilities) = (new(network, settings.Pipes), new(network, settings.Facilities, Coefficients));
        Hazard = new(
            network,
            Inventory,
            settings.Earthquake,
            RepairModel.Named(settings.RepairModel, Coefficients),
            Coefficients,
            Facilities.All.Select(each => each.Node)
        );
        (sampler, seed, events) = (new(Inventory, leaks, settings.Sampling), settings.Seed, settings.Earthquake.Shaking?.Events);
        if (
            (settings.CertainDamage?.Length ?? 0) + (settings.Replay?.Values.Select(list => list.Length).DefaultIfEmpty().Max() ?? 0)
            > MostDamages
        )
            throw Limits.Exceeded("a realization of the list", MostDamages, "damages", null);
        Certain = Wound.Find(settings.CertainDamage ?? [], network, leaks);
        if (settings.Replay is { } lists)
        {
            // Looked up together first, so that the mistakes of all realizations are reported at once.
            Wound.Find(lists.Values.SelectMany(list => list), network, leaks);
            replay = lists.ToDictionary(list => list.Key, list => Wound.Find(list.Value, network, leaks));
            ListedNumbers = [.. lists.Keys];
        }
        bool hasHazard = Hazard.Unexposed < Inventory.Pipes.Length || Facilities.All.Length > 0;
        IsRandom = hasHazard && replay is null;
        if (!hasHazard && settings.CertainDamage is null && replay is not { Count: > 0 } && settings.Distribution.Count == 0)
        {
            throw new InputException(
                "no hazard is given. Give a repair rate (--repair-rate), shaking (--pgv, --shakemap, --magnitude), "
                    + "these pipe by pipe (--pipes), or a list of damage (--damage)."
            );
        }
        if (hasHazard && replay is not null)
            Notes.Add("the damage list names its realizations, so it is replayed as it is and no random damage is added.");
        if (IsRandom)
            CheckHazard(hasInventory: !settings.Pipes.IsEmpty);
        NoteIdleSettings(network, settings);
    }

    public Coefficients Coefficients { get; }

    public Wound[] Certain { get; }

    public PipeInventory Inventory { get; }

    public PipeHazard Hazard { get; }

    public Facilities Facilities { get; }

    /// <summary>What a user should know of how the inputs were taken.</summary>
    public List<string> Notes { get; } = [];

    public bool IsRandom { get; }

    /// <summary>The realizations of a replayed list, or null.</summary>
    public int[]? ListedNumbers { get; }

    /// <summary>Whether every realization is the same, so that one is enough and its result is exact.</summary>
    public bool IsCertain => !IsRandom && replay is null;

    /// <summary>The number of realizations that the inputs themselves call for, if any.</summary>
    public int? NaturalCount => ListedNumbers?.Length ?? (IsCertain ? 1 : events);

    /// <summary>The number of the realization that is run at a place in the order, counted from 0.</summary>
    public int NumberAt(long place) => ListedNumbers?[place] ?? (int)place + 1;

    public List<Wound> Draw(int realization) => Draw(realization, Hazard.NewExposure());

    /// <summary>The exposure is the caller's own, to be worked in.</summary>
    public List<Wound> Draw(int realization, Exposure exposure)
    {
        List<Wound> wounds = [.. Certain];
        if (replay is not null)
            wounds.AddRange(replay[realization]);
        if (!IsRandom)
            return wounds;
        Hazard.Draw(realization, Stream(realization, Purpose.Shaking), exposure);
        foreach (var blow in sampler.Draw(exposure.Expected, Stream(realization, Purpose.Pipes)))
        {
            if (sampler.WoundOf(blow) is { } wound)
                wounds.Add(wound);
        }
        var faults = Stream(realization, Purpose.Faults);
        foreach (var (pipe, position, probability) in Hazard.Crossings)
        {
            if (faults.Uniform() < probability)
                wounds.Add(new(Inventory.Pipes[pipe].Link, DamageKind.Break, position, 0));
        }
        Facilities.Draw(Hazard, exposure, Stream(realization, Purpose.Facilities), wounds);
        return wounds;
    }

    /// <summary>A realization as <see cref="Draw(int)"/> gives it, beside what is left of it on stronger pipes: a repair is still needed with the pipe's chance of survival.</summary>
    public List<Incident> DrawBeside(DamageSource stronger, double[] survival, int realization)
    {
        var (exposure, thinning, faults) = (
            Hazard.NewExposure(),
            Stream(realization, Purpose.Strengthening),
            Stream(realization, Purpose.Faults)
        );
        Hazard.Draw(realization, Stream(realization, Purpose.Shaking), exposure);
        List<Wound> unchanged = [.. Certain];
        Facilities.Draw(Hazard, exposure, Stream(realization, Purpose.Facilities), unchanged);
        List<Incident> incidents = [.. unchanged.Select(wound => new Incident(-1, wound, wound))];
        foreach (var blow in sampler.Draw(exposure.Expected, Stream(realization, Purpose.Pipes)))
            incidents.Add(
                new(blow.Pipe, sampler.WoundOf(blow), thinning.Uniform() < survival[blow.Pipe] ? stronger.sampler.WoundOf(blow) : null)
            );
        foreach (var (before, after) in Hazard.Crossings.Zip(stronger.Hazard.Crossings))
        {
            var (uniform, wound) = (faults.Uniform(), new Wound(Inventory.Pipes[before.Pipe].Link, DamageKind.Break, before.Position, 0));
            incidents.Add(new(before.Pipe, uniform < before.Probability ? wound : null, uniform < after.Probability ? wound : null));
        }
        return incidents;
    }

    /// <summary>By pipe, at the typical shaking and leaving faults aside.</summary>
    public double[] TypicalRepairs()
    {
        double[] repairs = new double[Inventory.Pipes.Length];
        Hazard.Typical.Expected.SumByPipe(repairs);
        return repairs;
    }

    /// <summary>By pipe, under one realization's shaking; all 1 where the shaking does not vary, since only their ratios matter.</summary>
    public void InverseChancesOfNoDamage(int realization, Exposure exposure, double[] inverses)
    {
        Array.Fill(inverses, Hazard.Varies ? 0 : 1);
        if (!Hazard.Varies)
            return;
        Hazard.Draw(realization, Stream(realization, Purpose.Shaking), exposure);
        exposure.Expected.SumByPipe(inverses);
        for (int pipe = 0; pipe < inverses.Length; pipe++)
            inverses[pipe] = Math.Exp(Math.Min(30, inverses[pipe] * sampler.WoundingShare(pipe)));
    }

    /// <summary>Each pipe's expected repairs and each facility's chance of failure. Where shaking varies, means over the first realizations.</summary>
    public (double[] Repairs, double[] Failures) Expectations(int realizations)
    {
        double[] repairs = new double[Inventory.Pipes.Length],
            failures = new double[Facilities.All.Length];
        var (exposure, count) = (Hazard.NewExposure(), Hazard.Varies ? Math.Clamp(realizations, 1, AveragedRealizations) : 1);
        for (int realization = 1; realization <= count; realization++)
        {
            Hazard.Draw(realization, Stream(realization, Purpose.Shaking), exposure);
            exposure.Expected.SumByPipe(repairs, 1.0 / count);
            for (int i = 0; i < failures.Length; i++)
                failures[i] += Facilities.FailureChance(i, Hazard, exposure) / count;
        }
        foreach (var crossing in Hazard.Crossings)
            repairs[crossing.Pipe] += crossing.Probability;
        return (repairs, failures);
    }

    private RandomStream Stream(int realization, Purpose purpose) => new(seed, realization, (int)purpose);

    private void NoteIdleSettings(Network network, QuakeSettings settings)
    {
        List<string> idle =
        [
            .. settings.Coefficients.Keys.Where(name => !RepairModel.Uses(settings.RepairModel, name)).Order(StringComparer.Ordinal),
        ];
        if (idle.Count > 0)
            Notes.Add($"the repair model is {settings.RepairModel}, so these coefficients do nothing: {Numbers.Few(idle)}.");
        if (
            settings.Earthquake is { RepairRate: not null, Zones.Count: 0 }
            && settings.Pipes.IsEmpty
            && settings.RepairModel != new QuakeSettings().RepairModel
        )
            Notes.Add($"the repair rate is given, so the repair model {settings.RepairModel} does nothing.");
        List<string> safe =
        [
            .. Facilities.All.Where((_, i) => Facilities.FailureChance(i, Hazard, Hazard.Typical) == 0).Select(each => each.Row.Id),
        ];
        if (safe.Count > 0)
            Notes.Add(
                $"these facilities cannot fail, because the shaking (or, for a buried tank, the deformation) at them is 0: {Numbers.Few(safe)}."
            );
        List<string> wide =
        [
            .. Certain
                .Where(wound =>
                    wound.IsLeak && wound.DiameterMm > 1.001 * network.Units.ToMillimetres(((Pipe)network.Links[wound.Element]).Diameter)
                )
                .Select(wound => network.Links[wound.Element].Id),
        ];
        if (wide.Count > 0)
            Notes.Add($"a listed leak is wider than its pipe, and opens at the bore, in {Numbers.Few(wide)}.");
    }

    private void CheckHazard(bool hasInventory)
    {
        if (!(Hazard.Typical.Expected.Total <= MostDamages))
            throw new InputException(
                Invariant(
                    $"the hazard gives {Hazard.Typical.Expected.Total:G3} damages in each realization, and the limit is {MostDamages:N0}. Check its units."
                )
            );
        InputException.ThrowIfAnyError(
            Facilities
                .All.Where((_, i) => double.IsNaN(Facilities.FailureChance(i, Hazard, Hazard.Typical)))
                .Select(each =>
                    each.Row.Origin.Error(
                        $"the shaking gives no PGA for {each.Row.Id}. It has a fragility curve, so give --pga or a pga_g in its row, or take the curve away."
                    )
                )
        );
        string OfAll(int count) => Invariant($"{count:N0} of {Numbers.Count(Inventory.Pipes.Length, "pipe")}");
        if (Hazard.Unexposed > 0)
            Notes.Add($"{OfAll(Hazard.Unexposed)} have no repair rate or shaking, and take no random damage.");
        int unlisted = Inventory.Pipes.Count(pipe => pipe.Data is null);
        if (hasInventory && unlisted > 0)
            Notes.Add($"{OfAll(unlisted)} are not in the table of pipes, and get the defaults.");
        if (Inventory.AssumedCastIron > 0 && Inventory.AssumedCastIron < Inventory.Pipes.Length)
            Notes.Add($"{OfAll(Inventory.AssumedCastIron)} have no material, and are taken as cast iron.");
        Notes.AddRange(Hazard.Notes);
    }
}
