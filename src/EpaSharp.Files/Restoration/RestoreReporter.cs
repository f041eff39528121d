using System.Text.Json.Nodes;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Quake;
using EpaSharp.Files.Runs;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;
using EpaSharp.Text;

namespace EpaSharp.Files.Restoration;

/// <summary>Turns the tallies of a restoration into results, and those into its files.</summary>
internal sealed class RestoreReporter(StudyPlan plan) : IStudyReporter
{
    private readonly List<InputFile> scenarioFiles = [];
    private readonly ScenarioNotes scenarios = new();
    private RestorationRiskSum? riskSum;
    private Projection? projection;

    /// <summary>The result of a study of one earthquake, once it is written.</summary>
    public RestorationResult? Restoration { get; private set; }

    /// <summary>The result of a study of scenarios, once all of them are written.</summary>
    public RestorationRiskResult? Risk { get; private set; }

    public IEnumerable<string> Warnings { get; private set; } = [];

    /// <summary>A shard can be left with no realization of its own, which is no failure.</summary>
    public bool HasUnsolvedCase =>
        (Restoration ?? Risk?.Mean)?.Cases.Any(each => each.Failed > 0 && double.IsNaN(each.ResilienceLossHours.Mean))
        == true;

    public JsonObject WriteEarthquake(StoredRun run, Tally tally, ResultFolder folder, RevisionVerdict verdict)
    {
        var study = ((RestoreRun)run).Study;
        var result = study.Summarize((RestorationTally)tally);
        if (verdict.Warning is { } warning)
            plan.JobLog.Warn(warning);
        var hazard = new HazardSummary(plan.Network, study.Quake.Settings, study.Quake.Damage, tally.Count);
        var summary = RestorationSummary.OfEarthquake(
            run.Record(tally.Part, verdict.Revision),
            result,
            hazard.Description
        );
        projection = run.Input.Settings.Earthquake.Projection;
        if (tally.Count > 0)
        {
            var tables = new RestorationTables(folder, result);
            tables.WriteMeans();
            tables.WriteCourses();
            var numbers = result.Headline.Realizations.Select(each => each.Number);
            if (run.Input.Given.Switch(StudyKeys.KeepDamage) && verdict.HasSameDamage)
                DamageTable.Write(folder, hazard.DrawAgain(numbers), run.Input);
            var report = ReportOf(result, risk: null);
            string earthquake = QuakeReplies.Earthquake(hazard);
            UnverifiedValue[] unverified = [.. new UnverifiedValues(study.Quake, hazard).All()];
            bool isFinished = tally.Part == Part.Whole && result.IsComplete && verdict.HasSameDamage;
            var context = new RestorationContext(earthquake, StudyOverlays.Of(run.Input), unverified)
            {
                Causes = isFinished ? OutageCauses.Of(study, result, plan.JobLog.Cancellation) : null,
                Scenario = run.Scenario?.Name,
            };
            report.WritePage(folder, plan.Map(projection), summary, context);
            if (run.Scenario is { } scenario)
                scenarios.Add(scenario, run.Input, unverified);
            // For hundreds of scenarios of a city, these would be most of the disk.
            if (run.Scenario is null && tally.Part == Part.Whole)
                report.WriteMapFiles(folder, plan.Map(projection));
        }
        Keep(run, result);
        return summary;
    }

    public JsonObject WriteScenarios(ResultFolder folder, bool isComplete, int revision)
    {
        var risk = riskSum!.Result();
        Warnings = risk.Mean.Warnings;
        var record = StudyRecord.OfScenarios(plan, scenarioFiles, RestorationKeys.RecordedOf(plan.Given));
        var summary = RestorationSummary.OfScenarios(record, risk, plan.Scenarios.Count, isComplete);
        summary[ResultFolder.RevisionKey] = revision;
        var tables = new RestorationTables(folder, risk.Mean);
        tables.WriteScenarios(risk.Scenarios, [.. plan.Scenarios.Select(each => $"scenarios/{each.Folder}")]);
        if (isComplete)
        {
            Risk = risk;
            tables.WriteMeans(risk.AnnualRate);
            var report = ReportOf(risk.Mean, risk);
            string earthquakes = Numbers.Count(risk.Scenarios.Count, "possible earthquake");
            var context = new RestorationContext(earthquakes, scenarios.Overlays(), scenarios.Unverified);
            report.WritePage(folder, plan.Map(projection), summary, context);
            report.WriteMapFiles(folder, plan.Map(projection));
        }
        return summary;
    }

    public void Print(string folder, TimeSpan elapsed)
    {
        if ((Restoration ?? Risk?.Mean) is { } result)
            ReportOf(result, Risk).Print(plan.JobLog, folder, elapsed);
    }

    private RestorationReport ReportOf(RestorationResult result, RestorationRiskResult? risk) =>
        new RestorationReport(result, risk, areCrewsGiven: plan.Given.Has(RestorationKeys.Crews));

    private void Keep(StoredRun run, RestorationResult result)
    {
        if (run.Scenario is not { } scenario)
        {
            Restoration = result;
            Warnings = result.Warnings;
            return;
        }
        riskSum ??= new RestorationRiskSum(
            plan.Scenarios.Sum(each => each.RateOrWeight),
            isAnnual: scenario.AnnualRate is not null
        );
        riskSum.Add(scenario.Name, scenario.RateOrWeight, result);
        InputFile[] newFiles = [.. run.Input.Files.All.Except(scenarioFiles)];
        scenarioFiles.AddRange(newFiles);
    }
}
