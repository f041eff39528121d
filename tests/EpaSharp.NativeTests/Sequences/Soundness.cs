namespace EpaSharp.NativeTests.Sequences;

/// <summary>Tells whether EPANET's solution is one that any correct solver must also find. It never looks at ours.</summary>
internal sealed class Soundness(Toolkit epanet, ModelView model)
{
    /// <summary>In metres. Only a node that is all but cut off from its supply has a head beyond it.</summary>
    private const double WildHead = 1000;

    /// <summary>In litres a second.</summary>
    private const double LostFlow = 0.01;

    /// <summary>In metres.</summary>
    private const double MovedHead = 0.02;

    /// <summary>Codes 1 and 2 are for no balance and an unstable one, and 110 for equations with no solution.</summary>
    public bool OfStep(Reply solve) =>
        solve.Code is not (1 or 2 or 110)
        && (
            solve.IsError
            || (
                HasTameHeads()
                && BalancesFlows()
                && ReachesEveryNode()
                && !PassesATanksLimit()
                && !HasIdlePump()
                && !HasIdleValveBesideAnother()
            )
        );

    /// <summary>
    /// A PRV or PSV with no flow may as well be closed as active, and the trials decide which.
    /// Ours are other trials where it shares a node with another, whose flow we count in the balance there.
    /// </summary>
    private bool HasIdleValveBesideAnother()
    {
        int[] valves = [.. model.Links(EN.PRV, EN.PSV)];
        bool HasNeighbour(int valve) =>
            valves.Any(other => other != valve && model.Ends(other).Intersect(model.Ends(valve)).Any());
        return valves.Where(HasNeighbour).Any(IsIdle);
    }

    private bool IsIdle(int link) =>
        epanet.Ok("getlinkvalue", link, EN.STATUS).Int != EN.CLOSED
        && Math.Abs(epanet.Ok("getlinkvalue", link, EN.FLOW).Value) < LostFlow * model.LitrePerSecond;

    /// <summary>Whether a pump with no flow is warned of depends on the sign of a rounding.</summary>
    private bool HasIdlePump() => model.Links(EN.PUMP).Any(IsIdle);

    private bool HasTameHeads()
    {
        double limit = WildHead * model.Metre;
        return epanet.Ok("getnodevalues", EN.HEAD).Values.All(head => Math.Abs(head) < limit);
    }

    /// <summary>The head of a node behind closed links is set by the ratio of their huge resistances.</summary>
    private bool ReachesEveryNode()
    {
        double[] statuses = epanet.Ok("getlinkvalues", EN.STATUS).Values;
        int[][] open =
        [
            .. model.Indices(EN.LINKCOUNT).Where(link => statuses[link - 1] != EN.CLOSED).Select(model.Ends),
        ];
        var reached = model.Nodes(EN.RESERVOIR, EN.TANK).ToHashSet();
        int before;
        do
        {
            before = reached.Count;
            foreach (int[] ends in open.Where(reached.Overlaps))
                reached.UnionWith(ends);
        } while (reached.Count > before);
        return reached.Count == model.Count(EN.NODECOUNT);
    }

    /// <summary>Through rounding, or through a GPV or PBV, EPANET may go on filling a full tank or draining an empty one.</summary>
    private bool PassesATanksLimit() => model.Nodes(EN.TANK).Any(PassesLimit);

    private bool PassesLimit(int tank)
    {
        const double margin = 1e-6;
        double level = epanet.Ok("getnodevalue", tank, EN.HEAD).Value - model.Node(tank, EN.ELEVATION);
        bool isFull = level > model.Node(tank, EN.MAXLEVEL) - margin && model.Node(tank, EN.CANOVERFLOW) == 0;
        bool isEmpty = level < model.Node(tank, EN.MINLEVEL) + margin;
        if (!isFull && !isEmpty)
            return false;
        double inflow = epanet.Ok("getnodevalue", tank, EN.DEMAND).Value / model.LitrePerSecond;
        return (isFull && inflow > LostFlow) || (isEmpty && inflow < -LostFlow);
    }

    /// <summary>EPANET loses water at a PSV that cannot hold its setting, and at a PRV or PSV that shares a node with another valve.</summary>
    private bool BalancesFlows()
    {
        double[] unexplained = epanet.Ok("getnodevalues", EN.DEMAND).Values;
        double[] flows = epanet.Ok("getlinkvalues", EN.FLOW).Values;
        for (int link = 0; link < flows.Length; link++)
        {
            int[] ends = model.Ends(link + 1);
            unexplained[ends[0] - 1] += flows[link];
            unexplained[ends[1] - 1] -= flows[link];
        }
        double lost = unexplained.Max(Math.Abs);
        return lost < LostFlow * model.LitrePerSecond && !MovesAHead(lost, flows);
    }

    /// <summary>Even a trickle that is lost to rounding moves the head beyond a very narrow pipe, by dh = 2 h dq / q.</summary>
    private bool MovesAHead(double lost, double[] flows)
    {
        double[] losses = epanet.Ok("getlinkvalues", EN.HEADLOSS).Values;
        return model
            .Links(EN.PIPE, EN.CVPIPE)
            .Where(pipe => Math.Abs(flows[pipe - 1]) > LostFlow * model.LitrePerSecond)
            .Any(pipe => 2 * losses[pipe - 1] * lost / Math.Abs(flows[pipe - 1]) > MovedHead * model.Metre);
    }
}
