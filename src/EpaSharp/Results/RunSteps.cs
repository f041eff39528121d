using EpaSharp.Simulating;

namespace EpaSharp.Results;

/// <summary>Takes a whole run from each solution to the next, whether it solves them or reads them, while its quality and results follow.</summary>
internal sealed class RunSteps : IDisposable
{
    private readonly NetworkRun simulation;
    private readonly RunObserver observer;
    private readonly QualityRun quality;
    private readonly RunFollower follower;

    /// <param name="simulation">One that leaves its quality to be carried here.</param>
    /// <param name="results">Null if none are wanted.</param>
    /// <param name="observer">Is told of each solution on this thread.</param>
    public RunSteps(NetworkRun simulation, ResultsWriter? results, RunObserver observer)
    {
        this.simulation = simulation;
        this.observer = observer;
        bool needsPeriods = results is not null || observer.OnPeriod is not null;
        quality = new QualityRun(
            simulation.Network,
            simulation.Quality,
            needsPeriods ? period => results?.Write(period) : null
        );
        follower = new RunFollower(quality, sharesPeriods: false);
    }

    /// <summary>Solves every step, and saves it if there is a writer.</summary>
    public void Solve(HydraulicsWriter? writer)
    {
        long lastTime = 0;
        while (simulation.Step())
        {
            if (simulation.Seconds > lastTime)
                writer?.Write(simulation.Seconds - lastTime);
            writer?.Take(simulation);
            lastTime = simulation.Seconds;
            Announce();
            follower.Follow(simulation);
            if (simulation.IsReportTime)
                AnnouncePeriod();
        }
        writer?.Write(step: 0);
        follower.CatchUp();
    }

    /// <exception cref="Text.InputException">The file is damaged, or ends early.</exception>
    public void Read(HydraulicsReader reader)
    {
        long duration = simulation.Network.Times.Duration;
        bool isOver;
        do
        {
            var slot = follower.NextSlot();
            reader.Read(slot);
            simulation.TakeStored(slot.Seconds, reader.StepEnd - slot.Seconds, slot.Frame, slot.Setting);
            Announce();
            follower.Follow(slot);
            if (slot.IsReported)
                AnnouncePeriod();
            // EPANET's last step may pass the duration.
            isOver = simulation.Seconds == duration || reader.StepEnd > duration;
        } while (!isOver && !(reader.HasEnded && observer.KeepsHaltedRun));
        follower.CatchUp();
        if (quality.Warning is { } warning)
            simulation.Warn(warning);
    }

    public void Dispose() => follower.Dispose();

    private void Announce()
    {
        observer.OnStep?.Invoke(simulation);
        observer.Cancellation.ThrowIfCancellationRequested();
    }

    private void AnnouncePeriod()
    {
        if (observer.OnPeriod is null)
            return;
        follower.CatchUp();
        observer.OnPeriod(simulation, quality.Period);
    }
}
