using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Studies.Segments;

/// <summary>The valves of a <see cref="SegmentStudy"/>, and what is known of those whom they can leave without water.</summary>
public sealed record SegmentSettings
{
    /// <summary>Where the isolation valves are.</summary>
    public ValveLayout Valves
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = ValveLayout.NMinusOne;

    /// <summary>People and critical names. Where two entries give the same thing for a junction, the later counts.</summary>
    public IReadOnlyList<JunctionData> Junctions
    {
        get;
        init => field = Argument.CopyOf(value);
    } = [];

    /// <summary>Whether no tank is a source, as in a shut-off that outlasts them. Otherwise a tank never runs dry.</summary>
    public bool AreTanksEmpty { get; init; }

    /// <summary>The chance that a valve fails to close, from 0 to 1. Valves fail independently.</summary>
    public double ValveFailure { get; init; }

    /// <summary>How many times the failing valves are drawn, if any fail. At least 30.</summary>
    public int Realizations { get; init; } = 1000;

    /// <summary>The same seed gives the same results on any number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>All cores if null.</summary>
    public int? Threads { get; init; }
}
