using EpaSharp.Native.Projects;
using EpaSharp.Results;
using EpaSharp.Validation;

namespace EpaSharp.Native.Runs;

/// <summary>Takes a quality run through the stored hydraulics, which are then the ones that the caller reads.</summary>
internal static class Replays
{
    public static void TakeNext(Project project, QualityRun run) => Play(project, run, replay => replay.TakeNext());

    public static void Carry(Project project, QualityRun run, long seconds) =>
        Play(project, run, replay => replay.Carry(seconds));

    public static void RunToEnd(Project project, QualityRun run)
    {
        void ShowProgress(long seconds)
        {
            if (run.Water is not null)
                project.Report.ShowQualityAt(seconds);
        }
        void RunAll(Replay replay)
        {
            using var follower = new RunFollower(run, sharesPeriods: true);
            replay.RunToEnd(follower, ShowProgress);
        }
        Play(project, run, RunAll);
    }

    private static void Play(Project project, QualityRun run, Action<Replay> move)
    {
        project.Quality.Replay ??= Start(project, run);
        var replay = project.Quality.Replay;
        try
        {
            move(replay);
        }
        catch (Exception error) when (ResultSaving.IsFailure(error))
        {
            throw ResultSaving.Refusal(project, error);
        }
        project.Quality.ShowsReplay = true;
        project.Hydraulics.Time = replay.StepEnd;
        project.Hydraulics.ForgetWhatWasSet();
    }

    private static Replay Start(Project project, QualityRun run)
    {
        var stored = project.Stored;
        if (!stored.AreWhole || run.Seconds > 0 || !stored.Fit(run.Network))
            throw project.Report.Refusal(
                EpanetError.CannotReadHydraulicsFile,
                "the hydraulics that this run followed are gone."
            );
        // A file holds no energy, so the pumps are metered as it is read.
        var energy = stored.UsedPath is null ? null : project.Session.Run!.Energy;
        energy?.Restart();
        return new Replay(stored.NewReader(run.Network), run, energy);
    }
}
