using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;

namespace EpaSharp.Studies.Serviceability;

/// <summary>
/// The hours after an earthquake: a chain of steady states between which the tanks drain, demands follow
/// their patterns, fires start and end, and controls act. Each starts afresh from the damaged network, so a junction that was dry can get water again.
/// </summary>
internal sealed class PostQuakeSimulation
{
    /// <summary>A step moves no tank by more than this share of its volume, nor its flow by more than twice this share.</summary>
    private const double StepShare = 0.05;

    /// <summary>The first step has no trend to go by, so it is this much shorter.</summary>
    private const double FirstStepShare = 0.1;

    /// <summary>A tank's flow that changes by more than this share in a step has met a control or a pattern, and shows no trend.</summary>
    private const double JumpShare = 0.3;

    /// <summary>An empty tank that gets less than this share of what is asked of it is reported as empty.</summary>
    private const double StarvedShare = 0.1;

    /// <summary>In seconds. Only an event makes a step shorter.</summary>
    private const long ShortestStep = 10;

    private readonly DamagedNetwork damaged;
    private readonly OperatingState operating;
    private readonly CompiledNetwork network;
    private readonly double[] lastInflow;
    private readonly double[] trend;

    /// <summary>In cfs, what each tank that was empty at the last step got during it; 0 for the others.</summary>
    private readonly double[] refillRate;
    private long lastStep;

    /// <summary>Which of the operated links were open at the last step. It is kept only where there are fires.</summary>
    private bool[] wasOpen = [];

    /// <summary>Whether a repair, a valve or a fire has changed the network since the last step, so that flows show no trend.</summary>
    private bool hasChanged;

    public PostQuakeSimulation(DamagedNetwork damaged)
    {
        this.damaged = damaged;
        network = damaged.State.Network;
        operating = new OperatingState(damaged.Intact);
        lastInflow = new double[network.Tanks.Length];
        trend = new double[network.Tanks.Length];
        refillRate = new double[network.Tanks.Length];
        DryAt = new long?[network.Tanks.Length];
    }

    /// <summary>Seconds after the earthquake at which each tank first ran dry.</summary>
    public long?[] DryAt { get; }

    /// <summary>Seconds since the earthquake.</summary>
    public long Elapsed => operating.Time - damaged.Intact.Time;

    /// <summary>Told the elapsed seconds of each step that <see cref="RunTo"/> has solved.</summary>
    public Action<long>? StepSolved { get; set; }

    /// <summary>To be called once the damaged network is solved at the strike.</summary>
    public void Begin(double[]? demandFactors)
    {
        operating.Reset(damaged.Outages, demandFactors);
        Array.Clear(DryAt);
        lastStep = 0;
        hasChanged = false;
        Array.Clear(refillRate);
    }

    /// <summary>Goes on from the last solve to a number of seconds after the earthquake, and solves there.</summary>
    public SolveResult RunTo(long seconds, Treatment treatment)
    {
        var result = SolveResult.Unchanged;
        while (Elapsed < seconds && result.IsBalanced)
        {
            Advance(seconds);
            result = Solve(treatment, isReported: Elapsed == seconds);
            if (result.IsBalanced)
                StepSolved?.Invoke(Elapsed);
        }
        return result;
    }

    /// <summary>Takes one step from the last solve, which ends at so many seconds after the earthquake or sooner. It does not solve.</summary>
    public void Advance(long until)
    {
        damaged.Solver.SettleFlows();
        bool hasUnheededControl = operating.Observe(damaged.State);
        // A control that undoes itself at every solve must not keep every step short.
        bool isUrgent = hasUnheededControl && (lastStep == 0 || lastStep > ShortestStep);
        long longest = Math.Min(until - Elapsed, isUrgent ? ShortestStep : network.Times.HydraulicStep);
        NoteRefills();
        if (damaged.Fires.All.Count > 0)
            longest = damaged.Fires.PlanStep(damaged.State, LastStepIfSmooth(), longest);
        long step = PlanStep(longest);
        AverageInflowsOver(step);
        lastStep = operating.Advance(step);
        damaged.Fires.Advance(lastStep);
        hasChanged = damaged.Fires.HasJustChanged;
        NoteDryTanks();
    }

    /// <summary>Takes the damage that repairs have left, and the valves that are shut, for the next solve.</summary>
    public void ChangeDamage(IReadOnlyList<PlacedDamage> damages, IEnumerable<LinkEnd> shutValves)
    {
        damaged.ChangeDamage(damages, shutValves);
        operating.SetOutages(damaged.Outages);
        hasChanged = true;
    }

