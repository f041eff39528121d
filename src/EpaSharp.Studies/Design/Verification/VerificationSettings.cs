namespace EpaSharp.Studies.Design;

/// <summary>What a finished network is checked for.</summary>
public sealed record VerificationSettings
{
    /// <summary>By default <see cref="DesignLimits.Recommended"/>.</summary>
    public DesignLimits Limits { get; init; } = DesignLimits.Recommended;

    /// <summary>
    /// Whether, if the limits list no fire, one is tried at every junction in turn. In a large model that screening takes only
    /// the peak and the steps of lowest pressure, and a warning says so.
    /// </summary>
    public bool ScreensFires { get; init; } = true;

    /// <summary>What the pipes can take, in bar; not checked if null.</summary>
    public double? PressureClassBar { get; init; }

    /// <summary>How far a demand may be from a hydrant, in metres along the pipes.</summary>
    public double HydrantReach { get; init; } = 200;

    /// <summary>Tells the nominal diameter of a hydrant's pipe from its bore, beside the built-in tables of PVC and HDPE.</summary>
    public ImmutableArray<PipeSize> Sizes { get; init; } = [];

    /// <summary>All cores if null. It does not change the result.</summary>
    public int? Threads { get; init; }
}
