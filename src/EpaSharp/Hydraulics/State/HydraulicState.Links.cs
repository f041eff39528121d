using System.Runtime.CompilerServices;
using EpaSharp.Model;

namespace EpaSharp.Hydraulics;

// Flows, statuses, settings and the pipes themselves.
internal sealed partial class HydraulicState
{
    /// <summary>The relative error that rounding leaves in a solved head: some hundreds of a double's last digit.</summary>
    private const double HeadRoundOff = 1e-13;

    private readonly LinkState[] linkState;
    private readonly double[] linkSetting;

    /// <summary>By link; empty until one is throttled.</summary>
    private double[] throttles = [];

    /// <summary>On the studies' path a flow lags behind the heads by what the tolerance allows, until the solver settles it.</summary>
    public ReadOnlySpan<double> Flow => Arrays.Flow;

    public ReadOnlySpan<LinkState> State => linkState;

    /// <summary>A pump's speed, a valve's setting, or <see cref="LinkSetting.None"/>.</summary>
    public ReadOnlySpan<double> Setting => linkSetting;

    /// <summary>The slope of flow against head loss, in the last trial's linearization.</summary>
    public ReadOnlySpan<double> Conductance => Arrays.Lines.Conductance;

    /// <summary>The fall in head along each link at the last trial.</summary>
    public ReadOnlySpan<double> HeadLoss => Arrays.Lines.HeadLoss;

    /// <inheritdoc cref="PipeCoefficients.Resistance"/>
    public ReadOnlySpan<double> Resistance => Arrays.Pipes.Resistance;

    /// <inheritdoc cref="PipeCoefficients.Minor"/>
    public ReadOnlySpan<double> MinorLoss => Arrays.Pipes.Minor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOpen(int link) => linkState[link].IsOpen();

    public bool HasSetting(int link) => !LinkSetting.IsNone(linkSetting[link]);

    /// <summary>Whether it is a pump or valve that now follows a law of its own, and not friction and minor loss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasDeviceLaw(int link) => Arrays.Lines.Mode[link] == LinkModes.Device;

    /// <summary>Whether a trial has seen the link since the flows were last restarted.</summary>
    public bool HasBeenSolved(int link) => !double.IsNaN(Arrays.Lines.HeadLoss[link]);

    /// <summary>The flow that a link's linearization gives at the present heads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LineFlow(int link)
    {
        double headLoss = Arrays.Head[Graph.From[link]] - Arrays.Head[Graph.To[link]];
        return Arrays.Lines.Intercept[link] + Arrays.Lines.Conductance[link] * headLoss;
    }

    /// <summary>How far rounding in the heads at its ends may move a link's head loss.</summary>
    public double RoundOffOfHeadLoss(int link) =>
        HeadRoundOff * (Math.Abs(Arrays.Head[Graph.From[link]]) + Math.Abs(Arrays.Head[Graph.To[link]]));

    /// <summary>What open links bring to a node, less what they take.</summary>
    public double NetInflow(int node)
    {
        double inflow = 0;
        foreach (int link in Graph.LinksAt(node))
        {
            if (IsOpen(link))
                inflow += Graph.To[link] == node ? Arrays.Flow[link] : -Arrays.Flow[link];
        }
        return inflow;
    }

    /// <summary>Whether the model gives it background leakage.</summary>
    public bool Leaks(int link) =>
        HasLeakage && Network.LinkAt(Graph.WholeLink(link)) is Pipe { LeakArea: > 0 } or Pipe { LeakExpansion: > 0 };

