using EpaSharp.Hydraulics;
using EpaSharp.Quality;
using EpaSharp.Simulating;

namespace EpaSharp.Results;

/// <summary>A copy of the hydraulics at one time, which stays as it is while the simulation goes on.</summary>
internal sealed class SolvedTime(CompiledNetwork network)
{
    public long Seconds { get; private set; }

    public bool IsReported { get; private set; }

    public HydraulicFrame Frame { get; private set; } = new(network);

    /// <summary>Null with no analysis of quality.</summary>
    public FlowPlan? Plan { get; private set; }

    /// <summary>By link in the solver's order, and only at a reported time.</summary>
    public double[] Setting { get; } = new double[network.LinkCount];

    public void Capture(NetworkRun simulation)
    {
        Seconds = simulation.Seconds;
        IsReported = simulation.IsReportTime;
        simulation.Frame.CopyTo(Frame);
        if (simulation.Quality is { } quality)
        {
            Plan ??= new FlowPlan(network);
            quality.Plan(Frame, Plan);
        }
        if (IsReported)
            simulation.State.Setting[..Setting.Length].CopyTo(Setting);
    }

    /// <summary>Takes over another's time and flows, and leaves it the arrays that are no longer needed.</summary>
    public void TakeFlowsOf(SolvedTime other)
    {
        Seconds = other.Seconds;
        (Frame, other.Frame) = (other.Frame, Frame);
        (Plan, other.Plan) = (other.Plan, Plan);
    }
}
