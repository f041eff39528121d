namespace EpaSharp.Hydraulics;

/// <summary>Carries a network from one solve to the next: finds when something will next change, and moves the tanks there.</summary>
internal sealed class TimeStepper
{
    private readonly HydraulicState state;
    private readonly CompiledNetwork network;
    private readonly IOperationLog? log;
    private RuleEngine? rules;

    public TimeStepper(HydraulicState state, IOperationLog? log = null)
    {
        this.state = state;
        this.log = log;
        network = state.Network;
        Operation = new NetworkOperation(state, log);
        TakeRules();
    }

    public NetworkOperation Operation { get; }

    /// <summary>Takes the model's rules as they stand.</summary>
    public void TakeRules() => rules = network.Model.Rules.IsEmpty ? null : new RuleEngine(state, Operation, log);

    /// <summary>Gives the seconds that passed, which are at most the limit.</summary>
    public long Advance(long time, long limit)
    {
        var times = network.Times;
        long toNextPeriod = times.PatternStep - (time + times.PatternStart) % times.PatternStep;
        long step = Math.Min(limit, Math.Min(times.HydraulicStep, toNextPeriod));
        step = Operation.TimeToNextControl(time, NextTankLimit(step).Seconds);
        if (rules is null)
        {
            MoveTanks(step);
            return step;
        }
        long elapsed = 0;
        while (elapsed < step)
        {
            long interval = Math.Min(step - elapsed, times.RuleStep - (time + elapsed) % times.RuleStep);
            MoveTanks(interval);
            elapsed += interval;
            if (rules.Check(time + elapsed, interval))
                break;
        }
        return elapsed;
    }

    /// <summary>When a tank next fills or empties, and its node. It has none if the limit comes first.</summary>
    public (long Seconds, int? Node) NextTankLimit(long limit)
    {
        int? first = null;
        for (int i = 0; i < network.Tanks.Length; i++)
        {
            double inflow = Operation.StorageInflow[i];
            double head = state.Head[network.JunctionCount + i];
            if (network.Tanks[i] is not { } tank || Math.Abs(inflow) <= HydraulicState.NoFlow)
                continue;
            if (inflow > 0 ? head >= tank.MaxHead : head <= tank.MinHead)
                continue;
            double seconds = ((inflow > 0 ? tank.MaxVolume : tank.MinVolume) - state.Volume[i]) / inflow + 0.5;
            if (seconds >= 1 && seconds < limit)
            {
                limit = (long)seconds;
                first = network.JunctionCount + i;
            }
        }
        return (limit, first);
    }

    private void MoveTanks(long seconds)
    {
        for (int i = 0; i < network.Tanks.Length; i++)
        {
            double inflow = Operation.StorageInflow[i];
            if (network.Tanks[i] is not { } tank || Math.Abs(inflow) <= HydraulicState.NoFlow)
                continue;
            double volume = state.Volume[i] + inflow * seconds;
            // Steps end on whole seconds, so EPANET settles a tank at a limit that is one second's flow away.
            if (volume + inflow >= tank.MaxVolume)
                volume = tank.MaxVolume;
            else if (volume - inflow <= tank.MinVolume)
                volume = tank.MinVolume;
            state.SetTankVolume(i, volume);
        }
    }
}
