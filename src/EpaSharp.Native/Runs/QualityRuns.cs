using EpaSharp.Model;
using EpaSharp.Native.Projects;
using EpaSharp.Quality;
using EpaSharp.Results;
using EpaSharp.Validation;

namespace EpaSharp.Native.Runs;

/// <summary>
/// Carrying the quality and saving the results, as a whole or a step at a time. It follows the hydraulic solver while that is open,
/// and otherwise replays stored hydraulics.
/// </summary>
internal static class QualityRuns
{
    public static void Solve(Project project) => Solve(project, hasQuality: true);

    /// <summary>Writes the results of stored hydraulics, with no analysis of quality.</summary>
    public static void SaveHydraulics(Project project)
    {
        if (!project.Stored.AreWhole)
            throw new ToolkitException(EpanetError.NoHydraulicsForQuality);
        Solve(project, hasQuality: false);
    }

    public static void Open(Project project)
    {
        project.IsQualityOpen = false;
        project.Quality.IsUnderWay = false;
        ResultSaving.Drop(project);
        project.RequireOpen();
        if (!project.IsHydraulicsOpen && !project.Stored.AreWhole)
            throw new ToolkitException(EpanetError.NoHydraulicsForQuality);
        Statistics.KeepErrors(project);
        if (!project.IsHydraulicsOpen && !project.Stored.Fit(Solvers.PrepareAnew(project).Network))
            throw project.Report.Refusal(
                EpanetError.HydraulicsFileMismatch,
                "nodes or links have changed since the hydraulics were stored. Solve them again."
            );
        project.IsQualityOpen = true;
    }

    public static void Initialize(Project project, bool saves) => Initialize(project, saves, hasQuality: true);

    /// <summary>Takes the hydraulics of the present time if they are new, saves any results that are due, and gives the time.</summary>
    public static long TakeHydraulics(Project project)
    {
        var run = RunUnderWay(project);
        if (run.Seconds != project.Hydraulics.Time)
            return run.Seconds;
        if (project.IsHydraulicsOpen)
            TakeLastSolve(project, run);
        else
            Replays.TakeNext(project, run);
        return run.Seconds;
    }

    /// <summary>Carries the water to the next hydraulic time, and gives the seconds that passed: 0 at the end.</summary>
    public static long Advance(Project project)
    {
        var run = RunUnderWay(project);
        long stepEnd = project.Hydraulics.Time;
        long step = stepEnd <= run.Network.Times.Duration ? stepEnd - run.Seconds : 0;
        if (step > 0)
            FollowLastSolve(project, run);
        run.Carry(step, stepEnd);
        project.Quality.HasStepped = true;
        if (step == 0)
            End(project, run);
        return step;
    }

    /// <summary>Carries the water for one step of quality, and gives the seconds that are left of the duration.</summary>
    public static long Step(Project project)
    {
        var run = RunUnderWay(project);
        var times = run.Network.Times;
        if (project.IsHydraulicsOpen)
        {
            long stepEnd = project.Hydraulics.Time;
            FollowLastSolve(project, run);
            run.Carry(Math.Clamp(stepEnd - run.Seconds, 0, times.QualityStep), stepEnd);
        }
        else
        {
            Replays.Carry(project, run, times.QualityStep);
        }
        project.Quality.HasStepped = true;
        long left = times.Duration - run.Seconds;
        if (left == 0)
            WriteBalance(project, run);
        // Live hydraulics have yet to solve the last time, whose period belongs in the results.
        if (project.IsHydraulicsOpen ? left < 0 : left == 0)
            ResultSaving.Finish(project, run);
        return left;
    }

    public static void Close(Project project)
    {
        project.RequireOpen();
        if (
            project.Quality is { IsUnderWay: true, HasStepped: true, Run: { } run }
            && run.Seconds >= run.Network.Times.Duration
        )
            ResultSaving.Finish(project, run);
        project.IsQualityOpen = false;
        project.Quality.IsUnderWay = false;
        project.Quality.Replay = null;
        if (project.Quality.Results is { IsWhole: false } unfinished)
            unfinished.Dispose();
        ReportSummary.WriteEnding(project.Report.Pages);
        project.Report.Flush();
    }

