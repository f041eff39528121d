using EpaSharp.Model;
using EpaSharp.Studies.Hazard;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Studies.Damage;

/// <summary>A damage with its element found and its hole sized.</summary>
/// <param name="Element">The position in the model of a link, or of a node if <paramref name="IsNode"/>.</param>
/// <param name="Kind">What happens to it.</param>
/// <param name="Position">Along the pipe.</param>
/// <param name="DiameterMm">Of a leak, or of each end of a narrow break; 0 otherwise.</param>
/// <param name="IsNode">Whether a tank or reservoir is out of service.</param>
internal readonly record struct PlacedDamage(
    int Element,
    DamageKind Kind,
    double Position,
    double DiameterMm,
    bool IsNode = false
)
{
    /// <summary>Null unless a list gives it.</summary>
    public RepairWork? Work { get; init; }

    /// <summary>Whether a pump is out of service for want of power, and not because it is harmed.</summary>
    public bool IsPowerLoss { get; init; }

    /// <summary>Whether the pipe is severed.</summary>
    public bool IsBreak => Kind is DamageKind.Break or DamageKind.NarrowBreak;

    public bool IsLeak => !IsBreak && Kind != DamageKind.OutOfService;

    /// <summary>Whether the opening has a size of its own, and not the pipe's bore.</summary>
    public bool HasHole => IsLeak || Kind == DamageKind.NarrowBreak;

    /// <summary>An outage has no place along its element, so it takes the middle.</summary>
    public static PlacedDamage Outage(int element, bool isNode) =>
        new(element, DamageKind.OutOfService, Position: 0.5, DiameterMm: 0, isNode);

    /// <exception cref="InputException">A damage names no element, or has an impossible value.</exception>
    public static PlacedDamage[] Find(IEnumerable<DamageEvent> damages, Network network, LeakTable leaks)
    {
        var placed = new List<PlacedDamage>();
        var problems = new List<Problem>();
        foreach (var damage in damages)
        {
            bool suggest = problems.Count < PipeInventory.MaxSuggestions;
            var link = damage.IsNode ? null : network.FindLink(damage.Id);
            string? error =
                damage.Kind == DamageKind.OutOfService
                    ? ErrorInOutage(damage, link, network, suggest)
                    : ErrorInPipeDamage(damage, link, network, suggest);
            if (error is null)
                placed.Add(Place(damage, link, network, leaks) with { Work = damage.Work });
            else
                problems.Add(damage.Origin.Error(error));
        }
        InputException.ThrowIfAnyError(problems);
        return [.. placed];
    }

    public DamageEvent Describe(Network network)
    {
        if (!IsNode)
            return new DamageEvent(network.Links[Element].Id, Kind, Position, HasHole ? DiameterMm : null)
            {
                Work = Work,
            };
        string id = network.Nodes[Element].Id;
        return new DamageEvent(id, Kind) { IsNode = network.FindLink(id) is not null };
    }

    private static PlacedDamage Place(DamageEvent damage, Link? link, Network network, LeakTable leaks)
    {
        if (link is null)
            return Outage(network.NodeIndex(damage.Id), isNode: true);
        int index = network.LinkIndex(damage.Id);
        if (damage.Kind == DamageKind.OutOfService)
            return Outage(index, isNode: false);
        if (damage.Kind == DamageKind.Break)
            return new PlacedDamage(index, damage.Kind, damage.Position, DiameterMm: 0);
        double boreMm = network.Units.ToMillimetres(((Pipe)link).Diameter);
        return new PlacedDamage(
            index,
            damage.Kind,
            damage.Position,
            damage.DiameterMm ?? leaks.Diameter(damage.Kind, boreMm)
        );
    }

    private static string? ErrorInOutage(DamageEvent damage, Link? link, Network network, bool suggest)
    {
        if (link is not null || network.FindNode(damage.Id) is Tank or Reservoir)
            return null;
        var sources = network.Nodes.Where(each => each is not Junction).Select(each => each.Id);
        var known = network.Links.Select(each => each.Id).Concat(sources);
        string hint = suggest ? ElementKinds.Hint(network, damage.Id, "tank", known) : "";
        return $"the model has no link, tank or reservoir \"{damage.Id}\".{hint}";
    }

    private static string? ErrorInPipeDamage(DamageEvent damage, Link? link, Network network, bool suggest)
    {
        if (link is not Pipe)
            return PipeInventory.NoSuchPipe(network, damage.Id, suggest);
        if (!Enum.IsDefined(damage.Kind))
            return $"the kind of damage {damage.Kind} in pipe {damage.Id} is not known.";
        if (damage.Work is { } work && !Enum.IsDefined(work))
            return $"the work {work} on pipe {damage.Id} is not known.";
        if (damage.Position is not (>= 0 and <= 1))
            return Invariant($"the position {damage.Position} in pipe {damage.Id} must lie between 0 and 1.");
        if (damage is { Kind: DamageKind.Leak, DiameterMm: null })
            return $"the leak in pipe {damage.Id} needs a diameter_mm, or a named type such as round-crack.";
        if (damage is { Kind: DamageKind.NarrowBreak, DiameterMm: null })
            return $"the narrow break in pipe {damage.Id} needs a diameter_mm.";
        bool isDiameterPossible = damage.DiameterMm is null or (> 0 and < double.PositiveInfinity);
        if (damage.Kind != DamageKind.Break && !isDiameterPossible)
            return Invariant(
                $"the diameter_mm of the damage in pipe {damage.Id} is {damage.DiameterMm}, and must be above 0."
            );
        return null;
    }
}
