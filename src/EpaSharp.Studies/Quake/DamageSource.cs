using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Quake;

/// <summary>The damage of each realization of a study: drawn, certain or replayed. It never changes, and serves every thread.</summary>
internal sealed class DamageSource
{
    /// <summary>Expected in one realization. A larger number comes from a wrong unit, not from an earthquake.</summary>
    public const int MostDamages = 1_000_000;

    private readonly Wound[] certain;
    private readonly Dictionary<int, Wound[]>? replay;
    private readonly DamageSampler sampler;
    private readonly long seed;

    /// <exception cref="InputException">The settings do not fit the model, or give no hazard.</exception>
    public DamageSource(Network network, QuakeSettings settings)
    {
        var coefficients = new Coefficients(settings.Coefficients);
        var leaks = new LeakTable(coefficients);
        Inventory = new(network, settings.Pipes);
        Hazard = new(Inventory, settings.Earthquake, RepairModel.Named(settings.RepairModel, coefficients));
        (sampler, seed) = (new(Inventory, leaks, settings.Sampling), settings.Seed);
        certain = Wound.Find(settings.CertainDamage ?? [], network, leaks);
        if (settings.Replay is { } lists)
        {
            // Looked up together first, so that the mistakes of all realizations are reported at once.
            Wound.Find(lists.Values.SelectMany(list => list), network, leaks);
            replay = lists.ToDictionary(list => list.Key, list => Wound.Find(list.Value, network, leaks));
            ListedNumbers = [.. lists.Keys];
        }
        bool hasHazard = Hazard.Unexposed < Inventory.Pipes.Length;
        IsRandom = hasHazard && replay is null;
        if (!hasHazard && settings.CertainDamage is null && replay is not { Count: > 0 })
            throw new InputException("no hazard is given. Give a repair rate (--repair-rate), shaking (--pgv), these pipe by pipe (--pipes), or a list of damage (--damage).");
        if (IsRandom && Hazard.Expected.Total > MostDamages)
            throw new InputException(Invariant($"the hazard gives {Hazard.Expected.Total:G3} damages in each realization, and the limit is {MostDamages:N0}. Check its units."));
        if (hasHazard && replay is not null) Notes.Add("the damage list names its realizations, so it is replayed as it is and no random damage is added.");
        if (IsRandom && Hazard.Unexposed > 0)
            Notes.Add(Invariant($"{Hazard.Unexposed:N0} of {Numbers.Count(Inventory.Pipes.Length, "pipe")} have no repair rate or shaking, and take no random damage."));
        if (IsRandom && Inventory.AssumedCastIron > 0 && (Inventory.AssumedCastIron < Inventory.Pipes.Length || !settings.Pipes.IsEmpty))
            Notes.Add(Invariant($"{Inventory.AssumedCastIron:N0} of {Numbers.Count(Inventory.Pipes.Length, "pipe")} have no material, and are taken as cast iron."));
    }

    public PipeInventory Inventory { get; }

    public PipeHazard Hazard { get; }

    /// <summary>What a user should know of how the inputs were taken.</summary>
    public List<string> Notes { get; } = [];

    public bool IsRandom { get; }

    /// <summary>The realizations of a replayed list, or null.</summary>
    public int[]? ListedNumbers { get; }

    /// <summary>Whether every realization is the same, so that one is enough and its result is exact.</summary>
    public bool IsCertain => !IsRandom && replay is null;

    /// <summary>The number of the realization that is run at a place in the order, counted from 0.</summary>
    public int NumberAt(long place) => ListedNumbers?[place] ?? (int)place + 1;

    public List<Wound> Draw(int realization)
    {
        List<Wound> wounds = [.. certain];
        if (replay is not null) wounds.AddRange(replay[realization]);
        else if (IsRandom) sampler.Draw(Hazard.Expected, new RandomStream(seed, realization), wounds);
        return wounds;
    }
}
