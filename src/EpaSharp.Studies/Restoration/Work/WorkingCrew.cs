using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Studies.Restoration;

/// <summary>One crew in one realization: its shifts, its place and the job in hand. Times are in seconds after the earthquake.</summary>
internal sealed class WorkingCrew(Crew crew, CompiledNetwork network, long strikeTime, double startHour)
{
    private readonly long firstOnDuty = Seconds.FromHours(Math.Max(startHour, crew.ArrivalHour));
    private readonly long shiftLength = Seconds.FromHours(crew.ShiftHours);
    private readonly PipePlace? yard = crew.Yard is null ? null : PipePlace.AtNode(network, network.Node(crew.Yard));
    private (PipePlace Place, long Time)? lastSeen;

    public string Name => crew.Name;

    public double MetresPerSecond => crew.SpeedKmPerHour / 3.6;

    /// <summary>The steps of the job in hand, each as the time at which it ends. Null when it is free.</summary>
    public IEnumerator<long>? Job { get; set; }

    /// <summary>When the present step ends.</summary>
    public long BusyUntil { get; set; }

    /// <summary>Where it would set out from, or null if it loses no time to travel.</summary>
    public PipePlace? PlaceAt(long now)
    {
        if (yard is null || lastSeen is not { } last)
            return yard;
        bool hasGoneHome = shiftLength < TimeParameters.Day && now - last.Time > TimeIntoShift(now);
        return hasGoneHome ? yard : last.Place;
    }

    public void FinishJobAt(PipePlace place, long now) => lastSeen = (place, now);

    /// <summary>The first moment from this one on at which it is on duty.</summary>
    public long NextOnDuty(long time)
    {
        time = Math.Max(time, firstOnDuty);
        long intoShift = TimeIntoShift(time);
        return intoShift < shiftLength ? time : time + TimeParameters.Day - intoShift;
    }

    /// <summary>The stretches of its shifts that some seconds of work fill.</summary>
    public IEnumerable<(long Start, long End)> Spells(long start, long work)
    {
        while (work > 0)
        {
            start = NextOnDuty(start);
            long length = shiftLength < TimeParameters.Day ? Math.Min(work, shiftLength - TimeIntoShift(start)) : work;
            yield return (start, start + length);
            start += length;
            work -= length;
        }
    }

    private long TimeIntoShift(long time)
    {
        long clock = network.Times.ClockTime(strikeTime + time);
        return (clock - Seconds.FromHours(crew.ShiftStartHour) + TimeParameters.Day) % TimeParameters.Day;
    }
}
