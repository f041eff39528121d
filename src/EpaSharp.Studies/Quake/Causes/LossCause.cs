namespace EpaSharp.Studies.Quake;

/// <summary>What a part of the loss of service is charged to.</summary>
internal enum CauseKind
{
    /// <summary>A tank, a reservoir, or the pumps of one station.</summary>
    Facility,

    /// <summary>The loss of the grid's power, at all pumps together.</summary>
    Power,

    /// <summary>All the breaks where pipes cross a fault.</summary>
    Fault,

    /// <summary>The damage from the ground's deformation in one zone.</summary>
    Zone,

    /// <summary>The damage from shaking to the large pipes.</summary>
    TrunkMains,

    /// <summary>The damage from shaking to the other pipes of one material.</summary>
    Pipes,

    /// <summary>Damage that the user has made certain.</summary>
    Given,

    /// <summary>The broken small mains that a trunk model leaves out.</summary>
    Distribution,

    /// <summary>The water that all the fires draw.</summary>
    Fires,

    /// <summary>What the model lacks with no damage.</summary>
    Intact,

    /// <summary>Loss that could not be divided, because no realization of the subsample could be solved in parts.</summary>
    Undivided,
}

/// <summary>One cause of lost service.</summary>
/// <param name="Kind">Of what sort it is.</param>
/// <param name="Id">Tells it from the others of its kind: an element's ID, a zone's name or a material.</param>
/// <param name="Name">In plain words that fit within a sentence, such as "the failure of pumping station P1".</param>
/// <param name="Remedy">What would take it away, likewise, such as "securing pumping station P1". Null if no works would.</param>
internal sealed record LossCause(CauseKind Kind, string Id, string Name, string? Remedy)
{
    public static readonly LossCause Fault = new(
        CauseKind.Fault,
        "crossings",
        "breaks where pipes cross the fault",
        "protecting the pipes that cross the fault"
    );

    public static readonly LossCause Power = new(
        CauseKind.Power,
        "grid",
        "the loss of power at the pumps",
        "giving the pumps generators"
    );

    public static readonly LossCause Distribution = new(
        CauseKind.Distribution,
        "mains",
        "broken distribution mains",
        "strengthening the distribution mains"
    );

    public static readonly LossCause Fires = new(
        CauseKind.Fires,
        "fires",
        "the water that the fires draw",
        "a separate supply for fighting fires"
    );

    public static readonly LossCause Intact = new(
        CauseKind.Intact,
        "model",
        "what the network already lacks with no damage",
        Remedy: null
    );

    public static readonly LossCause Undivided = new(
        CauseKind.Undivided,
        "damage",
        "damage that could not be told apart",
        Remedy: null
    );

    /// <summary>As tables write it.</summary>
    public string KindName =>
        Kind switch
        {
            CauseKind.Facility => "facility",
            CauseKind.Power => "power",
            CauseKind.Fault => "fault",
            CauseKind.Zone => "zone",
            CauseKind.TrunkMains => "trunk-mains",
            CauseKind.Pipes => "pipes",
            CauseKind.Given => "given",
            CauseKind.Distribution => "distribution",
            CauseKind.Fires => "fires",
            CauseKind.Intact => "intact",
            _ => "undivided",
        };
}
