using EpaSharp.Hydraulics;
using EpaSharp.Simulating;

namespace EpaSharp.Native.Projects;

/// <summary>How far a project's hydraulics have got. It outlasts the solver's closing, as their results do.</summary>
internal sealed class HydraulicAnalysis
{
    /// <summary>The run that was last initialized. It lags behind the model's changes, and may have another layout.</summary>
    public NetworkRun? Run { get; set; }

    /// <summary>Whether it has been initialized since the solver was opened, and that is still open.</summary>
    public bool IsUnderWay { get; set; }

    /// <summary>In seconds. A replay moves it too, and the end of a run leaves it one second past the duration.</summary>
    public long Time { get; set; }

    /// <summary>Whether a solve was unbalanced, in a model that asks to stop then.</summary>
    public bool IsHalted { get; set; }

    /// <summary>The code of the run's last warning, or 0.</summary>
    public int Warning { get; set; }

    /// <summary>Of the last solve.</summary>
    public (int Iterations, double RelativeChange) Convergence { get; set; }

    /// <summary>At the last solve: the junctions with demand whose pressure is negative.</summary>
    public int NegativePressures { get; set; }

    /// <summary>At the last solve: the junctions that got less than they asked for.</summary>
    public DemandShortfall Shortfall { get; set; }

    /// <summary>Of the last solve, in ft and cfs. Null until they are measured.</summary>
    public (double HeadError, double FlowChange)? Errors { get; set; }

    /// <summary>By a node's serial number: the levels in ft that the caller has set, and that the run has not taken in.</summary>
    public Dictionary<long, double> LevelsSet { get; } = [];

    /// <summary>By a link's serial number: what the caller has set with no run under way. It can be read back, and the next run discards it.</summary>
    public Dictionary<long, (LinkState State, double Setting)> LinksSet { get; } = [];

    public void ForgetWhatWasSet()
    {
        LevelsSet.Clear();
        LinksSet.Clear();
    }
}
