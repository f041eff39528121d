using EpaSharp.Hydraulics;

namespace EpaSharp.Simulating;

/// <summary>Hears the whole course of a run, for the status report.</summary>
internal interface IRunLog : ISolverLog, IOperationLog
{
    /// <summary>The run is back at time 0.</summary>
    void Restarted();

    void Solving();

    void Solved(SolveResult result, IReadOnlyList<RunWarning> warnings);
}
