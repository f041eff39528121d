using EpaSharp.Files.Earthquakes;

namespace EpaSharp.Files.Checking;

/// <summary>What is kept of each of a study's earthquakes. Those of a city take much memory, so only the first few are kept whole.</summary>
internal sealed class CheckedEarthquake(NamedScenario? scenario, MappedEarthquake? read = null, bool isMapped = false)
{
    /// <summary>Null in a study of one earthquake.</summary>
    public NamedScenario? Scenario => scenario;

    public MappedEarthquake? Mapped { get; } = isMapped ? read : null;

    /// <summary>In words that follow "The hazard is"; null if there is none, or it could not be set up.</summary>
    public string? Hazard { get; } = read?.Hazard;

    /// <summary>In one realization; null without a hazard, and for a damage list that is replayed.</summary>
    public double? ExpectedRepairs { get; } = read?.ExpectedRepairs;

    /// <summary>In cm/s; null if no pipe is shaken.</summary>
    public (double Least, double Most)? Pgv { get; } = read?.PgvRange;
}
