using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>The damage, the treatment and the length of an earthquake study. Numbers are metric, whatever the model's units.</summary>
public sealed record QuakeSettings
{
    /// <summary>The hazard, where <see cref="Pipes"/> does not give it pipe by pipe.</summary>
    public Earthquake Earthquake { get; init; } = new();

    /// <summary>The name of the relation that turns ground motion into repairs, such as <c>ala</c> or <c>hazus</c>.</summary>
    public string RepairModel { get; init; } = "ala";

    /// <summary>The inventory; it need not list every pipe.</summary>
    public ImmutableArray<PipeData> Pipes { get; init; } = [];

    /// <summary>Replacements for the published coefficients, by the names that the manual lists.</summary>
    public ImmutableDictionary<string, double> Coefficients { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <summary>Damage that is added to every realization. An empty list with no earthquake studies the intact network.</summary>
    public ImmutableArray<DamageEvent>? CertainDamage { get; init; }

    /// <summary>If not null, exactly these realizations are run, by number, and nothing is drawn at random.</summary>
    public ImmutableSortedDictionary<int, ImmutableArray<DamageEvent>>? Replay { get; init; }

    /// <summary>How damages are counted and placed.</summary>
    public Sampling Sampling { get; init; }

    /// <summary>
    /// Whether the realizations are spread evenly over mild and severe damage, so that fewer meet a tolerance. No mean is biased
    /// by it, but a seed gives other damage than without it.
    /// </summary>
    public bool IsStratified { get; init; }

    /// <summary>Each is applied to the same realizations. The first gives the headline result.</summary>
    public ImmutableArray<Treatment> Treatments { get; init; } = [Treatment.Giraffe];

    /// <summary>Metres of pressure for full service where demand depends on it. If null, the model's if that is PDA, and otherwise 14.</summary>
    public double? RequiredPressure { get; init; }

    /// <summary>If null, the study runs until <see cref="Tolerance"/> is met.</summary>
    public int? Realizations { get; init; }

    /// <summary>The half-width of the 95% interval of the mean serviceability index to run to.</summary>
    public double Tolerance { get; init; } = 0.01;

    /// <summary>Where a study that has not met its tolerance ends.</summary>
    public int MaxRealizations { get; init; } = 1_000_000;

    /// <summary>The same seed gives the same results on any number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>All cores if null.</summary>
    public int? Threads { get; init; }

    /// <summary>When the earthquake strikes, in hours from the start of the model's run.</summary>
    public double StrikeHour { get; init; }

    /// <summary>The hours after the earthquake at which service is reported. The earliest gives the headline result.</summary>
    public ImmutableArray<double> Hours { get; init; } = [0];

    /// <summary>The pressure in metres that fighting a fire needs. From it up, a hydrant gives a fire its full flow.</summary>
    public double FirePressure { get; init; } = 14;

    /// <summary>Follows GIRAFFE as published: no junction is airtight, and no negative demand is a source.</summary>
    public bool IsLiteral { get; init; }

    /// <summary>Junctions that let no air in above −10 m, beside those that the intact model shows to be so.</summary>
    public ImmutableArray<string> AirtightJunctions { get; init; } = [];

    /// <summary>What is found for every realization beside its index.</summary>
    internal ImmutableArray<QuakeMeasure> Measures { get; init; } = QuakeMeasure.All;

    /// <summary>Whether every hour after the strike is followed, whatever <see cref="Hours"/> says, as in a restoration.</summary>
    internal bool FollowsAllHours { get; init; }

    /// <summary>Whether rows of the table of pipes were left out for their status, which earlier revisions did not read.</summary>
    internal bool HasPipesOutOfService { get; init; }

    /// <summary>Whether the tolerance must hold for every service area too.</summary>
    public bool IsToleranceByArea { get; init; }

    /// <summary>The tanks and pumps that may fail.</summary>
    public IReadOnlyList<FacilityData> Facilities
    {
        get;
        init => field = Argument.CopyOf(value);
    } = [];

    /// <summary>Service areas, people, critical names and required pressures. Entries for one junction add to each other.</summary>
    public IReadOnlyList<JunctionData> Junctions
    {
        get;
        init => field = Argument.CopyOf(value);
    } = [];

    /// <summary>The fires that follow every realization. With no earthquake, they are studied on the intact network.</summary>
    public IReadOnlyList<FireData> Fires
    {
        get;
        init => field = Argument.CopyOf(value);
    } = [];

    /// <summary>Damage to the small mains that a trunk model leaves out.</summary>
    public IReadOnlyList<DistributionData> Distribution
    {
        get;
        init => field = Argument.CopyOf(value);
    } = [];
}
