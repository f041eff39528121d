using EpaSharp.Model;

namespace EpaSharp.Hydraulics;

/// <summary>Sets a network up for a solve at a given time: its patterns, and the controls that watch the clock or a tank.</summary>
internal sealed class NetworkOperation(HydraulicState state, IOperationLog? log = null)
{
    private readonly CompiledNetwork network = state.Network;
    private long? period;

    /// <summary>The sum of the demands that draw water.</summary>
    public double SystemDemand { get; private set; }

    /// <summary>The net inflow of each reservoir and tank at the last solve, by node number less the number of junctions.</summary>
    public double[] StorageInflow { get; } = new double[state.Network.Tanks.Length];

    /// <summary>If not null, multiplies each junction's demand.</summary>
    public double[]? DemandFactors { get; set; }

    /// <summary>Makes the next preparation work out the demands anew, as after they were revised.</summary>
    public void ForgetDemands() => period = null;

    public void Prepare(long time)
    {
        ApplyPatterns(network.Times.PatternPeriod(time));
        foreach (var control in network.Controls)
        {
            if (!IsDue(control, time))
                continue;
            int link = control.Link;
            var plain = state.IsOpen(link) || WouldOnlyShutAgain(control) ? LinkState.Open : LinkState.Closed;
            if (plain == control.State && LinkSetting.AreSame(state.Setting[link], control.Setting))
                continue;
            if (plain == LinkState.Closed && control.State == LinkState.Open)
                Prime(link);
            state.SetLink(link, control.State, control.Setting);
            log?.ControlActed(time, control);
        }
    }

    /// <summary>To be called after each solve.</summary>
    public void MeasureStorage()
    {
        for (int i = 0; i < StorageInflow.Length; i++)
            StorageInflow[i] = state.NetInflow(network.JunctionCount + i);
    }

    /// <summary>Seconds until a control would change its link, if that is sooner than the limit.</summary>
    public long TimeToNextControl(long time, long limit) => NextControl(time, limit).Seconds;

    /// <summary>That time, with the control's position among the enabled ones. It has none if the limit comes first.</summary>
    public (long Seconds, int? Control) NextControl(long time, long limit)
    {
        int? first = null;
        for (int i = 0; i < network.Controls.Length; i++)
        {
            var control = network.Controls[i];
            bool isInForce =
                state.State[control.Link] == control.State
                && LinkSetting.AreSame(state.Setting[control.Link], control.Setting);
            if (control.WatchesPressure || isInForce)
                continue;
            long wait =
                !control.IsTimed ? TimeToLevel(control)
                : control.IsDaily ? TimeToClock(time, control.Time)
                : control.Time - time;
            if (wait > 0 && wait < limit)
            {
                limit = wait;
                first = i;
            }
        }
        return (limit, first);
    }

    /// <summary>Carries out an action on its link, whatever state that is in. A status of active alone changes nothing.</summary>
    public void Take(int link, LinkAction action)
    {
        if (action.Setting is { } setting && !network.Kind[link].IsPipe())
            SetSetting(link, setting / network.Units.SettingOf(network.LinkAt(link)));
        else if (action.Setting is not null || action.Status != LinkStatus.Active)
            SetStatus(link, open: action.Setting is { } value ? value != 0 : action.Status == LinkStatus.Open);
    }

    /// <summary>Opens or closes a link. A pump goes to full speed or stops, and a valve forgets its setting.</summary>
    public void SetStatus(int link, bool open)
    {
        if (open && state.State[link] == LinkState.Closed)
            Prime(link);
        state.SetLink(link, open ? LinkState.Open : LinkState.Closed, LinkSetting.ForStatus(network.Kind[link], open));
    }

    public void SetSetting(int link, double setting)
    {
        var next = LinkSetting.StateAfter(network.Kind[link], state.State[link], state.Setting[link], setting);
        if (!state.IsOpen(link) && next.IsOpen())
            Prime(link);
        state.SetLink(link, next, setting);
    }

    /// <summary>
    /// At every step, a control on a level reopens a link that a tank or a high lift has shut, and EPANET's trials then shut it again.
    /// The studies leave that to the status checks, which comes to the same.
    /// </summary>
    private bool WouldOnlyShutAgain(SimpleControl control) =>
        !state.Settings.FollowsEpanet
        && control is { IsTimed: false, State: LinkState.Open }
        && state.State[control.Link] is LinkState.CannotLift or LinkState.Blocked;

    private void ApplyPatterns(long now)
    {
        if (now != period)
            SystemDemand = state.SetPatternDemands(now, DemandFactors);
        else if (state.HasPressureDemands && state.Settings.FollowsEpanet)
            state.RestartDemands();
        period = now;
        for (int node = network.JunctionCount; node < network.NodeCount; node++)
        {
            if (network.Model.FindPattern((network.NodeAt(node) as Reservoir)?.HeadPattern) is { } pattern)
                state.SetStorageHead(node, network.Elevation[node] * pattern.At(now));
        }
        foreach (int pump in network.Pumps)
        {
            if (network.Model.FindPattern(((Pump)network.LinkAt(pump)).SpeedPattern) is { } pattern)
                SetSetting(pump, pattern.At(now));
        }
    }

    /// <summary>A constant-power pump cannot start from no flow, where its head is unbounded.</summary>
    private void Prime(int link)
    {
        if (network.PumpLaws[link] is { IsConstantPower: true } pump)
            state.SetFlow(link, pump.DesignFlow);
    }

    private bool IsDue(SimpleControl control, long time)
    {
        if (control.IsTimed)
            return control.Time == (control.IsDaily ? network.Times.ClockTime(time) : time);
        if (control.WatchesPressure)
            return false;
        if (network.TankAt(control.Node) is not { } tank)
            return control.IsAbove
                ? state.Head[control.Node] >= control.Head
                : state.Head[control.Node] <= control.Head;
        // Steps end on whole seconds, so a level counts as reached within one second's flow.
        double slack = Math.Abs(StorageInflow[control.Node - network.JunctionCount]);
        double volume = tank.VolumeAt(state.Head[control.Node]);
        double threshold = tank.VolumeAt(control.Head);
        return control.IsAbove ? volume >= threshold - slack : volume <= threshold + slack;
    }

    private long TimeToClock(long time, long clockTime)
    {
        long wait = clockTime - network.Times.ClockTime(time);
        return wait >= 0 ? wait : wait + TimeParameters.Day;
    }

    private long TimeToLevel(SimpleControl control)
    {
        int index = control.Node - network.JunctionCount;
        double inflow = StorageInflow[index];
        double head = state.Head[control.Node];
        bool approaches = control.IsAbove
            ? head < control.Head && inflow > HydraulicState.NoFlow
            : head > control.Head && inflow < -HydraulicState.NoFlow;
        return approaches && network.Tanks[index] is { } tank
            ? (long)((tank.VolumeAt(control.Head) - state.Volume[index]) / inflow + 0.5)
            : 0;
    }
}
