using EpaSharp.Simulating;

namespace EpaSharp.Results;

/// <summary>Lets a <see cref="QualityRun"/> follow a whole run's hydraulics, on a second thread unless the network is small.</summary>
internal sealed class RunFollower : IDisposable
{
    /// <summary>How far the hydraulics may get ahead. A few steps even out the two threads' paces.</summary>
    private const int Lead = 4;

    /// <summary>With fewer links than this, waking a thread takes about as long as a step.</summary>
    public const int MinLinksForThread = 300;

    private readonly QualityRun quality;
    private readonly bool sharesPeriods;
    private readonly Relay<SolvedTime>? relay;

    /// <param name="quality">At time 0.</param>
    /// <param name="sharesPeriods">Whether the caller's thread has time to work out the periods' hydraulics, as when it only reads solutions.</param>
    public RunFollower(QualityRun quality, bool sharesPeriods)
    {
        this.quality = quality;
        this.sharesPeriods = sharesPeriods;
        if (quality.Network.LinkCount < MinLinksForThread)
            return;
        var slots = new SolvedTime[Lead];
        for (int i = 0; i < slots.Length; i++)
            slots[i] = new SolvedTime(quality.Network);
        relay = new Relay<SolvedTime>(slots, Finish);
    }

    /// <summary>The place for the next solution.</summary>
    public SolvedTime NextSlot() => relay?.NextSlot() ?? quality.Incoming;

    /// <summary>Takes the slot, once it is filled.</summary>
    public void Follow(SolvedTime slot)
    {
        quality.Prepare(slot);
        if (relay is null)
        {
            Finish(slot);
            return;
        }
        if (sharesPeriods)
            quality.PreparePeriod(slot);
        relay.Pass();
    }

    /// <summary>Takes a live run's present solution.</summary>
    public void Follow(NetworkRun simulation)
    {
        if (!quality.Needs(simulation.Seconds))
            return;
        var slot = NextSlot();
        slot.Capture(simulation);
        Follow(slot);
    }

    /// <summary>Waits until the quality has reached the last solution.</summary>
    public void CatchUp() => relay?.WaitForAll();

    public void Dispose() => relay?.Dispose();

    private void Finish(SolvedTime solved)
    {
        quality.Carry(solved.Seconds - quality.Seconds, solved.Seconds);
        quality.Take(solved);
    }
}