    /// <summary>Solves the present moment.</summary>
    public SolveResult Solve(Treatment treatment, bool isReported)
    {
        operating.Operate(isReported);
        damaged.MoveTo(operating.State);
        var result = damaged.Treat(treatment, isReported ? Precision.Exact : Precision.Stepping);
        if (isReported && result.IsBalanced && LatchStarvedTanks())
        {
            damaged.MoveTo(operating.State);
            result = damaged.Treat(treatment);
        }
        if (result.IsBalanced)
            return result;
        double hours = (double)Elapsed / TimeParameters.Hour;
        return result with { WorstElement = Invariant($"{result.WorstElement} at {hours:0.##} h") };
    }

    /// <summary>
    /// An empty tank that is asked for more than it gets fills for a step, and then empties again at once. A reported moment nearly
    /// always ends such a step, so it would show the tank as a source. EPANET does show it so, and we follow, unless the tank is
    /// empty for all but a small share of the time.
    /// </summary>
    private bool LatchStarvedTanks()
    {
        bool isAnyStarved = false;
        damaged.Solver.SettleFlows();
        for (int i = 0; i < refillRate.Length; i++)
        {
            double outflow = -damaged.State.NetInflow(network.JunctionCount + i);
            if (refillRate[i] <= 0 || refillRate[i] / (refillRate[i] + Math.Max(0, outflow)) >= StarvedShare)
                continue;
            operating.State.LatchTank(i, TankLatch.Empty);
            isAnyStarved = true;
        }
        return isAnyStarved;
    }

    /// <summary>Null if more than the levels of tanks has changed over it: a pattern, a link, the damage or a fire.</summary>
    private long? LastStepIfSmooth()
    {
        bool[] isOpen = Array.ConvertAll(damaged.Intact.OperatedLinks, damaged.State.IsOpen);
        bool hasSwitched = !isOpen.SequenceEqual(wasOpen);
        wasOpen = isOpen;
        var times = network.Times;
        bool isNewPeriod =
            !network.Model.Patterns.IsEmpty
            && times.PatternPeriod(operating.Time) != times.PatternPeriod(operating.Time - lastStep);
        return lastStep == 0 || hasChanged || hasSwitched || isNewPeriod ? null : lastStep;
    }

    private void NoteRefills()
    {
        for (int i = 0; i < refillRate.Length; i++)
        {
            bool isEmpty = !SourceConnectivity.IsSource(operating.State, network.JunctionCount + i);
            refillRate[i] = isEmpty ? operating.StorageInflow[i] : 0;
        }
    }

    /// <summary>Finds the trend of each tank's flow, and the longest step over which that can be trusted.</summary>
    private long PlanStep(long longest)
    {
        double step = longest;
        for (int i = 0; i < trend.Length; i++)
        {
            double inflow = operating.StorageInflow[i];
            double change = inflow - lastInflow[i];
            double flow = Math.Abs(inflow);
            lastInflow[i] = inflow;
            trend[i] = 0;
            if (network.Tanks[i] is not { } tank || flow <= HydraulicState.NoFlow)
                continue;
            if (lastStep > 0 && !hasChanged && Math.Abs(change) < JumpShare * flow)
                trend[i] = change / lastStep;
            double volume = operating.State.Volume[i];
            double room = inflow > 0 ? tank.MaxVolume - volume : volume - tank.MinVolume;
            if (room <= 0)
                continue;
            double byVolume =
                StepShare * (lastStep > 0 ? 1 : FirstStepShare) * (tank.MaxVolume - tank.MinVolume) / flow;
            double byFlow = 2 * StepShare * flow / Math.Abs(trend[i]);
            double trusted = Math.Max(ShortestStep, Math.Min(byVolume, byFlow));
            step = Math.Min(step, Math.Min(trusted, room / flow));
        }
        return (long)Math.Max(1, Math.Ceiling(step));
    }

    /// <summary>
    /// Replaces each tank's flow by its mean over a step if its trend goes on. The flow from a tank that drains through a hole
    /// falls linearly in time, so for that this is exact.
    /// </summary>
    private void AverageInflowsOver(long step)
    {
        double[] inflow = operating.StorageInflow;
        for (int i = 0; i < inflow.Length; i++)
        {
            double half = Math.Abs(inflow[i]) / 2;
            inflow[i] += Math.Clamp(trend[i] * step / 2, -half, half);
        }
    }

    private void NoteDryTanks()
    {
        var state = operating.State;
        for (int i = 0; i < DryAt.Length; i++)
        {
            int node = network.JunctionCount + i;
            double inflow = operating.StorageInflow[i];
            if (network.Tanks[i] is not { } tank || inflow >= -HydraulicState.NoFlow)
                continue;
            // What is left within a second's flow, or under the depth that counts as a source, is gone.
            if (state.Volume[i] + inflow > tank.MinVolume && SourceConnectivity.HoldsWater(state, node))
                continue;
            state.SetTankVolume(i, tank.MinVolume);
            DryAt[i] ??= Elapsed;
        }
    }
}