    private static void Solve(Project project, bool hasQuality)
    {
        try
        {
            Open(project);
            Initialize(project, saves: true, hasQuality);
            var run = project.Quality.Run!;
            if (run.Water is null)
                project.Report.ShowStage("Transferring results to file");
            if (project.IsHydraulicsOpen)
            {
                // With the solver left open, the run sees only its present solution.
                TakeHydraulics(project);
                Advance(project);
            }
            else
            {
                Replays.RunToEnd(project, run);
                project.Quality.HasStepped = true;
                End(project, run);
            }
        }
        finally
        {
            if (project.IsOpen)
                Close(project);
        }
    }

    private static void Initialize(Project project, bool saves, bool hasQuality)
    {
        RequireOpen(project);
        var analysis = project.Quality;
        var network = Solvers.Prepare(project).Network;
        bool isWanted = hasQuality && network.Model.Quality.Mode != QualityMode.None;
        var water = isWanted ? new WaterQuality(network) : null;
        ResultSaving.Drop(project);
        analysis.IsUnderWay = false;
        analysis.Results = saves ? ResultSaving.Create(project, network, water) : null;
        // Until a solution is read, the last ones stay to be seen.
        var shown = analysis.ShowsReplay ? analysis.Run : null;
        analysis.Run = new QualityRun(network, water, analysis.Results is { } results ? results.Write : null);
        analysis.ShowsReplay = shown?.Network == network;
        if (analysis.ShowsReplay)
            analysis.Run.Show(shown!.Hydraulics);
        analysis.IsUnderWay = true;
        analysis.HasStepped = false;
        analysis.Replay = null;
        analysis.SolvesFollowed = null;
        project.Hydraulics.Time = 0;
    }

    /// <summary>The run, with every change taken in. One that the caller has not initialized is initialized now.</summary>
    private static QualityRun RunUnderWay(Project project)
    {
        RequireOpen(project);
        if (!project.Quality.IsUnderWay)
            Initialize(project, saves: false);
        Statistics.KeepErrors(project);
        var run = project.Quality.Run!;
        if (Solvers.Prepare(project).Network != run.Network)
            throw Solvers.NewLayout(project);
        run.Revise();
        return run;
    }

    private static void TakeLastSolve(Project project, QualityRun run)
    {
        var hydraulics = HydraulicRuns.RunUnderWay(project);
        try
        {
            run.Take(hydraulics);
        }
        catch (Exception error) when (OutputPaths.IsFailure(error))
        {
            throw ResultSaving.Refusal(project, error);
        }
        project.Quality.SolvesFollowed = hydraulics.Steps;
    }

    /// <summary>The water must move by the flows that moved the tanks, even if the caller solved again after the run had taken them.</summary>
    private static void FollowLastSolve(Project project, QualityRun run)
    {
        if (project.Hydraulics is not { IsUnderWay: true, Run: { } hydraulics })
            return;
        if (hydraulics.Network == run.Network && project.Quality.SolvesFollowed != hydraulics.Steps)
            run.Replace(hydraulics);
        project.Quality.SolvesFollowed = hydraulics.Steps;
    }

    private static void End(Project project, QualityRun run)
    {
        WriteBalance(project, run);
        ResultSaving.Finish(project, run);
    }

    private static void WriteBalance(Project project, QualityRun run)
    {
        if (run.Water is { } water && run.Network.Model.Report.Status != StatusReport.No)
            new ReportSummary(project.Report.Pages, run.Network).WriteMassBalance(water.Balance());
    }

    private static void RequireOpen(Project project)
    {
        if (!project.IsQualityOpen)
            throw new ToolkitException(EpanetError.QualityNotOpen);
    }
}
