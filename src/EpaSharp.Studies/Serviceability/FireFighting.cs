using EpaSharp.Hydraulics;

namespace EpaSharp.Studies.Serviceability;

/// <summary>
/// The fires of one realization as time passes: which of them burn, and what each has had. A fire is known by its place in
/// <see cref="All"/>, flows are in cfs, and times in seconds after the earthquake.
/// </summary>
internal sealed class FireFighting(Fire[] fires)
{
    /// <summary>A flow that changes by more than this share in a step has met an event, and shows no trend.</summary>
    private const double JumpShare = 0.15;

    /// <summary>A fire that gets less than this share of its flow is not being put out.</summary>
    private const double TrickleShare = 0.01;

    private readonly double[] delivered = new double[fires.Length];
    private readonly long?[] outAt = new long?[fires.Length];

    // Of the step that is being taken: the flow at its start, and the change of that in a second.
    private readonly double[] flow = new double[fires.Length];
    private readonly double[] trend = new double[fires.Length];

    /// <summary>By junction.</summary>
    private readonly Dictionary<int, double> wanted = [];

    /// <summary>Empty in a study with no fires.</summary>
    public IReadOnlyList<Fire> All => fires;

    public long Time { get; private set; }

    /// <summary>Whether a fire started or was put out at the end of the last step.</summary>
    public bool HasJustChanged { get; private set; }

    /// <summary>By fire, in ft³.</summary>
    public ReadOnlySpan<double> Delivered => delivered;

    /// <summary>By fire: when it had had its volume, or null.</summary>
    public ReadOnlySpan<long?> OutAt => outAt;

    public bool IsBurning(int fire) => Time >= fires[fire].Start && outAt[fire] is null;

    /// <summary>The share of its flow that a fire gets in a solved state. Those at one junction get the same share.</summary>
    public double ShareOf(int fire, HydraulicState solved)
    {
        int junction = fires[fire].Junction;
        double asked = solved.FireDemand(junction);
        return IsBurning(fire) && asked > 0 ? solved.FireFlow(junction) / asked : 0;
    }

    public double FlowOf(int fire, HydraulicState solved) => fires[fire].Flow * ShareOf(fire, solved);

    /// <summary>Whether a fire has yet to start, or is on its way to being put out.</summary>
    public bool IsAnyPending(HydraulicState solved)
    {
        for (int i = 0; i < fires.Length; i++)
        {
            if (Time < fires[i].Start || (!fires[i].IsEndless && ShareOf(i, solved) >= TrickleShare))
                return true;
        }
        return false;
    }

    /// <summary>Goes back to the moment of the strike.</summary>
    public void Reset()
    {
        Time = 0;
        HasJustChanged = false;
        Array.Clear(delivered);
        Array.Clear(outAt);
        Array.Clear(flow);
    }

    /// <summary>Opens the hydrants of the fires that burn now, and shuts the others.</summary>
    public void SetHydrants(HydraulicState state)
    {
        wanted.Clear();
        for (int i = 0; i < fires.Length; i++)
        {
            int junction = fires[i].Junction;
            wanted[junction] = wanted.GetValueOrDefault(junction) + (IsBurning(i) ? fires[i].Flow : 0);
        }
        foreach (var (junction, asked) in wanted)
            state.SetFireDemand(junction, asked);
    }

    /// <summary>Takes in the flows of a solution, and gives the seconds until a fire starts or is put out, if that is within a limit.</summary>
    /// <param name="solved">The present moment.</param>
    /// <param name="smoothStep">The last step, if only the levels of tanks changed over it; otherwise null.</param>
    /// <param name="limit">In seconds.</param>
    public long PlanStep(HydraulicState solved, long? smoothStep, long limit)
    {
        double step = limit;
        for (int i = 0; i < fires.Length; i++)
        {
            double now = FlowOf(i, solved);
            double change = now - flow[i];
            flow[i] = now;
            trend[i] = smoothStep is { } seconds && Math.Abs(change) < JumpShare * now ? change / seconds : 0;
            if (Time < fires[i].Start)
                step = Math.Min(step, fires[i].Start - Time);
            else if (now > 0 && !fires[i].IsEndless)
                step = Math.Min(step, SecondsToPutOut(i));
        }
        return (long)Math.Max(1, Math.Round(step));
    }

    /// <summary>Takes the step that was planned, or a part of it.</summary>
    public void Advance(long step)
    {
        Time += step;
        HasJustChanged = false;
        for (int i = 0; i < fires.Length; i++)
        {
            HasJustChanged |= Time == fires[i].Start;
            if (flow[i] == 0)
                continue;
            double meanFlow = Math.Clamp(flow[i] + trend[i] * step / 2, flow[i] / 2, fires[i].Flow);
            delivered[i] += meanFlow * step;
            // Steps end on whole seconds, so what is left within half a second's flow has been delivered.
            if (delivered[i] + meanFlow / 2 < fires[i].Volume)
                continue;
            delivered[i] = fires[i].Volume;
            outAt[i] = Time;
            HasJustChanged = true;
        }
    }

    /// <summary>The root of q·t + trend·t²/2 = the volume that is left. Infinite if the flow would die away first.</summary>
    private double SecondsToPutOut(int fire)
    {
        double left = fires[fire].Volume - delivered[fire];
        double lastFlowSquared = flow[fire] * flow[fire] + 2 * trend[fire] * left;
        return lastFlowSquared > 0 ? 2 * left / (flow[fire] + Math.Sqrt(lastFlowSquared)) : double.PositiveInfinity;
    }
}
