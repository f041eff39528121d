using EpaSharp.Model;

namespace EpaSharp.Studies.Ageing;

/// <summary>What an <see cref="AgeingStudy"/> found. Hours count from the start of the model's run.</summary>
public sealed record AgeingResult
{
    internal AgeingResult(Network network, AgeingSettings settings, AgedJunction criticalJunction)
    {
        Network = network;
        Settings = settings;
        CriticalJunction = criticalJunction;
    }

    /// <summary>The model as it was judged, in which a junction stands for any receiving tank.</summary>
    public Network Network { get; }

    /// <summary>Those of the study.</summary>
    public AgeingSettings Settings { get; }

    /// <summary>
    /// The years until the first junction falls short: 0 if one does from the start, and null if none does within the
    /// horizon.
    /// </summary>
    public double? ServiceLife { get; internal init; }

    /// <summary>The junction that fails first, or that is nearest to it at the horizon.</summary>
    public AgedJunction CriticalJunction { get; }

    /// <summary>The hour at which it does.</summary>
    public double CriticalHour { get; internal init; }

    /// <summary>Whether it fails because no source reaches it, as when its tank has run dry.</summary>
    public bool IsCriticalCutOff { get; internal init; }

    /// <summary>The first hour that is judged in each year.</summary>
    public double FromHour { get; internal init; }

    /// <summary>The last hour that is judged, which is the same for an instant.</summary>
    public double ToHour { get; internal init; }

    /// <summary>In L/s.</summary>
    public double PeakDemand { get; internal init; }

    /// <summary>The ID of the tank that a main is judged on filling, or null.</summary>
    public string? ReceivingTank { get; internal init; }

    /// <summary>The L/s that must reach that tank, or null.</summary>
    public double? DesignFlow { get; internal init; }

    /// <summary>From year 0 to the horizon, at the mean roughness.</summary>
    public ImmutableArray<AgedYear> Years { get; internal init; }

    /// <summary>Those of <see cref="Network"/>, in its order.</summary>
    public ImmutableArray<AgedJunction> Junctions { get; internal init; }

    /// <summary>In the model's order.</summary>
    public ImmutableArray<AgedPipe> Pipes { get; internal init; }

    /// <summary>The nodes along one path, from its start.</summary>
    public ImmutableArray<ProfilePoint> Profile { get; internal init; }

    /// <summary>One for each coefficient of variation.</summary>
    public ImmutableArray<FailureCurve> FailureCurves { get; internal init; }

    /// <summary>What a reader of these results should know.</summary>
    public ImmutableArray<string> Warnings { get; internal init; }

    internal bool IsInstant => FromHour == ToHour;

    /// <summary>The hours that are judged, for a sentence.</summary>
    internal string SpanWords { get; init; } = "";

    /// <summary>Whether the first-order reliability method could be tried.</summary>
    internal bool HasForm { get; init; }
}

/// <summary>The network's run in one year, at its mean roughness.</summary>
public sealed record AgedYear
{
    internal AgedYear(string criticalJunction) => CriticalJunction = criticalJunction;

    /// <summary>From 0.</summary>
    public int Year { get; internal init; }

    /// <summary>
    /// The least of the metres by which a junction exceeds its minimum at any step; negative if one falls short.
    /// </summary>
    public double Margin { get; internal init; }

    /// <summary>The ID of that junction.</summary>
    public string CriticalJunction { get; }

    /// <summary>Its lowest pressure in metres.</summary>
    public double CriticalPressure { get; internal init; }

    /// <summary>The hour of that step.</summary>
    public double CriticalHour { get; internal init; }

    /// <summary>
    /// The L/s that can be drawn at the peak, with all demands in proportion and no junction short; null if that was
    /// not found.
    /// </summary>
    public double? Capacity { get; internal init; }

    /// <summary>In L/s: the peak demand while the network holds, and after that its capacity.</summary>
    public double? Deliverable { get; internal init; }
}
