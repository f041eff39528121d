using EpaSharp.Studies.Hazard;

namespace EpaSharp.Studies.Retrofit;

/// <summary>What one line of a ranking or a plan buys.</summary>
public enum CandidateKind
{
    /// <summary>Strengthening one pipe.</summary>
    Pipe,

    /// <summary>Strengthening a run of like pipes.</summary>
    Main,

    /// <summary>Strengthening the pipes of a service area.</summary>
    Area,

    /// <summary>Strengthening the pipes of one of the user's groups.</summary>
    Group,

    /// <summary>Anchoring a tank.</summary>
    Tank,

    /// <summary>Securing a reservoir or the works that it stands for.</summary>
    Reservoir,

    /// <summary>Securing a pumping station, with all its pumps.</summary>
    Pump,

    /// <summary>Giving a pumping station its own power.</summary>
    Generator,

    /// <summary>Mending a valve, in an order of repair.</summary>
    Valve,
}

/// <summary>One thing that a plan can buy, as a whole or not at all.</summary>
/// <param name="Id">Its name in tables.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Cost">In the user's money, or <see cref="Pricing.Unlisted"/>.</param>
internal sealed record Candidate(string Id, CandidateKind Kind, double Cost)
{
    /// <summary>The pipes that it strengthens. Those of a main are in their order along it.</summary>
    public InventoryPipe[] Pipes { get; init; } = [];

    /// <summary>Its pipes or pumps, by their places in the model.</summary>
    public int[] Links { get; init; } = [];

    /// <summary>The place in the model of a tank or reservoir.</summary>
    public int? Node { get; init; }

    /// <summary>The IDs of the nodes between which a pipe, a main or a station lies.</summary>
    public (string From, string To)? Ends { get; init; }

    /// <summary>What it changes, by the numbers of <see cref="Quake.PairedDamage.Part"/>.</summary>
    public int[] Parts { get; init; } = [];

    /// <summary>Whether the cost of a facility's upgrade is the placeholder.</summary>
    public bool HasPlaceholderCost { get; init; }

    /// <summary>Whether its strengthened curve is the placeholder.</summary>
    public bool HasPlaceholderCurve { get; init; }

    public bool IsOfPipes =>
        Kind is CandidateKind.Pipe or CandidateKind.Main or CandidateKind.Area or CandidateKind.Group;

    public static Candidate OfPipes(
        string id,
        CandidateKind kind,
        int[] pipes,
        PipeInventory inventory,
        double[] costs
    ) =>
        new(id, kind, pipes.Sum(pipe => costs[pipe]))
        {
            Pipes = [.. pipes.Select(pipe => inventory.Pipes[pipe])],
            Links = [.. pipes.Select(pipe => inventory.Pipes[pipe].Link)],
            Parts = pipes,
        };

    /// <summary>By what its arrays hold, so that two runs of one study give equal rankings.</summary>
    public bool Equals(Candidate? other) =>
        other is not null
        && Id == other.Id
        && Kind == other.Kind
        && Cost.Equals(other.Cost)
        && Links.SequenceEqual(other.Links);

    public override int GetHashCode() => HashCode.Combine(Id, Kind, Cost);

    /// <summary>Every pipe on its own, in the inventory's order.</summary>
    public static Candidate[] OfEachPipe(PipeInventory inventory, double[] costs) =>
        [
            .. inventory.Pipes.Select(
                (pipe, i) =>
                    OfPipes(pipe.Pipe.Id, CandidateKind.Pipe, [i], inventory, costs) with
                    {
                        Ends = (pipe.Pipe.From, pipe.Pipe.To),
                    }
            ),
        ];
}
