using EpaSharp.Hydraulics;

namespace EpaSharp.Results;

/// <summary>Takes a quality run through stored hydraulics: by their steps, by steps of its own, or all at once.</summary>
/// <param name="reader">At its first solution.</param>
/// <param name="quality">At time 0.</param>
/// <param name="energy">Meters the pumps from the stored flows and heads; null if they were metered as they were solved.</param>
internal sealed class Replay(HydraulicsReader reader, QualityRun quality, PumpEnergy? energy)
{
    /// <inheritdoc cref="HydraulicsReader.StepEnd"/>
    public long StepEnd => reader.StepEnd;

    private long Duration => quality.Network.Times.Duration;

    /// <summary>Lets the next solution hold.</summary>
    public void TakeNext()
    {
        Read(quality.Incoming);
        quality.Prepare(quality.Incoming);
        quality.Take(quality.Incoming);
    }

    /// <summary>Carries the water for some seconds, through as many solutions as that takes, or to the end of the run.</summary>
    public void Carry(long seconds)
    {
        while (true)
        {
            long step = Math.Clamp(StepEnd - quality.Seconds, 0, seconds);
            quality.Carry(step, StepEnd);
            seconds -= step;
            if (seconds == 0 || (reader.HasEnded && quality.Seconds >= Duration))
                return;
            TakeNext();
        }
    }

    /// <summary>This thread reads the solutions and plans their flows, while the follower's carries the water.</summary>
    /// <param name="follower">That of the quality run.</param>
    /// <param name="onStep">Is told the time of each solution, once the follower has it.</param>
    public void RunToEnd(RunFollower follower, Action<long> onStep)
    {
        do
        {
            long time = StepEnd;
            var slot = follower.NextSlot();
            Read(slot);
            follower.Follow(slot);
            onStep(time);
        } while (!reader.HasEnded && StepEnd <= Duration);
        follower.CatchUp();
    }

    private void Read(SolvedTime solved)
    {
        reader.Read(solved);
        energy?.AddStored(solved.Seconds, StepEnd - solved.Seconds, solved.Frame, solved.Setting);
    }
}
