using System.Text.Json.Nodes;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Runs;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Files.Quake;

/// <summary>The stored realizations of one <see cref="QuakeStudy"/>.</summary>
internal sealed class QuakeRun : StoredRun
{
    public QuakeRun(StudyInput input, NamedScenario? scenario)
        : base(input, scenario)
    {
        Causes = CauseKeys.Read(input.Given);
        Study = new QuakeStudy(input.Plan.Compiled, input.Settings);
        ShownJob.Check(input, Study, scenario);
    }

    public QuakeStudy Study { get; private set; }

    /// <summary>Null if no causes are wanted.</summary>
    public CauseSettings? Causes { get; }

    public override MonteCarloStudy MonteCarlo => Study.MonteCarlo;

    public override IEnumerable<string> Warnings => Study.Warnings;

    public override bool IsPlainSample => Study.Damage.IsPlainSample;

    public override string Brief(Tally tally, bool withInterval)
    {
        var si = Study.ProgressOf((QuakeTally)tally).Si;
        string interval = withInterval ? Invariant($" ({si.Low:F3} to {si.High:F3})") : "";
        return Invariant($"index {si.Mean:F3}{interval}");
    }

    public override RevisionFinding CheckRevision(
        StoredWork work,
        bool isThorough,
        Action<int, int> progress,
        CancellationToken cancellation
    ) => new RevisionCheck(Study, (QuakeTally)work.Tally, work.Revision).Run(isThorough, progress, cancellation);

    public override void FixCount(int count) =>
        Study = new QuakeStudy(Input.Plan.Compiled, Input.Settings with { Realizations = count });

    protected override JsonObject RecordOfInputs() => StudyRecord.Of(Input, Study);
}
