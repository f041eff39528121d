using EpaSharp.Quality;
using EpaSharp.Simulating;

namespace EpaSharp.Results;

/// <summary>
/// Follows a run's hydraulics on a second thread, with the two jobs that have no effect on them: it carries the water's
/// quality from each solved time to the next, and makes the period of each reported time.
/// </summary>
internal sealed class RunFollower : IDisposable
{
    /// <summary>How far the hydraulics may get ahead. A few steps even out the two threads' paces.</summary>
    private const int Lead = 4;

    private readonly NetworkRun simulation;
    private readonly WaterQuality? quality;
    private readonly PeriodMaker maker;
    private readonly Action<Period>? record;
    private readonly Relay<SolvedTime> relay;

    /// <summary>The solution whose flows hold until the next one.</summary>
    private readonly SolvedTime previous;

    /// <param name="simulation">One that leaves its quality to be carried here.</param>
    /// <param name="record">Is given each period, on the second thread; null if none is wanted.</param>
    public RunFollower(NetworkRun simulation, Action<Period>? record)
    {
        this.simulation = simulation;
        this.record = record;
        quality = simulation.Quality;
        maker = new PeriodMaker(simulation.Network, quality);
        previous = new SolvedTime(simulation.Network);
        var slots = new SolvedTime[Lead];
        for (int i = 0; i < slots.Length; i++)
            slots[i] = new SolvedTime(simulation.Network);
        relay = new Relay<SolvedTime>(slots, Finish);
    }

    /// <summary>Takes the simulation's present solution.</summary>
    public void Follow()
    {
        if (quality is null && (record is null || !simulation.IsReportTime))
            return;
        relay.NextSlot().Capture(simulation);
        relay.Pass();
    }

    /// <summary>Waits until the quality is that of the simulation's present time, and gives the latest period.</summary>
    public Period CatchUp()
    {
        relay.WaitForAll();
        return maker.Period;
    }

    public void Dispose() => relay.Dispose();

    private void Finish(SolvedTime solved)
    {
        if (previous.Plan is { } plan)
            quality?.Advance(previous.Frame, plan, previous.Seconds, solved.Seconds - previous.Seconds);
        if (solved.IsReported && record is not null)
        {
            maker.Make(solved);
            record(maker.Period);
        }
        previous.TakeFlowsOf(solved);
    }
}