    /// <summary>The friction and minor loss of the model's links at some flows, which are padded as <see cref="Flow"/> is.</summary>
    public Loss[] PipeLossesAt(ReadOnlySpan<double> flows) =>
        Friction.Of(Network.Model.Options.HeadLoss).Losses(Arrays.Pipes, flows, Network.LinkCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ThrottleOf(int link) => throttles.Length == 0 ? 0 : throttles[link];

    /// <summary>EPANET's: 1 ft/s in a pipe or valve, and a pump's design flow.</summary>
    public double StartingFlow(int link)
    {
        if (!IsOpen(link))
            return NoFlow;
        int whole = Graph.WholeLink(link);
        if (Network.PumpLaws[whole] is { } pump)
            return linkSetting[link] * pump.DesignFlow;
        return PipeCoefficients.Area(Network.Diameter[whole]);
    }

    /// <summary>Sets the flow from which the next solve starts.</summary>
    public void SetFlow(int link, double flow)
    {
        Arrays.Flow[link] = flow;
        Arrays.Lines.MarkChanged(link);
    }

    public void RestartFlows()
    {
        for (int link = 0; link < Graph.LinkCount; link++)
            Arrays.Flow[link] = StartingFlow(link);
        Arrays.Lines.Restart(Graph.LinkCount);
        Arrays.Changes.MarkEverything();
    }

    public void SetLink(int link, LinkState state) => SetLink(link, state, linkSetting[link]);

    /// <summary>Does nothing to a link that is removed.</summary>
    public void SetLink(int link, LinkState state, double setting)
    {
        var before = linkState[link];
        if (before == LinkState.Removed)
            return;
        var kind = Graph.Kind[link];
        linkState[link] = state;
        linkSetting[link] = setting;
        Arrays.Lines.Mode[link] = LinkModes.Of(kind, state, setting);
        Arrays.Lines.MarkChanged(link);
        if (state == LinkState.Removed && kind.IsPipe() && HasLeakage)
            AddLeakage(link, -Resistance[link] / Network.Pipes.Resistance[Graph.WholeLink(link)]);
        if (!kind.IsValve())
            return;
        Arrays.Pipes.Minor[link] = Network.ValveLaws[link]!.MinorLoss(setting) + ThrottleOf(link);
        if (!kind.HoldsPressure())
            return;
        // A valve that only opens or shuts leaves its junction to whatever else holds it.
        int held = Network.HeldNode(link);
        if (state == LinkState.Active)
            HoldHead(held, Graph.Elevation[held] + setting, ValvePenalty);
        else if (before == LinkState.Active)
            ReleaseHead(held);
    }

    /// <summary>Puts back a removed link of the model that is not split, and whose ends are in place.</summary>
    public void ReturnLink(int link, LinkState state, double setting)
    {
        linkState[link] = LinkState.Closed;
        AddLeakage(link, 1);
        SetLink(link, state, setting);
        SetFlow(link, StartingFlow(link));
    }

    /// <summary>Gives a link the status and setting that it has in another state of the same network.</summary>
    public void MatchLink(int link, HydraulicState other)
    {
        if (
            linkState[link] != other.linkState[link]
            || !LinkSetting.AreSame(linkSetting[link], other.linkSetting[link])
        )
            SetLink(link, other.linkState[link], other.linkSetting[link]);
    }

    /// <summary>Adds a loss of m·q² to a link, as a valve that is partly shut would.</summary>
    public void SetThrottle(int link, double minorLoss)
    {
        if (throttles.Length == 0)
            throttles = new double[Graph.LinkCapacity];
        throttles[link] = minorLoss;
        if (Graph.Kind[link].IsPipe())
            Arrays.Pipes.Minor[link] = minorLoss + (link < Network.LinkCount ? Network.Pipes.Minor[link] : 0);
        SetLink(link, linkState[link]);
    }

    /// <summary>Lays another pipe in a link's place. It keeps the link's minor loss in velocity heads.</summary>
    /// <param name="link">A pipe that is not split.</param>
    /// <param name="length">In ft.</param>
    /// <param name="diameter">In ft.</param>
    /// <param name="roughness">As the model gives it.</param>
    public void SetPipe(int link, double length, double diameter, double roughness)
    {
        var formula = Network.Model.Options.HeadLoss;
        Arrays.Pipes.SetFriction(link, formula, length, diameter, Network.Roughness(roughness), Network.Viscosity);
        if (Network.Pipes.Minor[link] > 0)
            Arrays.Pipes.Minor[link] = Network.Pipes.Minor[link] * Math.Pow(Network.Diameter[link] / diameter, 4);
        Arrays.Lines.MarkChanged(link);
    }

    public void CopyPipesFrom(HydraulicState other)
    {
        Arrays.Pipes.CopyFrom(other.Arrays.Pipes, Network.LinkCount);
        for (int link = 0; link < Network.LinkCount; link++)
            Arrays.Lines.MarkChanged(link);
    }

    /// <summary>Cuts a pipe into segments at new nodes. The lengths, one more than the nodes, are shares of the whole.</summary>
    public SplitPipe Split(int pipe, ReadOnlySpan<double> elevations, ReadOnlySpan<double> shares)
    {
        double head = Arrays.Head[Graph.From[pipe]];
        AddLeakage(pipe, -1);
        var split = Graph.Split(pipe, elevations);
        Arrays.Pipes.Resistance[pipe] *= shares[0];
        // A full or empty tank blocks only the segment beside it, which the next status check finds.
        SetLink(pipe, linkState[pipe] == LinkState.Blocked ? LinkState.Open : linkState[pipe]);
        AddLeakage(pipe, shares[0]);
        for (int node = split.FirstNode; node < split.EndNode; node++)
        {
            int segment = Graph.SegmentAfter(node);
            double share = shares[node - split.FirstNode + 1];
            Arrays.Pipes.SetSegment(segment, Network.Pipes, pipe, share);
            Arrays.Head[node] = head;
            Arrays.Flow[segment] = Arrays.Flow[pipe];
            Arrays.Lines.HeadLoss[segment] = LinkLines.NotSolved;
            // The segment's number may last have been that of a removed one, which SetLink would leave alone.
            linkState[segment] = LinkState.Open;
            SetLink(segment, LinkState.Open, LinkSetting.None);
            AddLeakage(segment, share);
        }
        Arrays.Lines.HeadLoss[pipe] = LinkLines.NotSolved;
        Arrays.Changes.MarkEverything();
        return split;
    }

    /// <summary>Gives a link the status and setting that the model starts it with.</summary>
    public void SetInitialState(int link)
    {
        var element = Network.LinkAt(link);
        bool isClosed = element.Status == LinkStatus.Closed;
        var state = isClosed ? LinkState.Closed : LinkState.Open;
        if (element is Valve { Status: LinkStatus.Active, Type: not ValveType.Gpv } valve)
            SetLink(link, LinkState.Active, valve.Setting / Network.Units.SettingOf(valve));
        else if (element is Pump pump)
            SetLink(link, state, pump.InitialSpeed);
        else
            SetLink(link, state, LinkSetting.None);
    }

    private void AddLeakage(int link, double share) => Arrays.Outflows.AddLeakage(link, share, isRemoved);
}
