using EpaSharp.Files.Definitions;
using EpaSharp.Files.Runs;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;

namespace EpaSharp.Files.Quake;

/// <summary>Adds the causes of its loss to the result of a finished study, or tells the user why it has none.</summary>
internal static class CauseJob
{
    public static void Explain(QuakeRun run, QuakeResult result, RevisionVerdict verdict, JobLog log)
    {
        if (run.Causes is not { } settings)
            return;
        string scenario = run.Scenario is null ? "" : $"{run.Scenario.Name}: ";
        if (!verdict.HasSameDamage)
        {
            log.Warn(
                $"{scenario}the causes of the loss are left out, because this study's damage cannot be drawn again."
            );
            return;
        }
        settings = settings with { Scenarios = run.Scenario is null ? 1 : run.Input.Plan.Scenarios.Count };
        var progress = new ProgressTicker(log);
        try
        {
            CauseStudy.Explain(
                run.Study,
                result,
                settings,
                share => progress.ShowStage("finding causes", share),
                log.Cancellation
            );
        }
        catch (OperationCanceledException) when (log.Cancellation.IsCancellationRequested)
        {
            log.Warn($"{scenario}the search for the causes of the loss was interrupted. The same command finds them.");
            return;
        }
        foreach (var each in result.Cases.Where(each => each.Causes!.Failed > 0))
        {
            string count = Numbers.Count(each.Causes!.Failed + each.Causes.Divided, "realization");
            log.Warn(
                Invariant($"{scenario}under {each.Name}, {each.Causes.Failed:N0} of the {count} chosen for the causes ")
                    + "had no solution for a part of the damage. The shares leave them out, and the intervals allow for them."
            );
        }
    }
}
