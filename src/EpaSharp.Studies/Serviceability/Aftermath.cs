using EpaSharp.Hydraulics;

namespace EpaSharp.Studies.Serviceability;

/// <summary>
/// The hours after an earthquake, with no repairs: a chain of steady states between which the tanks drain, demands follow
/// their patterns and controls act. A junction that a treatment has removed stays removed.
/// </summary>
internal sealed class Aftermath
{
    /// <summary>A step moves no tank by more than this share of its volume, nor its flow by more than twice this share.</summary>
    private const double StepShare = 0.05;

    private readonly DamagedNetwork damaged;
    private readonly HydraulicState state;
    private readonly CompiledNetwork network;
    private readonly TimeStepper stepper;
    private readonly double[] lastInflow;
    private readonly long strike;
    private long elapsed,
        lastStep;

    public Aftermath(DamagedNetwork damaged, long strike, double[]? demandFactors)
    {
        (this.damaged, state, network, this.strike) = (damaged, damaged.State, damaged.State.Network, strike);
        (stepper, lastInflow, DryAt) = (new(state), new double[network.Tanks.Length], new long?[network.Tanks.Length]);
        stepper.Operation.DemandFactors = demandFactors;
    }

    /// <summary>Seconds after the earthquake at which each tank first ran dry.</summary>
    public long?[] DryAt { get; }

    /// <summary>Goes on from the last solve to a number of seconds after the earthquake, and solves there.</summary>
    public SolveResult RunTo(long seconds, Treatment treatment)
    {
        SolveResult result = default;
        while (elapsed < seconds && result.IsBalanced)
        {
            damaged.Solver.SettleFlows();
            stepper.Operation.MeasureStorage();
            elapsed += lastStep = stepper.Advance(strike + elapsed, PlanStep(seconds - elapsed));
            NoteDryTanks();
            stepper.Operation.Prepare(strike + elapsed);
            damaged.Reconnect(treatment);
            result = damaged.Treat(treatment);
        }
        return result.IsBalanced ? result : result with { Culprit = Invariant($"{result.Culprit} at {elapsed / 3600.0:0.##} h") };
    }

    /// <summary>
    /// Chooses a step, and replaces each tank's flow by its mean over that step if its last trend goes on. The flow from a
    /// draining tank falls linearly in time, so for that this is exact.
    /// </summary>
    private long PlanStep(long longest)
    {
        double[] inflow = stepper.Operation.StorageInflow,
            trend = new double[inflow.Length];
        double step = Math.Min(longest, network.Times.HydraulicStep);
        for (int i = 0; i < inflow.Length; i++)
        {
            double flow = Math.Abs(inflow[i]),
                change = inflow[i] - lastInflow[i];
            lastInflow[i] = inflow[i];
            if (network.Tanks[i] is not { } tank || flow <= HydraulicState.NoFlow)
                continue;
            double range = tank.MaxVolume - tank.MinVolume,
                room = inflow[i] > 0 ? tank.MaxVolume - state.Volume[i] : state.Volume[i] - tank.MinVolume;
            // A jump is a control or a pattern, not a trend.
            trend[i] = lastStep > 0 && Math.Abs(change) < 0.3 * flow ? change / lastStep : 0;
            double limit = Math.Min(StepShare * range * (lastStep > 0 ? 1 : 0.1) / flow, 2 * StepShare * flow / Math.Abs(trend[i]));
            if (room > 0)
                step = Math.Min(step, Math.Min(Math.Max(limit, 10), room / flow));
        }
        step = Math.Max(1, Math.Ceiling(step));
        for (int i = 0; i < inflow.Length; i++)
            inflow[i] += Math.Clamp(trend[i] * step / 2, -Math.Abs(inflow[i]) / 2, Math.Abs(inflow[i]) / 2);
        return (long)step;
    }

    private void NoteDryTanks()
    {
        for (int i = 0; i < DryAt.Length; i++)
        {
            double inflow = stepper.Operation.StorageInflow[i];
            if (network.Tanks[i] is not { } tank || inflow >= -HydraulicState.NoFlow)
                continue;
            // What is left within a second's flow, or under the depth that counts as a source, is gone.
            if (state.Volume[i] + inflow > tank.MinVolume && damaged.Supply.IsSource(network.JunctionCount + i))
                continue;
            (state.Volume[i], state.Head[network.JunctionCount + i], DryAt[i]) = (tank.MinVolume, tank.MinHead, DryAt[i] ?? elapsed);
        }
    }
}
