using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Runs;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;

namespace EpaSharp.Files.Quake;

/// <summary>Decides which realizations of a finished study are shown in full, solves those again, and writes their tables.</summary>
internal sealed class ShownJob
{
    /// <summary>An index that is solved again differs from the stored one by no more than rounding.</summary>
    private const double SameIndex = 1e-6;

    private readonly QuakeRun run;
    private readonly QuakeResult result;
    private readonly JobLog log;
    private readonly RealizationViewer viewer;

    /// <param name="run">The study.</param>
    /// <param name="result">What it found.</param>
    /// <param name="part">A shard shows nothing: its merge does.</param>
    /// <param name="verdict">Damage that an earlier revision of the method drew otherwise cannot be shown.</param>
    public ShownJob(QuakeRun run, QuakeResult result, Part part, RevisionVerdict verdict)
    {
        this.run = run;
        this.result = result;
        log = run.Input.Plan.JobLog;
        // A study that got to its end just as it was cancelled is still written.
        viewer = new RealizationViewer(
            run.Study,
            log.Cancellation.IsCancellationRequested ? default : log.Cancellation
        );
        if (part != Part.Whole || !result.IsComplete)
            return;
        int? asked = run.Input.Plan.Given.Count(ShownKeys.Show);
        if (!verdict.HasSameDamage)
        {
            if (asked is not null)
                log.Warn($"{ShownKeys.Show} does nothing, because this study's damage cannot be drawn again.");
            return;
        }
        IsOfOneRealization = result.Hazard.IsCertain || result.Service.Realizations.Count == 1;
        if (!IsOfOneRealization)
            Typical = TypicalRealizations.Of(result.Headline);
        // Hundreds of scenarios should not each pay for what nobody asked to see.
        if (IsOfOneRealization && run.Scenario is null)
            asked ??= result.Service.Realizations[0].Number;
        if (asked is { } number)
            Shown = SolveAsked(number);
    }

    /// <summary>The one that was asked for, or the only one.</summary>
    public ShownRealization? Shown { get; }

    public TypicalRealizations? Typical { get; }

    public bool IsOfOneRealization { get; }

    /// <summary>Whether the study is one of many scenarios, whose typical realizations are named and not solved.</summary>
    public bool IsOfScenario => run.Scenario is not null;

    public QuakeStudy Study => run.Study;

    /// <summary>Refuses, before any work is done, a realization that the study cannot come to. A scenario that lacks it gets a warning later.</summary>
    public static void Check(StudyInput input, QuakeStudy study, NamedScenario? scenario)
    {
        if (input.Plan.Given.Count(ShownKeys.Show) is not { } number || scenario is not null || CanHave(study, number))
            return;
        string has = study.Damage.ListedNumbers is { } listed
            ? $"lists {Numbers.Few([.. listed.Select(each => Invariant($"{each}"))])}"
            : $"has {Numbers.Count(study.MonteCarlo.MaxCount, "realization")}";
        throw input.Plan.Given.Error(ShownKeys.Show, $"is not a realization of this study, which {has}.");
    }

    /// <summary>Null if it does not come out as it was stored, which a correction to the method since then can cause.</summary>
    public ShownRealization? Solve(int number)
    {
        if (Shown?.Number == number)
            return Shown;
        var solved = viewer.Show(number);
        int place = PlaceOf(number);
        bool IsAsStored(ShownCase now, ServiceResult then) =>
            then.Realizations[place].Failure is null
                ? Math.Abs(now.Si - then.Realizations[place].Si) <= SameIndex
                : now.Failure is not null;
        return place < 0 || solved.Cases.Zip(result.Cases, IsAsStored).All(isSame => isSame) ? solved : null;
    }

    public void Write(ResultFolder folder, JsonObject summary)
    {
        summary["median_realization"] = Typical?.Median.Number;
        summary["bad_realization"] = Typical?.Bad?.Number;
        summary["shown_realization"] = Shown?.Number;
        if (Shown is not null)
            new ShownTables(folder, Shown, run.Input.Network).Write();
    }

    private static bool CanHave(QuakeStudy study, int number) =>
        study.Damage.HasRealization(number)
        && (study.Damage.ListedNumbers is not null || number <= study.MonteCarlo.MaxCount);

    /// <summary>Among the study's results; negative if it was not run.</summary>
    private int PlaceOf(int number) => result.Service.Realizations.Select(each => each.Number).ToList().IndexOf(number);

    private ShownRealization? SolveAsked(int number)
    {
        string where = run.Scenario is null ? "the study" : $"the scenario \"{run.Scenario.Name}\"";
        string name = Invariant($"realization {number}");
        if (!CanHave(run.Study, number))
        {
            log.Warn($"{where} has no {name} to {ShownKeys.Show}.");
            return null;
        }
        if (PlaceOf(number) < 0)
            log.Warn($"{where} ended before {name}, which is shown and enters none of its means.");
        var solved = Solve(number);
        if (solved is null)
            log.Warn($"{name} of {where} is not shown: today's method solves it otherwise than it was stored.");
        return solved;
    }
}
