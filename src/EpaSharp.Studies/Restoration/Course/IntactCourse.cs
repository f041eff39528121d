using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Restoration;

/// <summary>
/// The index of the network with no damage and no fires through time, which is what service returns to. It is run on as far as any realization asks,
/// in the same steps whoever asks, and serves every thread.
/// </summary>
internal sealed class IntactCourse(QuakeStudy quake, Treatment treatment, CurveTimes curve)
{
    /// <summary>One guards the network, and the other what has been found, so that reading never waits for a solve.</summary>
    private readonly Lock stepping = new();
    private readonly Lock values = new();
    private readonly DamagedNetwork network = new(quake.IntactFor(treatment)) { DrawsFires = false };
    private readonly ServiceMeter meter = new(quake);
    private readonly Service service = new(quake);
    private readonly List<long> times = [];
    private readonly List<double> indices = [];
    private PostQuakeSimulation? simulation;
    private int nextPoint = 1;
    private long knownUntil = long.MinValue;
    private long failedAt;
    private Task ahead = Task.CompletedTask;

    /// <summary>Why it ends early, or null.</summary>
    public string? Failure { get; private set; }

    /// <summary>At so many seconds after the earthquake. Null if it has no solution by then.</summary>
    public double? IndexAt(long time)
    {
        if (Interlocked.Read(ref knownUntil) < time)
            RunTo(time);
        lock (values)
        {
            if (Failure is not null && time >= failedAt)
                return null;
            LookAhead(time);
            int place = times.BinarySearch(time);
            return indices[place >= 0 ? place : ~place - 1];
        }
    }

    /// <summary>A study of one realization leaves the other cores free to run this course on ahead of it.</summary>
    private void LookAhead(long time)
    {
        bool isDue = Failure is null && knownUntil < Math.Min(curve.End, time + TimeParameters.Day / 2);
        if (!isDue || quake.Threads == 1 || !ahead.IsCompleted)
            return;
        ahead.GetAwaiter().GetResult();
        ahead = Task.Run(() => RunTo(Math.Min(curve.End, time + TimeParameters.Day)));
    }

    private void RunTo(long time)
    {
        while (Interlocked.Read(ref knownUntil) < time)
        {
            lock (stepping)
            {
                if (Failure is not null || knownUntil >= time)
                    return;
                Step();
            }
        }
    }

    private void Step()
    {
        var result = simulation is null ? Begin() : MoveOn(simulation);
        if (result.IsBalanced)
            meter.Read(network.State, null, service);
        lock (values)
        {
            if (!result.IsBalanced)
            {
                failedAt = simulation!.Elapsed;
                Failure = $"with no damage, {result.Explanation}";
                return;
            }
            times.Add(simulation!.Elapsed);
            indices.Add(service.Si);
            Interlocked.Exchange(ref knownUntil, simulation.Elapsed);
        }
    }

    private SolveResult Begin()
    {
        network.ApplyDamage([]);
        var result = network.Treat(treatment);
        simulation = new PostQuakeSimulation(network);
        simulation.Begin(null);
        return result;
    }

    private SolveResult MoveOn(PostQuakeSimulation running)
    {
        running.Advance(curve.Points[nextPoint]);
        bool isReported = running.Elapsed == curve.Points[nextPoint];
        if (isReported)
            nextPoint++;
        return running.Solve(treatment, isReported);
    }
}
