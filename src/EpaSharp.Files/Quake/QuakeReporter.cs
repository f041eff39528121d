using System.Text.Json.Nodes;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Runs;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Risk;

namespace EpaSharp.Files.Quake;

/// <summary>Turns the tallies of an earthquake study into results, and those into its files.</summary>
internal sealed class QuakeReporter(StudyPlan plan) : IStudyReporter
{
    private readonly List<InputFile> scenarioFiles = [];
    private readonly ScenarioNotes scenarios = new();
    private RiskSum? riskSum;
    private Projection? projection;
    private ShownJob? shown;

    /// <summary>The result of a study of one earthquake, once it is written.</summary>
    public QuakeResult? Quake { get; private set; }

    /// <summary>Its realization that was written in full, if any was.</summary>
    public ShownRealization? Shown => shown?.Shown;

    /// <summary>The result of a study of scenarios, once all of them are written.</summary>
    public RiskResult? Risk { get; private set; }

    public IEnumerable<string> Warnings { get; private set; } = [];

    public bool HasUnsolvedCase
    {
        get
        {
            if (Risk is not null)
                return Risk.Cases.Any(each => double.IsNaN(each.Si.Mean));
            // A shard can be left with no realization of its own, which is no failure.
            return Quake is not null
                && Quake.Cases.Any(each => each.Failed > 0 && each.Failed == each.Realizations.Count);
        }
    }

    public JsonObject WriteEarthquake(StoredRun run, Tally tally, ResultFolder folder, RevisionVerdict verdict)
    {
        var result = ((QuakeRun)run).Study.Summarize((QuakeTally)tally, verdict.Warning);
        var summary = QuakeSummary.Of(run.Record(tally.Part, verdict.Revision), result);
        projection = run.Input.Settings.Earthquake.Projection;
        if (tally.Count > 0)
        {
            bool isFinished = tally.Part == Part.Whole && result.IsComplete;
            if (isFinished)
                CauseJob.Explain((QuakeRun)run, result, verdict, plan.JobLog);
            var tables = new QuakeTables(folder, result);
            tables.Write();
            if (run.Input.Given.Switch(StudyKeys.KeepDamage) && verdict.HasSameDamage)
                DamageTable.Write(folder, result.Damages, run.Input);
            var study = ((QuakeRun)run).Study;
            var seen = new ShownJob((QuakeRun)run, result, tally.Part, verdict);
            seen.Write(folder, summary);
            shown = run.Scenario is null ? seen : null;
            var report = new QuakeReport(result, plan.Map(projection))
            {
                Steps =
                    isFinished && verdict.HasSameDamage ? StepCurves.Of(study, result, plan.JobLog.Cancellation) : null,
                Shown = new ShownReport(seen, result, plan.Network),
                Unverified = [.. new UnverifiedValues(study, result.Hazard).All()],
            };
            report.WritePage(folder, summary, StudyOverlays.Of(run.Input), run.Scenario?.Name);
            if (run.Scenario is { } scenario)
            {
                scenarios.Add(scenario, run.Input, report.Unverified);
                scenarios.AddJunctions(result);
            }
            // For hundreds of scenarios of a city, these would be most of the disk.
            if (run.Scenario is null && tally.Part == Part.Whole)
                report.WriteMapFiles(folder);
        }
        Keep(run, result);
        return summary;
    }

    public JsonObject WriteScenarios(ResultFolder folder, bool isComplete, int revision)
    {
        var risk = riskSum!.Result();
        Warnings = risk.Warnings;
        var record = StudyRecord.OfScenarios(plan, scenarioFiles, StudyKeys.Recorded);
        var summary = RiskSummary.Of(record, risk, plan.Scenarios.Count, isComplete);
        summary[ResultFolder.RevisionKey] = revision;
        var tables = new RiskTables(folder, risk);
        tables.WriteScenarios([.. plan.Scenarios.Select(each => $"scenarios/{each.Folder}")]);
        // A sum over only some scenarios would understate the risk.
        if (isComplete)
        {
            Risk = risk;
            tables.WriteCurves();
            tables.WriteNodes();
            CauseTables.Write(folder, risk);
            var report = new RiskReport(risk, plan.Map(projection));
            report.WritePage(folder, summary, scenarios);
            report.WriteMapFiles(folder);
        }
        return summary;
    }

    public void Print(string folder, TimeSpan elapsed)
    {
        if (Quake is not null)
            new QuakeDigest(plan.JobLog, Quake)
            {
                Shown = shown is null ? null : new ShownReport(shown, Quake, plan.Network),
            }.Print(elapsed, folder);
        if (Risk is not null)
            RiskDigest.Print(plan.JobLog, Risk, folder);
    }

    private void Keep(StoredRun run, QuakeResult result)
    {
        if (run.Scenario is not { } scenario)
        {
            Quake = result;
            Warnings = result.Warnings;
            return;
        }
        riskSum ??= new RiskSum(
            plan.Network,
            plan.Scenarios.Sum(each => each.RateOrWeight),
            isAnnual: scenario.AnnualRate is not null
        );
        riskSum.Add(scenario.Name, scenario.RateOrWeight, result);
        InputFile[] newFiles = [.. run.Input.Files.All.Except(scenarioFiles)];
        scenarioFiles.AddRange(newFiles);
    }
}
