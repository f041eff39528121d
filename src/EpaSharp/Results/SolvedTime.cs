using EpaSharp.Hydraulics;
using EpaSharp.Quality;
using EpaSharp.Simulating;

namespace EpaSharp.Results;

/// <summary>A copy of the hydraulics at one time, which stays as it is while the simulation goes on.</summary>
internal sealed class SolvedTime(CompiledNetwork network)
{
    public long Seconds { get; set; }

    public bool IsReported { get; set; }

    public HydraulicFrame Frame { get; private set; } = new(network);

    /// <summary>Null with no analysis of quality.</summary>
    public FlowPlan? Plan { get; set; }

    /// <summary>By link in the solver's order, and only for pumps and valves.</summary>
    public double[] Setting { get; private set; } = new double[network.LinkCount];

    /// <summary>Null unless its reported fields are worked out before it is taken. Their quality is added then.</summary>
    public Period? Period { get; set; }

    public void Capture(NetworkRun simulation)
    {
        Seconds = simulation.Seconds;
        simulation.Frame.CopyTo(Frame);
        foreach (int link in network.PumpsAndValves)
            Setting[link] = simulation.State.Setting[link];
    }

    /// <summary>Takes over another's time and solution, and leaves it the arrays that are no longer needed.</summary>
    public void TakeOver(SolvedTime other)
    {
        Seconds = other.Seconds;
        (Frame, other.Frame) = (other.Frame, Frame);
        (Plan, other.Plan) = (other.Plan, Plan);
        (Setting, other.Setting) = (other.Setting, Setting);
    }
}
