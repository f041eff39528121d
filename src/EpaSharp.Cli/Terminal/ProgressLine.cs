using System.Diagnostics;

namespace EpaSharp.Cli.Terminal;

/// <summary>A bar with the time left, redrawn a few times a second on a terminal and absent from piped output.</summary>
internal sealed class ProgressLine(Screen screen, long alreadyDone = 0)
{
    private const int BarWidth = 12;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);
    private readonly long started = Stopwatch.GetTimestamp();
    private TimeSpan shownAt;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    public bool IsDue => screen.ShowsProgress && Elapsed - shownAt >= Interval;

    public static string Describe(TimeSpan time) =>
        time.TotalSeconds switch
        {
            < 10 => Invariant($"{time.TotalSeconds:F1} s"),
            < 100 => Invariant($"{time.TotalSeconds:F0} s"),
            < 6000 => Invariant($"{time.TotalMinutes:F0} min"),
            _ => Invariant($"{time.TotalHours:F1} h"),
        };

    /// <summary>For work in stages, whose time left is not known.</summary>
    public void ShowStage(string stage, double share)
    {
        if (!IsDue)
            return;
        shownAt = Elapsed;
        screen.Status(Invariant($"{stage}: {100 * Math.Min(1, share):F0}%, {Describe(shownAt)} so far"));
    }

    public void Show(long done, long total, string detail)
    {
        shownAt = Elapsed;
        int filled = (int)(BarWidth * Math.Min(done, total) / Math.Max(1, total));
        var left = shownAt * ((double)Math.Max(0, total - done) / Math.Max(1, done - alreadyDone));
        screen.Status($"[{new string('#', filled)}{new string('.', BarWidth - filled)}] {detail}, {Describe(left)} left");
    }
}
