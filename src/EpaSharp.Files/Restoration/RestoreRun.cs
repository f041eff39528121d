using System.Text.Json.Nodes;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Runs;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Files.Restoration;

/// <summary>The stored realizations of one <see cref="RestorationStudy"/>.</summary>
internal sealed class RestoreRun : StoredRun
{
    private readonly RestorationInput restoration;

    public RestoreRun(StudyInput input, NamedScenario? scenario)
        : base(input, scenario)
    {
        restoration = new RestorationInput(input);
        Study = NewStudy(restoration.Quake);
    }

    public RestorationStudy Study { get; private set; }

    public override MonteCarloStudy MonteCarlo => Study.MonteCarlo;

    public override IEnumerable<string> Warnings => Study.Warnings;

    public override bool IsPlainSample => Study.Quake.Damage.IsPlainSample;

    public override string Brief(Tally tally, bool withInterval)
    {
        var loss = ((RestorationTally)tally).Cases[0].MeanOf(RestorationMeasure.ResilienceLoss);
        bool showsInterval = withInterval && double.IsFinite(loss.High);
        string interval = showsInterval ? Invariant($" ({loss.Low:F1} to {loss.High:F1})") : "";
        return Invariant($"resilience loss {loss.Mean:F1} h{interval}");
    }

    /// <summary>A restoration is not solved again, so it counts as changed by any correction that could touch it.</summary>
    public override RevisionFinding CheckRevision(
        StoredWork work,
        bool isThorough,
        Action<int, int> progress,
        CancellationToken cancellation
    )
    {
        var corrections = MethodRevision.Since(work.Revision, Study.Quake, Study.Quake.NewTally());
        // Some corrections of the first revision are told from the stored realizations of a quake study, which this lacks.
        bool isTouched = work.Revision == MethodRevision.First || corrections.Length > 0;
        string? difference = isTouched ? "any correction is taken to change a restoration" : null;
        return new RevisionFinding(corrections, Solved: 0, work.Tally.Count, difference, DamageDiffers: isTouched);
    }

    public override void FixCount(int count) => Study = NewStudy(restoration.Quake with { Realizations = count });

    protected override JsonObject RecordOfInputs()
    {
        var used = StudyRecord.SettingsUsed(Study.Quake);
        used.Remove(StudyKeys.Hours.Key);
        var recorded = RestorationKeys.RecordedOf(Input.Given);
        if (!recorded.Contains(StudyKeys.FirePressure))
            used.Remove(StudyKeys.FirePressure.Key);
        restoration.AddUsedTo(used, Study);
        return StudyRecord.Of(Input.Plan.ModelPath, Input.Given, Input.Files.All, recorded, used);
    }

    private RestorationStudy NewStudy(QuakeSettings quake) =>
        new RestorationStudy(Input.Plan.Compiled, quake, restoration.Settings);
}
