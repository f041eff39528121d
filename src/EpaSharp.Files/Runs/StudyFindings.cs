using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;
using EpaSharp.Studies.Risk;

namespace EpaSharp.Files.Runs;

/// <summary>
/// What a study of quake or restore found, or a merge of its shards. At most one of the four results is there: none if the
/// study went to Slurm, nor for several scenarios that were interrupted or run as a shard.
/// </summary>
public sealed class StudyFindings
{
    internal StudyFindings() { }

    /// <summary>The service after one earthquake, or in the shard of it that was run.</summary>
    public QuakeResult? Quake { get; internal init; }

    /// <summary>The service after each of several scenarios, and their risk.</summary>
    public RiskResult? QuakeRisk { get; internal init; }

    /// <summary>The restoration after one earthquake, or in the shard of it that was run.</summary>
    public RestorationResult? Restoration { get; internal init; }

    /// <summary>The restoration after each of several scenarios, and their mean.</summary>
    public RestorationRiskResult? RestorationRisk { get; internal init; }

    /// <summary>Beside <see cref="Quake"/>: the realization that was shown, or the only one; otherwise null.</summary>
    public ShownRealization? Shown { get; internal init; }

    /// <summary>The numbers of the jobs that were submitted to Slurm, with the merge last; otherwise empty.</summary>
    public ImmutableArray<string> SlurmJobs { get; internal init; } = [];
}
