namespace EpaSharp.NativeTests.Sequences;

internal enum Stage
{
    Closed,
    Opened,
    Started,
    Solved,
    Advanced,
    Ended,
}

/// <summary>How far a project's analyses have got, going by the calls that succeeded.</summary>
internal sealed class Progress
{
    private bool isSavingHydraulics;

    public Stage Hydraulics { get; private set; }

    public Stage Quality { get; private set; }

    public bool IsRunning => Hydraulics != Stage.Closed || Quality != Stage.Closed;

    public bool HasOpenedQuality { get; private set; }

    /// <summary>Whether a whole run's hydraulics are saved, for quality to follow.</summary>
    public bool HasSavedHydraulics { get; private set; }

    /// <summary>Whether elements were added, deleted or moved since the hydraulics were last solved.</summary>
    public bool HasNewLayout { get; private set; }

    /// <summary>Whether the hydraulics have been solved since they were last opened or initialized.</summary>
    public bool HasSolution { get; private set; }

    /// <summary>Whether quality has been initialized for the present layout and kind of analysis.</summary>
    public bool HasQualityResults { get; private set; }

    /// <summary>Whether nothing has been solved since the model was opened.</summary>
    public bool IsUnsolved { get; private set; } = true;

    /// <summary>As they were at the last solution.</summary>
    public int[] OpenLinks { get; set; } = [];

    /// <summary>At the last solution.</summary>
    public int[] FullTanks { get; set; } = [];

    /// <summary>The tanks that have run dry since the hydraulics were last initialized.</summary>
    public HashSet<int> DriedTanks { get; } = [];

    /// <summary>Whether the quality has been stepped twice running since it was initialized, with no call to take the hydraulics.</summary>
    public bool HasSteppedTwice { get; private set; }

    /// <summary>The tanks that have been full, and free to overflow, since the hydraulics were last initialized.</summary>
    public HashSet<int> SpilledTanks { get; } = [];

    /// <summary>Whether the hydraulics have been advanced since they were last initialized.</summary>
    public bool HasAdvanced { get; private set; }

    public bool HasClosedQualityInRun { get; private set; }

    /// <summary>Whether nothing has been changed or carried since the hydraulics were solved in one call.</summary>
    public bool IsFreshlySolved { get; private set; }

    public bool HasNewRoughnessInRun { get; private set; }

    /// <summary>Whether EPANET's last solution is one that rounding decides, so that nothing after it can be compared.</summary>
    public bool IsAdrift { get; set; }

    /// <summary>The calls that changed something since the model was opened.</summary>
    public List<Call> Edits { get; } = [];

    /// <summary>Those of them that came after the hydraulics were last opened.</summary>
    public List<Call> EditsSinceOpening { get; } = [];

    public Progress Reopened() => new() { HasOpenedQuality = HasOpenedQuality };

    public void Follow(Call call, Reply reply)
    {
        if (call.Is("openH", "initH", "solveH"))
            HasSavedHydraulics = false;
        if (reply.IsError)
            return;
        HasSteppedTwice |= call.Is("stepQ") && Quality == Stage.Advanced;
        HasSteppedTwice &= !call.Is("initQ", "solveQ");
        Hydraulics = After(call, reply, 'H', Hydraulics);
        Quality = After(call, reply, 'Q', Quality);
        HasClosedQualityInRun = Hydraulics != Stage.Closed && (HasClosedQualityInRun || call.Is("closeQ"));
        IsFreshlySolved =
            call.Is("solveH") || (IsFreshlySolved && call.Name.StartsWith("get", StringComparison.Ordinal));
        HasOpenedQuality |= call.Is("openQ", "solveQ");
        if (call.Is("initH", "initQ"))
            isSavingHydraulics = call.Is("initH") && call.Index % EN.INITFLOW == EN.SAVE;
        HasSavedHydraulics |=
            call.Is("solveH", "usehydfile") || (call.Is("nextH") && isSavingHydraulics && reply.Long == 0);
        if (call.Is("openH", "solveH"))
            EditsSinceOpening.Clear();
        if (call.Is("openH", "initH", "runH", "solveH"))
            HasSolution = call.Is("runH", "solveH");
        if (call.Is("runH", "solveH"))
        {
            HasNewLayout = false;
            IsUnsolved = false;
        }
        if (call.Is("initH"))
        {
            DriedTanks.Clear();
            SpilledTanks.Clear();
        }
        if (call.Is("initH", "nextH", "solveH"))
            HasAdvanced = !call.Is("initH");
        if (call.Is("initQ", "solveQ"))
            HasQualityResults = true;
        HasNewLayout |=
            call.Is("addnode", "deletenode", "addlink", "deletelink", "setlinktype", "setlinknodes")
            || call.SetsLink(EN.VALVE_TYPE);
        HasQualityResults &= !HasNewLayout && !call.Is("setqualtype", "openQ");
        HasSolution &= !call.SetsNode(EN.EMITTER);
        HasNewRoughnessInRun |= IsRunning && (call.Is("setpipedata") || call.SetsLink(EN.ROUGHNESS, EN.SETTING));
        if (call.Name is ['s', 'e', 't', ..] or ['a', 'd', 'd', ..] or ['d', 'e', 'l', ..])
        {
            Edits.Add(call);
            EditsSinceOpening.Add(call);
        }
    }

    private static Stage After(Call call, Reply reply, char solver, Stage before) =>
        call.Name[^1] != solver
            ? before
            : call.Name[..^1] switch
            {
                "open" => Stage.Opened,
                "init" => Stage.Started,
                "run" => Stage.Solved,
                "next" or "step" => reply.Long > 0 ? Stage.Advanced : Stage.Ended,
                "close" or "solve" => Stage.Closed,
                _ => before,
            };
}
